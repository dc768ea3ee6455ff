<script setup lang="ts">
/** Chooses the run that Run, Fields and Plots show. */
import { NSelect, type SelectOption } from 'naive-ui';
import { computed, h } from 'vue';
import { baseName } from '../shell/pathNames';
import { useRuns } from '../stores/runs';
import { useWorkspace } from '../stores/workspace';
import StateDot from './StateDot.vue';

const [workspace, runs] = [useWorkspace(), useRuns()];
const options = computed(() => workspace.openRuns.map((value) => ({ value, label: baseName(value) })));

const renderLabel = ({ value, label }: SelectOption): ReturnType<typeof h> =>
  h('span', { title: value }, [
    h(StateDot, { state: runs.stateOf(String(value)), style: 'margin-right: 8px' }),
    String(label),
  ]);
</script>

<template>
  <NSelect
    v-if="options.length"
    :value="workspace.currentRun"
    :options
    :render-label
    size="small"
    aria-label="Current run"
    style="max-width: 240px; min-width: 0"
    @update:value="runs.show"
  />
</template>
