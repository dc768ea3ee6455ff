<script setup lang="ts">
import { NButton, NEmpty, NSpace } from 'naive-ui';
import { runCommand } from '../shell/commands';
import { useCaseEditor } from '../stores/caseEditor';
import CaseWorkbench from './CaseWorkbench.vue';

const editor = useCaseEditor();
</script>

<template>
  <CaseWorkbench v-if="editor.stored" :key="editor.opened" :stored="editor.stored" />
  <NEmpty v-else description="No case is open." style="justify-content: center; height: 100%">
    <template #extra>
      <NSpace>
        <NButton size="small" type="primary" @click="runCommand('show-start')">Choose a preset</NButton>
        <NButton size="small" @click="runCommand('open')">Open a case…</NButton>
      </NSpace>
    </template>
  </NEmpty>
</template>
