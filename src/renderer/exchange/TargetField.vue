<script setup lang="ts">
/** The new directory into which a run is written. It is proposed beside the run, until the user names one. */
import { NButton, NInput } from 'naive-ui';
import { watch } from 'vue';
import type { Written } from '../../service/api/exchange';
import { fetchJson } from '../api';
import { pickPath } from '../shell/dialogs';
import { notifyError } from '../shell/notify';
import { baseName, folderName } from '../shell/pathNames';

const { run, kind } = defineProps<{ run: string; kind: 'whorl' | 'vtk' | 'simson' }>();
const out = defineModel<string>({ required: true });
let proposed = '';

async function propose(): Promise<void> {
  const asked = kind;
  const answer = await fetchJson<Written>('exchange/propose', { query: { run, kind } });
  if (asked === kind && out.value === proposed) out.value = proposed = answer.out;
}
watch(
  () => kind,
  () => propose().catch(notifyError),
  { immediate: true },
);

async function browse(): Promise<void> {
  const folder = await pickPath({ mode: 'directory', title: 'Folder to hold it', folder: folderName(out.value) });
  if (folder) out.value = `${folder}/${baseName(out.value)}`;
}
</script>

<template>
  <label class="field">
    New directory
    <NInput v-model:value="out" size="small" :input-props="{ 'aria-label': 'New directory', spellcheck: false }" />
    <NButton size="small" @click="browse">Browse…</NButton>
  </label>
</template>
