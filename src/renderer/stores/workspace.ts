import { defineStore } from 'pinia';
import { ref } from 'vue';
import { isDark } from '../shell/theme';

export type Screen = 'start' | 'setup' | 'runs' | 'viewer' | 'plots' | 'figure' | 'sweep' | 'analysis';

/** What the window shows. */
export const useWorkspace = defineStore('workspace', () => {
  const screen = ref<Screen>('start');
  /** Paths of the open run directories, and the one in view. */
  const openRuns = ref<string[]>([]);
  const currentRun = ref<string>();

  function openRun(path: string): void {
    if (!openRuns.value.includes(path)) openRuns.value.push(path);
    currentRun.value = path;
  }

  function closeRun(path: string): void {
    openRuns.value = openRuns.value.filter((open) => open !== path);
    if (currentRun.value === path) currentRun.value = openRuns.value.at(-1);
  }

  return { screen, isDark, openRuns, currentRun, openRun, closeRun };
});
