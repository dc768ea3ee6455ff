/** All that the layer solver needs of its z basis. A new basis between walls implements this and nothing else. */
import type { Value } from '../formula/expression';
import type { ColumnBasis } from './columnBasis';
import type { Column, Columns } from './columns';
import type { Complex } from './complex';

/** The general solution of (D^2 - lambda) f = g, with a lambda >= 0 for each lane and no wall conditions yet. */
export interface Helmholtz {
  /** Some solution. */
  particular(right: Complex): Column;
  /** Two independent real solutions for g = 0, as the two parts of one column. */
  readonly homogeneous: Column;
}

export interface BoundedBasis extends ColumnBasis {
  derivative(columns: Columns, column: Column): Column;
  /** The one that `helmholtz` inverts. */
  secondDerivative(columns: Columns, column: Column): Column;
  /** The derivative in the form that conserves the mean of what the flux carries, if the basis has one. */
  fluxDerivative(columns: Columns, flux: Column): Column;
  /** Completes, in place, a solution that has met its conditions, of which some give the value at a wall. */
  settle?(columns: Columns, column: Column, hasGivenValue: readonly boolean[]): void;
  helmholtz(columns: Columns, lambda: Value): Helmholtz;
  /** Weights that turn a column into its derivative of order 0, 1 or 2 at a wall: side 0 is the bottom. */
  wallWeights(side: number, order: number): Float64Array;
  /** Weights that turn a column into its mean over z. */
  readonly meanWeights: Float64Array;
  /** The column of the function 1. */
  unit(columns: Columns): Value;
  /** The highest wavenumber that the basis resolves near a height. */
  wavenumberAt(z: number): number;
  /** The column of a profile given at the points of the axis, and its derivative there: slow, for single profiles. */
  fromProfile(values: ArrayLike<number>): Float64Array;
  differentiateProfile(values: Float64Array): Float64Array;
}

export const weighted = (weights: ArrayLike<number>, values: Float64Array): number =>
  values.reduce((sum, value, i) => sum + weights[i] * value, 0);
