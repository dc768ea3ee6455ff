/** What the time loop asks of a solver family. Every call is collective. */
import type { Dataset, Variable } from '../analysis/dataset';
import type { Quantities } from '../analysis/runningAverages';
import type { Grid } from '../case/axes';
import type { Interpolation } from '../case/particleKeys';
import type { SpreadArray } from '../numerics/communicator';
import type { InflowHost } from './inflow/inflow';

/** A run that cannot go on, for a cause that every rank sees. */
export class BlowUp extends Error {}

export interface StepLimits {
  /** The step at the stability limit of the scheme: CFL number 1. Not a number if the flow is not finite. */
  readonly stable: number;
  /** The longest step that follows diffusion and unsteady formulas accurately. */
  readonly accurate: number;
}

/** Fields saved on some other grid, from which a run starts. */
export interface SavedFields {
  readonly grid: Grid;
  readonly names: readonly string[];
  /** A function that fills consecutive pieces of a field, each a whole number of rows of its first dimension. */
  reader(name: string): (piece: Float64Array) => void;
}

export const CURVE_KINDS = ['spectra', 'profiles', 'drops'] as const;
export type Curves = Partial<Record<(typeof CURVE_KINDS)[number], Dataset>>;

/** Points that move between the stages of a step. Vectors hold x, y and z of each point in turn, on every rank. */
export interface Points {
  readonly positions: Float64Array;
  readonly interpolation: Interpolation;
  /** While this is true, each stage writes the fluid's velocity at the positions to `fluidVelocity`. */
  readonly isMoving: boolean;
  readonly fluidVelocity: Float64Array;
}

/** All that particles need of a solver family, with the `onSampled` of `finishStep`. */
export interface Carrier {
  /** Called once, before the first step. */
  carry(sets: readonly Points[]): void;
  /** For each of those sets, the present values of each field at its points. */
  sampleCarried(fields: readonly string[]): Float64Array[][];
}

export interface Solver extends Carrier {
  readonly stagesPerStep: number;
  /** The unknowns, by name. With the clock and the running averages, they are all that a resume needs. */
  readonly state: ReadonlyMap<string, SpreadArray>;
  /** Planes across x at the solver's own points, if those are staggered. */
  readonly planes?: InflowHost;
  /** Sets the state from the case's initial formulas and starts. */
  start(saved?: SavedFields): void;
  /** Adds the initial field of a scalar that has a release time. */
  release(scalar: string): void;
  /** Forms the products of the first stage, which show how long the step may be. */
  beginStep(time: number): StepLimits;
  /** Must directly follow `beginStep`. Calls `onSampled` in each stage, once carried points have their velocity. */
  finishStep(time: number, step: number, onSampled?: (stage: number) => void): void;
  /** The columns of the history, after step, time, dt and cfl. */
  measure(time: number): Map<string, number>;
  /** A saved or derived field on the case's grid, x fastest. Valid until the next call. */
  field(name: string, time: number): SpreadArray;
  /** Particles of the solver's own, as sets of a file of tracks. */
  describeParticles?(): Variable[];
  /** Spectra and profiles of the present state. */
  curves(time: number): Curves;
  /** The quantities whose running means make the statistics. */
  sample(time: number): Quantities;
  describeAverages(means: Quantities): Dataset;
  /** A warning, by axis, for each one that is too coarse for the present flow. */
  resolutionWarnings(): Map<string, string>;
}
