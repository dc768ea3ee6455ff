<script setup lang="ts">
import { X } from '@lucide/vue';
import { NButton, NInput, NSelect } from 'naive-ui';
import { computed } from 'vue';
import IconButton from '../setup/IconButton.vue';
import { pickPath } from '../shell/dialogs';
import type { SweepRow } from '../stores/sweep';

const { number, keys } = defineProps<{ number: number; keys: { value: string; label: string; now: string }[] }>();
defineEmits<{ remove: [] }>();
const row = defineModel<SweepRow>({ required: true });

const kinds = computed(() => [
  { value: 'vary', label: 'Vary' },
  { value: 'with', label: 'Along with', disabled: number === 1 },
  { value: 'converge', label: 'Refine' },
  { value: 'table', label: 'Table' },
]);
const placeholder = computed(() => {
  const now = keys.find(({ value }) => value === row.value.key)?.now;
  return row.value.kind === 'table' ? 'values.csv' : now ? `Values; the case has ${now}` : 'Values';
});

function setKind(kind: SweepRow['kind']): void {
  const keepsText = (kind === 'table') === (row.value.kind === 'table');
  row.value = keepsText ? { ...row.value, kind } : { kind, key: '', values: '' };
}

async function browse(): Promise<void> {
  const values = await pickPath({ mode: 'open', title: 'Table of values', extensions: ['csv', 'tsv', 'txt', 'dat'] });
  if (values) row.value = { ...row.value, values };
}
</script>

<template>
  <div class="row" role="group" :aria-label="`Parameter ${number}`">
    <NSelect :value="row.kind" size="small" :options="kinds" aria-label="Kind" @update:value="setKind" />
    <NButton v-if="row.kind === 'table'" size="small" @click="browse">Browse…</NButton>
    <NSelect
      v-else
      :value="row.key || null"
      size="small"
      filterable
      tag
      :options="keys"
      :consistent-menu-width="false"
      placeholder="Constant or key"
      :input-props="{ 'aria-label': 'Key' }"
      @update:value="row = { ...row, key: $event }"
    />
    <IconButton :icon="X" label="Remove" @click="$emit('remove')" />
    <NInput
      :value="row.values"
      size="small"
      :placeholder
      :input-props="{ 'aria-label': row.kind === 'table' ? 'File' : 'Values', spellcheck: false }"
      @update:value="row = { ...row, values: $event }"
    />
  </div>
</template>

<style scoped>
.row {
  display: grid;
  grid-template-columns: 112px minmax(0, 1fr) auto;
  gap: 4px;
  margin-bottom: 6px;
}
.n-input {
  grid-column: span 2;
}
</style>
