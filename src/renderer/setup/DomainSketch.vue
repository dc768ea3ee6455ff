<script setup lang="ts">
import { computed } from 'vue';
import { coordinates, lengthOf, presentAxes } from '../../case/axes';
import { pathOf, type Silhouettes } from '../../case/bodies/silhouettes';
import { rulesOf } from '../../case/families';
import { formatNumber } from '../../case/scales';
import type { Case } from '../../case/schema';
import { layoutOf } from '../../physics/inflow/layout';
import { hasOpenTop } from '../../physics/plate/keys';
import { formatValue } from '../../schema/toml';
import { type KeyNode, nodeAt } from '../../schema/tree';
import { domainGeometry, mappedGeometry } from './domainGeometry';
import { useForm } from './useForm';

const [WIDTH, HEIGHT] = [296, 156];

const props = defineProps<{ settings: Case; bodies?: Silhouettes }>();
const form = useForm();
const useful = computed(() => layoutOf(props.settings)?.useful);
const isTopOpen = computed(() => {
  const { open_top, boundary_layer } = props.settings;
  return !!open_top || hasOpenTop(boundary_layer);
});
const geometry = computed(() => {
  const map = rulesOf(props.settings).planeMap?.(props.settings);
  if (map) return mappedGeometry(map, WIDTH, HEIGHT);
  return domainGeometry(props.settings.grid, WIDTH, HEIGHT, { useful: useful.value, isTopOpen: isTopOpen.value });
});

const lengths = computed(() => {
  const { grid, fringe } = props.settings;
  if (!useful.value || !grid.x) return [];
  const [from, to] = useful.value;
  const spent = lengthOf(grid.x) - (to - from);
  const share = Math.round((100 * spent) / lengthOf(grid.x));
  return [
    { label: 'Useful', text: `x from ${formatNumber(from, 4)} to ${formatNumber(to, 4)}`, mark: 'useful' },
    {
      label: fringe ? 'Fringe' : 'Window',
      text: `${formatNumber(spent, 4)} long, ${share}% of the box`,
      mark: 'spent',
    },
  ];
});

function endsOf(name: string): string {
  if (name === 'x' && props.settings.boundaries.x_max.velocity === 'outflow') return 'open';
  return name === 'z' && isTopOpen.value ? 'wall, open' : 'walls';
}

const axes = computed(() =>
  presentAxes(props.settings.grid).map(({ name, axis }) => {
    const points = coordinates(axis);
    const steps = [...points.subarray(1)].map((position, j) => position - points[j]).sort((a, b) => a - b);
    const extremes = steps.length ? [steps[0], steps[steps.length - 1]] : [lengthOf(axis)];
    return {
      name,
      ends: axis.basis === 'fourier' ? 'periodic' : endsOf(name),
      length: formatNumber(lengthOf(axis), 4),
      points: axis.points,
      spacing: [...new Set(extremes.map((step) => formatNumber(step)))].join(' to '),
    };
  }),
);

