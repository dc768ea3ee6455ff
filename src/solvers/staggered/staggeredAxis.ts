/** One axis of a staggered grid, and the periodic span. */
import { type Axis, coordinates, lengthOf, spacingOf } from '../../case/axes';
import { constant, type Expression, lift, multiply, type Value } from '../../formula/expression';
import { periodicLines } from '../../numerics/mesh/lineOperators';
import type { MeshProgram } from '../../numerics/mesh/program';

/** Along an axis, a velocity component lies on the faces that it crosses, and all else at the centres of the cells. */
export type Place = 0 | 1;
export const CENTRE = 0;
export const FACE = 1;
export const byPlace = <T>(make: (place: Place) => T): T[] => [make(CENTRE), make(FACE)];

/**
 * On a stretched axis, second-order advection conserves energy only if what is carried is a plain mean of its two
 * neighbours, and the velocity that carries it a mean by volume (Verstappen and Veldman 2003).
 */
export type Weighting = 'linear' | 'carried' | 'carrier';
export type Operator = (program: MeshProgram, value: Value) => Expression;

/** Lists are by place. `move` and `derivative` give their result at the other place. */
export interface StaggeredAxis {
  readonly size: number;
  readonly points: readonly Float64Array[];
  /** Of a mean along the axis. */
  readonly weights: readonly Float64Array[];
  /** The largest eigenvalues of advection at unit speed, and of diffusion, about each face. */
  readonly wavenumbers: Float64Array;
  readonly stiffness: Float64Array;
  move(from: Place, weighting: Weighting): Operator;
  readonly derivative: readonly Operator[];
  readonly curvature: readonly Operator[];
  /** The two differences of the projection. */
  readonly divergence: Operator;
  readonly gradient: Operator;
}

export interface SpanAxis extends StaggeredAxis {
  /** Minus the eigenvalue of the divergence of the gradient, for a mode. */
  squaredWavenumber(mode: number): number;
}

const unchanged: Operator = (_, value) => lift(value);
const vanishing: Operator = () => constant(0);

function evenSpan(
  axis: Axis | undefined,
  offset: number,
  wavenumber: number,
  stiffness: number,
): Pick<SpanAxis, 'size' | 'points' | 'weights' | 'wavenumbers' | 'stiffness'> {
  const faces = coordinates(axis);
  const all = (value: number): Float64Array => faces.map(() => value);
  return {
    size: faces.length,
    points: [faces.map((y) => y + offset), faces],
    weights: byPlace(() => all(1 / faces.length)),
    wavenumbers: all(wavenumber),
    stiffness: all(stiffness),
  };
}

function unstaggered(
  first: Operator,
  second: Operator,
): Pick<SpanAxis, 'move' | 'derivative' | 'curvature' | 'divergence' | 'gradient'> {
  return {
    move: () => unchanged,
    derivative: [first, first],
    curvature: [second, second],
    divergence: first,
    gradient: first,
  };
}

/** Fourier series, which need no staggering. The Nyquist mode has no first derivative. */
function spectralSpan(axis: Axis): SpanAxis {
  const unit = (2 * Math.PI) / lengthOf(axis);
  const wavenumber = (mode: number): number => (2 * mode < axis.points ? mode * unit : 0);
  const [first, second] = [
    periodicLines((mode) => [0, wavenumber(mode)]),
    periodicLines((mode) => [-((mode * unit) ** 2), 0]),
  ].map(
    (lines): Operator =>
      (program, value) =>
        program.lines(value, 1, lines),
  );
  const highest = Math.PI / spacingOf(axis);
  return {
    ...evenSpan(axis, 0, highest, highest ** 2),
    ...unstaggered(first, second),
    squaredWavenumber: (mode) => wavenumber(mode) ** 2,
  };
}

/** Centre j lies between faces j and j + 1. */
function secondOrderSpan(axis: Axis): SpanAxis {
  const spacing = spacingOf(axis);
  const stencil =
    (first: number, factor: number, weights: number[]): Operator =>
    (program, value) =>
      multiply(factor, program.stencil(value, 1, first, weights));
  const moves = byPlace((from) => stencil(from - 1, 1, [0.5, 0.5]));
  const derivative = byPlace((from) => stencil(from - 1, 1 / spacing, [-1, 1]));
  return {
    ...evenSpan(axis, spacing / 2, 1 / spacing, 4 / spacing ** 2),
    move: (from) => moves[from],
    derivative,
    curvature: byPlace(() => stencil(-1, 1 / spacing ** 2, [1, -2, 1])),
    divergence: derivative[FACE],
    gradient: derivative[CENTRE],
    squaredWavenumber: (mode) => ((2 * Math.sin((Math.PI * mode) / axis.points)) / spacing) ** 2,
  };
}

export function spanAxis(axis: Axis | undefined, isSpectral: boolean): SpanAxis {
  if (axis && axis.points > 1) return isSpectral ? spectralSpan(axis) : secondOrderSpan(axis);
  return { ...evenSpan(axis, 0, 0, 0), ...unstaggered(vanishing, vanishing), squaredWavenumber: () => 0 };
}
