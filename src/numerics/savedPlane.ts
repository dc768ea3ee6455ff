/** A field on a plane of any grid, as a function that formulas can look up and differentiate. */
import { type Axis, coordinates, lengthOf } from '../case/axes';
import { windowStart } from '../case/polynomials';
import type { Lookup } from '../formula/expression';

/** The points of the interpolating polynomials: many where they are even and centred, fewer beside an end. */
const WIDTHS = { periodic: 16, bounded: 8 };

interface Stencil {
  readonly indices: readonly number[];
  readonly weights: readonly number[];
}

function stencilAt(axis: Axis, points: Float64Array, position: number, order: number): Stencil {
  const isPeriodic = axis.basis === 'fourier';
  const [count, spacing] = [points.length, lengthOf(axis) / points.length];
  const width = isPeriodic ? WIDTHS.periodic : Math.min(count, WIDTHS.bounded);
  const first = isPeriodic
    ? Math.floor((position - points[0]) / spacing) + 1 - width / 2
    : windowStart(
        count,
        points.findLastIndex((point) => point <= position),
        width,
      );
  const slots = Array.from({ length: width }, (_, j) => first + j);
  const nodes = slots.map((slot) => (isPeriodic ? points[0] + slot * spacing : points[slot]));
  const weights = nodes.map((node, j) => {
    // The derivatives of Lagrange's polynomial, built up one factor at a time.
    const derivatives = Array.from({ length: order + 1 }, (_, n): number => (n ? 0 : 1));
    for (const [k, other] of nodes.entries()) {
      for (let n = order; n >= 0 && k !== j; n--)
        derivatives[n] = (derivatives[n] * (position - other) + (n && n * derivatives[n - 1])) / (node - other);
    }
    return derivatives[order];
  });
  return { indices: slots.map((slot) => ((slot % count) + count) % count), weights };
}

function remembering<T>(make: (position: number) => T): (position: number) => T {
  const known = new Map<number, T>();
  return (position) => known.get(position) ?? (known.set(position, make(position)).get(position) as T);
}

/** The values have the first axis fastest. */
export function planeLookup(axes: readonly Axis[], values: Float64Array, orders: readonly number[] = [0, 0]): Lookup {
  const [along, across] = axes.map((axis, i) => {
    const points = coordinates(axis);
    return remembering((position) => stencilAt(axis, points, position, orders[i]));
  });
  const apply = ({ indices, weights }: Stencil, line: Float64Array, first = 0): number =>
    weights.reduce((sum, weight, j) => sum + weight * line[first + indices[j]], 0);
  const profileAt = remembering((position) =>
    Float64Array.from({ length: axes[1].points }, (_, row) => apply(along(position), values, row * axes[0].points)),
  );
  const slopes: Lookup[] = [];
  return {
    at: (first, second) => apply(across(second), profileAt(first)),
    slope: (argument) => (slopes[argument] ??= planeLookup(axes, values, orders.with(argument, orders[argument] + 1))),
  };
}
