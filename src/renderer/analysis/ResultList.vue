<script setup lang="ts">
/** The results of the run in view, the newest first. */
import { Trash2, X } from '@lucide/vue';
import { NButton } from 'naive-ui';
import { ANALYSES } from '../../analysis/tools/catalogue';
import type { AnalysisEntry } from '../../service/api/analyses';
import { confirm, notifyError } from '../shell/notify';
import { useAnalyses } from '../stores/analyses';

const store = useAnalyses();

function stateOf({ state, fraction = 0, began }: AnalysisEntry): string {
  if (state !== 'finished') return state === 'failed' ? 'failed' : `${Math.floor(100 * fraction)}%`;
  const date = new Date(began);
  const isToday = date.toDateString() === new Date().toDateString();
  return date.toLocaleString([], isToday ? { timeStyle: 'short' } : { dateStyle: 'short' });
}

async function discard({ state, path }: AnalysisEntry): Promise<void> {
  const question = { title: 'Delete this result?', message: 'Figures that use it can no longer be drawn.' };
  if (state !== 'finished' || (await confirm({ ...question, action: 'Delete' })))
    await store.discard(path).catch(notifyError);
}
</script>

<template>
  <section aria-label="Results">
    <h3>Results</h3>
    <div class="list">
      <div v-for="entry in store.entries" :key="entry.path" class="row">
        <button class="quiet-button choice" :aria-pressed="entry === store.chosen" @click="store.wanted = entry.path">
          <span class="one-line">{{ ANALYSES[entry.analysis].label }}</span>
          <span class="muted" :class="entry.state">{{ stateOf(entry) }}</span>
        </button>
        <NButton
          size="tiny"
          quaternary
          :aria-label="`${entry.state === 'running' ? 'Stop' : 'Delete'} ${ANALYSES[entry.analysis].label}`"
          @click="discard(entry)"
        >
          <component :is="entry.state === 'running' ? X : Trash2" :size="14" />
        </NButton>
      </div>
    </div>
    <p v-if="store.entries.length === 0" class="muted">None yet for this run.</p>
  </section>
</template>

<style scoped>
.list {
  max-height: 125px;
  overflow: hidden auto;
}
.row {
  display: grid;
  grid-template-columns: minmax(0, 1fr) auto;
  align-items: center;
}
.choice {
  justify-content: space-between;
  white-space: nowrap;
}
.failed {
  color: var(--danger);
}
</style>
