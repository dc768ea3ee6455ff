<script setup lang="ts">
import { NCheckbox } from 'naive-ui';
import type { Axis } from '../../figure/schema';
import IntervalSetting from './IntervalSetting.vue';
import TextSetting from './TextSetting.vue';

defineProps<{ name: 'x' | 'y' }>();
const axis = defineModel<Axis>({ required: true });
</script>

<template>
  <section>
    <div class="spread">
      <h3>{{ name }} axis</h3>
      <NCheckbox v-model:checked="axis.log" size="small" :aria-label="`Log ${name}`">Log {{ name }}</NCheckbox>
    </div>
    <TextSetting v-model="axis.label" :name="`${name} label`" label="Label" placeholder="Automatic; LaTeX in $…$" />
    <IntervalSetting v-model="axis.range" :name label="Range" :is-positive="axis.log" />
  </section>
</template>
