<script setup lang="ts">
/** A column, chosen from the list, or a formula of columns, typed. */
import { ChevronDown } from '@lucide/vue';
import { type DropdownOption, NButton, NInput, NInputGroup, NDropdown } from 'naive-ui';
import { computed } from 'vue';
import type { ColumnInfo } from '../../analysis/curves/columns';

const { columns } = defineProps<{ name: string; columns?: readonly ColumnInfo[] }>();
const formula = defineModel<string>({ required: true });
const options = computed((): DropdownOption[] =>
  (columns ?? []).map(({ name, description }) => ({
    key: name,
    label: description.replaceAll(' ', '_') === name ? name : `${name}: ${description}`,
  })),
);
const choose = (name: string): void => void (formula.value = name);
const menuProps = (): Record<string, string> => ({ style: 'max-height: 300px' });
</script>

<template>
  <div class="setting">
    {{ name }}
    <NInputGroup>
      <NInput
        v-model:value="formula"
        size="small"
        placeholder="Column or formula"
        :input-props="{ 'aria-label': `${name} column or formula`, spellcheck: false }"
      />
      <NDropdown
        trigger="click"
        size="small"
        placement="bottom-end"
        :options
        scrollable
        :menu-props="menuProps"
        @select="choose"
      >
        <NButton
          size="small"
          :aria-label="`Choose the ${name} column`"
          :disabled="options.length === 0"
          style="padding: 0 6px"
        >
          <ChevronDown :size="14" />
        </NButton>
      </NDropdown>
    </NInputGroup>
  </div>
</template>
