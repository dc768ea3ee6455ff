<script setup lang="ts">
import { NRadioButton, NRadioGroup } from 'naive-ui';
import { ref } from 'vue';
import { DPI, EXPORT_FORMATS, type ExportFormat, type Figure } from '../../figure/schema';
import { request } from '../api';
import NumberBox from '../plots/NumberBox.vue';
import { saveExport } from '../shell/dialogs';
import FormDialog from '../shell/FormDialog.vue';
import WidthSetting from './WidthSetting.vue';

const { name } = defineProps<{ name: string }>();
const emit = defineEmits<{ close: [] }>();
const figure = defineModel<Figure>({ required: true });
const format = ref<ExportFormat>('pdf');

const ABOUT: Record<ExportFormat, string> = {
  pdf: 'Curves and text are vector, with the font embedded. Colour fields have at least 300 dpi.',
  svg: 'Curves and text are vector, with letters as outlines. Colour fields have at least 300 dpi.',
  png: 'A bitmap on white, which records its size in print.',
  csv: 'Every plotted number, in full precision.',
};

async function submit(): Promise<void> {
  const response = await request('figures/export', { query: { format: format.value }, body: figure.value });
  if (await saveExport(`${name}.${format.value}`, await response.blob())) emit('close');
}
</script>

<template>
  <FormDialog title="Export" action="Export" :submit :width="420" @close="emit('close')">
    <div class="setting">
      Format
      <NRadioGroup v-model:value="format" size="small" name="format">
        <NRadioButton v-for="value in EXPORT_FORMATS" :key="value" :value :label="value.toUpperCase()" />
      </NRadioGroup>
    </div>
    <template v-if="format !== 'csv'">
      <WidthSetting v-model="figure.width" />
      <div class="setting">
        Resolution
        <NumberBox v-model="figure.dpi" name="Resolution" unit="dpi" :bounds="{ ...DPI, integer: true }" required />
      </div>
    </template>
    <p class="muted">{{ ABOUT[format] }}</p>
  </FormDialog>
</template>
