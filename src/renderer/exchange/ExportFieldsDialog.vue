<script setup lang="ts">
import { NRadioButton, NRadioGroup, NSelect } from 'naive-ui';
import { computed, ref, shallowRef } from 'vue';
import type { Written } from '../../service/api/exchange';
import type { SnapshotTime } from '../../service/api/runs';
import { fetchJson } from '../api';
import { formatTime } from '../runs/states';
import FormDialog from '../shell/FormDialog.vue';
import { notify, notifyError } from '../shell/notify';
import { useSession } from '../stores/session';
import TargetField from './TargetField.vue';

const ALL = -1;
const HINTS = {
  vtk: 'A .vtr file for each snapshot. Open fields.pvd in ParaView to play them.',
  simson: 'A velocity file for each snapshot. The flow must lie between walls.',
};

const { run } = defineProps<{ run: string }>();
const emit = defineEmits<{ close: [] }>();
const session = useSession();
const [format, precision] = [ref<keyof typeof HINTS>('vtk'), ref('double')];
const [out, chosen] = [ref(''), ref(ALL)];
const snapshots = shallowRef<SnapshotTime[]>([]);
const options = computed(() => [
  { value: ALL, label: 'All' },
  ...snapshots.value.map(({ index, time }) => ({ value: index, label: `t = ${formatTime(time)}` })),
]);
fetchJson<SnapshotTime[]>('runs/snapshots', { query: { run } }).then((found) => (snapshots.value = found), notifyError);

async function submit(): Promise<void> {
  const snapshot = chosen.value === ALL ? undefined : chosen.value;
  const body = { out: out.value, format: format.value, snapshot, isSingle: precision.value === 'single' };
  const written = await fetchJson<Written>('exchange/export', { query: { run }, body });
  emit('close');
  notify(`Exported to ${session.shortPath(written.out)}.`);
}
</script>

<template>
  <FormDialog title="Export fields" action="Export" :submit :width="580" @close="emit('close')">
    <div class="field">
      Format
      <NRadioGroup v-model:value="format" name="format" size="small" aria-label="Format">
        <NRadioButton value="vtk">VTK (ParaView)</NRadioButton>
        <NRadioButton value="simson">SIMSON</NRadioButton>
      </NRadioGroup>
    </div>
    <div class="field">
      Precision
      <NRadioGroup v-model:value="precision" name="precision" size="small" aria-label="Precision">
        <NRadioButton value="double">Double</NRadioButton>
        <NRadioButton value="single">Single</NRadioButton>
      </NRadioGroup>
    </div>
    <div class="field">
      Snapshots
      <NSelect v-model:value="chosen" :options size="small" aria-label="Snapshots" />
    </div>
    <TargetField v-model="out" :run :kind="format" />
    <p class="muted">{{ HINTS[format] }}</p>
  </FormDialog>
</template>
