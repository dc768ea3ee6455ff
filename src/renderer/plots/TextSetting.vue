<script setup lang="ts">
/** Optional text: an empty box means that there is none. */
import { NInput } from 'naive-ui';

defineProps<{ name: string; label?: string; placeholder?: string }>();
const text = defineModel<string>();
</script>

<template>
  <label class="setting">
    {{ label ?? name }}
    <NInput
      :value="text ?? ''"
      size="small"
      :placeholder="placeholder ?? ''"
      :input-props="{ 'aria-label': name, spellcheck: false }"
      @update:value="text = $event || undefined"
    />
  </label>
</template>