function condition({ label, path, given, fallback, isPerScalar }: KeyNode): string {
  if (isTopOpen.value && path.join('.') === 'boundaries.z_max.velocity')
    return `free stream, ${props.settings.open_top ? 'p = 0' : props.settings.boundary_layer?.top}`;
  const written = formatValue(given ?? fallback ?? '').replace(/^\{ | \}$|"/g, '');
  return isPerScalar || path.at(-1) !== 'velocity' ? `${label}: ${written}` : written;
}

/** Top first, as they are drawn. */
const walls = computed(() => {
  const boundaries = nodeAt(form.tree.value, ['boundaries']);
  const sides = boundaries.path.length ? boundaries.children.filter(({ isStray }) => !isStray) : [];
  const present = sides.filter(({ path }) => {
    const axis = props.settings.grid[String(path.at(-1))[0] as 'x' | 'z'];
    return axis && axis.basis !== 'fourier';
  });
  const [ends, levels] = ['x', 'z'].map((name) => present.filter(({ path }) => String(path.at(-1))[0] === name));
  return [...levels.toReversed(), ...ends].map(({ label, children }) => ({
    label,
    conditions: children.map(condition).join('; '),
  }));
});
</script>

<template>
  <div class="domain">
    <svg :viewBox="`0 0 ${WIDTH} ${HEIGHT}`" role="img" aria-label="Sketch of the domain">
      <path :d="geometry.hiddenEdges" class="hidden" />
      <path :d="geometry.faces" class="faces" />
      <path :d="geometry.spent" class="spent" />
      <path :d="geometry.usefulLine" class="useful" />
      <path :d="geometry.gridLines" class="lines" />
      <path :d="geometry.walls" class="walls" />
      <path v-for="(rings, index) in bodies?.solids" :key="index" :d="pathOf(rings, geometry.onFront)" class="body" />
      <text v-for="{ name, at, anchor } in geometry.labels" :key="name" :x="at[0]" :y="at[1]" :text-anchor="anchor">
        {{ name }}
      </text>
      <text v-if="!geometry.isToScale" :x="WIDTH" :y="HEIGHT - 4" text-anchor="end" class="remark">not to scale</text>
    </svg>
    <table aria-label="Grid spacing">
      <tbody>
        <tr>
          <th />
          <th>Ends</th>
          <th>Length</th>
          <th>Points</th>
          <th>Spacing</th>
        </tr>
        <tr v-for="axis in axes" :key="axis.name">
          <td v-for="(cell, column) in axis" :key="column">{{ cell }}</td>
        </tr>
      </tbody>
    </table>
    <div v-for="{ label, text, mark } in lengths" :key="label" class="wall">
      <span>{{ label }}<i class="mark" :class="mark" /></span> {{ text }}
    </div>
    <div v-for="{ label, conditions } in walls" :key="label" class="wall" :title="conditions">
      <span>{{ label }}</span> {{ conditions }}
    </div>
  </div>
</template>

<style scoped>
svg {
  display: block;
  width: 100%;
}
path {
  fill: none;
  stroke: var(--accent);
  stroke-linejoin: round;
}
.faces {
  fill: color-mix(in srgb, var(--accent) 8%, transparent);
}
.spent {
  background: color-mix(in srgb, var(--warning) 35%, transparent);
  fill: color-mix(in srgb, var(--warning) 35%, transparent);
  stroke: none;
}
.useful {
  stroke-width: 1.5;
}
.mark {
  display: inline-block;
  width: 14px;
  height: 8px;
  margin-left: 6px;
}
.mark.useful {
  box-sizing: border-box;
  height: 5px;
  border: 1.5px solid var(--accent);
  border-top: 0;
}
.lines {
  stroke-width: 0.5;
  opacity: 0.45;
}
.hidden {
  stroke-dasharray: 3 3;
  opacity: 0.6;
}
.walls {
  fill: color-mix(in srgb, var(--text) 20%, transparent);
  stroke: var(--text);
  stroke-width: 1.8;
}
.body {
  fill: color-mix(in srgb, var(--text) 45%, var(--panel));
  fill-rule: evenodd;
  stroke: var(--text);
  stroke-width: 0.8;
}
text {
  fill: var(--text);
  font-size: 13px;
  font-style: italic;
}
.remark {
  fill: var(--muted);
  font-size: 10px;
}
table {
  width: 100%;
  margin-bottom: 4px;
  border-collapse: collapse;
  font-size: 12px;
  font-variant-numeric: tabular-nums;
}
th {
  color: var(--muted);
  font-weight: normal;
}
th,
td {
  padding: 0 0 0 6px;
  text-align: right;
}
:is(th, td):nth-child(-n + 2) {
  padding: 0 6px 0 0;
  text-align: left;
}
td:first-child {
  font-style: italic;
}
.wall {
  overflow: hidden;
  font-size: 12px;
  text-overflow: ellipsis;
  white-space: nowrap;
}
.wall span {
  display: inline-block;
  width: 76px;
  color: var(--muted);
}
</style>
