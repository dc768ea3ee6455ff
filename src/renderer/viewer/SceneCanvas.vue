<script setup lang="ts">
/** A scene on the screen, with the mouse and keys that move its camera. It fills its parent. */
import { useDevicePixelRatio, useElementSize } from '@vueuse/core';
import { computed, onScopeDispose, ref, shallowRef, useTemplateRef, watch } from 'vue';
import type { Point } from '../../analysis/interpolation';
import { AXES } from '../../case/axes';
import { formatNumber } from '../../case/scales';
import { messageOf } from '../../schema/problem';
import { isDark } from '../shell/theme';
import { captionOf } from './annotations';
import { type Camera, panned, type Pixel, Projection, turned, zoomed } from './camera';
import { pick } from './pick';
import { paint } from './picture';
import type { Scene } from './scene';
import { Stage } from './stage';
import type { Line } from './view';

const props = defineProps<{
  scene?: Scene;
  showsAxes: boolean;
  /** Whether a drag turns the view. Otherwise it pans. */
  canTurn?: boolean;
  /** Whether a drag draws a line. */
  isProbing?: boolean;
  probe?: Line;
}>();
const camera = defineModel<Camera>('camera', { required: true });
const emit = defineEmits<{ line: [line: Line]; reset: [] }>();

const DEGREES_PER_PIXEL = 0.4;
const KEY_PIXELS = 20;

const canvas = useTemplateRef<HTMLCanvasElement>('canvas');
const { width, height } = useElementSize(canvas);
const { pixelRatio } = useDevicePixelRatio();
const failure = ref<string>();
const pointer = shallowRef<Pixel>();
const drawn = shallowRef<Line>();
/** The scene that the canvas shows now. */
const painted = shallowRef<Scene>();
const projection = computed(
  () => props.scene && new Projection(props.scene.box, camera.value, width.value, height.value),
);
let stage: Stage | undefined;
let frame = 0;

function repaint(): void {
  const [target, { scene, showsAxes }] = [canvas.value, props];
  if (!target || !scene || !width.value || !height.value) return;
  [target.width, target.height] = [width, height].map(({ value }) => Math.ceil(value * pixelRatio.value));
  try {
    if (!stage || stage.isLost) {
      stage?.dispose();
      stage = undefined;
      stage = new Stage();
    }
    const [ink, probe] = [getComputedStyle(target).color, drawn.value ?? props.probe];
    paint(target, stage, scene, { camera: camera.value, showsAxes, ink, ratio: pixelRatio.value, probe });
    [painted.value, failure.value] = [scene, undefined];
  } catch (error) {
    failure.value = messageOf(error);
  }
}

watch([projection, () => props.scene, () => props.showsAxes, () => props.probe, drawn, pixelRatio, isDark], () => {
  cancelAnimationFrame(frame);
  frame = requestAnimationFrame(repaint);
});
onScopeDispose(() => {
  cancelAnimationFrame(frame);
  stage?.dispose();
});

const readingAt = (pixel?: Pixel) =>
  pixel && props.scene && projection.value && pick(props.scene, projection.value, pixel);
const readout = computed(() => {
  const [reading, { scene }] = [readingAt(pointer.value), props];
  if (!reading || !scene) return '';
  const place = AXES.flatMap((name, i) =>
    scene.box.low[i] < scene.box.high[i] ? [`${name} = ${formatNumber(reading.at[i], 4)}`] : [],
  );
  return `${scene.field} = ${formatNumber(reading.value, 5)} at ${place.join(', ')}`;
});

function move(right: number, down: number, pans: boolean): void {
  const scale = projection.value?.scale ?? 1;
  camera.value =
    pans || !props.canTurn
      ? panned(camera.value, -right / scale, down / scale)
      : turned(camera.value, DEGREES_PER_PIXEL * right, DEGREES_PER_PIXEL * down);
}

let drag: { last: Pixel; lineFrom?: Point } | undefined;

