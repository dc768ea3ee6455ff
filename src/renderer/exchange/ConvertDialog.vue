<script setup lang="ts">
import { ref } from 'vue';
import type { Written } from '../../service/api/exchange';
import { fetchJson } from '../api';
import FormDialog from '../shell/FormDialog.vue';
import { notify } from '../shell/notify';
import { useSession } from '../stores/session';
import TargetField from './TargetField.vue';

const { run } = defineProps<{ run: string }>();
const emit = defineEmits<{ close: [] }>();
const session = useSession();
const out = ref('');

async function submit(): Promise<void> {
  const written = await fetchJson<Written>('exchange/convert', { query: { run }, body: { out: out.value } });
  emit('close');
  await session.openPath(written.out);
  notify('Converted. The log of the new run lists what was left out.');
}
</script>

<template>
  <FormDialog title="Convert to a run directory" action="Convert" :submit :width="580" @close="emit('close')">
    <TargetField v-model="out" :run kind="whorl" />
    <p class="muted">
      Writes the snapshots as NetCDF, with the log, the averages and the case. The original is not changed.
    </p>
  </FormDialog>
</template>
