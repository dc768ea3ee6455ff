<script setup lang="ts">
import { type ShownState, STATES } from './states';

defineProps<{ state: ShownState }>();
</script>

<template>
  <i aria-hidden="true" :style="{ background: `var(--${STATES[state].colour})` }" :title="STATES[state].label" />
</template>

<style scoped>
i {
  display: inline-block;
  flex: none;
  width: 8px;
  height: 8px;
  border-radius: 50%;
}
</style>