function onPointerDown({ pointerId, button, offsetX, offsetY }: PointerEvent): void {
  const last: Pixel = [offsetX, offsetY];
  canvas.value?.setPointerCapture(pointerId);
  drag = { last, lineFrom: props.isProbing && button === 0 ? readingAt(last)?.at : undefined };
}

/** A line that is nearly along an axis is made exactly so. */
function straightened(from: Point, to: Point): Line {
  const [x, y, z] = to.map((at, i) => {
    const lengths = to.map((end, j) => Math.abs(end - from[j]) * (props.scene?.box.scale[j] ?? 1));
    return lengths[i] < 0.04 * Math.max(...lengths) ? from[i] : at;
  });
  return { from, to: [x, y, z] };
}

function onPointerMove({ offsetX, offsetY, shiftKey, buttons }: PointerEvent): void {
  const pixel: Pixel = [offsetX, offsetY];
  pointer.value = !drag || drag.lineFrom ? pixel : undefined;
  if (!drag) return;
  const to = drag.lineFrom && readingAt(pixel)?.at;
  if (!drag.lineFrom) move(offsetX - drag.last[0], offsetY - drag.last[1], shiftKey || buttons > 1);
  else if (to) drawn.value = straightened(drag.lineFrom, to);
  drag.last = pixel;
}

function onPointerUp(): void {
  if (drawn.value) emit('line', drawn.value);
  [drag, drawn.value] = [undefined, undefined];
}

function onWheel({ deltaY, deltaMode, offsetX, offsetY }: WheelEvent): void {
  const factor = Math.exp(-deltaY * (deltaMode ? 0.05 : 0.0015));
  camera.value = zoomed(camera.value, factor, projection.value?.offsetOf([offsetX, offsetY]));
}

function onKey(event: KeyboardEvent): void {
  const actions: Record<string, (() => unknown) | undefined> = {
    ArrowLeft: () => move(-KEY_PIXELS, 0, event.shiftKey),
    ArrowRight: () => move(KEY_PIXELS, 0, event.shiftKey),
    ArrowUp: () => move(0, -KEY_PIXELS, event.shiftKey),
    ArrowDown: () => move(0, KEY_PIXELS, event.shiftKey),
    '+': () => (camera.value = zoomed(camera.value, 1.25)),
    '-': () => (camera.value = zoomed(camera.value, 0.8)),
    Home: () => emit('reset'),
  };
  const action = event.ctrlKey || event.metaKey ? undefined : actions[event.key === '=' ? '+' : event.key];
  if (action) event.preventDefault();
  action?.();
}
</script>

<template>
  <div class="scene-canvas">
    <canvas
      ref="canvas"
      role="img"
      tabindex="0"
      :aria-label="painted ? `View of ${painted.field}: ${captionOf(painted)}` : 'Empty view'"
      :class="{ probing: isProbing }"
      @pointerdown="onPointerDown"
      @pointermove="onPointerMove"
      @lostpointercapture="onPointerUp"
      @pointerleave="pointer = undefined"
      @wheel.prevent="onWheel"
      @dblclick="emit('reset')"
      @contextmenu.prevent
      @keydown="onKey"
    />
    <output v-if="readout" class="one-line" aria-label="Value under the cursor" aria-live="off">{{ readout }}</output>
    <p v-if="failure" role="alert">{{ failure }}</p>
  </div>
</template>

<style scoped>
.scene-canvas {
  position: relative;
  height: 100%;
  min-height: 0;
}
canvas {
  position: absolute;
  width: 100%;
  height: 100%;
  color: var(--text);
  touch-action: none;
}
.probing {
  cursor: crosshair;
}
output {
  position: absolute;
  bottom: 4px;
  left: 6px;
  max-width: calc(100% - 12px);
  padding: 1px 8px;
  border: 1px solid var(--border);
  border-radius: 4px;
  background: var(--raised);
  font-size: 12px;
  font-variant-numeric: tabular-nums;
  pointer-events: none;
}
p {
  position: absolute;
  inset: 40% 24px auto;
  color: var(--danger);
  text-align: center;
}
</style>
