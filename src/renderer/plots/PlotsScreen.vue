<script setup lang="ts">
import { NButton, NSlider } from 'naive-ui';
import { computed, ref, useTemplateRef, watch } from 'vue';
import { hasSnapshots } from '../../analysis/curves/source';
import { checkFigure } from '../../figure/document';
import type { Figure, Panel } from '../../figure/schema';
import { significant } from '../../formula/rounding';
import ExportDialog from '../figures/ExportDialog.vue';
import { useCommand } from '../shell/commands';
import { notifyError } from '../shell/notify';
import { copyOf, useFigure } from '../stores/figure';
import { usePlots } from '../stores/plots';
import { useRuns } from '../stores/runs';
import { useWorkspace } from '../stores/workspace';
import AxisSettings from './AxisSettings.vue';
import CurveList from './CurveList.vue';
import './inspector.css';
import PanelPlot from './PanelPlot.vue';
import PlotChooser from './PlotChooser.vue';
import { capitalised } from './series';
import { useLatest } from './useLatest';
import { type Plotted, progressOf } from './useSeries';

const [plots, workspace, runs] = [usePlots(), useWorkspace(), useRuns()];
const panel = computed(() => plots.panel);

// A run's columns appear with its first rows, and its other data with its snapshots.
useLatest(
  () =>
    workspace.openRuns.map((run) => {
      const hasHistory = !!plots.catalogues.get(run)?.history?.columns.length;
      return [run, runs.summary(run)?.state, runs.summary(run)?.snapshots, hasHistory || progressOf(run)];
    }),
  plots.refresh,
);

const plot = useTemplateRef<{ plotted?: Plotted }>('plot');
const plotted = computed(() => plot.value?.plotted);

const timed = computed(() =>
  panel.value.curves.flatMap((curve) => {
    const saved = hasSnapshots(curve.data) ? plots.catalogues.get(curve.run ?? '')?.[curve.data]?.snapshots : undefined;
    return saved?.length ? [{ curve, saved }] : [];
  }),
);
const lastSnapshot = computed(() => Math.max(0, ...timed.value.map(({ saved }) => saved[saved.length - 1])));
const snapshot = computed({
  get: () => Math.max(0, ...timed.value.map(({ curve, saved }) => curve.snapshot ?? saved[saved.length - 1])),
  set(wanted) {
    for (const { curve, saved } of timed.value)
      curve.snapshot =
        wanted === lastSnapshot.value ? undefined : (saved.findLast((index) => index <= wanted) ?? saved[0]);
  },
});

/** A lone curve needs no legend. */
function forPrint(): Panel {
  const copy = copyOf(panel.value);
  if (copy.curves.length === 1) copy.curves[0].label = undefined;
  return copy;
}

function addToFigure(): void {
  try {
    useFigure().addPanel(forPrint());
  } catch (error) {
    notifyError(error);
  }
}

const isEmpty = computed(() => panel.value.curves.length === 0);
const title = computed(() => capitalised(plots.offer?.title ?? 'Own plot'));
const exported = ref<Figure>(checkFigure({ width: 90 }));
const isExporting = ref(false);
watch(isExporting, () => (exported.value.panels = [forPrint()]), { flush: 'sync' });
useCommand(
  'export',
  () => (isExporting.value = true),
  () => !isEmpty.value,
);
</script>

<template>
  <div class="plots-screen">
    <PlotChooser />
    <div class="centre">
      <header class="plot-toolbar">
        <h2 class="one-line">{{ title }}</h2>
        <template v-if="lastSnapshot > 0">
          <span class="muted snapshot">{{
            plotted?.time === undefined ? '' : `t = ${significant(plotted.time, 5)}`
          }}</span>
          <NSlider
            v-model:value="snapshot"
            :max="lastSnapshot"
            :format-tooltip="(index: number) => `Snapshot ${index}`"
            aria-label="Snapshot"
            style="width: 130px"
          />
        </template>
        <NButton size="small" :disabled="isEmpty" @click="addToFigure">Add to figure</NButton>
        <NButton size="small" type="primary" :disabled="isEmpty" @click="isExporting = true">Export…</NButton>
      </header>
      <p v-if="isEmpty" class="muted">
        Open a run to see its histories, profiles and spectra, or add a table of your own.
      </p>
      <PanelPlot v-else ref="plot" :model-value="panel" :revision="plots.chosen" />
    </div>
    <aside :key="plots.chosen" class="inspector" aria-label="Plot settings">
      <CurveList v-model="panel.curves" :problems="plotted?.problems" />
      <AxisSettings v-model="panel.x" name="x" />
      <AxisSettings v-model="panel.y" name="y" />
    </aside>
    <ExportDialog
      v-if="isExporting"
      v-model="exported"
      :name="title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, '-')"
      @close="isExporting = false"
    />
  </div>
</template>

<style scoped>
.plots-screen {
  display: grid;
  grid-template: minmax(0, 1fr) / 210px minmax(0, 1fr) 290px;
  height: 100%;
}
.centre {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  border-inline: 1px solid var(--border);
  background: var(--panel);
}
.centre > p {
  place-self: center;
  padding: 0 24px;
}
.snapshot {
  white-space: nowrap;
}
</style>
