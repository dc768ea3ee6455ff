/** The difference between one field on two grids. The coarser is interpolated to the finer's points. */
import { meanWeights } from '../../case/axes';
import { type FieldAxis, thinned } from '../fieldGrid';
import { fractionalIndex } from '../interpolation';

/** A larger field is compared at this many points, evenly spread. */
const MAX_COMPARED = { points: 2 ** 21, perAxis: 1024 };
/** On an axis with no series. The interpolation is then of higher order than any difference scheme. */
const STENCIL_POINTS = 10;

export interface GridField {
  /** In the order of storage. */
  readonly axes: readonly FieldAxis[];
  readonly values: Float64Array;
}

const extentOf = ({ points, period }: FieldAxis): number => period ?? points[points.length - 1] - points[0];
const isNear = (a: number, b: number, axis: FieldAxis): boolean => Math.abs(a - b) <= 1e-12 * extentOf(axis);

/** Whether the grids span the same domain. */
export const areComparable = (coarse: readonly FieldAxis[], fine: readonly FieldAxis[]): boolean =>
  coarse.length === fine.length &&
  coarse.every((axis, at) => {
    const other = fine[at];
    const isSpanned = isNear(axis.points[0], other.points[0], axis) && isNear(extentOf(axis), extentOf(other), axis);
    return axis.name === other.name && !axis.period === !other.period && isSpanned;
  });

/** The barycentric weights of the trigonometric, Chebyshev or local polynomial interpolant at `x`. */
function interpolationWeights(axis: FieldAxis, x: number): Float64Array {
  const { points, period, basis } = axis;
  const hit = points.findIndex((point) => isNear(point, x, axis));
  const centred = Math.ceil(fractionalIndex(points, x)) - STENCIL_POINTS / 2;
  const first = Math.max(0, Math.min(centred, points.length - STENCIL_POINTS));
  const stencil = points.subarray(first, first + STENCIL_POINTS);
  const weights = points.map((point, j) => {
    if (hit >= 0) return Number(j === hit);
    if (basis === 'differences') {
      const isUsed = j >= first && j < first + STENCIL_POINTS;
      return isUsed
        ? 1 / stencil.reduce((product, other) => product * (other === point ? x - point : point - other), 1)
        : 0;
    }
    const sign = j % 2 ? -1 : 1;
    if (!period) return ((j === 0 || j === points.length - 1 ? 0.5 : 1) * sign) / (x - point);
    const angle = (Math.PI * (x - point)) / period;
    return sign / (points.length % 2 ? Math.sin(angle) : Math.tan(angle));
  });
  const sum = weights.reduce((a, b) => a + b);
  return weights.map((weight) => weight / sum);
}

function valuesAt({ axes, values }: GridField, targets: readonly (readonly number[])[]): Float64Array {
  let [current, outer] = [values, 1];
  axes.forEach((axis, at) => {
    const [count, wanted] = [axis.points.length, targets[at].length];
    const inner = current.length / (outer * count);
    const next = new Float64Array(outer * wanted * inner);
    targets[at].forEach((x, i) => {
      const weights = interpolationWeights(axis, x);
      const used = [...weights.keys()].filter((j) => weights[j] !== 0);
      for (let block = 0; block < outer; block++) {
        const to = (block * wanted + i) * inner;
        for (const j of used) {
          const from = (block * count + j) * inner;
          for (let k = 0; k < inner; k++) next[to + k] += weights[j] * current[from + k];
        }
      }
    });
    [current, outer] = [next, outer * wanted];
  });
  return current;
}

/** Volume means of the squared difference, and of the finer field squared. */
export function meanSquares(coarse: GridField, fine: GridField): { difference: number; field: number } {
  const most = Math.min(MAX_COMPARED.perAxis, Math.round(MAX_COMPARED.points ** (1 / fine.axes.length)));
  const chosen = fine.axes.map(({ points }) => thinned(points.length, most));
  const targets = fine.axes.map(({ points }, at) => chosen[at].map((index) => points[index]));
  const weights = fine.axes.reduce((outer, { basis, points }, at) => {
    const all = meanWeights({
      basis: basis === 'differences' ? 'second-order' : basis,
      nodes: points,
      points: points.length,
      range: [],
    });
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
