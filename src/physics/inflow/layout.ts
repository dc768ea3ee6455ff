/** Where along x the fringe or the window acts, where the base flow is blended, and what is left for the flow. */
import {
  abs,
  add,
  apply,
  divide,
  type Expression,
  multiply,
  select,
  subtract,
  variable,
} from '../../formula/expression';
import { smoothStep } from '../../formula/smoothStep';
import { laminarLayer } from '../plate/baseFlow';
import type { Fringe, InflowCase, Window } from './keys';

const X = variable('x');
/** The useful part of a window ends where it takes this share of a disturbance in each step. */
const USEFUL_DEFICIT = 1e-4;
/** A window blends over at least this many points, if they are no more than a quarter of the axis. */
const BLENDED_POINTS = 32;
/** Blending reaches at most this share of the way back from the inflow to the leading edge. */
const TOWARD_LEADING_EDGE = 0.8;

export const rangeOf = ({ grid }: InflowCase): readonly number[] => grid.x?.range ?? [0, 0];

export function fringeShape(
  fringe: Fringe,
  [, high]: readonly number[],
): Record<'start' | 'end' | 'rise' | 'fall', number> {
  const { start, end = high } = fringe;
  const length = end - start;
  const { rise = Math.min(0.75 * length, length - (fringe.fall ?? 0)), fall = Math.min(0.25 * length, length - rise) } =
    fringe;
  return { start, end, rise, fall };
}

export function fringeRate(fringe: Fringe, range: readonly number[]): Expression {
  const { start, end, rise, fall } = fringeShape(fringe, range);
  const at = (x: Expression): Expression =>
    subtract(smoothStep(divide(subtract(x, start), rise)), smoothStep(add(divide(subtract(x, end), fall), 1)));
  return multiply(fringe.strength, add(at(X), end > range[1] ? at(add(X, range[1] - range[0])) : 0));
}

/** W = 10^(-(a |s|)^n) on one side, where s runs from 0 in the middle of the flat part to 1 at the end of the axis. */
export interface Flank {
  readonly n: number;
  readonly a: number;
  /** The x at which W has a value. */
  reaches(value: number): number;
}

export function windowFlanks({ flat, flat_tolerance, end_value }: Window, range: readonly number[]): Flank[] {
  const middle = (flat[0] + flat[1]) / 2;
  return range.map((end, side) => {
    const n =
      Math.log(Math.log1p(-flat_tolerance) / Math.log(end_value)) / Math.log((flat[side] - middle) / (end - middle));
    const a = (-Math.log10(end_value)) ** (1 / n);
    return { n, a, reaches: (value) => middle + ((end - middle) * (-Math.log10(value)) ** (1 / n)) / a };
  });
}

export function windowFunction(window: Window, range: readonly number[]): Expression {
  const middle = (window.flat[0] + window.flat[1]) / 2;
  const [rising, falling] = windowFlanks(window, range).map(({ n, a }, side) =>
    apply('power', abs(multiply(a / (range[side] - middle), subtract(X, middle))), n),
  );
  return apply('exp', multiply(-Math.LN10, select(apply('less', X, middle), rising, falling)));
}

/** The x, one box downstream of the leading edge, before which no blending can start. */
export function earliestBlend(settings: InflowCase, share = 1): number {
  const [{ boundary_layer: layer }, [low, high]] = [settings, rangeOf(settings)];
  return layer?.growth === 'spatial' ? high - share * (low - laminarLayer(layer, settings).leadingEdge) : -Infinity;
}

export interface Layout {
  readonly blend: { readonly start: number; readonly length: number };
  /** The range of x in which the flow is the physical one. */
  readonly useful: readonly number[];
}

/** By default a fringe has blended before it starts to fall, and a window by the end of the axis. */
export function layoutOf(settings: InflowCase): Layout | undefined {
  const { fringe, window, grid } = settings;
  const inflow = fringe ?? window;
  if (!inflow || !grid.x) return undefined;
  const [low, high] = grid.x.range;
  const shape = fringe && fringeShape(fringe, grid.x.range);
  const [first, last] = shape
    ? [low + Math.max(0, shape.end - high), shape.start]
    : windowFlanks(window as Window, grid.x.range).map((flank) => flank.reaches(1 - USEFUL_DEFICIT));
  const resolved = high - (high - low) * Math.min(0.25, BLENDED_POINTS / grid.x.points);
  const start =
    inflow.blend_start ??
    Math.max(shape ? last : Math.min(last, resolved), earliestBlend(settings, TOWARD_LEADING_EDGE));
  const share = shape ? Math.max(0.5, 1 - shape.fall / (shape.end - shape.start)) : 1;
  const length = inflow.blend_length ?? share * (Math.min(high, shape?.end ?? high) - start);
  return { blend: { start, length }, useful: [first, shape ? last : Math.min(last, start)] };
}
