<script setup lang="ts">
import { NButton } from 'naive-ui';
import { ref } from 'vue';
import type { CaseDocument } from '../../service/api/cases';
import { runCommand, useCommand } from '../shell/commands';
import JobDialog from './JobDialog.vue';

const { disabled } = defineProps<{ source: CaseDocument; disabled: boolean }>();
const isOpen = ref(false);
useCommand(
  'job',
  () => (isOpen.value = true),
  () => !disabled,
);
</script>

<template>
  <NButton size="small" :disabled @click="runCommand('job')">Cluster job…</NButton>
  <JobDialog v-if="isOpen" :source @close="isOpen = false" />
</template>
