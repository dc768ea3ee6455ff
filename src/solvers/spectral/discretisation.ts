/** What the box and the layer have in common: modes, the two grids, and the way from the state to any quantity. */
import { type Axis, type AxisName, productPoints } from '../../case/axes';
import type { Case } from '../../case/schema';
import type { Value } from '../../formula/expression';
import type { ColumnBasis } from '../../numerics/columnBasis';
import type { Column, Columns } from '../../numerics/columns';
import type { Complex } from '../../numerics/complex';
import { GridField } from '../../numerics/gridField';
import { type GridSize, GridTransform } from '../../numerics/gridTransform';
import type { ModeSpace } from '../../numerics/modeSpace';
import { closureOf } from '../../physics/closures';
import type { Quantity } from './explicitTerms';
import { Filter } from './filter';
import { SubgridTerms } from './subgrid/subgridTerms';

/** The part that differs between the families. */
export interface FlowModes {
  /** The physical terms, if they are not those of the registry. */
  readonly terms?: readonly object[];
  /** The present modes of each quantity. For products, the velocity is the one whose fluxes have no divergence. */
  quantities(columns: Columns, names: readonly Quantity[], forProducts?: boolean): Column[];
  /** Whether a quantity changes sign in the mirror of a lid. */
  isOdd(name: Quantity): boolean;
  /** The derivative of a flux along x, y or z. */
  derivative(columns: Columns, axis: number, column: Column): Complex;
  hydrostaticPart(scalar: string): Value;
}

export function gridSize(space: ModeSpace, points: (axis: Axis, name: AxisName) => number): GridSize {
  const [fast, middle] = [space.fast, space.middle].map(({ axis, name }) => (axis && name ? points(axis, name) : 1));
  return { fast, middle, column: points(space.columnAxis, space.columnName) };
}

export class Discretisation {
  /** The grid on which products are formed. */
  readonly products: GridTransform;
  /** The grid of the case, on which fields are given and saved. */
  readonly saved: GridTransform;
  /** Room for one field on that grid. */
  readonly buffer: GridField;
  readonly filter?: Filter;
  readonly subgrid?: SubgridTerms;

  constructor(
    readonly settings: Case,
    readonly space: ModeSpace,
    readonly basis: ColumnBasis,
    readonly flow: FlowModes,
  ) {
    this.products = new GridTransform(
      space,
      basis,
      gridSize(space, (axis) => productPoints(axis, settings.grid)),
    );
    this.saved = new GridTransform(
      space,
      basis,
      gridSize(space, ({ points }) => points),
    );
    this.buffer = new GridField(this.saved);
    this.filter = settings.filter && new Filter(settings, settings.filter, space);
    const closure = closureOf(settings);
    this.subgrid = settings.les && closure && new SubgridTerms(this, closure, settings.les);
  }

  /** Makes the quantities the inputs of the next program on a grid. */
  putQuantities(columns: Columns, transform: GridTransform, names: readonly Quantity[]): void {
    columns.pass.scope(() =>
      this.flow
        .quantities(columns, names, transform === this.products)
        .forEach((column, i) => transform.put(columns, i, column, this.flow.isOdd(names[i]))),
    );
  }
}

/** Compiles on first use, so that a run pays only for the outputs that it makes. */
export function lazily<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}
