/** The fields of a two-dimensional trial, between its points. */
import { AXES, type Axis } from '../case/axes';
import { interpolationFrom } from '../numerics/tensor/axisOperators';
import { appliedAlong } from '../numerics/tensor/matrices';
import type { Trial } from './trial';

/** With x fastest. An axis that is left out keeps its own points. */
export function valuesAt(
  trial: Trial,
  field: string,
  positions: Partial<Record<'x' | 'y' | 'z', ArrayLike<number>>>,
): Float64Array {
  const { grid } = trial.settings;
  const matrices = AXES.map((name) => positions[name] && interpolationFrom(grid[name] as Axis, positions[name]));
  return appliedAlong(
    matrices,
    trial.field(field),
    AXES.map((name) => grid[name]?.points ?? 1),
  );
}

export const largest = (values: ArrayLike<number>): number =>
  Array.from(values).reduce((peak, value) => Math.max(peak, Math.abs(value)), 0);

export const largestGap = (a: ArrayLike<number>, b: ArrayLike<number>): number =>
  largest(Array.from(a, (value, i) => value - b[i]));

/** Where values last rise through a level, by linear interpolation. */
export function lastRise(points: ArrayLike<number>, values: Float64Array, level = 0): number {
  const i = values.findLastIndex((value, j) => value < level && values[j + 1] >= level);
  return points[i] + ((points[i + 1] - points[i]) * (level - values[i])) / (values[i + 1] - values[i]);
}
