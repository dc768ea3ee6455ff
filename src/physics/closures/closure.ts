/** The interface against which a subgrid model is written, once for every solver family. */
import type { Expression, Value } from '../../formula/expression';
import type { LesSettings } from './keys';
import type { Cell } from './spiralSpectrum';
import type { Tensor } from './tensor';

/** Where a profile is evaluated. */
export interface Place {
  /** The effective spacing along x, y and z, after dealiasing; 0 along an axis that is missing. */
  readonly spacing: readonly number[];
  /** The filter width: the geometric mean of those spacings. */
  readonly width: number;
  /** The means that the profile asked for. */
  readonly means: readonly number[];
}

/** The resolved flow about a point. Only what a model asks for is computed. */
export interface ResolvedFlow {
  readonly velocity: readonly Expression[];
  /** S = (grad u + grad u^T)/2, less any trace. */
  readonly strain: Tensor;
  /** That trace, div u: 0 unless the density varies. */
  readonly dilatation: Value;
  /** The molecular viscosity. */
  readonly viscosity: Value;
  /** Each scalar's molecular diffusivity. */
  readonly scalars: ReadonlyMap<string, number>;
  field(name: string): Expression;
  gradient(name: string): readonly Expression[];
  /** What a scalar's background adds to its gradient. */
  backgroundGradient(name: string): readonly Expression[];
  /** f(x + h) - f(x) and f(x - h) - f(x), along x or y, or along z if that is periodic. */
  differences(name: string, axis: number): readonly Expression[];
  /**
   * After three-point filters (w, 1 - 2w, w), one for each weight, along each periodic axis. The value may hold
   * filtered fields and strains, but no filtered product.
   */
  filtered(value: Expression, ...weights: number[]): Expression;
  /** A function of the spacing, and of means over the homogeneous directions as they were at the start of the step. */
  profile(at: (place: Place) => number, means?: readonly Expression[]): Expression;
  /** A function of the distance from the nearest wall, in wall units; that is infinite where there is none. */
  ofWallDistance(at: (distance: number, place: Place) => number): Expression;
}

/** What a model can report besides its stress and dissipation, as `subgrid_NAME`. */
export const MEASURES = {
  coefficient: 'model coefficient',
  viscosity: 'eddy viscosity',
  energy: 'subgrid kinetic energy',
  clipped: 'clipped share of points',
} as const;
export type Measure = keyof typeof MEASURES;

/** What each cell's spiral vortices need to extend a spectrum below the grid. */
export interface SpiralVortices {
  /** e e. */
  readonly alignment: Tensor;
  readonly cell: Readonly<Record<keyof Cell, Expression>>;
}

/** The momentum equation gains -div(stress), and each scalar's -div(flux). Solvers set both to zero on walls. */
export interface Subgrid {
  readonly stress: Tensor;
  readonly fluxes: ReadonlyMap<string, readonly Expression[]>;
  /** The largest eddy viscosity or diffusivity, or what acts like one. It limits the step. */
  readonly diffusivity: Expression;
  readonly measures: Partial<Record<Measure, Expression>>;
  readonly spiral?: SpiralVortices;
}

export interface Closure {
  readonly measures: readonly Measure[];
  /** If so, the stress has no trace, and the pressure holds the subgrid energy. */
  readonly isTraceless: boolean;
  /** It needs all three axes. */
  readonly isThreeDimensional?: boolean;
  /** The most fields that it holds at once, and its time over that of a plain stage; and what each scalar adds. */
  readonly cost: { readonly fields: number; readonly fieldsPerScalar: number; readonly time: number };
  model(settings: LesSettings, flow: ResolvedFlow): Subgrid;
}
