<script setup lang="ts">
/** A sweep directory, running or at rest: a plot over the table of its members, or its convergence study. */
import { Play, Square } from '@lucide/vue';
import { NButton, NCheckbox, NRadioButton, NRadioGroup } from 'naive-ui';
import { computed, ref } from 'vue';
import type { Panel } from '../../figure/schema';
import { hasFailed, sweepCurves, type SweepReport, usualParameter } from '../../service/api/sweeps';
import { fetchJson, request } from '../api';
import ChoiceSetting from '../plots/ChoiceSetting.vue';
import LinePlot from '../plots/LinePlot.vue';
import type { Series } from '../plots/series';
import { runCommand, shortcutOf, useCommand } from '../shell/commands';
import { saveExport } from '../shell/dialogs';
import { notifyError } from '../shell/notify';
import { baseName } from '../shell/pathNames';
import { usePolling } from '../shell/usePolling';
import { useFigure } from '../stores/figure';
import { useSweep } from '../stores/sweep';
import ConvergenceView from './ConvergenceView.vue';
import MemberTable from './MemberTable.vue';
import ResultSettings from './ResultSettings.vue';

const { report } = defineProps<{ report: SweepReport }>();
const [sweep, figure] = [useSweep(), useFigure()];
usePolling(sweep.refresh, () => (report.isLive ? 700 : 3000));

const view = ref<'Results' | 'Convergence'>('Results');
const chosen = ref<{ x?: string; y?: string; quantity?: string; logX?: boolean; logY?: boolean }>({});
const keys = computed(() => report.parameters.map(({ key }) => key));
const quantities = computed(() => [...new Set(report.studies.map(({ quantity }) => quantity))]);
const indexOr = (names: readonly string[], name = '', usual = 0): number =>
  names.includes(name) ? names.indexOf(name) : usual;
const parameter = computed(() => indexOr(keys.value, chosen.value.x, usualParameter(report)));
const result = computed(() => indexOr(report.results, chosen.value.y));
const quantity = computed(() => quantities.value[indexOr(quantities.value, chosen.value.quantity)]);

const plot = computed(() => sweepCurves(report, parameter.value, result.value));
const logX = computed(() => chosen.value.logX ?? plot.value.isLog);
const series = computed(() =>
  plot.value.curves.map((curve): Series => ({ ...curve, line: curve.line ?? 'solid', marker: 'circle' })),
);
const hasPoints = computed(() => plot.value.curves.some(({ y }) => y.some(Number.isFinite)));
const failed = computed(() => report.members.filter(hasFailed));
const finished = computed(() => report.members.filter(({ state }) => state === 'finished').length);

function setResults(change: { results?: string[]; meanFrom?: number }): void {
  chosen.value.y = change.results?.at(-1) ?? chosen.value.y;
  sweep.setResults({ results: report.plan.results, meanFrom: report.plan.meanFrom, ...change }).catch(notifyError);
}

async function addToFigure(): Promise<void> {
  const body = { parameter: parameter.value, result: result.value };
  const panel = await fetchJson<Panel>('sweeps/panel', { query: { sweep: report.path }, body });
  figure.addPanel({ ...panel, x: { ...panel.x, log: logX.value }, y: { ...panel.y, log: !!chosen.value.logY } });
}

useCommand('stop', sweep.stop, () => report.isLive && !report.isStopping);
useCommand('run', sweep.resume, () => !report.isLive && finished.value < report.members.length);
useCommand('export', async () => {
  const table = await request('sweeps/table', { query: { sweep: report.path } });
  await saveExport(`${baseName(report.path)}.csv`, await table.blob());
});
</script>

