<script setup lang="ts">
/** Sends a slice to the figure as a panel that is rebuilt from the run, or the whole view as a picture. */
import { NButton, NDropdown } from 'naive-ui';
import { computed } from 'vue';
import { notifyError } from '../shell/notify';
import { useFigure } from '../stores/figure';
import { fittedFormat, makePicture } from './exporting';
import type { Scene } from './scene';
import type { View } from './view';

const props = defineProps<{
  run: string;
  snapshot: number;
  scene: Scene;
  view: View;
  isSolid: boolean;
  disabled: boolean;
}>();
const figure = useFigure();

const options = computed(() => [
  ...props.scene.slices.map(({ cut }) => ({
    key: cut.axis,
    label: props.isSolid ? `The slice across ${cut.axis}, with vector axes` : 'The field, with vector axes',
  })),
  { key: 'view', label: 'This view, as a picture' },
]);

async function add(key: string): Promise<void> {
  const { run, snapshot, scene, view } = props;
  const { field, colourMap, range, slices } = scene;
  const cut = slices.find((slice) => slice.cut.axis === key)?.cut;
  try {
    if (cut) figure.addFieldPanel({ run, snapshot, field, ...cut, colourMap, range: view.layers.range && range });
    else await figure.addImagePanel(await makePicture(scene, view, fittedFormat(scene, view, 'large')), field);
  } catch (error) {
    notifyError(error);
  }
}
</script>

<template>
  <NDropdown trigger="click" size="small" placement="bottom-end" :options="options" :disabled="disabled" @select="add">
    <NButton size="small" :disabled="disabled">Add to figure</NButton>
  </NDropdown>
</template>
