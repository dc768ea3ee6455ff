<script setup lang="ts">
/** What is drawn: slices, an isosurface, the volume, vectors, streamlines and particles. */
import { NCheckbox, NRadioButton, NRadioGroup } from 'naive-ui';
import { computed } from 'vue';
import { VELOCITY } from '../../physics/term';
import type { FieldIndex } from '../../service/api/fields';
import FieldPicker from './FieldPicker.vue';
import NumberBox from './NumberBox.vue';
import ParticleControls from './ParticleControls.vue';
import PositionControl from './PositionControl.vue';
import RangeSlider from './RangeSlider.vue';
import type { Scene } from './scene';
import { flatAxisOf, type Layers } from './view';

const props = defineProps<{ index: FieldIndex; scene?: Scene }>();
const layers = defineModel<Layers>({ required: true });

const FLOW_LAYERS = [
  { name: 'vectors', label: 'Vectors', most: 48 },
  { name: 'streamlines', label: 'Streamlines', most: 80 },
] as const;

const isSolid = computed(() => !flatAxisOf(props.index));
const hasSlices = computed(
  () => isSolid.value && props.index.axes.some(({ name }) => layers.value.slices[name].isShown),
);
const hasVelocity = computed(() => VELOCITY.every((part) => props.index.fields.some(({ name }) => name === part)));
const level = computed({
  get: () => layers.value.isosurface.level ?? props.scene?.isosurface?.level ?? 0,
  set: (value) => (layers.value.isosurface.level = value),
});
const levels = computed(() => props.scene?.isosurface?.extremes ?? [0, 1]);
</script>

<template>
  <template v-if="isSolid">
    <section aria-label="Slices">
      <h3>Slices</h3>
      <div v-for="axis in index.axes" :key="axis.name" class="row slide">
        <NCheckbox v-model:checked="layers.slices[axis.name].isShown" size="small">{{ axis.name }}</NCheckbox>
        <PositionControl
          v-model="layers.slices[axis.name].position"
          :axis="axis"
          :disabled="!layers.slices[axis.name].isShown"
        />
      </div>
    </section>
    <section>
      <h3><NCheckbox v-model:checked="layers.isosurface.isShown" size="small">Isosurface</NCheckbox></h3>
      <template v-if="layers.isosurface.isShown">
        <div class="row">
          <span>Of</span>
          <FieldPicker
            :model-value="layers.isosurface.field"
            label="Field of the isosurface"
            :fields="index.fields"
            @update:model-value="Object.assign(layers.isosurface, { field: $event, level: undefined })"
          />
        </div>
        <div class="row slide">
          <span>Level</span>
          <RangeSlider v-model="level" label="Level" :min="levels[0]" :max="levels[1]" />
          <NumberBox v-model="level" label="Level" />
        </div>
        <div class="row">
          <span>Opacity</span>
          <RangeSlider
            v-model="layers.isosurface.opacity"
            label="Opacity of the isosurface"
            :min="0.1"
            :max="1"
            :step="0.05"
          />
        </div>
      </template>
    </section>
    <section>
      <h3><NCheckbox v-model:checked="layers.volume.isShown" size="small">Volume</NCheckbox></h3>
      <div v-if="layers.volume.isShown" class="row">
        <span>Opacity</span>
        <RangeSlider v-model="layers.volume.opacity" label="Opacity of the volume" :min="0" :max="1" :step="0.05" />
      </div>
    </section>
  </template>
  <section v-for="{ name, label, most } in hasVelocity ? FLOW_LAYERS : []" :key="name" :aria-label="label">
    <h3>
      <NCheckbox v-model:checked="layers[name].isShown" size="small">{{ label }}</NCheckbox>
    </h3>
    <template v-if="layers[name].isShown">
      <div class="row">
        <span>Density</span>
        <RangeSlider v-model="layers[name].density" :label="`Density of the ${name}`" :min="6" :max="most" :step="2" />
      </div>
      <div v-if="hasSlices" class="row">
        <span>In the</span>
        <NRadioGroup v-model:value="layers[name].place" :name="name" size="small">
          <NRadioButton value="slices">slices</NRadioButton>
          <NRadioButton value="volume">volume</NRadioButton>
        </NRadioGroup>
      </div>
    </template>
  </section>
  <ParticleControls
    v-if="index.particles?.length"
    v-model="layers"
    :sets="index.particles"
    :can-choose-place="hasSlices"
  />
</template>
