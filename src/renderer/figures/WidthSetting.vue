<script setup lang="ts">
import { NSelect } from 'naive-ui';
import { FIGURE_KEYS, JOURNAL_WIDTHS } from '../../figure/schema';
import type { Bounds } from '../../schema/keys';
import NumberBox from '../plots/NumberBox.vue';

const width = defineModel<number>({ required: true });
const options = JOURNAL_WIDTHS.map(({ name, width: value }) => ({ label: name, value }));
</script>

<template>
  <div class="setting">
    Journal
    <NSelect
      :value="options.find(({ value }) => value === width)?.value ?? null"
      size="small"
      aria-label="Journal"
      placeholder="Another width"
      :options
      :consistent-menu-width="false"
      @update:value="width = $event"
    />
  </div>
  <div class="setting">
    Width
    <NumberBox v-model="width" name="Width" unit="mm" :bounds="FIGURE_KEYS.width as Bounds" required />
  </div>
</template>
