<script setup lang="ts">
/** What a result was made from, and its single numbers. */
import { NButton } from 'naive-ui';
import { computed } from 'vue';
import { flagsOf } from '../../analysis/tools/options';
import { AXES } from '../../case/axes';
import { significant } from '../../formula/rounding';
import type { AnalysisEntry, ResultContents } from '../../service/api/analyses';
import { request } from '../api';
import { capitalised } from '../plots/series';
import { saveExport } from '../shell/dialogs';
import { notifyError } from '../shell/notify';
import { useAnalyses } from '../stores/analyses';
import { useWorkspace } from '../stores/workspace';

const { entry, contents } = defineProps<{ entry: AnalysisEntry; contents: ResultContents }>();
const [store, workspace] = [useAnalyses(), useWorkspace()];
const options = computed(() => JSON.parse(String(contents.attributes.options ?? '{}')));
const short = (value: unknown): string => (typeof value === 'number' ? String(significant(value, 6)) : '–');

const facts = computed(() => {
  const { attributes, totals } = contents;
  const { time, time_start: first = time, time_end: last = time, snapshots, samples, averaged_over } = attributes;
  const rows = [
    ['Time', first !== undefined && [...new Set([first, last].map(short))].join(' to ')],
    ['Snapshots', snapshots],
    ['Samples', samples],
    ['Averaged over', averaged_over],
    ...AXES.map((name) => [`At ${name}`, name in attributes && short(attributes[name])]),
    ...totals.map(({ description, value }) => [capitalised(description), short(value)]),
  ];
  return rows.filter(([, value]) => value);
});

function reuse(): void {
  store.name = entry.analysis;
  store.typed = options.value;
}

async function save(): Promise<void> {
  const response = await request('analyses/file', { query: { run: workspace.currentRun, result: entry.path } });
  await saveExport(`${entry.analysis}.nc`, await response.blob());
}
</script>

<template>
  <section aria-label="About the result">
    <p v-for="warning in entry.warnings" :key="warning" role="status" class="warning">{{ warning }}</p>
    <code v-if="flagsOf(options).length" class="muted">{{ flagsOf(options).join(' ') }}</code>
    <dl>
      <template v-for="([label, value], index) in facts" :key="index">
        <dt class="muted one-line" :title="String(label)">{{ label }}</dt>
        <dd>{{ value }}</dd>
      </template>
    </dl>
    <div class="buttons">
      <NButton size="small" @click="reuse">Use its options</NButton>
      <NButton size="small" @click="save().catch(notifyError)">Save NetCDF…</NButton>
    </div>
  </section>
</template>

<style scoped>
dl,
.buttons {
  display: grid;
  grid-template-columns: minmax(0, 1fr) auto;
  gap: 1px 6px;
  margin: 0;
}
.buttons {
  grid-template-columns: 1fr 1fr;
}
dd {
  margin: 0;
  font-variant-numeric: tabular-nums;
  text-align: end;
}
code {
  font: 11.5px var(--monospace);
  overflow-wrap: anywhere;
}
.warning {
  color: var(--warning);
  font-size: 12px;
}
</style>
