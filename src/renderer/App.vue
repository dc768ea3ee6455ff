<script setup lang="ts">
import { darkTheme, NConfigProvider, NDialogProvider, NMessageProvider } from 'naive-ui';
import { computed } from 'vue';
import { fetchJson } from './api';
import { screens } from './shell/screens';
import { useWorkspace } from './stores/workspace';

const workspace = useWorkspace();
const shown = computed(() => screens.find(({ name }) => name === workspace.screen)?.component);
void fetchJson<{ initialPath?: string }>('session').then(
  ({ initialPath }) => initialPath && workspace.openRun(initialPath),
);
</script>

<template>
  <NConfigProvider :theme="workspace.isDark ? darkTheme : null" class="window">
    <NMessageProvider>
      <NDialogProvider>
        <nav>
          <button v-for="{ name, label } in screens" :key="name" role="tab" @click="workspace.screen = name">
            {{ label }}
          </button>
        </nav>
        <main><component :is="shown" /></main>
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
