<script setup lang="ts">
/** The open runs, and below them the queue. */
import { FolderOpen, X } from '@lucide/vue';
import { NButton } from 'naive-ui';
import { computed } from 'vue';
import { formatDuration } from '../../case/estimate';
import { runCommand, shortcutOf } from '../shell/commands';
import { baseName } from '../shell/pathNames';
import { useRuns } from '../stores/runs';
import { useWorkspace } from '../stores/workspace';
import StateDot from './StateDot.vue';
import { progressOf, STATES } from './states';

const [workspace, runs] = [useWorkspace(), useRuns()];

function detailOf(path: string): string {
  const [summary, state] = [runs.summary(path), runs.stateOf(path)];
  if (runs.failures.has(path)) return 'Cannot be read';
  if (summary?.foreign) return summary.foreign.origin;
  if (!summary || state === 'finished' || state === 'unknown') return STATES[state].label;
  const left = state === 'running' && summary.record?.seconds_left;
  return `${STATES[state].label} · ${Math.floor(100 * progressOf(summary))}%${left ? ` · ${formatDuration(left)} left` : ''}`;
}

const sections = computed(() => {
  const queued = runs.queue.jobs.filter(({ run, state }) => state === 'waiting' || !workspace.openRuns.includes(run));
  const open = workspace.openRuns.filter((path) => !queued.some(({ run }) => run === path));
  return [
    { title: 'Open runs', rows: open.map((path) => ({ path, verb: 'Close', remove: () => workspace.closeRun(path) })) },
    {
      title: 'Queue',
      rows: queued.map(({ run: path, id, state }) => ({
        path,
        verb: 'Remove',
        remove: state === 'started' ? undefined : () => runs.cancel(id),
      })),
    },
  ].filter(({ rows }) => rows.length);
});

const busyCores = computed(() =>
  runs.queue.jobs.reduce((sum, { state, threads }) => sum + (state === 'started' ? threads : 0), 0),
);
</script>

<template>
  <aside>
    <div class="lists">
      <section v-for="{ title, rows } in sections" :key="title" :aria-label="title">
        <h2>{{ title }}</h2>
        <div v-for="{ path, verb, remove } in rows" :key="path" class="row" :class="{ current: path === runs.shown }">
          <button
            class="quiet-button choose"
            :title="path"
            :aria-current="path === runs.shown"
            @click="runs.show(path)"
          >
            <StateDot :state="runs.stateOf(path)" />
            <span class="one-line">{{ baseName(path) }}</span>
            <small class="one-line muted">{{ detailOf(path) }}</small>
          </button>
          <button
            v-if="remove"
            class="quiet-button remove"
            :title="verb"
            :aria-label="`${verb} ${baseName(path)}`"
            @click="remove"
          >
            <X :size="14" />
          </button>
        </div>
      </section>
    </div>
    <footer>
      <small class="muted">The queue is using {{ busyCores }} of {{ runs.queue.cores }} cores</small>
      <NButton size="small" :title="shortcutOf('open-run')" @click="runCommand('open-run')">
        <template #icon><FolderOpen :size="15" /></template>
        Open run…
      </NButton>
    </footer>
  </aside>
</template>

<style scoped>
aside {
  display: grid;
  grid-template: minmax(0, 1fr) auto / minmax(0, 1fr);
  border-right: 1px solid var(--border);
  background: var(--panel);
}
.lists {
  overflow: auto;
}
h2 {
  margin: 12px 12px 4px;
  color: var(--muted);
  font-size: 12px;
  font-weight: 600;
}
.row {
  position: relative;
}
.choose {
  display: grid;
  grid-template-columns: auto minmax(0, 1fr);
  column-gap: 8px;
  align-items: center;
  width: 100%;
  padding: 6px 12px;
}
.choose span {
  padding-right: 20px;
}
.choose small {
  grid-column: 2;
  font-variant-numeric: tabular-nums;
}
.current .choose {
  background: var(--selected);
}
small {
  font-size: 12px;
}
.remove {
  position: absolute;
  top: 5px;
  right: 6px;
  display: flex;
  padding: 3px;
  border-radius: 4px;
  color: var(--muted);
  opacity: 0;
}
.row:is(:hover, :focus-within, .current) .remove {
  opacity: 1;
}
footer {
  display: grid;
  gap: 8px;
  padding: 10px 12px;
  border-top: 1px solid var(--border);
}
</style>
