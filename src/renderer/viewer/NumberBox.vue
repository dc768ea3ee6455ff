<script setup lang="ts">
/** A number, typed as in a case file: 1e-3 and pi/2 both work. It is taken on Enter or on leaving the box. */
import { NInput } from 'naive-ui';
import { computed, ref } from 'vue';
import { formatNumber } from '../../case/scales';
import { evaluate } from '../../formula/expression';
import { parseFormula } from '../../formula/parse';
import { messageOf } from '../../schema/problem';
import { notifyError } from '../shell/notify';

const { label, digits = 4 } = defineProps<{ label: string; digits?: number; disabled?: boolean }>();
const model = defineModel<number>({ required: true });
const typed = ref<string>();
const shown = computed(() => typed.value ?? formatNumber(model.value, Number.isInteger(model.value) ? 6 : digits));

function commit(event: Event): void {
  const text = typed.value;
  typed.value = undefined;
  if (!text?.trim()) return;
  try {
    const value = evaluate(parseFormula(text));
    if (!Number.isFinite(value)) throw new Error('Give a finite number.');
    model.value = value;
  } catch (error) {
    // Enter must not submit a form whose number was refused.
    event.preventDefault();
    notifyError(`${label}: ${messageOf(error)}`);
  }
}
</script>

<template>
  <NInput
    :value="shown"
    size="small"
    placeholder=""
    :disabled="disabled"
    :input-props="{ 'aria-label': label, spellcheck: false }"
    @update:value="typed = $event"
    @keydown.enter="commit"
    @blur="commit"
  />
</template>
