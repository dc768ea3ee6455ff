/** The grid as the user sees it: points, coordinates, and the modes that survive dealiasing. */
import type { SampleGrid } from '../formula/sample';
import type { Family } from '../schema/keys';

export const AXES = ['x', 'y', 'z'] as const;
export type AxisName = (typeof AXES)[number];

export interface Axis {
  readonly basis: 'fourier' | 'chebyshev';
  readonly points: number;
  readonly range: readonly number[];
}

export type Grid = Readonly<Record<AxisName, Axis | undefined>> & {
  readonly dealias: '3/2' | '2/3' | 'none';
  readonly dealias_z: boolean;
};

export const presentAxes = (grid: Grid): { name: AxisName; axis: Axis }[] =>
  AXES.flatMap((name) => (grid[name] ? [{ name, axis: grid[name] }] : []));

export const lengthOf = (axis: Axis): number => axis.range[1] - axis.range[0];
export const familyOf = (grid: Grid): Family => (grid.z?.basis === 'chebyshev' ? 'layer' : 'box');
export const pointCount = (grid: Grid): number => presentAxes(grid).reduce((count, { axis }) => count * axis.points, 1);

/** Ascending coordinates. An axis that is left out has the single coordinate 0. */
export function coordinates(axis: Axis | undefined, points = axis?.points ?? 1): Float64Array {
  if (!axis) return Float64Array.of(0);
  const [low, high] = axis.range;
  return Float64Array.from({ length: points }, (_, j) => {
    if (axis.basis === 'fourier') return low + ((high - low) * j) / points;
    if (j === 0 || j === points - 1) return j ? high : low;
    // Gauss-Lobatto points -cos(pi j/N), written with a sine so that they are symmetric to the last bit.
    return (low + high) / 2 + ((high - low) / 2) * Math.sin((Math.PI * (2 * j - points + 1)) / (2 * (points - 1)));
  });
}

/** The coordinates at which fields are given and saved, or those of the grid on which products are formed. */
export function gridCoordinates(grid: Grid, which: 'saved' | 'products' = 'saved'): SampleGrid {
  const along = (axis: Axis | undefined): Float64Array =>
    coordinates(axis, axis && which === 'products' ? productPoints(axis, grid) : axis?.points);
  return { x: along(grid.x), y: along(grid.y), z: along(grid.z) };
}

export function largestPrimeFactor(n: number): number {
  let rest = n;
  for (let factor = 2; factor * factor <= rest; factor++) {
    while (rest % factor === 0 && rest > factor) rest /= factor;
  }
  return rest;
}

/** The least size from `n` up whose only factors are 2, 3 and 5. */
export function fastSize(n: number): number {
  let size = n;
  while (largestPrimeFactor(size) > 5) size++;
  return size;
}

/**
 * The highest mode K of a periodic axis. The Nyquist mode is never kept, so energy is the same on the grid and in
 * the spectrum. The 2/3 rule needs 3K < N, strictly.
 */
export const highestMode = (axis: Axis, grid: Grid): number =>
  Math.floor((axis.points - 1) / (grid.dealias === '2/3' ? 3 : 2));

/** The number of points along an axis of the grid on which products are formed. */
export function productPoints(axis: Axis, grid: Grid): number {
  if (axis.basis === 'chebyshev')
    return grid.dealias_z ? fastSize(Math.floor((3 * (axis.points - 1)) / 2) + 1) + 1 : axis.points;
  return grid.dealias === '3/2' && axis.points > 1 ? fastSize(Math.floor((3 * axis.points) / 2)) : axis.points;
}

/** Weights of the volume mean along an axis: uniform, or those of Clenshaw and Curtis. They sum to 1. */
export function meanWeights(axis: Axis | undefined, points = axis?.points ?? 1): Float64Array {
  if (axis?.basis !== 'chebyshev') return new Float64Array(points).fill(1 / points);
  const intervals = points - 1;
  return Float64Array.from({ length: points }, (_, j) => {
    let sum = 0;
    for (let n = 0; n <= intervals; n += 2) {
      sum += ((n === 0 || n === intervals ? 1 : 2) * Math.cos((Math.PI * n * j) / intervals)) / (1 - n * n);
    }
    return ((j === 0 || j === intervals ? 0.5 : 1) * sum) / intervals;
  });
}
