<script setup lang="ts">
import { NInputNumber } from 'naive-ui';
import { useRuns } from '../stores/runs';

const threads = defineModel<number>({ required: true });
const runs = useRuns();
</script>

<template>
  <label class="field">
    Threads
    <span class="threads">
      <NInputNumber
        :value="threads"
        size="small"
        :min="1"
        :max="runs.queue.cores"
        :precision="0"
        :input-props="{ 'aria-label': 'Threads' }"
        @update:value="threads = $event ?? threads"
      />
      <span class="muted">of {{ runs.queue.cores }} cores</span>
    </span>
  </label>
</template>

<style scoped>
.threads {
  display: grid;
  grid-template-columns: 110px auto;
  gap: 8px;
  align-items: center;
}
</style>
