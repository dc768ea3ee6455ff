<script setup lang="ts">
/** A small plot under a choice of what it shows. */
import { NCheckbox, NSelect } from 'naive-ui';
import LinePlot from './LinePlot.vue';
import type { Interval, Series } from './series';

defineProps<{
  name: string;
  choices: { label: string; value: string }[];
  series: readonly Series[];
  xLabel?: string;
  logX?: boolean;
  /** Shown while there is nothing to draw. */
  placeholder: string;
}>();
defineEmits<{ zoom: [view: { x?: Interval }] }>();
const chosen = defineModel<string>('chosen');
const logY = defineModel<boolean>('logY');
</script>

<template>
  <section class="live-plot" :aria-label="name">
    <template v-if="choices.length">
      <header>
        <NSelect
          v-model:value="chosen"
          size="tiny"
          :options="choices"
          :consistent-menu-width="false"
          :aria-label="`${name} to show`"
        />
        <NCheckbox v-model:checked="logY" size="small">Log</NCheckbox>
      </header>
      <LinePlot :key="chosen" :series :x-label :log-x :log-y compact @zoom="$emit('zoom', $event)" />
    </template>
    <p v-else class="muted">{{ placeholder }}</p>
  </section>
</template>

<style scoped>
.live-plot {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  height: 100%;
  min-height: 0;
}
header {
  display: grid;
  grid-template-columns: minmax(0, 220px) auto;
  gap: 12px;
  align-items: center;
  justify-content: space-between;
  padding: 6px 8px 2px;
}
p {
  grid-row: 1 / -1;
  place-self: center;
  padding: 0 16px;
}
</style>
