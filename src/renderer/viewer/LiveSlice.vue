<script setup lang="ts">
/** A compact slice of a run: live while it runs, and from its last snapshot otherwise. It fills its parent. */
import LiveSliceOfRun from './LiveSliceOfRun.vue';

defineProps<{ run: string }>();
</script>

<template>
  <LiveSliceOfRun :key="run" :run="run" />
</template>
