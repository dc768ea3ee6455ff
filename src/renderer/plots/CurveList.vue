<script setup lang="ts">
/** The curves of a panel. The selected one opens to show its settings. */
import { NButton } from 'naive-ui';
import { ref } from 'vue';
import type { Source } from '../../analysis/curves/source';
import { plainLabel } from '../../figure/labels';
import { type Curve, MAX_CURVES } from '../../figure/schema';
import { DASHES, resolveStyle } from '../../figure/styles';
import { pickPath } from '../shell/dialogs';
import { useWorkspace } from '../stores/workspace';
import AddCurveDialog from './AddCurveDialog.vue';
import CurveSettings from './CurveSettings.vue';
import ItemActions from './ItemActions.vue';
import { screenColour } from './series';

defineProps<{ problems?: readonly (string | undefined)[] }>();
const curves = defineModel<Curve[]>({ required: true });
const workspace = useWorkspace();
const selected = ref(-1);
const adding = ref<Source>();

async function addTable(): Promise<void> {
  const table = await pickPath({ mode: 'open', title: 'Open a reference table' });
  if (table) adding.value = { table };
}

function add(curve: Curve): void {
  [curves.value, adding.value] = [[...curves.value, curve], undefined];
}

function sample(curve: Curve, index: number): { stroke: string; dashes?: string; hasMarker: boolean } {
  const { colour, line, marker } = resolveStyle(curve, index);
  const dashes = line === 'none' ? undefined : DASHES[line].join(' ');
  return { stroke: screenColour(colour, workspace.isDark), dashes, hasMarker: marker !== 'none' || line === 'none' };
}
</script>

<template>
  <section aria-label="Curves">
    <div class="spread">
      <h3>Curves</h3>
      <ItemActions v-model:items="curves" v-model:selected="selected" noun="curve" :most="MAX_CURVES" />
    </div>
    <div class="list">
      <template v-for="(curve, index) in curves" :key="index">
        <button
          class="quiet-button choice"
          :aria-pressed="index === selected"
          @click="selected = index === selected ? -1 : index"
        >
          <svg
            v-for="{ stroke, dashes, hasMarker } in [sample(curve, index)]"
            :key="stroke"
            width="24"
            height="10"
            fill="none"
            :stroke
            stroke-width="1.6"
          >
            <path v-if="dashes !== undefined" d="M0 5H24" :stroke-dasharray="dashes" />
            <circle v-if="hasMarker" cx="12" cy="5" r="3" stroke-width="1.2" />
          </svg>
          <span class="one-line">{{ plainLabel(curve.label ?? '') || curve.y }}</span>
        </button>
        <div v-if="index === selected" class="settings"><CurveSettings :model-value="curve" /></div>
        <p v-if="problems?.[index]" role="alert">{{ problems[index] }}</p>
      </template>
    </div>
    <div class="buttons">
      <NButton
        size="small"
        :disabled="!workspace.currentRun"
        @click="adding = { run: workspace.currentRun, data: 'history' }"
        >Add from run…</NButton
      >
      <NButton size="small" @click="addTable">Add table…</NButton>
    </div>
    <AddCurveDialog v-if="adding" :first="adding" :others="curves" @add="add" @close="adding = undefined" />
  </section>
</template>

<style scoped>
.list,
.settings {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
}
.settings {
  gap: 4px;
  padding: 6px 0 8px 6px;
}
svg {
  flex: none;
}
.list p {
  padding: 0 6px 4px;
  color: var(--danger);
  font-size: 12px;
}
.buttons {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 6px;
}
</style>
