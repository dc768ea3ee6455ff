/**
 * Chebyshev polynomials between two walls: f = sum a_n T_n(s), n = 0 .. N, where s runs from -1 at the bottom to 1
 * at the top. Equations are solved by the tau method, in O(N) operations.
 */
import { type Axis, lengthOf } from '../case/axes';
import {
  add,
  divide,
  type Expression,
  multiply,
  negate,
  select,
  square,
  subtract,
  type Value,
} from '../formula/expression';
import { continuedFraction, recurrence, type SparseMatrix, sparseRow } from '../kernels/linear';
import type { Pair, Pass } from '../kernels/pass';
import { read } from '../kernels/pointwise';
import { cosine, type Lines } from '../kernels/transforms';
import type { BoundedBasis, Helmholtz } from './boundedBasis';
import type { ColumnBasis } from './columnBasis';
import type { Column, Columns } from './columns';
import { ZERO } from './complex';

export class ChebyshevBasis implements BoundedBasis {
  readonly meanWeights: Float64Array;
  private readonly degree: number;
  /** Half the distance between the walls: dz/ds. */
  private readonly half: number;
  /** Integrates twice: row n of (D^2 - lambda) f = g becomes a_n - lambda (J a)_n = (J g)_n for n >= 2. Rows 0 and 1 pass g on. */
  private readonly integral: SparseMatrix;

  constructor(private readonly axis: Axis) {
    this.degree = axis.points - 1;
    this.half = lengthOf(axis) / 2;
    this.meanWeights = this.byDegree((n) => (n % 2 ? 0 : 1 / (1 - n * n)));
    this.integral = Array.from({ length: axis.points }, (_, n) =>
      n < 2
        ? [[n, 1]]
        : [-2, 0, 2]
            .map((shift) => [n + shift, this.integralEntry(n, shift)] as const)
            .filter(([, entry]) => entry !== 0),
    );
  }

  private byDegree(value: (n: number) => number): Float64Array {
    return Float64Array.from({ length: this.degree + 1 }, (_, n) => value(n));
  }

  /** J at row n and column n + shift. The tau method drops the last two coefficients of what is integrated. */
  private integralEntry(n: number, shift: number): number {
    if (n < 2 || n > this.degree || n + shift > this.degree - 2) return 0;
    const entry = shift === 0 ? -1 / (2 * (n * n - 1)) : (n + shift === 0 ? 2 : 1) / (4 * n * (n + shift / 2));
    return entry * this.half ** 2;
  }

  /** The cosine transform has its first point at the top, where s = cos 0. */
  private sides(pass: Pass, coefficients: Pair, values: Lines): [Lines, Lines] {
    const offsets = values.offsets.map((_, n) => (n <= this.degree ? n * pass.lanes : -1));
    return [
      { ...coefficients, offsets },
      { ...values, offsets: values.offsets.toReversed() },
    ];
  }

  toGrid(pass: Pass, coefficients: Pair, values: Lines): void {
    cosine(pass, 'inverse', ...this.sides(pass, coefficients, values));
  }

  fromGrid(pass: Pass, values: Lines, coefficients: Pair): void {
    const [modes, points] = this.sides(pass, coefficients, values);
    cosine(pass, 'forward', points, modes);
  }

  forwardScale(): number {
    return 1;
  }

  interpolator(positions: readonly number[]): ReturnType<ColumnBasis['interpolator']> {
    const matrix = positions.map((z) => {
      const angle = Math.acos(Math.max(-1, Math.min(1, (z - this.axis.range[0]) / this.half - 1)));
      return sparseRow(this.byDegree((n) => Math.cos(n * angle)));
    });
    return (columns, column) => {
      const values = columns.product(matrix, column);
      return (index) => columns.row(values, index);
    };
  }

  /** c_n d_n = d_(n+2) + 2 (n + 1) a_(n+1), with c_0 = 2 and otherwise c_n = 1. */
  derivative(columns: Columns, { at }: Column): Column {
    const { degree, half } = this;
    const shifted = ({ re, im }: Pair, rows: number): Pair => ({
      re: re.at(rows * columns.lanes),
      im: im.at(rows * columns.lanes),
    });
    const scale = columns.perRow(`Chebyshev derivative ${half}`, (n) => (n ? 2 * (n + 1) : 1) / half);
    const carry = columns.perRow('Chebyshev carry', (n) => (n ? 1 : 0.5));
    const result = columns.temporary();
    recurrence(columns.pass, degree, -2, { scale, carry }, shifted(at, 1), result.at);
    columns.assign([[columns.column(shifted(result.at, degree), 1), ZERO]]);
    return result;
  }

  secondDerivative(columns: Columns, column: Column): Column {
    return this.derivative(columns, this.derivative(columns, column));
  }

