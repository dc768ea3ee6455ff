<script setup lang="ts">
/** The fields of one run, with what is wrong with its files. */
import { computed } from 'vue';
import { useRuns } from '../stores/runs';
import FieldsWorkbench from './FieldsWorkbench.vue';
import { useFieldIndex } from './useFieldIndex';

const props = defineProps<{ run: string }>();
const runs = useRuns();
const { index, failure } = useFieldIndex(props.run);
/** Files are named from the run's own directory on. */
const problems = computed(() =>
  (index.value?.snapshots ?? []).flatMap(({ problem }) => problem?.replace(props.run, '').replace(/^[\\/]/, '') ?? []),
);
const emptyText = computed(() => {
  if (!index.value) return failure.value ? '' : 'Reading the run…';
  return runs.summary(props.run)?.isLive ? 'The first snapshot will appear here.' : 'This run has no snapshot to show.';
});
</script>

<template>
  <div class="run-fields">
    <p v-if="failure" role="alert" class="notice">{{ failure }}</p>
    <ul v-if="problems.length" role="alert" class="notice">
      <li v-for="problem in problems" :key="problem">{{ problem }} It is left out.</li>
    </ul>
    <FieldsWorkbench v-if="index?.fields.length" class="rest" :run="run" :index="index" />
    <p v-else class="empty muted">{{ emptyText }}</p>
  </div>
</template>

<style scoped>
.run-fields {
  display: flex;
  flex-direction: column;
  height: 100%;
}
.notice {
  flex: none;
  max-height: 66px;
  margin: 0;
  padding: 5px 12px;
  overflow-y: auto;
  border-bottom: 1px solid var(--border);
  color: var(--warning);
  list-style: none;
  overflow-wrap: anywhere;
}
.rest {
  flex: 1;
  min-height: 0;
}
.empty {
  margin: auto;
}
</style>
