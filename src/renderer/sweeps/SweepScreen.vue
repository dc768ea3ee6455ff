<script setup lang="ts">
import { NButton, NEmpty, NSpace } from 'naive-ui';
import '../plots/inspector.css';
import { runCommand } from '../shell/commands';
import { useCaseEditor } from '../stores/caseEditor';
import { useSweep } from '../stores/sweep';
import SweepForm from './SweepForm.vue';
import SweepMonitor from './SweepMonitor.vue';

const [editor, sweep] = [useCaseEditor(), useSweep()];
</script>

<template>
  <SweepMonitor v-if="sweep.report" :key="sweep.path" class="screen" :report="sweep.report" />
  <SweepForm v-else-if="editor.stored" class="screen" :name="editor.stored.name" />
  <NEmpty v-else description="A sweep runs one case over many values. No case is open." class="empty">
    <template #extra>
      <NSpace>
        <NButton size="small" type="primary" @click="runCommand('show-start')">Choose a preset</NButton>
        <NButton size="small" @click="runCommand('open-sweep')">Open a sweep…</NButton>
      </NSpace>
    </template>
  </NEmpty>
</template>

<style scoped>
.screen {
  display: grid;
  grid-template: auto minmax(0, 1fr) / auto minmax(0, 1fr);
  height: 100%;
}
.screen > :deep(header) {
  grid-column: 1 / -1;
}
.screen > :deep(aside) {
  border-right: 1px solid var(--border);
}
.empty {
  justify-content: center;
  height: 100%;
}
</style>
