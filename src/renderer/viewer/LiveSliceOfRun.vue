<script setup lang="ts">
/** The body of LiveSlice, which makes it anew for each run. */
import { NRadioButton, NRadioGroup, NSelect } from 'naive-ui';
import { computed, defineAsyncComponent, shallowRef, watch } from 'vue';
import { perAxis } from '../../analysis/fieldGrid';
import { AXES, type AxisName } from '../../case/axes';
import { isDerivedLive } from '../../case/fieldNames';
import { extendedAxes, firstSight, hasInterface } from '../../service/api/fields';
import { useLiveFrame } from '../runs/useLiveFrame';
import { useViewer } from '../stores/viewer';
import { presetCamera } from './camera';
import { liveSource } from './liveSource';
import PositionControl from './PositionControl.vue';
import { snapshotSource } from './scene';
import SceneCanvas from './SceneCanvas.vue';
import { useFieldIndex } from './useFieldIndex';
import { type SceneChoice, useScene } from './useScene';
import { defaultView, flatAxisOf } from './view';

const LinePlot = defineAsyncComponent(() => import('../plots/LinePlot.vue'));

const props = defineProps<{ run: string }>();
const { frame, request, isLive } = useLiveFrame(props.run);
const { index, failure: indexFailure } = useFieldIndex(props.run);
const axes = computed(() => (index.value ? extendedAxes(index.value) : []));
const cutAxis = computed(() => (axes.value.length === 3 ? axes.value[AXES.indexOf(request.value.axis)] : undefined));
const options = computed(() =>
  (index.value?.fields ?? [])
    .filter(({ name, isDerived }) => !isDerived || isDerivedLive(name))
    .map(({ name }) => ({ value: name, label: name })),
);

/** The first plane of a periodic axis, and midway between walls. */
function cutAcross(axis: AxisName): void {
  const { points, isPeriodic } = axes.value.find(({ name }) => name === axis) ?? { points: [0], isPeriodic: true };
  request.value = {
    ...request.value,
    axis,
    position: points[isPeriodic ? 0 : points.length >> 1],
    withInterface: false,
  };
}

const INTERFACE = 'interface';
const offersInterface = computed(() => !!cutAxis.value && !!index.value && hasInterface(index.value));
function show(what: AxisName | typeof INTERFACE): void {
  if (what === INTERFACE) request.value = { ...request.value, withInterface: true };
  else cutAcross(what);
}

const { begunLive } = useViewer();
watch(index, (known) => {
  if (!known?.fields.length || begunLive.has(props.run)) return;
  begunLive.add(props.run);
  request.value = { ...request.value, field: firstSight(known).field };
  cutAcross(flatAxisOf(known) ?? 'y');
  if (offersInterface.value) show(INTERFACE);
});

const choice = computed((): SceneChoice | undefined => {
  const known = index.value;
  const last = known?.snapshots.findLast(({ problem }) => !problem);
  if (!known || !last) return undefined;
  // A frame is drawn as what it is, which for a moment may not be what the controls ask for.
  const live = isLive.value ? frame.value : undefined;
  const { field, axis, position } = live?.slice.attributes ?? request.value;
  const isSurface = live ? !!live.phases : !!request.value.withInterface;
  const slices = perAxis((name) => ({ isShown: !isSurface && name === axis, position: Number(position) }));
  const { layers } = defaultView(known);
  return {
    source: live ? liveSource(live, known.axes) : snapshotSource(props.run, last.index, last.time),
    axes: known.axes,
    layers: {
      ...layers,
      field: String(field),
      slices,
      isosurface: { ...layers.isosurface, isShown: isSurface },
      particles: { ...layers.particles, trail: 0, place: 'slices' },
    },
  };
});
const { scene, failure } = useScene(() => choice.value);

const seenAlong = computed(() => scene.value?.slices[0]?.cut.axis ?? (scene.value?.isosurface ? 'oblique' : 'y'));
const camera = shallowRef(presetCamera(seenAlong.value));
const resetCamera = (): void => void (camera.value = presetCamera(seenAlong.value));
watch(seenAlong, resetCamera);

const profile = computed(() => {
  const block = scene.value?.slices[0]?.block;
  return block ? [{ name: scene.value?.field ?? '', x: block[axes.value[0].name], y: block.values }] : [];
});
</script>

<template>
  <section class="live-slice" aria-label="Slice">
    <header v-if="options.length">
      <NSelect
        v-model:value="request.field"
        size="small"
        aria-label="Field"
        :options="options"
        :consistent-menu-width="false"
      />
      <template v-if="cutAxis">
        <NRadioGroup
          :value="request.withInterface ? INTERFACE : request.axis"
          name="live-axis"
          size="small"
          aria-label="Cut across"
          @update:value="show"
        >
          <NRadioButton v-for="axis in AXES" :key="axis" :value="axis">{{ axis }}</NRadioButton>
          <NRadioButton v-if="offersInterface" :value="INTERFACE">Interface</NRadioButton>
        </NRadioGroup>
        <PositionControl v-if="!request.withInterface" v-model="request.position" :axis="cutAxis" />
      </template>
    </header>
    <p v-if="failure ?? indexFailure" role="alert" class="muted">{{ failure ?? indexFailure }}</p>
    <p v-else-if="!scene" class="muted">{{ index && !choice ? 'There is no snapshot yet.' : 'Reading…' }}</p>
    <LinePlot
      v-else-if="axes.length === 1"
      :series="profile"
      :x-label="axes[0].name"
      :y-label="scene.field"
      compact
      hide-legend
    />
    <SceneCanvas v-else v-model:camera="camera" :scene="scene" shows-axes @reset="resetCamera" />
  </section>
</template>

<style scoped>
.live-slice {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  height: 100%;
  min-height: 0;
}
header {
  display: grid;
  grid-template-columns: 120px auto minmax(0, 1fr) 72px;
  gap: 8px;
  align-items: center;
  padding: 8px 8px 0;
}
p {
  grid-row: 2;
  margin: auto;
  padding: 12px;
  overflow-wrap: anywhere;
}
</style>
