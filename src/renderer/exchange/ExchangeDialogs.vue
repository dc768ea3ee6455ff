<script setup lang="ts">
/** The commands that bring other codes' files in and send fields out, on every screen. */
import { computed, ref } from 'vue';
import { useCommand } from '../shell/commands';
import { pickPath } from '../shell/dialogs';
import FormDialog from '../shell/FormDialog.vue';
import { useRuns } from '../stores/runs';
import { useSession } from '../stores/session';
import { useWorkspace } from '../stores/workspace';
import ConvertDialog from './ConvertDialog.vue';
import ExportFieldsDialog from './ExportFieldsDialog.vue';
import { convertedInput } from './pending';

const [workspace, runs, session] = [useWorkspace(), useRuns(), useSession()];
const summary = computed(() => runs.summary(workspace.currentRun));
const [toConvert, toExport] = [ref<string>(), ref<string>()];

useCommand('open-input', async () => {
  const path = await pickPath({ mode: 'open', title: 'Open an input of SIMSON, TLab or FLOW36' });
  if (path) await session.openInput(path);
});
useCommand(
  'convert',
  () => (toConvert.value = workspace.currentRun),
  () => !!summary.value?.foreign,
);
useCommand(
  'export-fields',
  () => (toExport.value = workspace.currentRun),
  () => !!summary.value?.snapshots,
);
</script>

<template>
  <ConvertDialog v-if="toConvert" :run="toConvert" @close="toConvert = undefined" />
  <ExportFieldsDialog v-if="toExport" :run="toExport" @close="toExport = undefined" />
  <FormDialog
    v-if="convertedInput?.omissions.length"
    :title="`Not carried over from ${convertedInput.origin}`"
    :width="620"
    @close="convertedInput = undefined"
  >
    <ul tabindex="0" aria-label="Not carried over">
      <li v-for="(sentence, index) in convertedInput.omissions" :key="index">{{ sentence }}</li>
    </ul>
    <p class="muted">The rest is in the case. This list stays at the top of its text.</p>
  </FormDialog>
</template>

<style scoped>
ul {
  display: grid;
  gap: 4px;
  max-height: 50vh;
  margin: 0;
  padding-left: 18px;
  overflow: auto;
  overflow-wrap: anywhere;
}
</style>