  fluxDerivative(columns: Columns, flux: Column): Column {
    return this.derivative(columns, flux);
  }

  /**
   * Even and odd rows are two tridiagonal systems, which are eliminated from the last row up to
   * a_n = forward_n a_(n-2) + q_n. That leaves a_0 and a_1 free: they are the two homogeneous solutions.
   * For a large lambda those have huge last coefficients, and much of them would cancel digits; so the particular
   * solution starts from a_n = -g_n/lambda, which is then nearly right, and from 0 for a small lambda.
   */
  helmholtz(columns: Columns, lambda: Value): Helmholtz {
    const { pass, space } = columns;
    const large = (this.degree / this.half) ** 2;
    const [{ re: eigenvalue, im: firstDiagonal }] = columns.perLane([
      { re: add(lambda), im: negate(add(lambda, divide(large ** 2, add(lambda, Number.EPSILON * large)))) },
    ]);
    const table = (name: string, value: (n: number) => number): Expression =>
      read(columns.perRow(`Chebyshev ${name} ${this.half}`, value));
    const [below, middle, above] = [-2, 0, 2].map((shift) =>
      table(`integral ${shift}`, (n) => this.integralEntry(n, shift)),
    );
    const coupling = table('coupling', (n) => this.integralEntry(n, 2) * this.integralEntry(n + 2, -2));

    const [pivots] = columns.evaluate([
      {
        re: select(
          table('first rows', (n) => Number(n < 2)),
          firstDiagonal,
          subtract(1, multiply(eigenvalue, middle)),
        ),
        im: multiply(square(eigenvalue), coupling),
      },
    ]);
    continuedFraction(pass, space.rows, -2, pivots.at.re, pivots.at.im, pivots.at.re);
    const scaledPivot = multiply(eigenvalue, pivots.re);
    const [carries] = columns.evaluate([{ re: multiply(scaledPivot, above), im: multiply(scaledPivot, below) }]);
    const forward = { scale: columns.perRow('ones', () => 1), carry: carries.at.im };

    const homogeneous = columns.temporary();
    const [re, im] = [0, 1].map((start) => columns.perRow(`unit ${start}`, (n) => Number(n === start)));
    recurrence(pass, space.rows, 2, forward, { re, im }, homogeneous.at);
    return {
      homogeneous,
      particular: (right) => {
        const solution = columns.temporary();
        pass.scope(() => {
          const integrated = columns.product(this.integral, columns.evaluate([right])[0]);
          recurrence(pass, space.rows, -2, { scale: pivots.at.re, carry: carries.at.re }, integrated.at, solution.at);
        });
        recurrence(pass, space.rows, 2, forward, solution.at, solution.at);
        return solution;
      },
    };
  }

  unit(columns: Columns): Value {
    return read(columns.perRow('unit 0', (n) => Number(n === 0)));
  }

  /** T_n = 1, T_n' = n^2 and T_n'' = n^2 (n^2 - 1)/3 at s = 1; at s = -1, times (-1)^(n + order). */
  wallWeights(side: number, order: number): Float64Array {
    return this.byDegree(
      (n) =>
        ([1, n * n, (n * n * (n * n - 1)) / 3][order] * (side || (n + order) % 2 === 0 ? 1 : -1)) / this.half ** order,
    );
  }

  /** pi over the spacing of the points there. */
  wavenumberAt(z: number): number {
    const s = (z - this.axis.range[0]) / this.half - 1;
    const angle = Math.PI / this.degree;
    return Math.PI / (this.half * angle * Math.max(Math.sqrt(Math.max(0, 1 - s * s)), angle / 2));
  }

  /** T_n at the point j, counted from the bottom. */
  private polynomial(n: number, j: number): number {
    return Math.cos((Math.PI * ((n * (this.degree - j)) % (2 * this.degree))) / this.degree);
  }

  fromProfile(values: ArrayLike<number>): Float64Array {
    const end = (n: number): number => (n === 0 || n === this.degree ? 0.5 : 1);
    const halved = this.byDegree((j) => end(j) * values[j]);
    return this.byDegree(
      (n) => ((2 * end(n)) / this.degree) * halved.reduce((sum, value, j) => sum + value * this.polynomial(n, j), 0),
    );
  }

  differentiateProfile(values: Float64Array): Float64Array {
    const coefficients = this.fromProfile(values);
    const slopes = new Float64Array(this.degree + 2);
    for (let n = this.degree - 1; n >= 0; n--)
      slopes[n] = (slopes[n + 2] + (2 * (n + 1) * coefficients[n + 1]) / this.half) / (n ? 1 : 2);
    return this.byDegree((j) => slopes.reduce((sum, slope, n) => sum + slope * this.polynomial(n, j), 0));
  }
}
