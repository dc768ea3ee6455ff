<script setup lang="ts">
/** The controls, the view and the time bar of a run that has a sound snapshot. */
import { Maximize } from '@lucide/vue';
import { NButton, NButtonGroup, NCheckbox, NRadioButton, NRadioGroup } from 'naive-ui';
import { computed, ref, useTemplateRef } from 'vue';
import { pointOf } from '../../analysis/interpolation';
import { AXES } from '../../case/axes';
import { DETAIL, extendedAxes, type FieldIndex } from '../../service/api/fields';
import IconButton from '../setup/IconButton.vue';
import { useCommand } from '../shell/commands';
import { useViewer } from '../stores/viewer';
import AddToFigure from './AddToFigure.vue';
import { boxOf, presetCamera } from './camera';
import ColourControls from './ColourControls.vue';
import ExportDialog from './ExportDialog.vue';
import LayerControls from './LayerControls.vue';
import ProbePlot from './ProbePlot.vue';
import { snapshotSource } from './scene';
import SceneCanvas from './SceneCanvas.vue';
import TimeBar from './TimeBar.vue';
import { useScene } from './useScene';
import { flatAxisOf, type Line } from './view';

const props = defineProps<{ run: string; index: FieldIndex }>();
const view = useViewer().viewOf(props.run, props.index);

const axisNames = computed(() => extendedAxes(props.index).map(({ name }) => name));
const flatAxis = computed(() => flatAxisOf(props.index));
const isProfile = computed(() => axisNames.value.length < 2);
const snapshots = computed(() => props.index.snapshots.filter(({ problem }) => !problem));
const current = computed(
  () =>
    snapshots.value.find(({ index }) => index >= (view.snapshot ?? Infinity)) ??
    snapshots.value[snapshots.value.length - 1],
);
const sources = computed(() => snapshots.value.map(({ index, time }) => snapshotSource(props.run, index, time)));
const { scene, failure, isLoading } = useScene(() => {
  const source = sources.value[snapshots.value.indexOf(current.value)];
  return isProfile.value ? undefined : { source, axes: props.index.axes, layers: view.layers };
});
const isReady = computed(() => !!scene.value && !failure.value);

/** Through the middle of the box: from wall to wall if it has walls. */
function middleLine(): Line {
  const { low, centre, high, map } = boxOf(props.index.axes);
  if (map) {
    const ends = [map.z[0], map.z[map.z.length - 1]].map((z) => map.toTrue(map.x[map.x.length >> 1], z));
    // The cosine of a right angle leaves round-off.
    const [from, to] = ends.map(([x, z]) => [x, centre[1], Math.abs(z) > 1e-12 * Math.abs(x) ? z : 0] as const);
    return { from, to };
  }
  const along = extendedAxes(props.index).findLast(({ isPeriodic }) => !isPeriodic)?.name ?? axisNames.value[0];
  const [from, to] = [low, high].map((end) => pointOf((i) => (AXES[i] === along ? end : centre)[i]));
  return { from, to };
}
if (isProfile.value) view.probe ??= middleLine();

function fit(): void {
  view.camera = { ...view.camera, fitted: view.camera.angles, zoom: 1, pan: [0, 0] };
}

const isExporting = ref(false);
const probePlot = useTemplateRef('probePlot');
useCommand(
  'export',
  () => (isProfile.value ? probePlot.value?.exportCsv() : (isExporting.value = true)),
  () => isProfile.value || isReady.value,
);
</script>

