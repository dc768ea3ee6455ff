<script setup lang="ts">
/** The place of a slice. The slider steps from one grid plane to the next, however they are spaced. */
import { computed } from 'vue';
import { nearestIndex } from '../../analysis/fieldGrid';
import type { AxisEntry } from '../../service/api/fields';
import NumberBox from './NumberBox.vue';
import RangeSlider from './RangeSlider.vue';

const props = defineProps<{ axis: AxisEntry; disabled?: boolean }>();
const position = defineModel<number>({ required: true });
const plane = computed({
  get: () => nearestIndex(Float64Array.from(props.axis.points), position.value),
  set: (index) => (position.value = props.axis.points[index]),
});
</script>

<template>
  <RangeSlider
    v-model="plane"
    :label="`Plane across ${axis.name}`"
    :min="0"
    :max="axis.points.length - 1"
    :step="1"
    :disabled="disabled"
  />
  <NumberBox
    :model-value="axis.points[plane]"
    :label="`${axis.name} of the slice`"
    :disabled="disabled"
    @update:model-value="position = $event"
  />
</template>
