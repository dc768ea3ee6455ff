/** The difference between one field on two grids. The coarser is taken to the finer's points by its own series. */
import { meanWeights } from '../../case/axes';
import { type FieldAxis, thinned } from '../fieldGrid';

/** A larger field is compared at this many points, evenly spread. */
const MAX_COMPARED = { points: 2 ** 21, perAxis: 1024 };

export interface GridField {
  /** In the order of storage. */
  readonly axes: readonly FieldAxis[];
  readonly values: Float64Array;
}

const extentOf = ({ points, period }: FieldAxis): number => period ?? points[points.length - 1] - points[0];
const isNear = (a: number, b: number, axis: FieldAxis): boolean => Math.abs(a - b) <= 1e-12 * extentOf(axis);

/** The same domain and bases. An axis with no series must have its finer points in the coarser too. */
export const areComparable = (coarse: readonly FieldAxis[], fine: readonly FieldAxis[]): boolean =>
  coarse.length === fine.length &&
  coarse.every((axis, at) => {
    const other = fine[at];
    const hasSeries = axis.basis !== 'differences' && axis.basis === other.basis;
    const isSpanned = isNear(axis.points[0], other.points[0], axis) && isNear(extentOf(axis), extentOf(other), axis);
    const hasPoints = (): boolean => other.points.every((x) => axis.points.some((own) => isNear(own, x, axis)));
    return axis.name === other.name && isSpanned && (hasSeries || hasPoints());
  });

/** The barycentric weights of the polynomial or trigonometric interpolant at `x`. */
function interpolationWeights(axis: FieldAxis, x: number): Float64Array {
  const { points, period } = axis;
  const hit = points.findIndex((point) => isNear(point, x, axis));
  const weights = points.map((point, j) => {
    if (hit >= 0) return Number(j === hit);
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
    const all = meanWeights(
      basis === 'chebyshev' ? { basis, points: points.length, range: [] } : undefined,
      points.length,
    );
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