<template>
  <div class="workbench">
    <aside aria-label="What to show">
      <ColourControls v-model="view.layers" :fields="index.fields" :scene="scene" :is-profile="isProfile" />
      <template v-if="!isProfile">
        <LayerControls v-model="view.layers" :index="index" :scene="scene" />
        <section aria-label="Drawing">
          <div class="row">
            <span>Detail</span>
            <NRadioGroup v-model:value="view.layers.detail" name="detail" size="small">
              <NRadioButton
                v-for="({ slice, volume }, name) in DETAIL"
                :key="name"
                :value="name"
                :title="`Up to ${slice} points along a slice, and ${volume} along a volume`"
              >
                {{ name }}
              </NRadioButton>
            </NRadioGroup>
          </div>
          <div class="flags">
            <NCheckbox v-model:checked="view.showsAxes" size="small">Axes</NCheckbox>
            <NCheckbox v-model:checked="view.layers.hasEqualSides" size="small">Stretch to equal sides</NCheckbox>
          </div>
        </section>
      </template>
    </aside>
    <div class="stage" :aria-busy="isLoading">
      <template v-if="!isProfile">
        <div class="tools" role="toolbar" aria-label="View">
          <NButtonGroup v-if="!flatAxis" size="small">
            <NButton title="Look from above a corner" @click="view.camera = presetCamera('oblique')">3-D</NButton>
            <NButton
              v-for="axis in AXES"
              :key="axis"
              :aria-label="`Look along ${axis}`"
              :title="`Look along ${axis}`"
              @click="view.camera = presetCamera(axis)"
            >
              {{ AXES.filter((other) => other !== axis).join('–') }}
            </NButton>
          </NButtonGroup>
          <IconButton :icon="Maximize" label="Fit the view" @click="fit" />
          <NButton
            size="small"
            :type="view.probe ? 'primary' : 'default'"
            :ghost="!!view.probe"
            :aria-pressed="!!view.probe"
            @click="view.probe = view.probe ? undefined : middleLine()"
          >
            Line probe
          </NButton>
          <span class="hint muted one-line">{{ view.probe ? 'Drag across a slice to place the line.' : '' }}</span>
          <AddToFigure
            v-if="scene"
            :run="run"
            :snapshot="current.index"
            :scene="scene"
            :view="view"
            :is-solid="!flatAxis"
            :disabled="!isReady"
          />
          <NButton size="small" :disabled="!isReady" @click="isExporting = true">Export…</NButton>
        </div>
        <div class="picture">
          <SceneCanvas
            v-model:camera="view.camera"
            :class="{ stale: failure }"
            :scene="scene"
            :shows-axes="view.showsAxes"
            :can-turn="!flatAxis"
            :is-probing="!!view.probe"
            :probe="view.probe"
            @line="view.probe = $event"
            @reset="fit"
          />
          <p v-if="failure" role="alert">{{ failure }}</p>
          <span v-if="isLoading" class="busy muted">Reading…</span>
        </div>
      </template>
      <ProbePlot
        v-if="view.probe"
        ref="probePlot"
        v-model="view.probe"
        :class="isProfile ? 'picture' : 'under'"
        :run="run"
        :snapshot="current.index"
        :field="view.layers.field"
        :axes="axisNames"
      />
      <TimeBar :snapshots="snapshots" :current="current" :is-loading="isLoading" @choose="view.snapshot = $event" />
    </div>
    <ExportDialog
      v-if="isExporting && scene"
      :run="run"
      :scene="scene"
      :view="view"
      :axes="index.axes"
      :sources="sources"
      @close="isExporting = false"
    />
  </div>
</template>

<style scoped>
.workbench {
  display: grid;
  grid-template: minmax(0, 1fr) / 292px minmax(0, 1fr);
  background: var(--panel);
}
aside {
  overflow-y: auto;
  border-right: 1px solid var(--border);
}
aside :deep(section) {
  display: grid;
  gap: 4px;
  padding: 8px 12px;
  border-bottom: 1px solid var(--border);
}
aside :deep(h3) {
  display: flex;
  margin: 0;
  font-size: 13px;
  font-weight: 600;
}
aside :deep(h3 .n-checkbox__label) {
  font-weight: 600;
}
aside :deep(.row) {
  display: grid;
  grid-template-columns: 54px minmax(0, 1fr);
  gap: 6px;
  align-items: center;
  min-height: 24px;
}
aside :deep(.row > span) {
  color: var(--muted);
}
aside :deep(.row.slide) {
  grid-template-columns: 54px minmax(0, 1fr) 80px;
}
aside :deep(.row.range) {
  grid-template-columns: 54px repeat(2, minmax(0, 1fr));
}
.flags {
  display: flex;
  gap: 12px;
  margin-top: 4px;
}
.stage {
  display: flex;
  flex-direction: column;
}
.tools {
  display: flex;
  gap: 8px;
  align-items: center;
  padding: 8px 12px;
  border-bottom: 1px solid var(--border);
}
.hint {
  flex: 1;
}
.picture {
  position: relative;
  flex: 1;
  min-height: 0;
}
.under {
  flex: 0 0 36%;
  border-top: 1px solid var(--border);
}
.stale {
  opacity: 0.25;
}
.picture > p {
  position: absolute;
  inset: 12px 12px auto;
  margin: 0;
  padding: 8px 12px;
  border: 1px solid var(--danger);
  border-radius: 4px;
  background: var(--raised);
  overflow-wrap: anywhere;
}
/* Quick loads pass without a flicker. */
.busy {
  position: absolute;
  right: 12px;
  bottom: 6px;
  animation: appear 0.2s 0.4s backwards;
}
@keyframes appear {
  from {
    opacity: 0;
  }
}
</style>
