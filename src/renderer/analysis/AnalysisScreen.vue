<script setup lang="ts">
import { NButton, NEmpty, NProgress, NSelect, NSlider } from 'naive-ui';
import { computed, ref, shallowRef, useTemplateRef, watch } from 'vue';
import { nearestIndex } from '../../analysis/fieldGrid';
import { ANALYSES } from '../../analysis/tools/catalogue';
import { checkFigure } from '../../figure/document';
import { significant } from '../../formula/rounding';
import type { ResultContents } from '../../service/api/analyses';
import { fetchJson } from '../api';
import ExportDialog from '../figures/ExportDialog.vue';
import FieldSettings from '../figures/FieldSettings.vue';
import FigurePreview from '../figures/FigurePreview.vue';
import AxisSettings from '../plots/AxisSettings.vue';
import CurveList from '../plots/CurveList.vue';
import '../plots/inspector.css';
import PanelPlot from '../plots/PanelPlot.vue';
import { runCommand, useCommand } from '../shell/commands';
import { notifyError } from '../shell/notify';
import { usePolling } from '../shell/usePolling';
import { useAnalyses } from '../stores/analyses';
import { copyOf, useFigure } from '../stores/figure';
import { useWorkspace } from '../stores/workspace';
import AnalysisForm from './AnalysisForm.vue';
import ResultFacts from './ResultFacts.vue';
import ResultList from './ResultList.vue';
import { type ResultView, viewsOf } from './views';

const POLL_MILLISECONDS = 300;

const [store, workspace] = [useAnalyses(), useWorkspace()];
const refresh = (): Promise<void> => store.refresh().catch(() => undefined);
watch(() => workspace.currentRun, refresh, { immediate: true });
usePolling(
  async () => store.entries.some(({ state }) => state === 'running') && refresh(),
  () => POLL_MILLISECONDS,
);

const contents = shallowRef<ResultContents>();
const views = ref<ResultView[]>([]);
const shown = ref(0);
const view = computed(() => views.value.at(shown.value));
const plot = useTemplateRef('plot');
watch(
  () => store.chosen?.state === 'finished' && store.chosen.path,
  async (result, _, onCleanup) => {
    [contents.value, views.value, shown.value] = [undefined, [], 0];
    if (!result) return;
    const reading = new AbortController();
    onCleanup(() => reading.abort());
    try {
      const query = { run: workspace.currentRun, result };
      contents.value = await fetchJson<ResultContents>('analyses/contents', { query, signal: reading.signal });
      views.value = viewsOf(result, contents.value);
    } catch (error) {
      notifyError(error);
    }
  },
  { immediate: true },
);

const cutIndex = computed({
  get: () => nearestIndex(Float64Array.from(view.value?.cut?.points ?? []), view.value?.panel.field?.position ?? 0),
  set: (index) => Object.assign(view.value?.panel.field ?? {}, { position: view.value?.cut?.points[index] }),
});

const page = checkFigure({});
const exported = ref(checkFigure({ width: 90 }));
const isExporting = ref(false);
function startExport(): void {
  [exported.value.panels, isExporting.value] = [view.value ? [copyOf(view.value.panel)] : [], true];
}
useCommand('export', startExport, () => !!view.value);

function addToFigure(): void {
  try {
    if (view.value) useFigure().addPanel(view.value.panel);
  } catch (error) {
    notifyError(error);
  }
}
</script>

<template>
  <div v-if="workspace.currentRun" class="analysis-screen">
    <AnalysisForm />
    <div class="centre">
      <header class="plot-toolbar">
        <NSelect
          v-if="view"
          v-model:value="shown"
          size="small"
          aria-label="Plot"
          class="views"
          :consistent-menu-width="false"
          :options="views.map(({ title }, value) => ({ value, label: title }))"
        />
        <h2 v-else class="one-line">{{ store.chosen && ANALYSES[store.chosen.analysis].label }}</h2>
        <template v-if="view?.cut && view.cut.points.length > 1">
          <span class="muted cut">{{ view.cut.name }} = {{ significant(view.cut.points[cutIndex], 4) }}</span>
          <NSlider
            v-model:value="cutIndex"
            :max="view.cut.points.length - 1"
            :tooltip="false"
            :aria-label="view.cut.name"
            class="slider"
          />
        </template>
        <NButton size="small" :disabled="!view" @click="addToFigure">Add to figure</NButton>
        <NButton size="small" :disabled="!view" @click="startExport">Export…</NButton>
      </header>
      <FigurePreview v-if="view?.panel.field" :figure="{ ...page, panels: [view.panel] }" />
      <PanelPlot v-else-if="view" ref="plot" :key="`${store.chosen?.path} ${shown}`" :model-value="view.panel" />
      <div v-else-if="store.chosen?.state === 'running'" class="notice">
        <NProgress :percentage="Math.floor(100 * (store.chosen.fraction ?? 0))" :height="6" aria-label="Progress" />
        <NButton size="small" @click="store.discard(store.chosen.path).catch(notifyError)">Cancel</NButton>
      </div>
      <p v-else-if="store.chosen?.failure" role="alert" class="notice failure">
        {{ store.chosen.problems?.at(0)?.message ?? store.chosen.failure }}
      </p>
      <p v-else-if="contents" class="notice muted">
        This result has single numbers only. They are listed on the right.
      </p>
      <p v-else-if="!store.chosen" class="notice muted">Choose an analysis on the left, and press Analyse.</p>
    </div>
    <aside class="inspector" aria-label="Result settings">
      <ResultList />
      <ResultFacts v-if="contents && store.chosen" :entry="store.chosen" :contents />
      <template v-if="view">
        <FieldSettings
          v-if="view.panel.field"
          :key="shown"
          :model-value="view.panel.field"
          :hide-cut="!view.cut || view.cut.name === 'time'"
        />
        <CurveList v-else :key="`curves ${shown}`" v-model="view.panel.curves" :problems="plot?.plotted?.problems" />
        <AxisSettings
          v-for="name in ['x', 'y'] as const"
          :key="`${name} ${shown}`"
          :model-value="view.panel[name]"
          :name
        />
      </template>
    </aside>
    <ExportDialog
      v-if="isExporting"
      v-model="exported"
      :name="store.chosen?.analysis ?? 'result'"
      @close="isExporting = false"
    />
  </div>
  <NEmpty
    v-else
    description="Open a run to analyse it."
    :show-icon="false"
    style="height: 100%; justify-content: center"
  >
    <template #extra><NButton size="small" @click="runCommand('open-run')">Open a run…</NButton></template>
  </NEmpty>
</template>

<style scoped>
.analysis-screen {
  display: grid;
  grid-template: minmax(0, 1fr) / 290px minmax(0, 1fr) 290px;
  height: 100%;
}
.centre {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  border-inline: 1px solid var(--border);
  background: var(--panel);
}
.views {
  min-width: 0;
  max-width: 340px;
  margin-inline-end: auto;
}
.cut {
  flex: none;
  font-variant-numeric: tabular-nums;
}
.slider {
  flex: 0 0 110px;
}
.notice {
  display: grid;
  gap: 12px;
  place-items: center;
  place-self: center;
  width: min(420px, 100% - 48px);
  text-align: center;
  overflow-wrap: anywhere;
}
.failure {
  color: var(--danger);
}
</style>
