/** A field along a straight line. */
import { AXES } from '../case/axes';
import { InputError } from '../schema/problem';
import type { Dataset } from './dataset';
import { type Block, closedPoints, type FieldAxis, perAxis, type Selection, thinned } from './fieldGrid';
import { between, evenlySpaced, fractionalIndex, type Point, valueAtPoint } from './interpolation';
import type { MappedPlane } from './mappedPlane';

/** The grid around a line is thinned to about this many points, which only a slanted line in a large grid reaches. */
const MAX_PROBE_POINTS = 2 ** 23;

/** The grid points of the box that the line spans. */
export function pointsAround(axes: readonly FieldAxis[], from: Point, to: Point): Selection {
  const spans = perAxis((name, i) => {
    const axis = axes.find((candidate) => candidate.name === name);
    const points = axis ? closedPoints(axis) : [from[i]];
    const [least, most] = [points[0], points[points.length - 1]];
    const [low, high] = [Math.min(from[i], to[i]), Math.max(from[i], to[i])];
    // Ends that were typed with a few digits may lie just outside.
    const slack = 1e-3 * (most - least);
    if (points.length > 1 && (low < least - slack || high > most + slack))
      throw new InputError(`The line leaves the grid. Keep ${name} from ${least} to ${most}.`);
    const first = Math.floor(fractionalIndex(points, low));
    return { first, count: Math.ceil(fractionalIndex(points, high)) - first + 1 };
  });
  const sizeAt = (most: number): number => AXES.reduce((size, name) => size * Math.min(spans[name].count, most), 1);
  let most = Math.max(...AXES.map((name) => spans[name].count));
  while (sizeAt(most) > MAX_PROBE_POINTS) most = Math.floor(0.95 * most);
  return perAxis((name) => thinned(spans[name].count, most).map((index) => spans[name].first + index));
}

const MAPPED_SAMPLES = 501;

/** A line in true coordinates may cross any part of a mapped plane. */
export function pointsAroundMapped(axes: readonly FieldAxis[], map: MappedPlane, from: Point, to: Point): Selection {
  return pointsAround(axes, [map.x[0], from[1], map.z[0]], [map.x[map.x.length - 1], to[1], map.z[map.z.length - 1]]);
}

/** Samples the ends and every crossing of a grid plane, so a line along the grid gives the saved values themselves; on a mapped plane, even steps. */
export function probeLine(block: Block, from: Point, to: Point, map?: MappedPlane): Dataset {
  const crossings = map
    ? [...evenlySpaced(0, 1, MAPPED_SAMPLES)]
    : AXES.flatMap((name, i) => [...block[name]].map((at) => (at - from[i]) / (to[i] - from[i])));
  const fractions = [0, ...crossings.filter((fraction) => fraction > 0 && fraction < 1 - 1e-9), 1]
    .sort((a, b) => a - b)
    .filter((fraction, n, all) => n === 0 || fraction - all[n - 1] > 1e-9);
  const points = fractions.map((fraction) => between(from, to, fraction));
  const length = Math.hypot(...from.map((at, i) => to[i] - at));
  const columns = {
    distance: fractions.map((fraction) => fraction * length),
    ...perAxis((_, i) => points.map((point) => point[i])),
    value: points.map((point) => (map ? map.valueAt(block, point) : valueAtPoint(block, point))),
  };
  const variables = Object.entries(columns).map(([name, values]) => ({
    name,
    dimensions: ['distance'],
    values: Float64Array.from(values),
  }));
  return { attributes: {}, variables };
}
