<script setup lang="ts">
/** Why a run is not going, and what the solver warns of. */
import { CircleX, TriangleAlert } from '@lucide/vue';
import { NButton } from 'naive-ui';
import { computed } from 'vue';
import type { RunSummary } from '../../service/api/runs';
import { useRuns } from '../stores/runs';
import { useSession } from '../stores/session';

const MAX_WARNINGS = 8;

interface Notice {
  readonly kind: 'danger' | 'warning';
  readonly text: string;
  readonly action?: { readonly label: string; run(): unknown };
}

const { summary } = defineProps<{ summary: RunSummary }>();
const [runs, session] = [useRuns(), useSession()];

const notices = computed(() => {
  const { path, record } = summary;
  const [state, job] = [runs.stateOf(path), runs.jobOf(path)];
  const found: Notice[] = [];
  if (job?.state === 'refused') {
    const action = { label: 'Dismiss', run: () => runs.cancel(job.id) };
    found.push({ kind: 'danger', text: `The solver did not start. ${job.message}`, action });
  }
  if (state === 'failed') {
    const action = { label: 'Back to Set up', run: () => session.showCaseOf(path) };
    found.push({ kind: 'danger', text: record?.message ?? 'The run failed. Its log may say why.', action });
  }
  const texts = [
    state === 'interrupted' &&
      'The solver was killed, or its machine went down. Resume goes on from the last checkpoint.',
    state === 'unknown' && 'run.json is missing or damaged. What the run saved can still be used.',
    state === 'stopped' && record?.reason === 'wall_clock' && record.message,
    ...(summary.foreign?.notes ?? []),
    ...(record?.warnings?.slice(0, MAX_WARNINGS) ?? []),
  ];
  return [...found, ...texts.flatMap((text): Notice[] => (text ? [{ kind: 'warning', text }] : []))];
});
</script>

<template>
  <ul v-if="notices.length" aria-label="Notices">
    <li
      v-for="({ kind, text, action }, index) in notices"
      :key="index"
      :role="kind === 'danger' ? 'alert' : undefined"
      :style="{ '--tone': `var(--${kind})` }"
    >
      <component :is="kind === 'danger' ? CircleX : TriangleAlert" :size="15" />
      <span>{{ text }}</span>
      <NButton v-if="action" size="small" @click="action.run">{{ action.label }}</NButton>
    </li>
  </ul>
</template>

<style scoped>
ul {
  display: grid;
  flex: none;
  gap: 4px;
  max-height: 100px;
  margin: 0;
  padding: 0;
  overflow: auto;
}
li {
  display: grid;
  grid-template-columns: auto minmax(0, 1fr) auto;
  gap: 8px;
  align-items: center;
  padding: 4px 8px;
  border-radius: 4px;
  background: color-mix(in srgb, var(--tone) 12%, var(--panel));
}
svg {
  color: var(--tone);
}
li > span {
  white-space: pre-wrap;
  overflow-wrap: anywhere;
}
</style>
