<script setup lang="ts">
import { NButton, NInput } from 'naive-ui';
import { computed, ref } from 'vue';
import type { CaseDocument } from '../../service/api/cases';
import type { LaunchProposal } from '../../service/api/runs';
import { fetchJson } from '../api';
import { pickPath } from '../shell/dialogs';
import FormDialog from '../shell/FormDialog.vue';
import { notifyError } from '../shell/notify';
import { folderName } from '../shell/pathNames';
import { useRuns } from '../stores/runs';
import ThreadsField from './ThreadsField.vue';

const { source } = defineProps<{ source: CaseDocument }>();
const emit = defineEmits<{ answer: [run?: string] }>();
const runs = useRuns();
const proposal = ref<LaunchProposal>();
const out = ref('');
const threads = ref(1);

const propose = (folder: string): Promise<LaunchProposal> =>
  fetchJson('queue/propose', { body: { text: source.text, name: source.name, folder } });

propose(source.folder).then(
  (proposed) => ([proposal.value, out.value, threads.value] = [proposed, proposed.run, proposed.threads]),
  (error) => (notifyError(error), emit('answer')),
);

const mustWait = computed(() => {
  const ahead = runs.queue.jobs.filter(({ state }) => state !== 'refused');
  return ahead.reduce((sum, job) => sum + job.threads, threads.value) > runs.queue.cores;
});

async function browse(): Promise<void> {
  const folder = await pickPath({ mode: 'directory', title: 'Folder to hold the run', folder: folderName(out.value) });
  if (folder) out.value = (await propose(folder)).run;
}

const submit = async (): Promise<void> => emit('answer', await runs.enqueue(source, out.value, threads.value));
</script>

<template>
  <FormDialog
    v-if="proposal"
    title="New run"
    :action="mustWait ? 'Add to queue' : 'Run'"
    :submit
    :width="580"
    @close="emit('answer')"
  >
    <label class="field">
      Run directory
      <NInput v-model:value="out" size="small" :input-props="{ 'aria-label': 'Run directory', spellcheck: false }" />
      <NButton size="small" @click="browse">Browse…</NButton>
    </label>
    <ThreadsField v-model="threads" />
    <p class="muted">
      {{ mustWait ? 'It starts when the runs ahead of it leave enough cores free, and goes' : 'The run goes' }} on if
      you close Whorl.
    </p>
  </FormDialog>
</template>
