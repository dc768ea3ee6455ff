<script setup lang="ts">
import { NConfigProvider, NDialogProvider, NMessageProvider } from 'naive-ui';
import { computed } from 'vue';
import { fetchJson } from './api';
import LaunchDialog from './runs/LaunchDialog.vue';
import { pendingPick } from './shell/dialogs';
import PathDialog from './shell/PathDialog.vue';
import { screens } from './shell/screens';
import { libraryTheme } from './shell/theme';
import { useRuns } from './stores/runs';
import { useWorkspace } from './stores/workspace';

const workspace = useWorkspace();
const runs = useRuns();
const shown = computed(() => screens.find(({ name }) => name === workspace.screen)?.component);
void fetchJson<{ initialPath?: string }>('session').then(
  ({ initialPath }) => initialPath && workspace.openRun(initialPath),
);
</script>

<template>
  <NConfigProvider v-bind="libraryTheme" class="window">
    <NMessageProvider>
      <NDialogProvider>
        <nav>
          <button v-for="{ name, label } in screens" :key="name" role="tab" @click="workspace.screen = name">
            {{ label }}
          </button>
        </nav>
        <main><component :is="shown" /></main>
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
  grid-template-rows: 40px minmax(0, 1fr);
  height: 100%;
}
</style>
