/** The grid as the user sees it: points, coordinates, and the modes that survive dealiasing. */
import type { SampleGrid } from '../formula/sample';
import type { Geometry } from '../physics/geometry';
import { quadratureWeights } from './polynomials';
import { type Stretch, stretchMapping } from './stretch';

export const AXES = ['x', 'y', 'z'] as const;
export type AxisName = (typeof AXES)[number];

export const DIFFERENCE_ORDERS = { compact6: 6, compact4: 4, 'second-order': 2 } as const;
export type DifferenceName = keyof typeof DIFFERENCE_ORDERS;

export type Subtraction = 'quintic' | 'cubic' | 'spline';

export interface Axis {
  readonly basis: 'fourier' | 'sine-cosine' | 'chebyshev' | 'fourier-polynomial' | DifferenceName;
  readonly stretch?: Stretch;
  readonly hyperviscous?: boolean;
  readonly subtraction?: Subtraction;
  readonly end_points?: number;
  /** The points of a saved field's axis, which no stretching need describe. */
  readonly nodes?: Float64Array;
  readonly points: number;
  readonly range: readonly number[];
}

export type Grid = Readonly<Record<AxisName, Axis | undefined>> & {
  readonly dealias: '3/2' | '2/3' | 'none';
  readonly dealias_z: boolean;
  readonly velocity_coarsening: number;
  readonly geometry?: Geometry;
};

export const presentAxes = (grid: Grid): { name: AxisName; axis: Axis }[] =>
  AXES.flatMap((name) => (grid[name] ? [{ name, axis: grid[name] }] : []));

export const lengthOf = (axis: Axis): number => axis.range[1] - axis.range[0];
/** The lids of a sine-cosine axis are planes of symmetry: it has waves, like a periodic axis, and no walls. */
export const hasWalls = (axis: Axis | undefined): boolean =>
  !!axis && axis.basis !== 'fourier' && axis.basis !== 'sine-cosine';
/** 1 if the far end of the range is a point too. */
export const endPoint = (axis: Axis): number => Number(axis.basis !== 'fourier');
/** The mean spacing. */
export const spacingOf = (axis: Axis | undefined): number =>
  axis ? lengthOf(axis) / (axis.points - endPoint(axis)) : 0;
/** Wider stencils make advection from an inflow weakly unstable. */
export const subtractionOf = ({
  subtraction: kind = 'quintic',
  end_points,
}: Axis): { kind: Subtraction; endPoints: number } => ({
  kind,
  endPoints: end_points ?? (kind === 'cubic' ? 4 : 5),
});
/** Beyond each wall. */
export const ghostPoints = (axis: Axis): number => Number(axis.basis === 'second-order');
export const pointCount = (grid: Grid): number => presentAxes(grid).reduce((count, { axis }) => count * axis.points, 1);

/** The grid that the velocity has to itself: the same object, unless the scalars have a finer one. */
export function velocityGrid(grid: Grid): Grid {
  const { velocity_coarsening: factor } = grid;
  const coarse = (axis: Axis | undefined): Axis | undefined =>
    axis && !hasWalls(axis)
      ? { ...axis, points: Math.ceil((axis.points - endPoint(axis)) / factor) + endPoint(axis) }
      : axis;
  return factor === 1
    ? grid
    : { ...grid, x: coarse(grid.x), y: coarse(grid.y), z: coarse(grid.z), velocity_coarsening: 1 };
}

/** Ascending coordinates. An axis that is left out has the single coordinate 0. */
export function coordinates(axis: Axis | undefined, points = axis?.points ?? 1): Float64Array {
  if (!axis) return Float64Array.of(0);
  if (axis.nodes?.length === points) return axis.nodes;
  const [low, high] = axis.range;
  const mapping = stretchMapping(axis.stretch, axis.points - 1);
  return Float64Array.from({ length: points }, (_, j) => {
    if (axis.basis === 'fourier') return low + ((high - low) * j) / points;
    if (j === 0 || j === points - 1) return j ? high : low;
    if (axis.basis !== 'chebyshev') return low + (high - low) * mapping(j / (points - 1));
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
  Math.floor((periodPoints(axis) - 1) / (grid.dealias === '2/3' ? 3 : 2));

/** A sine-cosine axis is half a period. */
const periodPoints = (axis: Axis): number => (axis.basis === 'sine-cosine' ? 2 * (axis.points - 1) : axis.points);

/** The wavenumber of mode 1. */
export const lowestWavenumber = (axis: Axis): number => ((axis.basis === 'fourier' ? 2 : 1) * Math.PI) / lengthOf(axis);

/** 0 along an axis that is missing, or that has walls and so no waves. */
export const highestWavenumber = (axis: Axis | undefined, grid: Grid): number =>
  axis && !hasWalls(axis) ? highestMode(axis, grid) * lowestWavenumber(axis) : 0;

/** How many coefficients a field has along an axis. */
export function coefficientCount(axis: Axis, grid: Grid): number {
  if (hasWalls(axis)) return axis.points + 2 * ghostPoints(axis);
  return (axis.basis === 'fourier' ? 2 : 1) * highestMode(axis, grid) + 1;
}

/** The number of points along an axis of the grid on which products are formed. */
export function productPoints(axis: Axis, grid: Grid): number {
  const isChebyshev = axis.basis === 'chebyshev';
  const isPadded = hasWalls(axis) ? isChebyshev && grid.dealias_z : grid.dealias === '3/2' && axis.points > 1;
  // Chebyshev series keep their last mode, which takes one more interval.
  return isPadded
    ? fastSize(Math.floor((3 * (axis.points - endPoint(axis))) / 2) + Number(isChebyshev)) + endPoint(axis)
    : axis.points;
}

/** Weights of the volume mean along an axis: at the order of its basis, and for Chebyshev those of Clenshaw and Curtis. They sum to 1. */
export function meanWeights(axis: Axis | undefined, points = axis?.points ?? 1): Float64Array {
  if (!axis || axis.basis === 'fourier') return new Float64Array(points).fill(1 / points);
  if (axis.basis !== 'chebyshev')
    return quadratureWeights(
      coordinates(axis, points),
      { ...DIFFERENCE_ORDERS, 'sine-cosine': 2, 'fourier-polynomial': 6 }[axis.basis],
    );
  const intervals = points - 1;
  return Float64Array.from({ length: points }, (_, j) => {
    let sum = 0;
    for (let n = 0; n <= intervals; n += 2) {
      sum += ((n === 0 || n === intervals ? 1 : 2) * Math.cos((Math.PI * n * j) / intervals)) / (1 - n * n);
    }
    return ((j === 0 || j === intervals ? 0.5 : 1) * sum) / intervals;
  });
}
