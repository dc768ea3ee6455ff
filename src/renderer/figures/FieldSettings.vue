<script setup lang="ts">
import { NCheckbox } from 'naive-ui';
import { COLOUR_MAP_NAMES } from '../../figure/colourMaps';
import type { Field } from '../../figure/schema';
import ChoiceSetting from '../plots/ChoiceSetting.vue';
import IntervalSetting from '../plots/IntervalSetting.vue';
import NumberBox from '../plots/NumberBox.vue';
import TextSetting from '../plots/TextSetting.vue';
import { baseName } from '../shell/pathNames';

/** The cut is left out where the field has none, or where it is chosen elsewhere. */
defineProps<{ hideCut?: boolean }>();
const field = defineModel<Field>({ required: true });
</script>

<template>
  <section>
    <h3>Colour field</h3>
    <div class="setting">
      {{ field.table ? 'File' : 'Run' }}
      <span class="one-line muted" :title="field.table ?? field.run">{{
        baseName(field.table ?? field.run ?? '')
      }}</span>
    </div>
    <TextSetting
      :model-value="field.name"
      name="Field"
      placeholder="Field or formula"
      @update:model-value="field.name = $event ?? ''"
    />
    <div v-if="!field.table" class="setting">
      Snapshot
      <NumberBox v-model="field.snapshot" name="Snapshot" placeholder="last" :bounds="{ integer: true, least: 0 }" />
    </div>
    <template v-if="!hideCut">
      <ChoiceSetting v-model="field.axis" name="Cut axis" :choices="['x', 'y', 'z']" />
      <div class="setting">Position <NumberBox v-model="field.position" name="Position" required /></div>
    </template>
    <ChoiceSetting v-model="field.colour_map" name="Colours" :choices="COLOUR_MAP_NAMES" placeholder="Automatic" />
    <IntervalSetting v-model="field.range" name="Colours" label="Range" :is-positive="field.log" />
    <NCheckbox :checked="!!field.log" size="small" @update:checked="field.log = $event || undefined"
      >Logarithmic colours</NCheckbox
    >
    <TextSetting v-model="field.label" name="Bar label" placeholder="Automatic; LaTeX in $…$" />
  </section>
</template>
