<script setup lang="ts">
/** Exports the view as a picture, or all of the snapshots as a movie. */
import { NCheckbox, NProgress, NRadioButton, NRadioGroup } from 'naive-ui';
import { computed, onScopeDispose, reactive, ref } from 'vue';
import type { AxisEntry } from '../../service/api/fields';
import { saveExport } from '../shell/dialogs';
import FormDialog from '../shell/FormDialog.vue';
import { fittedFormat, type Format, makeMovie, makePicture, MAX_PIXELS, MIN_PIXELS } from './exporting';
import { exportName } from './exportName';
import NumberBox from './NumberBox.vue';
import type { BlockSource, Scene } from './scene';
import type { View } from './view';

const props = defineProps<{
  run: string;
  scene: Scene;
  view: View;
  axes: readonly AxisEntry[];
  sources: readonly BlockSource[];
}>();
const emit = defineEmits<{ close: [] }>();

const kind = ref<'picture' | 'movie'>('picture');
const formats = reactive<Record<'picture' | 'movie', Format>>({
  picture: fittedFormat(props.scene, props.view, 'medium'),
  movie: { width: 1280, height: 720, text: 'small', backdrop: 'white' },
});
const format = computed(() => formats[kind.value]);
const [frameRate, holdsColours, done] = [ref(10), ref(true), ref<number>()];
const controller = new AbortController();
onScopeDispose(() => controller.abort());

async function movie(): Promise<Blob> {
  if (!(frameRate.value >= 1 && frameRate.value <= 120)) throw new Error('Give a rate from 1 to 120 frames a second.');
  const { scene, view, axes, sources } = props;
  const { colourMap, range, isosurface } = scene;
  const held = { colourMap, range, isosurface: { ...view.layers.isosurface, level: isosurface?.level } };
  const layers = { ...view.layers, colourMap, ...(holdsColours.value && held) };
  const onProgress = (count: number): void => void (done.value = count);
  onProgress(0);
  const request = { sources, axes, layers, frameRate: frameRate.value, signal: controller.signal, onProgress };
  return makeMovie(request, view, format.value).finally(() => (done.value = undefined));
}

async function submit(): Promise<void> {
  const [isMovie, most] = [kind.value === 'movie', MAX_PIXELS[kind.value]];
  if (
    ![format.value.width, format.value.height].every(
      (size) => Number.isInteger(size) && size >= MIN_PIXELS && size <= most,
    )
  )
    throw new Error(`Give a width and a height in whole pixels, from ${MIN_PIXELS} to ${most}.`);
  const blob = await (isMovie ? movie() : makePicture(props.scene, props.view, format.value));
  if (await saveExport(exportName(props.run, props.scene.field, isMovie ? 'mp4' : 'png'), blob)) emit('close');
}
</script>

<template>
  <FormDialog title="Export the view" action="Export" :submit="submit" :width="440" @close="emit('close')">
    <div class="field">
      <span>As</span>
      <NRadioGroup v-model:value="kind" name="kind" size="small" :disabled="done !== undefined">
        <NRadioButton value="picture">Picture (PNG)</NRadioButton>
        <NRadioButton value="movie" :disabled="sources.length < 2">Movie (MP4)</NRadioButton>
      </NRadioGroup>
    </div>
    <div class="field">
      <span>Size</span>
      <div class="inline">
        <NumberBox v-model="format.width" label="Width" /> × <NumberBox v-model="format.height" label="Height" /> pixels
      </div>
    </div>
    <div class="field">
      <span>Text</span>
      <NRadioGroup v-model:value="format.text" name="text" size="small">
        <NRadioButton value="small">Small</NRadioButton>
        <NRadioButton value="medium">Medium</NRadioButton>
        <NRadioButton value="large">Large</NRadioButton>
      </NRadioGroup>
    </div>
    <div class="field">
      <span>Background</span>
      <NRadioGroup v-model:value="format.backdrop" name="background" size="small">
        <NRadioButton value="white">White</NRadioButton>
        <NRadioButton value="dark">Dark</NRadioButton>
        <NRadioButton v-if="kind === 'picture'" value="clear">Clear</NRadioButton>
      </NRadioGroup>
    </div>
    <template v-if="kind === 'movie'">
      <div class="field">
        <span>Rate</span>
        <div class="inline">
          <NumberBox v-model="frameRate" label="Frames a second" /> a second, {{ sources.length }} frames in all
        </div>
      </div>
      <div class="field">
        <span />
        <NCheckbox v-model:checked="holdsColours">Hold the colour range and level</NCheckbox>
      </div>
    </template>
    <NProgress v-if="done !== undefined" :percentage="Math.round((100 * done) / sources.length)" />
  </FormDialog>
</template>

<style scoped>
.inline {
  display: flex;
  gap: 8px;
  align-items: center;
}
.inline > * {
  flex: 0 0 80px;
}
</style>
