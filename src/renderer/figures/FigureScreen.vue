<script setup lang="ts">
import { NButton } from 'naive-ui';
import { storeToRefs } from 'pinia';
import { computed, ref, watchEffect } from 'vue';
import { panelLetter } from '../../figure/labels';
import '../plots/inspector.css';
import { runCommand, useCommand } from '../shell/commands';
import { pickPath } from '../shell/dialogs';
import { notifyError } from '../shell/notify';
import { useFigure } from '../stores/figure';
import ExportDialog from './ExportDialog.vue';
import FigureOutline from './FigureOutline.vue';
import FigurePreview from './FigurePreview.vue';
import PanelSettings from './PanelSettings.vue';

const store = useFigure();
const { figure, selected } = storeToRefs(store);
const hasPanels = computed(() => figure.value.panels.length > 0);
const isExporting = ref(false);

// An undo may take away the selected panel.
watchEffect(() => (selected.value = Math.max(0, Math.min(selected.value, figure.value.panels.length - 1))));

async function open(): Promise<void> {
  const path = await pickPath({ mode: 'open', title: 'Open a figure', extensions: ['toml'] });
  if (path) await store.openFile(path);
}

useCommand(
  'save',
  () => store.save(),
  () => hasPanels.value,
);
useCommand(
  'save-as',
  () => store.save(true),
  () => hasPanels.value,
);
useCommand(
  'export',
  () => (isExporting.value = true),
  () => hasPanels.value,
);
useCommand('undo', store.undo, () => store.canUndo);
useCommand('redo', store.redo, () => store.canRedo);
</script>

<template>
  <div class="figure-screen">
    <FigureOutline />
    <div class="centre">
      <header class="plot-toolbar">
        <h2 class="one-line" :title="store.path">
          {{ store.path ? store.name : 'New figure' }}
          <span v-if="store.isDirty" class="muted edited">not saved</span>
        </h2>
        <NButton size="small" @click="store.clear().catch(notifyError)">New</NButton>
        <NButton size="small" @click="open().catch(notifyError)">Open…</NButton>
        <NButton size="small" :disabled="!hasPanels" @click="runCommand('save')">Save</NButton>
        <NButton size="small" type="primary" :disabled="!hasPanels" @click="isExporting = true">Export…</NButton>
      </header>
      <FigurePreview v-if="hasPanels" v-model:selected="selected" :figure />
      <p v-else class="muted">Add a panel here, or choose “Add to figure” on the Plots or Fields screen.</p>
    </div>
    <aside class="inspector" aria-label="Panel settings">
      <PanelSettings
        v-if="figure.panels[selected]"
        :key="selected"
        :model-value="figure.panels[selected]"
        :letter="panelLetter(selected)"
      />
    </aside>
    <ExportDialog v-if="isExporting" v-model="figure" :name="store.name" @close="isExporting = false" />
  </div>
</template>

<style scoped>
.figure-screen {
  display: grid;
  grid-template: minmax(0, 1fr) / 256px minmax(0, 1fr) 290px;
  height: 100%;
}
.centre {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  border-inline: 1px solid var(--border);
}
.centre > p {
  place-self: center;
  padding: 0 24px;
}
.edited {
  margin-left: 4px;
  font-size: 12px;
  font-weight: 400;
}
</style>
