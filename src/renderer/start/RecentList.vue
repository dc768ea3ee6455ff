<script setup lang="ts">
import { ChartLine, FileText, FolderOpen, Waves, Table2 } from '@lucide/vue';
import { NButton } from 'naive-ui';
import { STATES } from '../runs/states';
import { runCommand, shortcutOf } from '../shell/commands';
import { baseName, folderName } from '../shell/pathNames';
import { usePolling } from '../shell/usePolling';
import { useSession } from '../stores/session';

const POLL_MILLISECONDS = 3000;
const ICONS = { sweep: Table2, case: FileText, run: Waves, figure: ChartLine };

const session = useSession();
usePolling(session.refreshRecents, () => POLL_MILLISECONDS);
</script>

<template>
  <aside>
    <div class="open">
      <NButton size="small" :title="shortcutOf('open')" @click="runCommand('open')">
        <template #icon><FileText :size="15" /></template>
        Open case or figure…
      </NButton>
      <NButton size="small" :title="shortcutOf('open-run')" @click="runCommand('open-run')">
        <template #icon><FolderOpen :size="15" /></template>
        Open run…
      </NButton>
    </div>
    <header>
      <h2>Recent</h2>
      <NButton v-if="session.recents.length" size="tiny" quaternary @click="session.forgetRecents">Clear</NButton>
    </header>
    <ul aria-label="Recent">
      <li v-for="{ path, kind, state } in session.recents" :key="path">
        <button class="quiet-button item" :title="path" @click="session.openPath(path)">
          <component :is="ICONS[kind]" :size="15" class="muted" />
          <span class="one-line">{{ baseName(path) }}</span>
          <small v-if="state" :style="{ color: `var(--${STATES[state].colour})` }">{{ STATES[state].label }}</small>
          <small class="folder one-line muted">{{ session.shortPath(folderName(path)) }}</small>
        </button>
      </li>
      <li v-if="!session.recents.length" class="none muted">Cases, runs and figures that you open are listed here.</li>
    </ul>
  </aside>
</template>

<style scoped>
aside {
  display: grid;
  grid-template: auto auto minmax(0, 1fr) / minmax(0, 1fr);
  border-right: 1px solid var(--border);
  background: var(--panel);
}
.open {
  display: grid;
  gap: 8px;
  padding: 16px 14px;
}
header {
  display: flex;
  align-items: center;
  justify-content: space-between;
  height: 26px;
  padding: 0 8px 0 14px;
}
h2 {
  margin: 0;
  color: var(--muted);
  font-size: 12px;
  font-weight: 600;
}
ul {
  margin: 0;
  padding: 0;
  overflow: auto;
  list-style: none;
}
.item {
  display: grid;
  grid-template-columns: auto minmax(0, 1fr) auto;
  column-gap: 8px;
  align-items: center;
  width: 100%;
  padding: 5px 14px;
}
small {
  font-size: 12px;
}
.folder {
  grid-column: 2 / -1;
}
.none {
  padding: 2px 14px;
}
</style>
