<script setup lang="ts">
/** Two ends, which take effect once both are given and in order. */
import { computed, ref, watch } from 'vue';
import NumberBox from './NumberBox.vue';

const { isPositive } = defineProps<{ name: string; label: string; isPositive?: boolean }>();
const interval = defineModel<number[]>();
const ends = ref<(number | undefined)[]>([...(interval.value ?? [])]);

const hint = computed(() => {
  const [from, to] = ends.value;
  if (from === undefined || to === undefined) return from === to ? undefined : 'Give both ends.';
  if (from >= to) return 'Give the lower end first.';
  return isPositive && from <= 0 ? 'A logarithmic axis starts above zero.' : undefined;
});

watch(interval, (given) => (given || !hint.value) && (ends.value = [...(given ?? [])]));
watch(
  () => JSON.stringify([ends.value[0], ends.value[1], isPositive]),
  () => {
    const taken = hint.value || ends.value[0] === undefined ? undefined : ([...ends.value] as number[]);
    if (String(taken) !== String(interval.value)) interval.value = taken;
  },
);
</script>

<template>
  <div class="setting">
    {{ label }}
    <NumberBox v-model="ends[0]" :name="`${name} from`" placeholder="from" />
    <NumberBox v-model="ends[1]" :name="`${name} to`" placeholder="to" />
  </div>
  <div v-if="hint" class="setting muted"><span />{{ hint }}</div>
</template>
