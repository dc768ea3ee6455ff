<script setup lang="ts" generic="T extends string">
import { NSelect } from 'naive-ui';

defineProps<{ name: string; choices: readonly T[]; placeholder?: string }>();
const chosen = defineModel<T>();
</script>

<template>
  <div class="setting">
    {{ name }}
    <NSelect
      :value="chosen ?? null"
      size="small"
      :aria-label="name"
      :placeholder
      :options="choices.map((value) => ({ value, label: value }))"
      @update:value="chosen = $event"
    />
  </div>
</template>
