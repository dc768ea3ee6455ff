<script setup lang="ts">
/** A field along a line, with its ends to edit and its numbers to export. */
import { NButton } from 'naive-ui';
import Papa from 'papaparse';
import { computed, defineAsyncComponent, ref, shallowRef, watch } from 'vue';
import { type Dataset, valuesOf } from '../../analysis/dataset';
import { pointOf } from '../../analysis/interpolation';
import { AXES, type AxisName } from '../../case/axes';
import { messageOf } from '../../schema/problem';
import { fetchDatasets } from '../api';
import { saveExport } from '../shell/dialogs';
import { notifyError } from '../shell/notify';
import { exportName } from './exportName';
import NumberBox from './NumberBox.vue';
import type { Line } from './view';

const LinePlot = defineAsyncComponent(() => import('../plots/LinePlot.vue'));

const props = defineProps<{ run: string; snapshot: number; field: string; axes: readonly AxisName[] }>();
const line = defineModel<Line>({ required: true });
const probed = shallowRef<{ field: string; dataset: Dataset; along: string }>();
const failure = ref<string>();

watch(
  () => JSON.stringify({ snapshot: props.snapshot, field: props.field, ...line.value }),
  async (request, _, onCleanup) => {
    const controller = new AbortController();
    onCleanup(() => controller.abort());
    const { run, field } = props;
    const varying = AXES.filter((_, i) => line.value.from[i] !== line.value.to[i]);
    try {
      const { result } = await fetchDatasets('fields/line', {
        query: { run },
        body: JSON.parse(request),
        signal: controller.signal,
      });
      [probed.value, failure.value] = [
        { field, dataset: result, along: varying.length === 1 ? varying[0] : 'distance' },
        undefined,
      ];
    } catch (error) {
      if (!controller.signal.aborted) [probed.value, failure.value] = [undefined, messageOf(error)];
    }
  },
  { immediate: true },
);

const series = computed(() => {
  if (!probed.value) return [];
  const { field, dataset, along } = probed.value;
  return [{ name: field, x: valuesOf(dataset, along), y: valuesOf(dataset, 'value') }];
});

function setEnd(end: keyof Line, axis: AxisName, value: number): void {
  line.value = { ...line.value, [end]: pointOf((i) => (AXES[i] === axis ? value : line.value[end][i])) };
}

async function exportCsv(): Promise<void> {
  if (!probed.value) return;
  const { field, dataset } = probed.value;
  const names = ['distance', ...props.axes];
  const columns = [...names, 'value'].map((name) => valuesOf(dataset, name));
  const rows = Array.from(columns[0], (_, n) => columns.map((column) => column[n]));
  const text = Papa.unparse([[...names, field], ...rows], { escapeFormulae: true, newline: '\n' });
  await saveExport(exportName(props.run, field, 'csv'), new Blob([text, '\n'], { type: 'text/csv' })).catch(
    notifyError,
  );
}
defineExpose({ exportCsv });
</script>

<template>
  <section class="probe" aria-label="Line probe">
    <header>
      <template v-for="end in ['from', 'to'] as const" :key="end">
        <span class="muted one-line">{{ end === 'from' ? `From ${axes.join(', ')}` : 'to' }}</span>
        <NumberBox
          v-for="axis in axes"
          :key="axis"
          :model-value="line[end][AXES.indexOf(axis)]"
          :label="`${axis} ${end}`"
          style="flex: 0 1 76px"
          @update:model-value="setEnd(end, axis, $event)"
        />
      </template>
      <NButton size="small" :disabled="!probed" style="margin-left: auto" @click="exportCsv">Export CSV</NButton>
    </header>
    <p v-if="failure" role="alert">{{ failure }}</p>
    <LinePlot v-else :series="series" :x-label="probed?.along" :y-label="probed?.field" compact hide-legend />
  </section>
</template>

<style scoped>
.probe {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  min-height: 0;
}
header {
  display: flex;
  gap: 6px;
  align-items: center;
  padding: 6px 12px;
}
p {
  margin: auto;
  color: var(--danger);
}
</style>
