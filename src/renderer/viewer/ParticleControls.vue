<script setup lang="ts">
/** Which particles are drawn, and how. */
import { NCheckbox, NRadioButton, NRadioGroup, NSelect } from 'naive-ui';
import { computed } from 'vue';
import type { ParticleSetEntry } from '../../analysis/tracks';
import { MAX_TRAIL_SAVES } from '../../service/api/fields';
import RangeSlider from './RangeSlider.vue';
import type { Layers } from './view';

const props = defineProps<{ sets: readonly ParticleSetEntry[]; canChoosePlace: boolean }>();
const layers = defineModel<Layers>({ required: true });

/** No field has an empty name. */
const PLAIN = { value: '', label: 'plain' };
const asOptions = (names: readonly string[]) => names.map((name) => ({ value: name, label: name }));

const particles = computed(() => layers.value.particles);
const fields = computed(() => props.sets.find(({ name }) => name === particles.value.set)?.fields ?? []);
/** The view has one colour bar, so particles and slices show the same field. */
const colour = computed({
  get: () => (particles.value.colouredBy.includes(layers.value.field) ? layers.value.field : PLAIN.value),
  set(field) {
    particles.value.colouredBy = field ? [...fields.value] : [];
    if (field) Object.assign(layers.value, { field, range: undefined });
  },
});
</script>

<template>
  <section aria-label="Particles">
    <h3><NCheckbox v-model:checked="particles.isShown" size="small">Particles</NCheckbox></h3>
    <template v-if="particles.isShown">
      <div v-if="sets.length > 1" class="row">
        <span>Set</span>
        <NSelect
          v-model:value="particles.set"
          size="small"
          aria-label="Set of particles"
          :options="asOptions(sets.map(({ name }) => name))"
        />
      </div>
      <div class="row">
        <span>Colour</span>
        <NSelect
          v-model:value="colour"
          size="small"
          aria-label="Colour of the particles"
          :options="[PLAIN, ...asOptions(fields)]"
        />
      </div>
      <div class="row">
        <span>Size</span>
        <RangeSlider v-model="particles.size" label="Size of the particles" :min="0.002" :max="0.03" :step="0.001" />
      </div>
      <div v-if="!canChoosePlace || particles.place === 'volume'" class="row">
        <span>Trails</span>
        <RangeSlider v-model="particles.trail" label="Length of the trails" :min="0" :max="MAX_TRAIL_SAVES" :step="1" />
      </div>
      <div v-if="canChoosePlace" class="row">
        <span>In the</span>
        <NRadioGroup v-model:value="particles.place" name="particles" size="small">
          <NRadioButton value="slices">slices</NRadioButton>
          <NRadioButton value="volume">volume</NRadioButton>
        </NRadioGroup>
      </div>
    </template>
  </section>
</template>
