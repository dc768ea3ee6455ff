<script setup lang="ts">
import type { KeyNode } from '../../schema/tree';
import TermEquation from './TermEquation.vue';

defineProps<{ node: KeyNode }>();
</script>

<template>
  <div class="notes">
    <template v-for="(key, index) in new Set([node.key, node.shape])" :key="index">
      <div v-if="key.help">{{ key.help }}</div>
      <TermEquation v-if="key.equation" :latex="key.equation" />
    </template>
  </div>
</template>

<style scoped>
.notes {
  color: var(--muted);
  font-size: 12px;
  line-height: 1.35;
}
.notes:empty {
  display: none;
}
</style>
