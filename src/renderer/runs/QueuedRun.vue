<script setup lang="ts">
/** A run that has no directory yet. */
import { NAlert, NButton } from 'naive-ui';
import { computed } from 'vue';
import type { CaseDocument } from '../../service/api/cases';
import type { QueuedJob } from '../../service/api/runs';
import { fetchJson } from '../api';
import { baseName } from '../shell/pathNames';
import { useRuns } from '../stores/runs';
import { useSession } from '../stores/session';
import { STATES } from './states';

const { job } = defineProps<{ job: QueuedJob }>();
const [runs, session] = [useRuns(), useSession()];

const place = computed(() =>
  runs.queue.jobs.filter(({ state }) => state === 'waiting').findIndex(({ id }) => id === job.id),
);

async function backToSetUp(): Promise<void> {
  await session.showCase(await fetchJson<CaseDocument>('queue/case', { query: { id: job.id } }));
}
</script>

<template>
  <article>
    <h1 class="one-line">{{ baseName(job.run) }}</h1>
    <p class="one-line muted" :title="job.run">{{ session.shortPath(job.run) }}</p>
    <NAlert v-if="job.state === 'refused'" type="error" title="The run did not start" class="cause">{{
      job.message
    }}</NAlert>
    <p v-else role="status">
      {{ STATES[job.state].label
      }}{{ job.state === 'waiting' ? ` for free cores and memory: number ${place + 1} in the queue.` : '…' }}
    </p>
    <div v-if="job.state !== 'started'" class="actions">
      <NButton
        v-if="job.action === 'run'"
        size="small"
        :type="job.message ? 'primary' : 'default'"
        @click="backToSetUp"
      >
        Back to Set up
      </NButton>
      <NButton size="small" @click="runs.cancel(job.id)">Remove from queue</NButton>
    </div>
  </article>
</template>

<style scoped>
article {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 12px;
  align-content: start;
  padding: 12px 16px;
  overflow: auto;
}
h1 {
  margin: 0 0 -12px;
  font-size: 16px;
  font-weight: 600;
}
p {
  margin: 0;
}
.cause {
  white-space: pre-wrap;
  overflow-wrap: anywhere;
}
.actions {
  display: flex;
  gap: 8px;
}
</style>
