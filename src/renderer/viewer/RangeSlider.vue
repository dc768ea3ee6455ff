<script setup lang="ts">
/** The browser's own slider, which unlike the library's has a name and a value for screen readers. */
defineProps<{ label: string; min: number; max: number; step?: number }>();
const model = defineModel<number>({ required: true });
</script>

<template>
  <input
    type="range"
    :aria-label="label"
    :min="min"
    :max="max"
    :step="step ?? 'any'"
    :value="model"
    @input="model = ($event.target as HTMLInputElement).valueAsNumber"
  />
</template>

<style scoped>
input {
  width: 100%;
  min-width: 0;
  height: 20px;
  margin: 0;
  background: linear-gradient(var(--border), var(--border)) center / 100% 4px no-repeat;
  appearance: none;
  cursor: pointer;
}
input::-webkit-slider-thumb {
  width: 13px;
  height: 13px;
  border-radius: 50%;
  background: var(--accent);
  appearance: none;
}
input::-moz-range-thumb {
  border: 0;
  background: var(--accent);
}
input:disabled {
  opacity: 0.45;
  cursor: default;
}
</style>
