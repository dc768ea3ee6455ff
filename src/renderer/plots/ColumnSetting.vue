<script setup lang="ts">
/** A column, chosen from the list, or a formula of columns, typed. */
import { ChevronDown } from '@lucide/vue';
import { NButton, NInput, NInputGroup, NDropdown } from 'naive-ui';
import { computed } from 'vue';
import type { ColumnInfo } from '../../analysis/curves/columns';

const { columns } = defineProps<{ name: string; columns?: readonly ColumnInfo[] }>();
const formula = defineModel<string>({ required: true });
const options = computed(() =>
  (columns ?? []).map(({ name, description }) => ({
    key: name,
    label: description.replaceAll(' ', '_') === name ? name : `${name}: ${description}`,
  })),
);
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
        style="max-height: 300px"
        @select="formula = $event"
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
