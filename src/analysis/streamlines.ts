/** Streamlines of a velocity given on a plane or in a volume. */
import type { Block } from './fieldGrid';
import { cornersOf, fractionalIndex, type Point, pointOf, valueAtIndex } from './interpolation';

const STEPS_PER_SPACING = 5;
const MAX_STEPS = 1500;
/** A line may enter this many cells a second time, which lets a loop close and ends a spiral. */
const MAX_RETURNS = 3;

/** The velocity at a point. On a plane, the part across it is left out. */
export function velocitySampler(velocity: readonly Block[]): (at: Point) => Point {
  const { x, y, z } = velocity[0];
  const isExtended = [x, y, z].map(({ length }) => length > 1);
  return (at) => {
    const [i, j, k] = [fractionalIndex(x, at[0]), fractionalIndex(y, at[1]), fractionalIndex(z, at[2])];
    return pointOf((n) => (isExtended[n] ? valueAtIndex(velocity[n], i, j, k) : 0));
  };
}

/** The radical inverse, of which the Halton sequence is made: points that fill a box evenly at every count. */
function radicalInverse(index: number, base: number): number {
  return index === 0 ? 0 : ((index % base) + radicalInverse(Math.floor(index / base), base)) / base;
}

/**
 * Lines about `spacing` apart, each in the direction of the flow. They are integrated over arc length by the classical
 * Runge-Kutta scheme, and end at the boundary, at a speed below `stillSpeed`, or in a cell that another line has taken.
 */
export function traceStreamlines(
  velocity: readonly Block[],
  spacing: number,
  seeds: number,
  stillSpeed = 0,
): Point[][] {
  const [low, high] = cornersOf(velocity[0]);
  const velocityAt = velocitySampler(velocity);
  const cellsAcross = Math.max(...high.map((at, i) => Math.floor((at - low[i]) / spacing))) + 1;
  const cellOf = (at: Point): number =>
    at.reduce((cell, part, i) => cell * cellsAcross + Math.floor((part - low[i]) / spacing), 0);
  const taken = new Set<number>();

  function heading(at: Point): Point {
    const vector = velocityAt(at);
    const speed = Math.hypot(...vector);
    return pointOf((i) => (speed > stillSpeed ? vector[i] / speed : NaN));
  }

  function advance(at: Point, step: number): Point | undefined {
    const toward = (slope: Point, fraction: number): Point => pointOf((i) => at[i] + fraction * step * slope[i]);
    const first = heading(at);
    const second = heading(toward(first, 0.5));
    const third = heading(toward(second, 0.5));
    const fourth = heading(toward(third, 1));
    const slope = pointOf((i) => (first[i] + 2 * second[i] + 2 * third[i] + fourth[i]) / 6);
    const next = toward(slope, 1);
    // Slopes that cancel mark a stagnation point within the step.
    return Math.hypot(...slope) > 0.8 && next.every((part, i) => part >= low[i] && part <= high[i]) ? next : undefined;
  }

  function follow(seed: Point, step: number, own: Set<number>): Point[] {
    const points: Point[] = [];
    for (let at = advance(seed, step), cell = cellOf(seed), returns = 0; at; at = advance(at, step)) {
      const entered = cellOf(at);
      if (entered !== cell && (taken.has(entered) || (own.has(entered) && ++returns > MAX_RETURNS))) break;
      own.add((cell = entered));
      if (points.push(at) === MAX_STEPS) break;
    }
    return points;
  }

  const lines: Point[][] = [];
  for (let index = 1; index <= seeds; index++) {
    const seed = pointOf((i) => low[i] + (high[i] - low[i]) * radicalInverse(index, [2, 3, 5][i]));
    if (taken.has(cellOf(seed))) continue;
    const own = new Set([cellOf(seed)]);
    const [ahead, behind] = [1, -1].map((sign) => follow(seed, (sign * spacing) / STEPS_PER_SPACING, own));
    if (ahead.length + behind.length < 4 * STEPS_PER_SPACING) continue;
    lines.push([...behind.reverse(), seed, ...ahead]);
    for (const cell of own) taken.add(cell);
  }
  return lines;
}
