<script setup lang="ts">
/** One quantity of a run's history, growing as the run goes on. */
import { computed, ref, watch } from 'vue';
import { readyPlots } from '../../analysis/curves/columns';
import LivePlot from './LivePlot.vue';
import { capitalised, type Interval } from './series';
import { useListing } from './useListing';
import { progressOf, useSeries } from './useSeries';

const { run } = defineProps<{ run: string }>();

const hasColumns = ref(false);
const { listing } = useListing(
  () => ({ run, data: 'history' }),
  () => hasColumns.value || progressOf(run),
);
watch(listing, () => (hasColumns.value = !!listing.value?.columns.length));

const plots = computed(() => readyPlots(listing.value?.columns ?? []));
const wanted = ref<string>();
const plot = computed(() => plots.value.find(({ title }) => title === wanted.value) ?? plots.value.at(0));
const logY = ref(false);
const range = ref<Interval>();
watch([() => run, () => plot.value?.title], () => ([logY.value, range.value] = [!!plot.value?.ys[0].isLog, undefined]));

const plotted = useSeries(() => ({
  curves: plot.value?.ys.map(({ name }) => ({ run, x: 'time', y: name })) ?? [],
  range: range.value,
  logY: logY.value,
  strips: 600,
}));
</script>

<template>
  <LivePlot
    :key="run"
    v-model:log-y="logY"
    name="History"
    :chosen="plot?.title"
    :choices="plots.map(({ title }) => ({ label: capitalised(title), value: title }))"
    :series="plotted?.series ?? []"
    x-label="time"
    placeholder="No history yet"
    @update:chosen="wanted = $event"
    @zoom="range = $event.x"
  />
</template>
