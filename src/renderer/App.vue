<script setup lang="ts">
import { useEventListener } from '@vueuse/core';
import { NConfigProvider, NDialogProvider, NMessageProvider } from 'naive-ui';
import { computed, watchEffect } from 'vue';
import ExchangeDialogs from './exchange/ExchangeDialogs.vue';
import LaunchDialog from './runs/LaunchDialog.vue';
import { pendingPick } from './shell/dialogs';
import HelpDialogs from './shell/HelpDialogs.vue';
import PathDialog from './shell/PathDialog.vue';
import { baseName } from './shell/pathNames';
import { screens } from './shell/screens';
import { libraryTheme } from './shell/theme';
import TopBar from './shell/TopBar.vue';
import { useFileDrop } from './shell/useFileDrop';
import { useWindowCommands } from './shell/useWindowCommands';
import { useCaseEditor } from './stores/caseEditor';
import { useFigure } from './stores/figure';
import { useRuns } from './stores/runs';
import { useSweep } from './stores/sweep';
import { useWorkspace } from './stores/workspace';

const [workspace, runs, editor, figure] = [useWorkspace(), useRuns(), useCaseEditor(), useFigure()];
const menus = useWindowCommands();
const isDragging = useFileDrop();
const shown = computed(() => screens.find(({ name }) => name === workspace.screen));

useEventListener('beforeunload', (event) => (editor.isDirty || figure.isDirty) && event.preventDefault());

function inView(): { name?: string; isDirty?: boolean } {
  if (workspace.screen === 'setup') return { name: editor.stored?.name, isDirty: editor.isDirty };
  if (workspace.screen === 'figure') return { name: figure.path ?? 'Figure', isDirty: figure.isDirty };
  if (workspace.screen === 'sweep') return { name: useSweep().path };
  return workspace.screen === 'start' ? {} : { name: workspace.currentRun };
}

watchEffect(() => {
  const { name, isDirty } = inView();
  document.title = name ? `${isDirty ? '• ' : ''}${baseName(name)} – Whorl` : 'Whorl';
});
</script>

<template>
  <NConfigProvider v-bind="libraryTheme" class="window">
    <NMessageProvider placement="bottom">
      <NDialogProvider>
        <TopBar :menus />
        <main><component :is="shown?.component" /></main>
        <p v-if="!runs.isConnected" role="alert" class="offline">
          Whorl’s service does not answer. Runs go on without it. If it was restarted, open the address that it printed.
        </p>
        <div v-if="isDragging" class="drop">Drop to open</div>
        <HelpDialogs />
        <ExchangeDialogs />
        <LaunchDialog
          v-if="runs.pendingLaunch"
          :source="runs.pendingLaunch"
          @answer="runs.pendingLaunch?.answer($event)"
        />
        <PathDialog v-if="pendingPick" :request="pendingPick" @answer="pendingPick?.answer($event)" />
      </NDialogProvider>
    </NMessageProvider>
  </NConfigProvider>
</template>

<style scoped>
.window {
  display: grid;
  grid-template: 40px minmax(0, 1fr) auto / minmax(0, 1fr);
  height: 100%;
}
.offline {
  margin: 0;
  padding: 5px 12px;
  border-top: 1px solid var(--border);
  background: var(--panel);
  color: var(--danger);
}
.drop {
  position: fixed;
  inset: 48px 8px 8px;
  z-index: 100;
  display: grid;
  place-items: center;
  border: 2px dashed var(--accent);
  border-radius: 8px;
  background: color-mix(in srgb, var(--panel) 80%, transparent);
  color: var(--accent);
  font-size: 18px;
  pointer-events: none;
}
</style>
