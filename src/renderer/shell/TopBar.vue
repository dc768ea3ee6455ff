<script setup lang="ts">
import { Monitor, Moon, Sun } from '@lucide/vue';
import { NButton } from 'naive-ui';
import { useTemplateRef } from 'vue';
import logo from '../../../build/icon.svg';
import type { MenuState } from '../../main/commandTable';
import { THEMES } from '../../service/api/session';
import RunSwitcher from '../runs/RunSwitcher.vue';
import { useWorkspace } from '../stores/workspace';
import { shortcutOf } from './commands';
import { desktop } from './desktop';
import MenuBar from './MenuBar.vue';
import { screens } from './screens';
import { themeChoice } from './theme';

const THEME_ICONS = { system: Monitor, light: Sun, dark: Moon };

defineProps<{ menus: MenuState }>();
const workspace = useWorkspace();
const tabs = useTemplateRef('tabs');

function step(by: number): void {
  const index = (screens.findIndex(({ name }) => name === workspace.screen) + by + screens.length) % screens.length;
  workspace.screen = screens[index].name;
  tabs.value?.querySelectorAll('button')[index].focus();
}

const nextTheme = (): unknown => (themeChoice.value = THEMES[(THEMES.indexOf(themeChoice.value) + 1) % THEMES.length]);
</script>

<template>
  <header>
    <div class="side">
      <img :src="logo" alt="Whorl" width="26" height="26" />
      <MenuBar v-if="!desktop" :state="menus" />
    </div>
    <nav ref="tabs" role="tablist" aria-label="Screens" @keydown.left="step(-1)" @keydown.right="step(1)">
      <button
        v-for="{ name, label } in screens"
        :key="name"
        class="quiet-button"
        role="tab"
        :aria-selected="workspace.screen === name"
        :tabindex="workspace.screen === name ? 0 : -1"
        :title="shortcutOf(`show-${name}`)"
        @click="workspace.screen = name"
      >
        {{ label }}
      </button>
    </nav>
    <div class="side right">
      <RunSwitcher />
      <NButton
        size="small"
        quaternary
        :title="`Theme: ${themeChoice}`"
        :aria-label="`Theme: ${themeChoice}`"
        @click="nextTheme"
      >
        <component :is="THEME_ICONS[themeChoice]" :size="16" />
      </NButton>
    </div>
  </header>
</template>

<style scoped>
header {
  display: grid;
  grid-template-columns: 1fr auto minmax(0, 1fr);
  gap: 12px;
  padding: 0 8px;
  border-bottom: 1px solid var(--border);
  background: var(--panel);
}
.side {
  display: flex;
  gap: 6px;
  align-items: center;
}
.right {
  justify-content: end;
}
nav {
  display: flex;
}
nav button {
  padding: 0 16px;
  color: var(--muted);
  font-weight: 600;
  white-space: nowrap;
}
nav button[aria-selected='true'] {
  box-shadow: inset 0 -2px var(--accent);
  color: var(--accent);
}
</style>
