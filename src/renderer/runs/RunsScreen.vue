<script setup lang="ts">
import { NButton, NEmpty } from 'naive-ui';
import { computed } from 'vue';
import { runCommand } from '../shell/commands';
import { useRuns } from '../stores/runs';
import { useWorkspace } from '../stores/workspace';
import QueuedRun from './QueuedRun.vue';
import RunList from './RunList.vue';
import RunMonitor from './RunMonitor.vue';

const [workspace, runs] = [useWorkspace(), useRuns()];
const summary = computed(() => runs.summary(runs.shown));
const job = computed(() => runs.jobOf(runs.shown));
const failure = computed(() => runs.failures.get(runs.shown ?? ''));
</script>

<template>
  <div class="screen">
    <RunList v-if="workspace.openRuns.length || runs.queue.jobs.length" />
    <RunMonitor v-if="summary" :key="summary.path" :summary />
    <QueuedRun v-else-if="job" :job />
    <NEmpty v-else-if="failure" :description="failure" class="empty">
      <template #extra><NButton size="small" @click="runCommand('close-run')">Close run</NButton></template>
    </NEmpty>
    <NEmpty v-else-if="!runs.shown" description="No run is open." class="empty">
      <template #extra>
        <NButton size="small" type="primary" @click="workspace.screen = 'start'">Choose a preset</NButton>
        <NButton size="small" style="margin-left: 8px" @click="runCommand('open-run')">Open run…</NButton>
      </template>
    </NEmpty>
  </div>
</template>

<style scoped>
.screen {
  display: grid;
  grid-template: minmax(0, 1fr) / 220px minmax(0, 1fr);
  height: 100%;
}
.empty {
  place-self: center;
  max-width: 560px;
  overflow-wrap: anywhere;
}
.empty:only-child {
  grid-column: 1 / -1;
}
</style>
