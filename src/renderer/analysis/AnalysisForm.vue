<script setup lang="ts">
/** The options of an analysis, from the declarations that also make the command's flags. */
import { NButton, NSelect } from 'naive-ui';
import { computed, ref, shallowRef, watch } from 'vue';
import { ANALYSES, ANALYSIS_NAMES, type Declaration } from '../../analysis/tools/catalogue';
import type { Problem } from '../../schema/problem';
import { ServiceError } from '../api';
import { useCommand } from '../shell/commands';
import { notifyError } from '../shell/notify';
import { useAnalyses } from '../stores/analyses';
import OptionField from './OptionField.vue';

const store = useAnalyses();
const declared = computed((): Declaration => ANALYSES[store.name]);
const problems = shallowRef<readonly Problem[]>([]);
const focused = ref<string>();
watch(
  () => [store.name, store.typed],
  () => (problems.value = []),
);
watch(
  () => store.chosen?.state === 'failed' && store.chosen.path,
  (failed) => failed && store.chosen?.analysis === store.name && (problems.value = store.chosen.problems ?? []),
);

async function start(): Promise<void> {
  problems.value = [];
  try {
    await store.start();
  } catch (error) {
    if (error instanceof ServiceError && error.problems.length) problems.value = error.problems;
    else notifyError(error);
  }
}
useCommand('run', start);
</script>

<template>
  <form @submit.prevent="start">
    <header class="plot-toolbar">
      <NSelect
        v-model:value="store.name"
        size="small"
        aria-label="Analysis"
        :virtual-scroll="false"
        :menu-props="{ style: '--n-height: 70vh' }"
        :options="ANALYSIS_NAMES.map((value) => ({ value, label: ANALYSES[value].label }))"
      />
      <NButton size="small" type="primary" attr-type="submit">Analyse</NButton>
    </header>
    <div :key="store.name" class="inspector">
      <section aria-label="Options">
        <div
          v-for="(declaration, name) in declared.keys"
          :key="name"
          @focusin="focused = name"
          @focusout="focused = undefined"
        >
          <OptionField
            :declaration
            :model-value="store.typed[name]"
            :problem="problems.find(({ path }) => path[0] === name)?.message"
            @update:model-value="store.typed = { ...store.typed, [name]: $event }"
          />
        </div>
      </section>
    </div>
    <p class="muted help">{{ declared.keys[focused ?? '']?.help ?? declared.help }}</p>
  </form>
</template>

<style scoped>
form {
  display: grid;
  grid-template: auto minmax(0, 1fr) auto / minmax(0, 1fr);
  background: var(--panel);
}
.help {
  min-height: 68px;
  margin: 0;
  padding: 8px 12px;
  border-top: 1px solid var(--border);
  font-size: 12px;
}
</style>
