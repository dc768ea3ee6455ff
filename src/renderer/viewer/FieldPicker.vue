<script setup lang="ts">
/** A saved or derived field from a list, or a formula that the user types. */
import { ChevronDown } from '@lucide/vue';
import { type DropdownOption, NButton, NDropdown, NInput, NInputGroup } from 'naive-ui';
import { computed, h, ref } from 'vue';
import type { FieldEntry } from '../../service/api/fields';

const props = defineProps<{ fields: readonly FieldEntry[]; label: string }>();
const model = defineModel<string>({ required: true });
const typed = ref<string>();

const optionsOf = (derived: boolean): DropdownOption[] =>
  props.fields
    .filter(({ isDerived }) => isDerived === derived)
    .map(({ name, description }) => ({
      key: name,
      label: () => [
        h('span', { style: 'display: inline-block; min-width: 92px' }, name.slice(0, 40)),
        h('span', { class: 'muted' }, description === name ? '' : description.slice(0, 60)),
      ],
    }));
const options = computed((): DropdownOption[] => [
  ...optionsOf(false),
  { type: 'divider', key: 0 },
  ...optionsOf(true),
]);

function choose(name: string): void {
  model.value = name;
}

function commit(): void {
  if (typed.value?.trim()) model.value = typed.value.trim();
  typed.value = undefined;
}
</script>

<template>
  <NInputGroup>
    <NInput
      :value="typed ?? model"
      size="small"
      placeholder="A field or a formula"
      title="A field, or a formula such as u*w or du_dz/Re"
      :input-props="{ 'aria-label': label, spellcheck: false }"
      @update:value="typed = $event"
      @keydown.enter="commit"
      @blur="commit"
    />
    <NDropdown
      trigger="click"
      size="small"
      placement="bottom-end"
      scrollable
      style="max-height: 52vh"
      :options="options"
      @select="choose"
    >
      <NButton size="small" :aria-label="`List for ${label}`" style="padding: 0 6px"
        ><ChevronDown :size="15"
      /></NButton>
    </NDropdown>
  </NInputGroup>
</template>
