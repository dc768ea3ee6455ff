<script setup lang="ts">
/** Shows the first rows of a table or of a run's data as they were read, and takes two columns or formulas. */
import { NSelect } from 'naive-ui';
import { reactive, ref, watch } from 'vue';
import { RUN_DATA, type Source } from '../../analysis/curves/source';
import { literalLabel } from '../../figure/labels';
import type { Curve } from '../../figure/schema';
import { LINES, MARKERS } from '../../figure/styles';
import { significant } from '../../formula/rounding';
import { fetchDatasets } from '../api';
import FormDialog from '../shell/FormDialog.vue';
import { baseName } from '../shell/pathNames';
import { usePlots } from '../stores/plots';
import { useWorkspace } from '../stores/workspace';
import ChoiceSetting from './ChoiceSetting.vue';
import ColumnSetting from './ColumnSetting.vue';
import TextSetting from './TextSetting.vue';
import { useListing } from './useListing';

const { first, others } = defineProps<{ first: Source; others: readonly Curve[] }>();
const emit = defineEmits<{ add: [curve: Curve]; close: [] }>();

/** More markers than this run into one another. */
const MOST_MARKED_ROWS = 200;
const REFERENCE_MARKERS = MARKERS.slice(1);
const REFERENCE_LINES = [...LINES.slice(2, -1), 'dashed'] as const;

const [workspace, plots] = [useWorkspace(), usePlots()];
const source = reactive({ ...first });
const { listing, problem } = useListing(() => source);
const [x, y, label] = [ref(''), ref(''), ref<string>()];
const usualLabel = (): string => (source.table ? baseName(source.table) : plots.nameOf(source.run ?? ''));

watch(listing, () => {
  const columns = listing.value?.columns ?? [];
  const ordinate = columns.find(({ against }) => against) ?? columns.at(1) ?? columns.at(0);
  [x.value, y.value] = [ordinate?.against ?? columns.at(0)?.name ?? '', ordinate?.name ?? ''];
});

function referenceStyle(): Partial<Curve> {
  const count = others.filter(({ table }) => table).length;
  return (listing.value?.rows ?? 0) > MOST_MARKED_ROWS
    ? { colour: 'black', line: REFERENCE_LINES[count % REFERENCE_LINES.length] }
    : { colour: 'black', line: 'none', marker: REFERENCE_MARKERS[count % REFERENCE_MARKERS.length] };
}

async function submit(): Promise<void> {
  const curve = {
    ...source,
    x: x.value,
    y: y.value,
    label: label.value ?? literalLabel(usualLabel()),
    ...(source.table && referenceStyle()),
  };
  const { 0: tried } = await fetchDatasets('curves/points', { body: { curves: [curve], strips: 1 } });
  if (tried.variables.length === 0) throw new Error(String(tried.attributes.problem));
  emit('add', curve);
}

const shown = (value: number | null): string => (value === null ? '–' : String(significant(value, 6)));
</script>

<template>
  <FormDialog
    :title="source.table ? `Add a curve from ${baseName(source.table)}` : 'Add a curve from a run'"
    :action="problem && source.table ? undefined : 'Add curve'"
    :submit
    :width="680"
    @close="emit('close')"
  >
    <div v-if="source.run" class="pair">
      <div class="setting">
        Run
        <NSelect
          v-model:value="source.run"
          size="small"
          aria-label="Run"
          :options="workspace.openRuns.map((value) => ({ value, label: plots.nameOf(value) }))"
        />
      </div>
      <ChoiceSetting v-model="source.data" name="Data" :choices="RUN_DATA" />
    </div>
    <p v-if="problem" role="alert" class="problem">{{ problem }}</p>
    <template v-else-if="listing">
      <div class="rows" tabindex="0">
        <table>
          <tr>
            <th v-for="{ name, description } in listing.columns" :key="name" :title="description">{{ name }}</th>
          </tr>
          <tr v-for="(_, row) in listing.columns[0]?.head" :key="row">
            <td v-for="{ name, head } in listing.columns" :key="name">{{ shown(head[row] ?? null) }}</td>
          </tr>
        </table>
      </div>
      <p class="muted">
        {{ listing.rows }} rows. Choose columns, or type formulas of them, such as sqrt(uu) or -dE/dt.
      </p>
      <p v-for="note in listing.notes.slice(0, 4)" :key="note" class="note">{{ note }}</p>
      <div class="pair">
        <ColumnSetting v-model="x" name="x" :columns="listing.columns" />
        <ColumnSetting v-model="y" name="y" :columns="listing.columns" />
      </div>
      <TextSetting v-model="label" name="Curve label" label="Label" :placeholder="usualLabel()" />
    </template>
    <p v-else class="muted">Reading…</p>
  </FormDialog>
</template>

<style scoped>
.pair {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 20px;
}
.pair :deep(.setting),
.setting {
  grid-template-columns: 40px;
}
.rows {
  overflow: auto;
  border: 1px solid var(--border);
  border-radius: 4px;
}
table {
  min-width: 100%;
  border-collapse: collapse;
  font: 12px var(--monospace);
  text-align: end;
  white-space: nowrap;
}
th,
td {
  padding: 3px 10px;
}
th {
  background: var(--hover);
}
.problem {
  color: var(--danger);
  overflow-wrap: anywhere;
}
.note {
  color: var(--warning);
}
</style>
