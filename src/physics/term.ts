/** The interface against which a physical term is written, once for every solver family. */
import type { Expression, Value } from '../formula/expression';
import type { Keys, Values } from '../schema/keys';
import type { Problem } from '../schema/problem';

export const VELOCITY = ['u', 'v', 'w'] as const;

/** Where the velocity is coarser than the scalars, what a term adds under this name is formed on their grid, then truncated. */
export const onFinestGrid = (component: string): string => ` finest ${component}`;

/** The flow at a point of the grid on which products are formed. Only what a term asks for is computed. */
export interface Flow {
  readonly velocity: readonly Expression[];
  readonly vorticity: readonly Expression[];
  /** A velocity component or a scalar. */
  field(name: string): Expression;
  /** Its derivatives along x, y and z. */
  gradient(name: string): readonly Expression[];
  /** Whether derivatives along some axis are of second order only. */
  readonly isLowOrder: boolean;
  /** The uniform part of a scalar whose weight a mean pressure gradient carries: its mean in a box, 0 between walls. */
  hydrostaticPart(name: string): Value;
  /** A formula of x, y, z and t. */
  formula(expression: Expression): Expression;
}

/** Receives what a term adds to the equations. */
export interface Equations {
  /** d(field)/dt gains `source`. */
  addSource(field: string, source: Value): void;
  /** Once in each step, however long, the field changes by this. Only the box and the layer honour it. */
  addJump(field: string, change: Value): void;
  /** d(field)/dt gains -div(flux). */
  addFlux(field: string, flux: readonly Value[]): void;
  /** The term's force leaves out the gradient of this, so the solver's pressure exceeds the static one by as much. */
  addToPressure(excess: Value): void;
  /** The term drives oscillations up to this angular frequency, which limits the step. */
  addFrequency(frequency: number): void;
  /** The term accelerates the fluid by up to this much, which limits the step while the fluid is slow. */
  addAcceleration(magnitude: Value): void;
  /** The term damps or amplifies at up to this rate: a real eigenvalue, which limits the step. */
  addRelaxation(rate: Value): void;
  /** The term diffuses at up to these rates along x, y and z, which limits the step. */
  addDiffusivity(diffusivity: readonly Value[]): void;
  /** The term carries fields at this velocity besides the fluid's own, which limits the step. */
  addDrift(velocity: readonly Value[]): void;
  /** d(field)/dt loses the mean of `source` over each plane across the last axis. */
  removePlaneMean(field: string, source: Value): void;
}

/** A term's own keys: in `[fluid]`, in each `[scalars.NAME]`, and at the top of the case. */
export interface TermKeys {
  readonly fluid?: Keys;
  readonly scalar?: Keys;
  readonly top?: Keys;
}

/** The axes of the case, as far as a term needs them. */
export type Domain = Readonly<
  Record<
    'x' | 'y' | 'z',
    { readonly basis: string; readonly points: number; readonly range: readonly number[] } | undefined
  >
>;

export type Settings<K extends TermKeys> = Values<K['top'] & object> & {
  readonly grid: Domain;
  readonly fluid: Values<K['fluid'] & object>;
  readonly scalars: ReadonlyMap<string, Values<K['scalar'] & object>>;
};

export interface Term<K extends TermKeys = TermKeys> {
  /** In the energy budget, which adds up the terms of one name. By default, the term's first key. */
  readonly name?: string;
  readonly keys: K;
  /** What is wrong with the term's keys, taken together with the rest of the case. */
  problems?(settings: Settings<K>): Iterable<Problem>;
  warnings?(settings: Settings<K>): Iterable<Problem>;
  apply(settings: Settings<K>, flow: Flow, equations: Equations): void;
}

export const defineTerm = <K extends TermKeys>(term: Term<K>): Term<K> => term;