<template>
  <section aria-label="Sweep">
    <header class="plot-toolbar">
      <h2 class="one-line" :title="report.path">{{ baseName(report.path) }}</h2>
      <span class="muted" role="status">
        {{ finished }} of {{ report.members.length }} finished{{ failed.length ? `, ${failed.length} failed` : '' }}
      </span>
      <NRadioGroup v-if="report.plan.converge" v-model:value="view" size="small" name="view" aria-label="View">
        <NRadioButton v-for="name in ['Results', 'Convergence']" :key="name" :value="name" :label="name" />
      </NRadioGroup>
      <NButton size="small" :title="shortcutOf('export')" @click="runCommand('export')">Export table…</NButton>
      <NButton size="small" @click="sweep.edit(report.path).catch(notifyError)">Copy to a new sweep</NButton>
      <NButton size="small" title="A sweep that is running goes on" @click="sweep.close">Close</NButton>
      <NButton v-if="report.isLive" size="small" :disabled="report.isStopping" @click="runCommand('stop')">
        <Square :size="12" />&ensp;{{ report.isStopping ? 'Stopping' : 'Stop' }}
      </NButton>
      <NButton v-else-if="finished < report.members.length" size="small" type="primary" @click="runCommand('run')">
        <Play :size="13" />&ensp;Resume
      </NButton>
    </header>
    <aside class="inspector">
      <section v-if="view === 'Results'">
        <h3>Plot</h3>
        <ChoiceSetting
          name="Result"
          :choices="report.results"
          placeholder="None yet"
          :model-value="report.results[result]"
          @update:model-value="chosen.y = $event"
        />
        <ChoiceSetting
          name="Against"
          :choices="keys"
          :model-value="keys[parameter]"
          @update:model-value="chosen.x = $event"
        />
        <div class="setting">
          Axes
          <NCheckbox size="small" :checked="logX" @update:checked="chosen.logX = $event">Log x</NCheckbox>
          <NCheckbox v-model:checked="chosen.logY" size="small">Log y</NCheckbox>
        </div>
        <NButton size="small" :disabled="!hasPoints" @click="addToFigure().catch(notifyError)">Add to figure</NButton>
      </section>
      <section v-else>
        <h3>Convergence</h3>
        <ChoiceSetting
          name="Quantity"
          :choices="quantities"
          placeholder="None yet"
          :model-value="quantity"
          @update:model-value="chosen.quantity = $event"
        />
        <p class="muted">Each order comes from three levels: its own and the two before it.</p>
      </section>
      <ResultSettings
        :offered="report.offered"
        :results="[...report.plan.results]"
        :mean-from="report.plan.meanFrom"
        @update:results="setResults({ results: $event })"
        @update:mean-from="setResults({ meanFrom: $event })"
      />
      <section v-if="sweep.failure || failed.length || report.notes.length" role="alert">
        <h3>Problems</h3>
        <p v-if="sweep.failure" class="failure">{{ sweep.failure }}</p>
        <p v-for="note in report.notes" :key="note" class="note">{{ note }}</p>
        <p v-for="{ name, message } in failed" :key="name">
          <strong class="failure">{{ name }}</strong> {{ message }}
        </p>
      </section>
    </aside>
    <div class="views">
      <template v-if="view === 'Results'">
        <LinePlot
          v-if="hasPoints"
          :series
          :x-label="plot.xLabel"
          :y-label="report.results[result]"
          :log-x
          :log-y="chosen.logY"
        />
        <p v-else class="muted">The plot appears when a member has this result.</p>
        <MemberTable :design="report" :report />
      </template>
      <ConvergenceView v-else-if="quantity" :studies="report.studies.filter((study) => study.quantity === quantity)" />
      <p v-else class="muted">The study appears when two members have finished.</p>
    </div>
  </section>
</template>

<style scoped>
aside {
  width: 290px;
}
.views {
  display: grid;
  grid-template: minmax(0, 1fr) fit-content(45%) / minmax(0, 1fr);
}
.views > p {
  place-self: center;
}
.views > :deep(.sweep-table) {
  min-height: 160px;
  border-top: 1px solid var(--border);
}
.failure {
  color: var(--danger);
}
.note {
  color: var(--warning);
}
</style>
