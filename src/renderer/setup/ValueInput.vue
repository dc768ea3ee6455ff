<!-- A number, formula, text or path. Each keystroke is written to the case, and one visit is one step of undo. -->
<script setup lang="ts">
import { NInput } from 'naive-ui';
import { computed, shallowRef } from 'vue';
import { clearKey, setKey } from '../../case/edits';
import { formatNumber } from '../../case/scales';
import { evaluate } from '../../formula/expression';
import { parseFormula } from '../../formula/parse';
import type { KeyNode } from '../../schema/tree';
import { useCaseEditor } from '../stores/caseEditor';
import { fieldId, statusOf, useForm } from './useForm';

const PLAIN_NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

const props = defineProps<{ node: KeyNode; prefix?: string; isFaulty?: boolean }>();
const [editor, form] = [useCaseEditor(), useForm()];
const kind = computed(() => props.node.shape.kind);
const isArithmetic = computed(() => kind.value === 'number' || kind.value === 'formula');

/** What was typed, shown in place of the stored value until something else changes the case: "1." is stored as 1. */
const draft = shallowRef<{ typed: string; caseText: string }>();
const shown = computed(() =>
  draft.value?.caseText === editor.text ? draft.value.typed : String(props.node.given ?? ''),
);
const placeholder = computed(() => String(props.node.fallback ?? (props.node.key.optional ? 'not set' : 'required')));

const evaluated = computed(() => {
  const value = props.node.given ?? props.node.fallback;
  if (!isArithmetic.value || typeof value !== 'string') return undefined;
  try {
    return formatNumber(evaluate(parseFormula(value, form.constants.value)), 5);
  } catch {
    return undefined; // A field of x, y, z and t has no one value, and a fault is reported by the checks.
  }
});

function type(typed: string): void {
  const { path } = props.node;
  const trimmed = typed.trim();
  const isNumber = isArithmetic.value && PLAIN_NUMBER.test(trimmed) && Number.isFinite(Number(trimmed));
  const value = isNumber ? Number(trimmed) : trimmed;
  editor.edit((text) => (trimmed ? setKey(text, path, value) : clearKey(text, path)), fieldId(path));
  draft.value = { typed, caseText: editor.text };
}

function leave(): void {
  draft.value = undefined;
  editor.endStep();
}
</script>

<template>
  <NInput
    size="small"
    :type="kind === 'text' || kind === 'formula' ? 'textarea' : 'text'"
    :autosize="kind === 'text' || kind === 'formula' ? { minRows: 1, maxRows: 8 } : false"
    :value="shown"
    :placeholder="placeholder"
    :status="isFaulty ? 'error' : statusOf(form.findingsAt(node))"
    :input-props="{
      id: fieldId(node.path),
      spellcheck: false,
      'aria-label': prefix ? `${node.key.label} ${prefix}` : node.label,
      'aria-invalid': isFaulty || statusOf(form.findingsAt(node)) === 'error',
    }"
    @update:value="type"
    @blur="leave"
    @keydown.enter.prevent
  >
    <template v-if="prefix" #prefix
      ><span class="aside">{{ prefix }}</span></template
    >
    <template v-if="evaluated" #suffix
      ><span class="aside">= {{ evaluated }}</span></template
    >
  </NInput>
</template>

<style scoped>
.aside {
  color: var(--muted);
  font-size: 11px;
  white-space: nowrap;
}
.n-input {
  min-width: 0;
}
</style>
