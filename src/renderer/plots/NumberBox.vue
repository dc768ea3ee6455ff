<script setup lang="ts">
/** A number, taken when the user leaves the box or presses Enter. Unlike NInputNumber, it reads and shows 1e-6. */
import { NInput } from 'naive-ui';
import { computed, ref, watch } from 'vue';
import { numberIn } from '../../analysis/curves/tableCells';
import { significant } from '../../formula/rounding';
import type { Bounds } from '../../schema/keys';

const props = defineProps<{ name: string; placeholder?: string; unit?: string; bounds?: Bounds; required?: boolean }>();
const value = defineModel<number>();
const shown = (): string => (value.value === undefined ? '' : String(significant(value.value, 8)));
const text = ref(shown());
watch(value, () => (text.value = shown()));
const typed = computed(() => numberIn(text.value.trim().replace('−', '-')));

function commit(): void {
  const { least = -Infinity, most = Infinity, integer } = props.bounds ?? {};
  if (text.value === shown()) return;
  if (!text.value.trim() && !props.required) return void (value.value = undefined);
  if (Number.isNaN(typed.value)) return void (text.value = shown());
  const taken = Math.min(Math.max(integer ? Math.round(typed.value) : typed.value, least), most);
  [value.value, text.value] = [taken, String(taken)];
}
</script>

<template>
  <NInput
    v-model:value="text"
    size="small"
    :placeholder="placeholder ?? ''"
    :status="text.trim() && Number.isNaN(typed) ? 'error' : undefined"
    :input-props="{ 'aria-label': name, inputmode: 'decimal' }"
    @blur="commit"
    @keydown.enter="commit"
  >
    <template v-if="unit" #suffix>
      <span class="muted">{{ unit }}</span>
    </template>
  </NInput>
</template>
