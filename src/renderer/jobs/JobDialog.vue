<script setup lang="ts">
/** The Slurm script of a case, shown as its settings are typed. */
import { useLocalStorage } from '@vueuse/core';
import { NInput, NInputNumber, NSelect } from 'naive-ui';
import { computed, reactive } from 'vue';
import { JOB_DEFAULTS, type JobOptions, LAUNCHERS, MAX_JOB_COUNT } from '../../run/job/options';
import type { CaseDocument } from '../../service/api/cases';
import { fetchJson } from '../api';
import { useAnswer } from '../setup/useAnswer';
import { saveExport } from '../shell/dialogs';
import FormDialog from '../shell/FormDialog.vue';

const COUNTS = { nodes: 'Nodes', ranks: 'Ranks in all', threads: 'Threads each' } as const;
const TEXTS = {
  time: ['Time limit', JOB_DEFAULTS.time],
  memory: ['Node memory', 'The cluster’s default'],
  partition: ['Partition', 'The cluster’s default'],
  account: ['Account', 'Your default'],
} as const;

const { source } = defineProps<{ source: CaseDocument }>();
const emit = defineEmits<{ close: [] }>();
const names = reactive({ run: '', name: '' });
/** What belongs to the cluster is kept for the next job. */
const cluster = useLocalStorage<Omit<JobOptions, 'setup' | 'sbatch'> & { setup?: string; sbatch?: string }>(
  'cluster',
  {},
);

const options = computed((): JobOptions => {
  const { setup, sbatch, ...rest } = cluster.value;
  const given = Object.entries({ ...rest, ...names }).map(([key, value]) => [
    key,
    typeof value === 'string' ? value.trim() : value,
  ]);
  return {
    ...Object.fromEntries(given.filter(([, value]) => value)),
    setup: [setup ?? ''],
    sbatch: sbatch?.match(/\S+/g) ?? [],
  };
});
const ask = async (asked: JobOptions, signal?: AbortSignal): Promise<string> =>
  (await fetchJson<{ script: string }>('jobs/script', { body: { source, options: asked }, signal })).script;
const script = useAnswer(() => options.value, ask);

async function submit(): Promise<void> {
  const blob = new Blob([await ask(options.value)], { type: 'application/x-sh' });
  if (await saveExport(`${source.name}.sh`, blob)) emit('close');
}
const labelled = (label: string): object => ({ size: 'small', inputProps: { 'aria-label': label, spellcheck: false } });
</script>

<template>
  <FormDialog title="Cluster job" action="Save script…" :submit :width="980" @close="emit('close')">
    <div class="columns">
      <div class="settings">
        <label
          >Run directory<NInput v-model:value="names.run" v-bind="labelled('Run directory')" :placeholder="source.name"
        /></label>
        <label
          >Job name<NInput v-model:value="names.name" v-bind="labelled('Job name')" :placeholder="source.name"
        /></label>
        <label v-for="(label, key) in COUNTS" :key>
          {{ label }}
          <NInputNumber
            v-bind="labelled(label)"
            :value="cluster[key] ?? null"
            :placeholder="String(key === 'ranks' ? (cluster.nodes ?? JOB_DEFAULTS.nodes) : JOB_DEFAULTS[key])"
            :min="1"
            :max="key === 'threads' ? 1024 : MAX_JOB_COUNT"
            :precision="0"
            @update:value="cluster[key] = $event ?? undefined"
          />
        </label>
        <label v-for="([label, placeholder], key) in TEXTS" :key>
          {{ label }}<NInput v-model:value="cluster[key]" v-bind="labelled(label)" :placeholder />
        </label>
        <label>
          Launcher
          <NSelect
            :value="cluster.launcher ?? JOB_DEFAULTS.launcher"
            size="small"
            aria-label="Launcher"
            :options="LAUNCHERS.map((value) => ({ value, label: value }))"
            @update:value="cluster.launcher = $event"
          />
        </label>
        <label
          >More options<NInput
            v-model:value="cluster.sbatch"
            v-bind="labelled('More options')"
            placeholder="Such as --qos=long"
        /></label>
        <label>
          Set-up lines
          <NInput
            v-model:value="cluster.setup"
            v-bind="labelled('Set-up lines')"
            type="textarea"
            :rows="3"
            :resizable="false"
            placeholder="Such as module load openmpi"
          />
        </label>
      </div>
      <p v-if="script.failure" role="alert" class="script failure">{{ script.failure }}</p>
      <pre v-else class="script" role="region" aria-label="Script" tabindex="0">{{ script.value }}</pre>
    </div>
    <p class="muted">
      The script holds the case. Submit it with sbatch: it checkpoints before each time limit, and submits itself again
      until the run has finished.
    </p>
  </FormDialog>
</template>

<style scoped>
.columns {
  display: grid;
  grid-template-columns: 330px minmax(0, 1fr);
  gap: 16px;
}
.settings {
  display: grid;
  gap: 6px;
}
label {
  display: grid;
  grid-template-columns: 96px minmax(0, 1fr);
  gap: 8px;
  align-items: center;
}
/* As tall as the settings beside it. */
.script {
  height: 0;
  min-height: 100%;
  margin: 0;
  padding: 8px 10px;
  overflow: auto;
  border: 1px solid var(--border);
  border-radius: 4px;
  background: var(--background);
}
pre {
  font: 11.5px/1.5 var(--monospace);
  white-space: pre-wrap;
  overflow-wrap: anywhere;
}
.failure {
  color: var(--danger);
  white-space: pre-wrap;
}
</style>
