/** Adds homogeneous solutions to a particular one so that it meets its conditions at the walls. */
import { divide, type Expression, multiply, negate, subtract } from '../formula/expression';
import { type SparseMatrix, sparseRow } from '../kernels/linear';
import type { BoundedBasis } from './boundedBasis';
import type { Column, Columns } from './columns';
import { type Complex, minus, plus, scaled } from './complex';

export interface LinearCondition {
  readonly valueWeight: number;
  readonly gradientWeight: number;
}

/** A row for each wall, bottom first, that gives valueWeight f + gradientWeight f' for f = the derivative of `order`. */
export function conditionRows(basis: BoundedBasis, conditions: readonly LinearCondition[], order = 0): SparseMatrix {
  return conditions.map(({ valueWeight, gradientWeight }, side) => {
    const slope = basis.wallWeights(side, order + 1);
    return sparseRow(
      basis.wallWeights(side, order).map((weight, n) => valueWeight * weight + gradientWeight * slope[n]),
    );
  });
}

/** Two real solutions are the parts of one complex value; this is first times `amounts[0]` plus second times `amounts[1]`. */
export const blend = (solutions: Complex, amounts: readonly Complex[]): Complex =>
  plus(scaled(solutions.re, amounts[0]), scaled(solutions.im, amounts[1]));

/** The amounts whose blend of `responses[i]` is `wanted[i]` for both i, by Cramer's rule. */
function amountsFor([first, second]: readonly Complex[], wanted: readonly Complex[]): Complex[] {
  const inverse = divide(1, subtract(multiply(first.re, second.im), multiply(first.im, second.re)));
  const mix = (a: Expression, b: Expression): Complex =>
    scaled(inverse, minus(scaled(a, wanted[0]), scaled(b, wanted[1])));
  return [mix(second.im, first.im), mix(negate(second.re), negate(first.re))];
}

export function applied(columns: Columns, rows: SparseMatrix, column: Column): Complex[] {
  const values = columns.product(rows, column);
  return rows.map((_, i) => columns.row(values, i));
}

/** Two conditions on a second-order equation: rows, or a function for conditions that differ from lane to lane. */
export function meetConditions(
  columns: Columns,
  conditions: SparseMatrix | ((column: Column) => Complex[]),
  targets: readonly Complex[],
  particular: Column,
  homogeneous: Column,
): Complex {
  const of = (column: Column): Complex[] =>
    typeof conditions === 'function' ? conditions(column) : applied(columns, conditions, column);
  const missing = of(particular).map((value, i) => minus(targets[i], value));
  return plus(particular, blend(homogeneous, columns.perLane(amountsFor(of(homogeneous), missing))));
}

/**
 * Four conditions on a fourth-order equation: the influence matrix. The `harmonic` pair answers for the first two
 * conditions, and is eliminated from the last two, which then give the amounts of the `viscous` pair.
 */
export function meetFourConditions(
  columns: Columns,
  conditions: (column: Column) => Complex[],
  targets: readonly Complex[],
  particular: Column,
  harmonic: Column,
  viscous: Column,
): Complex {
  const missing = conditions(particular).map((value, i) => minus(targets[i], value));
  const [ofHarmonic, ofViscous] = [harmonic, viscous].map(conditions);
  const remainder = (values: readonly Complex[]): Complex[] => {
    const amounts = amountsFor(ofHarmonic, values);
    return [2, 3].map((i) => minus(values[i], blend(ofHarmonic[i], amounts)));
  };
  const viscousAmounts = amountsFor(remainder(ofViscous), remainder(missing));
  const harmonicAmounts = amountsFor(
    ofHarmonic,
    [0, 1].map((i) => minus(missing[i], blend(ofViscous[i], viscousAmounts))),
  );
  const amounts = columns.perLane([...viscousAmounts, ...harmonicAmounts]);
  return plus(particular, blend(viscous, amounts), blend(harmonic, amounts.slice(2)));
}
