<!-- The name of a constant, scalar or probe. It changes on Enter, or when the field is left. -->
<script setup lang="ts">
import { Plus } from '@lucide/vue';
import { NInput } from 'naive-ui';
import { nextTick, ref } from 'vue';
import { addEntry, renameEntry } from '../../case/edits';
import { InputError } from '../../schema/problem';
import type { KeyNode } from '../../schema/tree';
import { useCaseEditor } from '../stores/caseEditor';
import { revealKey } from './revealKey';

/** Given the table of entries and no `entry`, it adds one. */
const props = defineProps<{ table: KeyNode; entry?: KeyNode }>();
const editor = useCaseEditor();
const [typed, fault] = [ref<string>(), ref<string>()];

function reset(): void {
  typed.value = fault.value = undefined;
}

async function commit(): Promise<void> {
  const [name, { table, entry }] = [typed.value?.trim(), props];
  if (!name) return reset();
  try {
    editor.edit((text) => (entry ? renameEntry(text, entry.path, name) : addEntry(text, table.path, name)));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    fault.value = error.message;
    return;
  }
  reset();
  if (!entry) await nextTick(() => revealKey([...table.path, name]));
}
</script>

<template>
  <div class="entry-name">
    <NInput
      size="small"
      :value="typed ?? entry?.label ?? ''"
      :placeholder="entry ? '' : 'Add by name'"
      :status="fault ? 'error' : undefined"
      :input-props="{ 'aria-label': entry ? `Name of ${entry.label}` : `Add to ${table.label}`, spellcheck: false }"
      @update:value="[typed, fault] = [$event, undefined]"
      @keydown.enter.prevent="commit"
      @keydown.esc="reset"
      @blur="commit"
    >
      <template v-if="!entry" #prefix><Plus :size="13" /></template>
    </NInput>
    <div v-if="fault" class="fault" role="alert">{{ fault }}</div>
  </div>
</template>

<style scoped>
.entry-name {
  width: 136px;
  font-weight: normal;
}
.fault {
  color: var(--danger);
  font-size: 12px;
}
</style>
