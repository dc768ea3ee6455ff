<script setup lang="ts">
/** One option of an analysis, as its key declares it. The value is the text that the command's flag would take. */
import { FolderOpen } from '@lucide/vue';
import { NButton, NCheckbox, NInput, NSelect } from 'naive-ui';
import { computed } from 'vue';
import type { Key } from '../../schema/keys';
import { pickPath } from '../shell/dialogs';

const { declaration: key } = defineProps<{ declaration: Key; problem?: string }>();
const value = defineModel<string | boolean>();
const text = computed({
  get: () => (typeof value.value === 'string' ? value.value : ''),
  set: (typed) => (value.value = typed || undefined),
});
const choices = computed(() => {
  const item = key.kind === 'list' ? key.item : key;
  return item.kind === 'choice' ? item.options.map((option) => ({ value: option, label: option })) : undefined;
});
const placeholder = computed(() => {
  if (key.kind === 'list' && key.parts) return key.parts.join(', ');
  return String(key.default ?? (!key.optional ? 'Required' : key.help?.includes('By default') ? 'Automatic' : ''));
});

async function browse(): Promise<void> {
  text.value = (await pickPath({ mode: 'directory', title: key.label })) ?? text.value;
}
</script>

<template>
  <div class="setting" :title="key.help">
    <template v-if="key.kind === 'flag'">
      <span />
      <NCheckbox :checked="!!value" size="small" @update:checked="value = $event || undefined">{{
        key.label
      }}</NCheckbox>
    </template>
    <template v-else>
      {{ key.label }}
      <NSelect
        v-if="choices"
        :value="key.kind === 'list' ? text.split(',').filter(Boolean) : text || placeholder"
        :multiple="key.kind === 'list'"
        :options="choices"
        :placeholder
        :status="problem ? 'error' : undefined"
        size="small"
        :aria-label="key.label"
        @update:value="text = String($event)"
      />
      <NInput
        v-else
        v-model:value="text"
        size="small"
        :placeholder
        :status="problem ? 'error' : undefined"
        :input-props="{ 'aria-label': key.label, spellcheck: false }"
      >
        <template v-if="key.kind === 'path'" #suffix>
          <NButton text aria-label="Browse" @click="browse"><FolderOpen :size="15" /></NButton>
        </template>
      </NInput>
    </template>
  </div>
  <p v-if="problem" role="alert">{{ problem }}</p>
</template>

<style scoped>
.setting {
  grid-template-columns: 96px;
}
p {
  color: var(--danger);
  font-size: 12px;
}
</style>
