/** The observed order of a refinement, from three levels at a time and with any ratios between them. */
import { endPoint, presentAxes } from '../../case/axes';
import type { Case } from '../../case/schema';

/** A difference below this share of the value is round-off, and has no order. */
const ROUND_OFF = 200 * Number.EPSILON;
const MAX_ORDER = 200;

export interface Refinement {
  readonly kind: 'grid' | 'step';
  /** For each case: its grid spacing as a share of the domain, or what sets its step. */
  readonly sizes: readonly number[];
}

/** Read from the cases, so the key may be a constant that they use. Refined axes count by their geometric mean. */
export function refinementOf(cases: readonly Case[]): Refinement | undefined {
  const varies = (values: readonly number[]): boolean => new Set(values).size > 1;
  const intervals = cases.map(({ grid }) => presentAxes(grid).map(({ axis }) => axis.points - endPoint(axis)));
  const refined = intervals[0].map((_, at) => intervals.map((counts) => counts[at])).filter(varies);
  const spacing = (level: number): number =>
    refined.reduce((product, counts) => product * counts[level], 1) ** (-1 / refined.length);
  if (refined.length) return { kind: 'grid', sizes: cases.map((_, level) => spacing(level)) };
  const sizes = (['step', 'cfl', 'max_step'] as const)
    .map((key) => cases.map(({ time }) => (time.step && key !== 'step' ? Infinity : (time[key] ?? Infinity))))
    .find(varies);
  return sizes && { kind: 'step', sizes };
}

/**
 * With f(h) = f0 + C h^p and h1 > h2 > h3, the p for which (f1 - f2)/(f2 - f3) = (h1^p - h2^p)/(h2^p - h3^p).
 * The right side grows with p from 0 to infinity, so a positive ratio has one root, and bisection finds it.
 */
export function observedOrder([h1, h2, h3]: readonly number[], ratio: number): number | undefined {
  if (!(h1 > h2 && h2 > h3 && ratio > 0 && ratio < Infinity)) return undefined;
  const [a, b] = [Math.log(h1 / h2), Math.log(h2 / h3)];
  const expected = (p: number): number => (p ? Math.expm1(p * a) / -Math.expm1(-p * b) : a / b);
  let [low, high] = [-MAX_ORDER, MAX_ORDER];
  if (ratio < expected(low) || ratio > expected(high)) return undefined;
  while (high - low > 1e-12) {
    const middle = (low + high) / 2;
    if (expected(middle) < ratio) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

/** A quantity at one level. The first level has no difference, and the first two have no order. */
export interface Level {
  readonly size: number;
  readonly value?: number;
  /** From the level before: signed for a number, and root mean square for a field. */
  readonly difference?: number;
  readonly order?: number;
  /** Richardson's estimate of the value at zero size. */
  readonly extrapolated?: number;
  /** Why the order is missing or not to be relied on. */
  readonly remark?: string;
}

/** Levels come coarsest first. `scale` is the magnitude against which round-off is judged. */
export function withOrders(levels: readonly Level[], scale: number): Level[] {
  return levels.map((level, at) => {
    const [coarse, fine] = [levels[at - 1]?.difference, level.difference];
    if (coarse === undefined || fine === undefined) return level;
    const sizes = levels.slice(at - 2, at + 1).map(({ size }) => size);
    if (new Set(sizes).size < 3) return { ...level, remark: 'the same steps' };
    if (Math.min(Math.abs(coarse), Math.abs(fine)) <= ROUND_OFF * scale) return { ...level, remark: 'round-off' };
    const order = observedOrder(sizes, coarse / fine);
    if (order === undefined) return { ...level, remark: coarse / fine < 0 ? 'oscillates' : 'no power law' };
    if (order <= 0) return { ...level, order, remark: 'does not converge' };
    const rest = fine / ((sizes[1] / sizes[2]) ** order - 1);
    return { ...level, order, extrapolated: level.value === undefined ? undefined : level.value + rest };
  });
}

export const scalarLevels = (sizes: readonly number[], values: readonly number[]): Level[] =>
  withOrders(
    values.map((value, at) => ({ size: sizes[at], value, difference: at ? value - values[at - 1] : undefined })),
    Math.max(...values.map(Math.abs)),
  );
