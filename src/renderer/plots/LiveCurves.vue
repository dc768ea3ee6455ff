<script setup lang="ts">
import LinePlot from './LinePlot.vue';

defineProps<{ run: string }>();
</script>

<template>
  <LinePlot :series="[]" compact />
</template>
