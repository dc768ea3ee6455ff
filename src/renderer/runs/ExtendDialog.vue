<script setup lang="ts">
import { NInput } from 'naive-ui';
import { ref } from 'vue';
import type { RunSummary } from '../../service/api/runs';
import FormDialog from '../shell/FormDialog.vue';
import { useRuns } from '../stores/runs';
import { formatTime } from './states';
import ThreadsField from './ThreadsField.vue';

const { summary } = defineProps<{ summary: RunSummary }>();
const emit = defineEmits<{ close: [] }>();
const runs = useRuns();
const end = ref(summary.record?.end ? formatTime(2 * summary.record.end) : '');
const threads = ref(Math.min(summary.record?.threads ?? Infinity, runs.queue.cores));

async function submit(): Promise<void> {
  await runs.resume(summary.path, { end: end.value, threads: threads.value });
  emit('close');
}
</script>

<template>
  <FormDialog title="Extend the run" action="Extend" :submit :width="420" @close="emit('close')">
    <label class="field">
      New end time
      <NInput
        v-model:value="end"
        size="small"
        placeholder="A number or a formula"
        :input-props="{ 'aria-label': 'New end time' }"
      />
    </label>
    <ThreadsField v-model="threads" />
    <p v-if="summary.record" class="muted">
      The run has reached t = {{ formatTime(summary.record.time) }}. Its history, snapshots and statistics carry on.
    </p>
  </FormDialog>
</template>
