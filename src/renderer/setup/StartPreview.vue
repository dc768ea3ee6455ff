<script setup lang="ts">
import { NSelect, NSlider } from 'naive-ui';
import { computed, ref, useTemplateRef, watchPostEffect } from 'vue';
import { isCoordinate, valuesOf } from '../../analysis/dataset';
import { MappedPlane } from '../../analysis/mappedPlane';
import { AXES, type AxisName, lengthOf, presentAxes } from '../../case/axes';
import { silhouettesAt } from '../../case/bodies/silhouettes';
import { rulesOf } from '../../case/families';
import { formatNumber } from '../../case/scales';
import type { Case } from '../../case/schema';
import { automaticRange, colourStops, extremesOf, suitedColourMap } from '../../figure/colourMaps';
import { fetchDatasets } from '../api';
import { drawBodies } from '../viewer/drawBodies';
import { paintSlice, type Side } from './slicePixels';
import { useAnswer } from './useAnswer';

const [WIDTH, HEIGHT, SHORTEST_SIDE] = [280, 150, 40];

/** `text` is undefined while the case has errors. */
const props = defineProps<{ settings: Case; text?: string; folder: string }>();
const canvas = useTemplateRef('canvas');
const [chosenField, normal, depth] = [ref<string>(), ref<AxisName>('y'), ref(0)];

const answer = useAnswer(
  () => props.text,
  async (text, signal) => {
    const { grid } = props.settings;
    const map = rulesOf(props.settings).planeMap?.(props.settings);
    return {
      grid,
      plane: map && new MappedPlane(map),
      ...(await fetchDatasets('cases/start', { body: { text, folder: props.folder }, signal })).start,
    };
  },
);

const picture = computed(() => {
  const start = answer.value.value;
  if (!start) return undefined;
  const fields = start.variables.filter((variable) => !isCoordinate(variable));
  // Transforms leave round-off in a field that should be zero.
  const floor = 1e-13 * Math.max(...fields.flatMap(({ values }) => extremesOf(values).map(Math.abs)));
  const isZero = (values: Float64Array): boolean => values.every((value) => Math.abs(value) <= floor);
  const field =
    fields.find(({ name }) => name === chosenField.value) ?? fields.find(({ values }) => !isZero(values)) ?? fields[0];
  const points = AXES.map((name) => valuesOf(start, name));
  const strides = [1, points[0].length, points[0].length * points[1].length];
  const axes = presentAxes(start.grid).map(({ name, axis }) => {
    const index = AXES.indexOf(name);
    return { name, length: lengthOf(axis), range: axis.range, points: points[index], stride: strides[index] };
  });
  const cut = axes.length === 3 ? axes.find(({ name }) => name === normal.value) : undefined;
  const level = Math.round(depth.value * ((cut?.points.length ?? 1) - 1));
  const flat = { name: '', length: 0, range: [0, 1], points: Float64Array.of(0), stride: 0 } satisfies Side &
    Record<string, unknown>;
  const shown = axes.filter((axis) => axis !== cut);
  const sides = shown.length === 2 ? shown : shown[0].name === 'z' ? [flat, shown[0]] : [shown[0], flat];
  const plane = sides.map(({ name }) => name).join() === 'x,z' ? start.plane : undefined;
  const lengths = plane?.extents.map(([low, high]) => high - low) ?? sides.map(({ length }) => length);
  const zoom = Math.min(WIDTH / lengths[0], HEIGHT / lengths[1]);
  const extremes = isZero(field.values) ? ([0, 0] as const) : extremesOf(field.values);
  const map = suitedColourMap(extremes);
  return {
    fields: fields.map(({ name }) => ({ label: name, value: name })),
    field: field.name,
    values: field.values.subarray(level * (cut?.stride ?? 0)),
    position: cut && formatNumber(cut.points[level]),
    step: cut && 1 / Math.max(1, cut.points.length - 1),
    sides,
    plane,
    size: lengths.map((length) => Math.max(SHORTEST_SIDE, Math.round(zoom * length))),
    map,
    range: automaticRange(extremes, map).map((end) => (Math.abs(end) <= floor ? 0 : end)) as [number, number],
    uniform: extremes[1] - extremes[0] <= floor ? formatNumber(extremes[0]) : undefined,
    remark: start.attributes.remark,
  };
});

watchPostEffect(() => {
  const context = canvas.value?.getContext('2d');
  if (!picture.value || !context) return;
  const { values, sides, size, map, range, plane } = picture.value;
  [context.canvas.width, context.canvas.height] = size;
  const image = context.createImageData(size[0], size[1]);
  paintSlice(image, values, sides, map, range, plane);
  context.putImageData(image, 0, 0);
  const bodies = silhouettesAt(props.settings, 0);
  const share = (at: number, side: number): number => (at - sides[side].range[0]) / sides[side].length;
  if (bodies) drawBodies(context, bodies, (a, b) => [size[0] * share(a, 0), size[1] * (1 - share(b, 1))]);
});
</script>

<template>
  <div v-if="picture" class="preview" :aria-busy="!answer.isCurrent">
    <div class="choices">
      <NSelect
        size="tiny"
        aria-label="Field"
        :value="picture.field"
        :options="picture.fields"
        :consistent-menu-width="false"
        @update:value="chosenField = $event"
      />
      <template v-if="picture.position">
        <NSelect
          v-model:value="normal"
          size="tiny"
          aria-label="Cut across"
          :options="AXES.map((name) => ({ label: `${name} =`, value: name }))"
        />
        <span class="position">{{ picture.position }}</span>
        <NSlider
          v-model:value="depth"
          aria-label="Position of the cut"
          :max="1"
          :step="picture.step"
          :tooltip="false"
        />
      </template>
    </div>
    <figure>
      <i>{{ picture.sides[1].name }}</i>
      <canvas ref="canvas" role="img" :aria-label="`Initial ${picture.field}`" />
      <i class="across">{{ picture.sides[0].name }}</i>
    </figure>
    <div v-if="picture.uniform" class="scale">{{ picture.field }} = {{ picture.uniform }} everywhere</div>
    <div v-else class="scale">
      {{ formatNumber(picture.range[0]) }}
      <span
        :style="{ background: `linear-gradient(to right, ${colourStops(picture.map).map(([, colour]) => colour)})` }"
      />
      {{ formatNumber(picture.range[1]) }}
    </div>
    <p v-if="picture.remark" class="muted">{{ picture.remark }}</p>
  </div>
  <p v-else class="muted waiting">
    {{ answer.failure ?? (text ? 'Forming the start…' : 'The start appears once the case has no errors.') }}
  </p>
</template>

<style scoped>
.choices,
.scale {
  display: flex;
  gap: 6px;
  align-items: center;
  justify-content: center;
  font-size: 12px;
}
.n-select {
  flex: 0 0 62px;
  min-width: 0;
}
.position {
  flex: 0 0 44px;
}
figure {
  display: grid;
  grid-template-columns: 12px auto;
  place-content: center;
  place-items: center;
  height: 176px;
  margin: 4px 0 0;
}
.across {
  grid-column: 2;
}
.scale span {
  flex: 0 0 150px;
  height: 8px;
}
p {
  margin: 4px 0 0;
  font-size: 12px;
}
.waiting {
  min-height: 220px;
}
</style>
