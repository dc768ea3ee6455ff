<script setup lang="ts">
/** The curves of a panel. A zoom sets the ranges of its axes, so an export shows what the screen does. */
import { plainLabel } from '../../figure/labels';
import type { Panel } from '../../figure/schema';
import LinePlot from './LinePlot.vue';
import type { Interval } from './series';
import { useSeries } from './useSeries';

const STRIPS = 1200;

const panel = defineModel<Panel>({ required: true });
defineProps<{ revision?: string }>();
const rangeOf = (axis: 'x' | 'y'): Interval | undefined => panel.value[axis].range as Interval | undefined;
const plotted = useSeries(() => ({
  curves: panel.value.curves,
  range: rangeOf('x'),
  logX: panel.value.x.log,
  logY: panel.value.y.log,
  strips: STRIPS,
}));
const labelOf = (axis: 'x' | 'y'): string | undefined =>
  plainLabel(panel.value[axis].label ?? '') || plotted.value?.[`${axis}Label`];
defineExpose({ plotted });
</script>

<template>
  <LinePlot
    :revision
    :series="plotted?.series ?? []"
    :x-label="labelOf('x')"
    :y-label="labelOf('y')"
    :log-x="panel.x.log"
    :log-y="panel.y.log"
    :x-range="rangeOf('x')"
    :y-range="rangeOf('y')"
    @zoom="[panel.x.range, panel.y.range] = [$event.x, $event.y]"
  />
</template>
