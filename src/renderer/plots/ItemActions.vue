<script setup lang="ts" generic="T">
/** Moves, copies or removes the selected item of a list. */
import { ArrowDown, ArrowUp, Copy, Trash2 } from '@lucide/vue';
import { NButton } from 'naive-ui';
import { computed } from 'vue';
import { copyOf } from '../stores/figure';

const { most } = defineProps<{ noun: string; most: number }>();
const items = defineModel<T[]>('items', { required: true });
const selected = defineModel<number>('selected', { required: true });

function move(by: number): void {
  const index = selected.value;
  items.value = items.value.toSpliced(index, 1).toSpliced(index + by, 0, items.value[index]);
  selected.value = index + by;
}

function duplicate(): void {
  const index = selected.value;
  items.value = items.value.toSpliced(index + 1, 0, copyOf(items.value[index]));
  selected.value = index + 1;
}

function remove(): void {
  const [index, count] = [selected.value, items.value.length];
  items.value = items.value.toSpliced(index, 1);
  selected.value = Math.min(index, count - 2);
}

const actions = computed(() => [
  { verb: 'Move up', icon: ArrowUp, act: () => move(-1), isOff: selected.value < 1 },
  { verb: 'Move down', icon: ArrowDown, act: () => move(1), isOff: selected.value >= items.value.length - 1 },
  { verb: 'Duplicate', icon: Copy, act: duplicate, isOff: items.value.length >= most },
  { verb: 'Remove', icon: Trash2, act: remove, isOff: false },
]);
</script>

<template>
  <span style="display: flex">
    <NButton
      v-for="{ verb, icon, act, isOff } in actions"
      :key="verb"
      size="tiny"
      quaternary
      :title="`${verb} the ${noun}`"
      :aria-label="`${verb} the ${noun}`"
      :disabled="isOff || !items[selected]"
      @click="act"
    >
      <component :is="icon" :size="14" />
    </NButton>
  </span>
</template>
