<script setup lang="ts">
/** The field that gives the colours, its colour map and its range. */
import { NCheckbox, NSelect, type SelectOption } from 'naive-ui';
import { computed, h } from 'vue';
import { COLOUR_MAP_NAMES, type ColourMapName, colourStops, type ValueRange } from '../../figure/colourMaps';
import type { FieldEntry } from '../../service/api/fields';
import { digitsToTell } from './annotations';
import FieldPicker from './FieldPicker.vue';
import NumberBox from './NumberBox.vue';
import type { Scene } from './scene';
import type { Layers } from './view';

const props = defineProps<{ fields: readonly FieldEntry[]; scene?: Scene; isProfile: boolean }>();
const layers = defineModel<Layers>({ required: true });

const options = ['automatic', ...COLOUR_MAP_NAMES].map((name) => ({ value: name, label: name }));
const range = computed((): ValueRange => layers.value.range ?? props.scene?.range ?? [0, 1]);
const digits = computed(() => digitsToTell(range.value, (range.value[1] - range.value[0]) / 100));

function withSwatch({ value }: SelectOption) {
  const name = value === 'automatic' ? (props.scene?.colourMap ?? 'viridis') : (value as ColourMapName);
  const colours = colourStops(name, 9).map(([, colour]) => colour);
  const style = `display: inline-block; width: 56px; height: 10px; margin-right: 8px; background: linear-gradient(90deg, ${colours})`;
  return [h('span', { style }), String(value)];
}

/** An end that passes the other takes it along, so that the two can be typed in either order. */
function setEnd(end: 'low' | 'high', value: number): void {
  const [low, high] = range.value;
  const width = Math.max(high - low, 1e-6 * Math.abs(value));
  layers.value.range =
    end === 'low' ? [value, value < high ? high : value + width] : [value > low ? low : value - width, value];
}
</script>

<template>
  <section aria-label="Colour">
    <div class="row">
      <span>Field</span>
      <FieldPicker
        :model-value="layers.field"
        label="Field"
        :fields="fields"
        @update:model-value="Object.assign(layers, { field: $event, range: undefined })"
      />
    </div>
    <template v-if="!isProfile">
      <div class="row">
        <span>Colours</span>
        <NSelect
          :value="layers.colourMap ?? 'automatic'"
          size="small"
          aria-label="Colour map"
          :options="options"
          :render-label="withSwatch"
          @update:value="layers.colourMap = $event === 'automatic' ? undefined : $event"
        />
      </div>
      <div class="row range">
        <NCheckbox
          size="small"
          title="Keep this range of colours"
          :checked="!!layers.range"
          @update:checked="layers.range = $event ? range : undefined"
          >Fix</NCheckbox
        >
        <NumberBox
          :model-value="range[0]"
          label="Low end of the colours"
          :digits="digits"
          @update:model-value="setEnd('low', $event)"
        />
        <NumberBox
          :model-value="range[1]"
          label="High end of the colours"
          :digits="digits"
          @update:model-value="setEnd('high', $event)"
        />
      </div>
    </template>
  </section>
</template>
