<script setup lang="ts">
/** The studies of one quantity: its differences against the size, on logarithmic axes, over their table. */
import { computed } from 'vue';
import { formatOrder, formatResult, type Study } from '../../service/api/sweeps';
import LinePlot from '../plots/LinePlot.vue';
import type { Series } from '../plots/series';
import './table.css';

const { studies } = defineProps<{ studies: readonly Study[] }>();
const sizeName = computed(() => (studies[0].kind === 'grid' ? 'Grid spacing / length' : 'Time step'));
const hasValues = computed(() => studies[0].levels[0].value !== undefined);
const series = computed(() =>
  studies.map(({ label, levels }): Series => ({
    name: label,
    // A difference is mostly the error of its coarser level, so there the slope is nearest to the order.
    x: levels.slice(0, -1).map(({ size }) => size),
    y: levels.slice(1).map(({ difference }) => Math.abs(difference ?? NaN) || NaN),
    marker: 'circle',
    line: 'solid',
  })),
);
</script>

<template>
  <LinePlot :series :x-label="sizeName" :y-label="`Change in ${studies[0].quantity} on refining`" log-x log-y />
  <div class="sweep-table" tabindex="0">
    <table aria-label="Convergence">
      <thead>
        <tr>
          <th v-if="studies[0].label" class="words">Study</th>
          <th>Member</th>
          <th>{{ sizeName }}</th>
          <th v-if="hasValues">Value</th>
          <th>{{ hasValues ? 'Difference' : 'RMS difference' }}</th>
          <th>Observed order</th>
          <th v-if="hasValues">Extrapolated</th>
        </tr>
      </thead>
      <tbody v-for="({ label, levels }, study) in studies" :key="study">
        <tr v-for="(level, at) in levels" :key="level.member">
          <td v-if="label" class="words">{{ at ? '' : label }}</td>
          <td>{{ level.member }}</td>
          <td>{{ formatResult(level.size, 4) }}</td>
          <td v-if="hasValues">{{ formatResult(level.value, 12) }}</td>
          <td>{{ formatResult(level.difference, 3) }}</td>
          <td>
            <strong>{{ formatOrder(level) }}</strong>
          </td>
          <td v-if="hasValues">{{ formatResult(level.extrapolated, 12) }}</td>
        </tr>
      </tbody>
    </table>
  </div>
</template>
