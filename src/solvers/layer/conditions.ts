/** The left sides of the conditions at the bottom and the top. At a free stream they can depend on the wavenumber. */
import type { Case } from '../../case/schema';
import { wallConditions } from '../../case/walls';
import { abs, apply, type Expression, multiply, negate, type Value } from '../../formula/expression';
import { type SparseMatrix, sparseRow } from '../../kernels/linear';
import type { BoundedBasis } from '../../numerics/boundedBasis';
import type { Column, Columns } from '../../numerics/columns';
import { type Complex, plus, scaled } from '../../numerics/complex';
import { applied, conditionRows } from '../../numerics/wallConditions';

export type Conditions = (columns: Columns) => (column: Column) => Complex[];

export const wavenumberOf = ({ kSquared }: Columns): Value => apply('sqrt', kSquared);

/** The top's row gains `factor` times the derivative of `order` there. */
function withTopTerm(
  basis: BoundedBasis,
  rows: SparseMatrix,
  order: number,
  factor: (columns: Columns) => Value,
): Conditions {
  const all = [...rows, sparseRow(basis.wallWeights(1, order))];
  return (columns) => (column) => {
    const [bottom, top, term] = applied(columns, all, column);
    return [bottom, plus(top, scaled(factor(columns), term))];
  };
}

/** Those of a field, put on the derivative of `order` of a column. */
export function conditionsOf(settings: Case, basis: BoundedBasis, field: string, order = 0): Conditions {
  const conditions = wallConditions(settings, field);
  const rows = conditionRows(basis, conditions, order);
  if (conditions[1].decaysToward) return withTopTerm(basis, rows, order, wavenumberOf);
  return (columns) => (column) => applied(columns, rows, column);
}

/** A tangential top has spent its condition on Dw as that of w itself. Its second says that the Laplacian of w is 0. */
export const hasIrrotationalTop = (settings: Case): boolean => settings.boundary_layer?.top === 'tangential';

/** The four of w. By continuity, a condition on u and v is the same condition on Dw. */
export function conditionsOfW(settings: Case, basis: BoundedBasis): Conditions {
  const [bottom] = conditionRows(basis, wallConditions(settings, 'u'), 1);
  const parts = [
    conditionsOf(settings, basis, 'w'),
    hasIrrotationalTop(settings)
      ? withTopTerm(basis, [bottom, sparseRow(basis.wallWeights(1, 2))], 0, ({ kSquared }) => negate(kSquared))
      : conditionsOf(settings, basis, 'u', 1),
  ];
  return (columns) => (column) => parts.flatMap((part) => part(columns)(column));
}

/**
 * Fluid crosses a free stream where the points are closest. Implicit diffusion keeps waves of any length stable there
 * while w^2 dt < 2 nu, so wavenumbers above 2 |w|/nu need not limit the step.
 */
export function viscousCutOff({
  fluid,
  scalars,
}: Case): (wavenumbers: readonly Value[], carrier: readonly Expression[]) => Value[] {
  const least = Math.min(fluid.viscosity, ...[...scalars.values()].map(({ diffusivity }) => diffusivity));
  return ([x, y, z], [, , w]) => [x, y, apply('min', z, multiply(2 / least, abs(w)))];
}
