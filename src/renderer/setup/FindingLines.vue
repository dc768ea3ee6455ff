<script setup lang="ts">
import type { Finding } from './useForm';

defineProps<{ findings: readonly Finding[] }>();
</script>

<template>
  <div v-for="{ message, severity } in findings" :key="message" :class="['finding', severity]" role="alert">
    {{ message }}
  </div>
</template>

<style scoped>
.finding {
  grid-column: control / -1;
  color: var(--danger);
  font-size: 12px;
  overflow-wrap: anywhere;
}
.warning {
  color: var(--warning);
}
</style>
