/** The difference between one field on two grids. The coarser is interpolated to the finer's points. */
import { type Axis, meanWeights } from '../../case/axes';
import type { SparseMatrix } from '../../kernels/linear';
import { interpolationMatrix } from '../../numerics/interpolation';
import { type FieldAxis, thinned } from '../fieldGrid';

/** A larger field is compared at this many points, evenly spread. */
const MAX_COMPARED = { points: 2 ** 21, perAxis: 1024 };
/** On an axis with no series. The interpolation is then of higher order than any difference scheme. */
const STENCIL_POINTS = 10;

export interface GridField {
  /** In the order of storage. */
  readonly axes: readonly FieldAxis[];
  readonly values: Float64Array;
}

export const extentOf = ({ points, period }: FieldAxis): number => period ?? points[points.length - 1] - points[0];
const isNear = (a: number, b: number, axis: FieldAxis): boolean => Math.abs(a - b) <= 1e-12 * extentOf(axis);

/** Whether the grids span the same domain. */
export const areComparable = (coarse: readonly FieldAxis[], fine: readonly FieldAxis[]): boolean =>
  coarse.length === fine.length &&
  coarse.every((axis, at) => {
    const other = fine[at];
    const isSpanned = isNear(axis.points[0], other.points[0], axis) && isNear(extentOf(axis), extentOf(other), axis);
    return axis.name === other.name && !axis.period === !other.period && isSpanned;
  });

export const caseAxis = ({ basis, points }: FieldAxis): Axis => ({
  basis: basis === 'differences' ? 'second-order' : basis,
  nodes: points,
  points: points.length,
  range: [points[0], points[points.length - 1]],
});

/** The trigonometric interpolant at `x`, in barycentric form. */
function periodicRow(axis: FieldAxis, x: number): SparseMatrix[number] {
  const { points } = axis;
  const hit = points.findIndex((point) => isNear(point, x, axis));
  if (hit >= 0) return [[hit, 1]];
  const kernel = points.length % 2 ? Math.sin : Math.tan;
  const terms = points.map((point, j) => (j % 2 ? -1 : 1) / kernel((Math.PI * (x - point)) / extentOf(axis)));
  const total = terms.reduce((a, b) => a + b);
  return Array.from(terms, (term, j) => [j, term / total] as const);
}

export function valuesAt({ axes, values }: GridField, targets: readonly (readonly number[])[]): Float64Array {
  let [current, outer] = [values, 1];
  axes.forEach((axis, at) => {
    const rows = axis.period
      ? targets[at].map((x) => periodicRow(axis, x))
      : interpolationMatrix(caseAxis(axis), targets[at], STENCIL_POINTS);
    const count = axis.points.length;
    const inner = current.length / (outer * count);
    const next = new Float64Array(outer * rows.length * inner);
    for (let block = 0; block < outer; block++) {
      rows.forEach((row, i) => {
        const to = (block * rows.length + i) * inner;
        for (const [j, weight] of row) {
          const from = (block * count + j) * inner;
          for (let k = 0; k < inner; k++) next[to + k] += weight * current[from + k];
        }
      });
    }
    [current, outer] = [next, outer * rows.length];
  });
  return current;
}

/** Volume means of the squared difference, and of the finer field squared. */
export function meanSquares(coarse: GridField, fine: GridField): { difference: number; field: number } {
  const most = Math.min(MAX_COMPARED.perAxis, Math.round(MAX_COMPARED.points ** (1 / fine.axes.length)));
  const chosen = fine.axes.map(({ points }) => thinned(points.length, most));
  const targets = fine.axes.map(({ points }, at) => chosen[at].map((index) => points[index]));
  const weights = fine.axes.reduce((outer, axis, at) => {
    const all = meanWeights(caseAxis(axis));
    const kept = chosen[at];
    return new Float64Array(outer.length * kept.length).map(
      (_, n) => outer[Math.floor(n / kept.length)] * all[kept[n % kept.length]],
    );
  }, Float64Array.of(1));
  const [a, b] = [valuesAt(coarse, targets), valuesAt(fine, targets)];
  const total = weights.reduce((sum, weight) => sum + weight);
  const mean = (term: (n: number) => number): number =>
    weights.reduce((sum, weight, n) => sum + weight * term(n) ** 2, 0) / total;
  return { difference: mean((n) => a[n] - b[n]), field: mean((n) => b[n]) };
}
