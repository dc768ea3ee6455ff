<script setup lang="ts">
/** Profiles and spectra: from the solver while it runs, and otherwise as last saved. */
import { computed, ref, shallowRef, watch } from 'vue';
import { readyPlots, tableOf } from '../../analysis/curves/columns';
import type { Dataset } from '../../analysis/dataset';
import { fetchDatasets } from '../api';
import { useLiveFrame } from '../runs/useLiveFrame';
import { useRuns } from '../stores/runs';
import LivePlot from './LivePlot.vue';
import { capitalised } from './series';
import { useLatest } from './useLatest';

const { run } = defineProps<{ run: string }>();
const runs = useRuns();
const { frame, isLive } = useLiveFrame(() => run);

const saved = shallowRef<Record<string, Dataset>>({});
useLatest(
  () => [run, runs.summary(run)?.snapshots, isLive.value],
  async () => void (saved.value = await fetchDatasets('curves/last', { query: { run } }).catch(() => ({}))),
);

const plots = computed(() =>
  ['profiles', 'spectra', 'drops'].flatMap((kind) => {
    const dataset = (isLive.value && frame.value?.[kind]) || saved.value[kind];
    return dataset ? readyPlots(tableOf(dataset).columns) : [];
  }),
);
const wanted = ref<string>();
const plot = computed(() => plots.value.find(({ title }) => title === wanted.value) ?? plots.value.at(0));
const series = computed(
  () =>
    plot.value?.ys.map(({ description, values }) => ({
      name: description,
      x: plot.value?.x.values ?? [],
      y: values,
    })) ?? [],
);
const logY = ref(false);
watch([() => plot.value?.title], () => (logY.value = !!plot.value?.ys[0].isLog), { immediate: true });
</script>

<template>
  <LivePlot
    :key="run"
    v-model:log-y="logY"
    name="Profiles and spectra"
    :chosen="plot?.title"
    :choices="plots.map(({ title }) => ({ label: capitalised(title), value: title }))"
    :series
    :x-label="plot?.x.description"
    :log-x="plot?.x.isLog"
    placeholder="No profiles or spectra yet"
    @update:chosen="wanted = $event"
  />
</template>
