<script setup lang="ts">
import { NSelect } from 'naive-ui';
import { computed, ref, shallowRef } from 'vue';
import { messageOf } from '../../schema/problem';
import type { CaseDocument } from '../../service/api/cases';
import type { SnapshotTime } from '../../service/api/runs';
import { fetchJson } from '../api';
import FormDialog from '../shell/FormDialog.vue';
import { useSession } from '../stores/session';
import { formatTime } from './states';

const { run } = defineProps<{ run: string }>();
const emit = defineEmits<{ close: [] }>();
const session = useSession();
const snapshots = shallowRef<SnapshotTime[]>();
const chosen = ref<number>();
const failure = ref<string>();
const options = computed(() =>
  snapshots.value?.map(({ index, time }) => ({ value: index, label: `t = ${formatTime(time)}` })),
);

const loaded = fetchJson<SnapshotTime[]>('runs/snapshots', { query: { run } }).then(
  (found) => ([snapshots.value, chosen.value] = [found, found.at(-1)?.index]),
  (error) => ([snapshots.value, failure.value] = [[], messageOf(error)]),
);

async function submit(): Promise<void> {
  await loaded;
  if (chosen.value === undefined) throw new Error('No snapshot of this run can be read.');
  await session.showCase(
    await fetchJson<CaseDocument>('runs/branch', { query: { run }, body: { index: chosen.value } }),
  );
}
</script>

<template>
  <FormDialog
    v-model:failure="failure"
    title="Branch from a snapshot"
    action="Open in Set up"
    :submit
    :width="440"
    @close="emit('close')"
  >
    <div class="field">
      Snapshot
      <NSelect v-model:value="chosen" :options :loading="!snapshots" size="small" aria-label="Snapshot" />
    </div>
    <p class="muted">
      The new case starts from this snapshot, with its clock at 0. Change the grid or anything else in Set up: the
      fields are interpolated spectrally.
    </p>
  </FormDialog>
</template>
