<script setup lang="ts">
import { NButton } from 'naive-ui';
import type { Component } from 'vue';

defineProps<{ icon: Component; label: string }>();
</script>

<template>
  <NButton size="small" quaternary :title="label" :aria-label="label" style="padding: 0 6px">
    <component :is="icon" :size="15" />
  </NButton>
</template>
