<script setup lang="ts">
/** Which numbers to take from each member. Any formula of history columns may be typed. */
import { NSelect } from 'naive-ui';
import { computed } from 'vue';
import { parseResult } from '../../analysis/sweep/results';
import NumberBox from '../plots/NumberBox.vue';

const { offered } = defineProps<{ offered: readonly string[] }>();
const results = defineModel<string[]>('results', { required: true });
const meanFrom = defineModel<number>('meanFrom');

const options = computed(() => {
  const columns = offered.filter((result) => parseResult(result).reduction === 'final');
  const reduced = ['mean', 'max', 'min'].flatMap((reduction) => columns.map((name) => `${reduction}:${name}`));
  return [...offered, ...reduced].map((value) => ({ value, label: value }));
});
</script>

<template>
  <section>
    <h3>Results</h3>
    <NSelect
      v-model:value="results"
      size="small"
      multiple
      filterable
      tag
      clearable
      :options
      placeholder="All final values and statistics"
      aria-label="Results to gather"
    />
    <div v-if="results.some((result) => result.startsWith('mean:'))" class="setting">
      Mean&nbsp;from
      <NumberBox v-model="meanFrom" name="Mean from" placeholder="Half way" :bounds="{ least: 0 }" />
    </div>
  </section>
</template>
