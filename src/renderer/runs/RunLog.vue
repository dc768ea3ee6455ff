<script setup lang="ts">
import { computed, nextTick, shallowRef, useTemplateRef } from 'vue';
import { messageOf } from '../../schema/problem';
import type { RunLog, RunSummary } from '../../service/api/runs';
import { fetchJson } from '../api';
import { usePolling } from '../shell/usePolling';

const POLL_MILLISECONDS = 500;
const MAX_LINES = 500;

const { summary } = defineProps<{ summary: RunSummary }>();
const log = shallowRef<RunLog>({ text: '', isCut: false });
const scroller = useTemplateRef('scroller');

const lines = computed(() =>
  log.value.text
    .split('\n')
    .filter(Boolean)
    .slice(-MAX_LINES)
    .map((line) => {
      const [, stamp, text = line] = /^(\d{4}-[\d:T-]+Z)\s+(.*)/.exec(line) ?? [];
      const date = stamp ? new Date(stamp) : undefined;
      return { text, date: date?.toLocaleString(), clock: date?.toTimeString().slice(0, 8) };
    }),
);

/** The summary for which the log was last read: it is replaced whenever the run moves on. */
let readFor: RunSummary | undefined;

async function poll(): Promise<void> {
  if (readFor === summary) return;
  readFor = summary;
  const fresh = await fetchJson<RunLog>('runs/log', { query: { run: summary.path } }).catch((error) => ({
    text: messageOf(error),
    isCut: false,
  }));
  if (fresh.text === log.value.text) return;
  // Follows the end, unless the user has scrolled back.
  const { scrollTop = 0, clientHeight = 0, scrollHeight = 0 } = scroller.value ?? {};
  log.value = fresh;
  await nextTick();
  if (scrollTop + clientHeight > scrollHeight - 8) scroller.value?.scrollTo({ top: scroller.value.scrollHeight });
}
usePolling(poll, () => POLL_MILLISECONDS);
</script>

<template>
  <div class="log">
    <h2>{{ summary.foreign ? 'Files' : 'Log' }}</h2>
    <div ref="scroller" role="log" tabindex="0">
      <p v-if="log.isCut || lines.length === MAX_LINES" class="muted">
        Earlier lines are {{ summary.foreign ? 'left out' : 'in log.txt' }}.
      </p>
      <p v-for="({ text, date, clock }, index) in lines" :key="index" :class="{ warning: text.startsWith('Warning') }">
        <time v-if="clock" class="muted" :title="date">{{ clock }}</time>
        <span>{{ text }}</span>
      </p>
    </div>
  </div>
</template>

<style scoped>
.log {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
}
h2 {
  margin: 8px 10px 4px;
  font-size: 13px;
  font-weight: 600;
}
[role='log'] {
  padding: 0 10px 8px;
  overflow: auto;
  font: 11.5px/1.55 var(--monospace);
}
p {
  display: flex;
  gap: 10px;
  margin: 0;
}
span {
  overflow-wrap: anywhere;
}
.warning {
  color: var(--warning);
}
</style>
