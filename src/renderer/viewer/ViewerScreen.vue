<script setup lang="ts">
import { NButton, NEmpty } from 'naive-ui';
import { runCommand } from '../shell/commands';
import { useWorkspace } from '../stores/workspace';
import RunFields from './RunFields.vue';

const workspace = useWorkspace();
</script>

<template>
  <RunFields v-if="workspace.currentRun" :key="workspace.currentRun" :run="workspace.currentRun" />
  <NEmpty
    v-else
    description="Open a run to look at its fields."
    :show-icon="false"
    style="height: 100%; justify-content: center"
  >
    <template #extra><NButton size="small" @click="runCommand('open-run')">Open a run…</NButton></template>
  </NEmpty>
</template>
