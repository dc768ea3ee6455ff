/** The grid of a saved field, as its file gives it, and choices of points on it. */
import { AXES, type AxisName, coordinates } from '../case/axes';
import type { SampleGrid } from '../formula/sample';

export interface FieldAxis {
  readonly name: AxisName;
  /** Ascending. */
  readonly points: Float64Array;
  /** How to differentiate along it. */
  readonly basis: 'fourier' | 'chebyshev' | 'differences';
  readonly period?: number;
}

/** Values on a tensor-product grid, x fastest. An axis that is cut or left out has one coordinate. */
export interface Block extends SampleGrid {
  readonly values: Float64Array;
}

/** Ascending indices along each axis. On a periodic axis of n points, the index n is the image of the first. */
export type Selection = Readonly<Record<AxisName, readonly number[]>>;

/**
 * A spectral basis is believed only if the points are its own. Uniform points alone do not show that a field is
 * periodic, so a Fourier axis must be declared.
 */
export function recogniseAxis(name: AxisName, points: Float64Array, declared?: unknown): FieldAxis {
  const [count, first, last] = [points.length, points[0], points[points.length - 1]];
  const fits = (basis: 'fourier' | 'chebyshev', end: number): boolean =>
    count > 1 &&
    coordinates({ basis, points: count, range: [first, end] }).every(
      (at, i) => Math.abs(at - points[i]) < 1e-6 * (end - first),
    );
  const period = ((last - first) * count) / (count - 1);
  if (declared === 'fourier' && fits('fourier', first + period)) return { name, points, basis: 'fourier', period };
  return { name, points, basis: fits('chebyshev', last) ? 'chebyshev' : 'differences' };
}

/** At most `most` indices of 0 .. count - 1, evenly spread, with both ends. */
export function thinned(count: number, most: number): number[] {
  const kept = Math.min(count, most);
  return Array.from({ length: kept }, (_, i) => (kept > 1 ? Math.round((i * (count - 1)) / (kept - 1)) : 0));
}

export const nearestIndex = (values: Float64Array, position: number): number =>
  values.reduce((best, value, i) => (Math.abs(value - position) < Math.abs(values[best] - position) ? i : best), 0);

/** The points of an axis, and on a periodic one its far end too. */
export const closedPoints = ({ points, period }: FieldAxis): Float64Array =>
  period ? Float64Array.from([...points, points[0] + period]) : points;

export const perAxis = <T>(valueFor: (name: AxisName, index: number) => T): Record<AxisName, T> =>
  Object.fromEntries(AXES.map((name, index) => [name, valueFor(name, index)])) as Record<AxisName, T>;

export interface Extent {
  /** Keeps only the grid plane nearest to this position, if the grid has three axes. */
  readonly cut?: { readonly axis: AxisName; readonly position: number };
  /** Thins each axis to this many points; the far end of a periodic one is extra. */
  readonly maxPoints: number;
  /** Whether periodic axes include their far end. */
  readonly closed?: boolean;
}

export function selectPoints(axes: readonly FieldAxis[], { cut, maxPoints, closed }: Extent): Selection {
  return perAxis((name) => {
    const axis = axes.find((candidate) => candidate.name === name);
    if (!axis) return [0];
    const points = closed ? closedPoints(axis) : axis.points;
    if (axes.length === 3 && cut?.axis === name) return [nearestIndex(points, cut.position)];
    return thinned(points.length, maxPoints + points.length - axis.points.length);
  });
}

export function selectedCoordinates(axes: readonly FieldAxis[], selection: Selection): SampleGrid {
  return perAxis((name) => {
    const axis = axes.find((candidate) => candidate.name === name);
    const points = axis ? closedPoints(axis) : [0];
    return Float64Array.from(selection[name], (index) => points[index]);
  });
}
