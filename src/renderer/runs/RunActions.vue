<script setup lang="ts">
import { FastForward, FileOutput, FolderSync, GitBranch, Play, SlidersHorizontal, Square } from '@lucide/vue';
import { NButton } from 'naive-ui';
import { computed, ref } from 'vue';
import type { RunSummary } from '../../service/api/runs';
import { runCommand, shortcutOf, useCommand } from '../shell/commands';
import { useRuns } from '../stores/runs';
import { useSession } from '../stores/session';
import BranchDialog from './BranchDialog.vue';
import ExtendDialog from './ExtendDialog.vue';

const { summary } = defineProps<{ summary: RunSummary }>();
const [runs, session] = [useRuns(), useSession()];
const dialog = ref<'extend' | 'branch'>();

const state = computed(() => runs.stateOf(summary.path));
const isActive = computed(() => ['waiting', 'started', 'running', 'stopping'].includes(state.value));
const isOwn = computed(() => !summary.foreign && !summary.record?.converted_from);
const may = computed(() => ({
  stop: state.value === 'waiting' || (state.value === 'running' && !summary.isReadOnly),
  run: !isActive.value && !summary.isReadOnly && state.value !== 'finished',
  extend: isOwn.value && !isActive.value && !summary.isReadOnly,
  branch: summary.snapshots > 0,
}));

const handlers = {
  stop: () => (state.value === 'waiting' ? runs.cancel(runs.jobOf(summary.path)?.id ?? '') : runs.stop(summary.path)),
  run: () => runs.resume(summary.path),
  extend: () => (dialog.value = 'extend'),
  branch: () => (dialog.value = 'branch'),
};
for (const id of ['stop', 'run', 'extend', 'branch'] as const) useCommand(id, handlers[id], () => may.value[id]);
</script>

<template>
  <div class="actions">
    <NButton
      v-if="isActive"
      size="small"
      :disabled="!may.stop"
      :title="`Stop with a checkpoint (${shortcutOf('stop')})`"
      @click="runCommand('stop')"
    >
      <template #icon><Square :size="13" /></template>
      Stop
    </NButton>
    <NButton
      v-else-if="isOwn && state !== 'finished'"
      size="small"
      :type="state === 'failed' ? 'default' : 'primary'"
      :disabled="!may.run"
      :title="`Go on from the last checkpoint (${shortcutOf('run')})`"
      @click="runCommand('run')"
    >
      <template #icon><Play :size="14" /></template>
      Resume
    </NButton>
    <NButton
      v-if="isOwn"
      size="small"
      :disabled="!may.extend"
      title="Go on to a later end time"
      @click="runCommand('extend')"
    >
      <template #icon><FastForward :size="14" /></template>
      Extend…
    </NButton>
    <NButton
      size="small"
      :disabled="!may.branch"
      title="Start a new case from a snapshot, on any grid"
      @click="runCommand('branch')"
    >
      <template #icon><GitBranch :size="14" /></template>
      Branch…
    </NButton>
    <NButton size="small" title="Open a copy of the case in Set up" @click="session.showCaseOf(summary.path)">
      <template #icon><SlidersHorizontal :size="14" /></template>
      {{ summary.foreign ? 'Open as a case' : 'Edit a copy' }}
    </NButton>
    <NButton v-if="summary.foreign" size="small" title="Write it as a run directory" @click="runCommand('convert')">
      <template #icon><FolderSync :size="14" /></template>
      Convert…
    </NButton>
    <NButton
      size="small"
      :disabled="!summary.snapshots"
      title="Write the fields for ParaView or SIMSON"
      @click="runCommand('export-fields')"
    >
      <template #icon><FileOutput :size="14" /></template>
      Export…
    </NButton>
    <ExtendDialog v-if="dialog === 'extend'" :summary @close="dialog = undefined" />
    <BranchDialog v-if="dialog === 'branch'" :run="summary.path" @close="dialog = undefined" />
  </div>
</template>

<style scoped>
.actions {
  display: flex;
  gap: 6px;
}
</style>
