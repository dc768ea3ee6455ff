<script setup lang="ts">
import { computed } from 'vue';
import { formatDuration } from '../../case/estimate';
import type { RunSummary } from '../../service/api/runs';
import { useRuns } from '../stores/runs';
import StateDot from './StateDot.vue';
import { formatTime, progressOf, STATES } from './states';

const { summary } = defineProps<{ summary: RunSummary }>();
const runs = useRuns();
const state = computed(() => runs.stateOf(summary.path));
const standing = computed(() => {
  const { foreign, record } = summary;
  if (record?.converted_from) return `Converted from ${record.converted_from}`;
  return foreign ? `${foreign.origin} run` : STATES[state.value].label;
});
const percent = computed(() => 100 * progressOf(summary));

const facts = computed(() => {
  const { record, snapshots } = summary;
  if (!record) return [['Snapshots', snapshots]];
  const { time, end, step, wall_seconds: elapsed, seconds_left: left, threads, ranks, kernels } = record;
  return [
    ['Time', formatTime(time) + (end === undefined ? '' : ` of ${formatTime(end)}`)],
    ['Left', state.value === 'running' && left !== undefined ? formatDuration(left) : undefined],
    ['Elapsed', elapsed === undefined ? undefined : formatDuration(elapsed)],
    ['Step', step],
    ['Snapshots', snapshots],
    ['Threads', record.converted_from ? undefined : ranks > 1 ? `${ranks} × ${threads}` : threads],
    ['Kernels', record.converted_from ? undefined : kernels],
  ].filter(([, value]) => value !== undefined);
});
</script>

<template>
  <div>
    <dl>
      <div class="state">
        <dt><StateDot :state /></dt>
        <dd role="status" aria-label="State">{{ standing }}{{ summary.isReadOnly ? ', read-only' : '' }}</dd>
      </div>
      <div v-for="[name, value] in facts" :key="name">
        <dt class="muted">{{ name }}</dt>
        <dd class="one-line">{{ value }}</dd>
      </div>
    </dl>
    <div v-if="!summary.foreign" role="progressbar" aria-label="Progress" :aria-valuenow="Math.floor(percent)">
      <div :style="{ width: `${percent}%`, background: `var(--${STATES[state].colour})` }" />
    </div>
  </div>
</template>

<style scoped>
dl {
  display: flex;
  flex-wrap: wrap;
  gap: 0 22px;
  margin: 0 0 5px;
  font-variant-numeric: tabular-nums;
}
dl div {
  display: flex;
  gap: 6px;
  max-width: 260px;
}
dd {
  margin: 0;
}
.state {
  margin-right: auto;
  font-weight: 600;
}
[role='progressbar'] {
  height: 4px;
  overflow: hidden;
  border-radius: 2px;
  background: var(--border);
}
[role='progressbar'] div {
  height: 100%;
}
</style>
