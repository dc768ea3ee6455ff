/**
 * Finite differences between two walls, compact or of second order. A column holds the values at the points.
 *
 * The second-order scheme has a ghost point beyond each wall, so that its equations hold in the half cells at the
 * walls too and a condition on a slope is central. It then conserves the mean of a scalar exactly; and advection
 * conserves momentum, and the energy of the staggered field whose u and v are the differences of w.
 */
import { type Axis, coordinates, type DifferenceName, ghostPoints, meanWeights } from '../case/axes';
import { lagrangeWeights } from '../case/polynomials';
import { add, constant, multiply, subtract, type Value } from '../formula/expression';
import { applyMatrix, bandedFactor, bandedSolve, type SparseMatrix } from '../kernels/linear';
import type { Pair, Pass } from '../kernels/pass';
import { type Assignment, read } from '../kernels/pointwise';
import { copyLines, evenlySpaced, type Lines } from '../kernels/transforms';
import type { BoundedBasis, Helmholtz } from './boundedBasis';
import type { ColumnBasis } from './columnBasis';
import type { Column, Columns } from './columns';
import { centralOperator, compactOperator, type DifferenceOperator } from './compactSchemes';
import { interpolationMatrix, timesProfile } from './interpolation';
import { entryOf, Tridiagonal } from './tridiagonal';

const shifted = (matrix: SparseMatrix, by: number): SparseMatrix =>
  matrix.map((row) => row.map(([column, entry]) => [column + by, entry]));

export class DifferenceBasis implements BoundedBasis {
  readonly meanWeights: Float64Array;
  private readonly z: Float64Array;
  /** At each end: 0 or 1. */
  private readonly ghosts: number;
  private readonly rows: number;
  private readonly operators: (DifferenceOperator & { factors: Tridiagonal })[];
  /** A ghost's value from the parabola through the three points beside it: for each end, a matrix of one row. */
  private readonly extrapolations: SparseMatrix[];
  private readonly fluxDifference?: SparseMatrix;
  private readonly halfWidth: number;
  /** The diagonals of the second derivative's two sides, with rows that leave the first and last values free. */
  private readonly bands: Record<keyof DifferenceOperator, Float64Array>[];
  private readonly interiorLeft: SparseMatrix;

  constructor(private readonly axis: Axis & { basis: DifferenceName }) {
    const z = (this.z = coordinates(axis));
    const last = z.length - 1;
    this.ghosts = ghostPoints(axis);
    const nodes = this.ghosts ? Float64Array.of(2 * z[0] - z[1], ...z, 2 * z[last] - z[last - 1]) : z;
    const rows = (this.rows = nodes.length);
    this.meanWeights = new Float64Array(rows);
    this.meanWeights.set(meanWeights(axis), this.ghosts);
    this.extrapolations = (
      this.ghosts
        ? [
            [0, 1],
            [rows - 1, rows - 4],
          ]
        : []
    ).map(([ghost, first]) => [
      Array.from(
        lagrangeWeights(nodes.subarray(first, first + 3), nodes[ghost]),
        (weight, j) => [first + j, weight] as const,
      ),
    ]);
    this.operators = ([1, 2] as const).map((order) => {
      const operator =
        axis.basis === 'second-order'
          ? centralOperator(nodes, order)
          : compactOperator(axis.hyperviscous ? 'hyperviscous' : axis.basis, nodes, order);
      return { ...operator, factors: new Tridiagonal(operator.left) };
    });
    if (this.ghosts) {
      const halfCell = (low: number): SparseMatrix[number] =>
        [low, low + 1].map((j, i) => [j, (2 * i - 1) / (nodes[low + 1] - nodes[low])]);
      this.fluxDifference = this.operators[0].right.with(1, halfCell(1)).with(rows - 2, halfCell(rows - 3));
    }

    const [, second] = this.operators;
    const isEnd = (n: number): boolean => n === 0 || n === rows - 1;
    this.halfWidth = axis.hyperviscous ? 3 : axis.basis === 'compact6' ? 2 : 1;
    this.interiorLeft = second.left.map((row, n) => (isEnd(n) ? [] : row));
    this.bands = evenlySpaced(2 * this.halfWidth + 1, 1).map((band) => {
      const shift = band - this.halfWidth;
      return {
        left: nodes.map((_, n) => entryOf(this.interiorLeft, n, n + shift)),
        right: nodes.map((_, n) => (isEnd(n) ? Number(shift === 0) : entryOf(second.right, n, n + shift))),
      };
    });
  }

  private pointsOf(pass: Pass, column: Pair): Lines {
    return { ...column, offsets: Array.from(this.z, (_, j) => (j + this.ghosts) * pass.lanes) };
  }

  private extrapolate(pass: Pass, column: Pair, sides = [true, true]): void {
    this.extrapolations.forEach((matrix, side) => {
      const offset = side * (this.rows - 1) * pass.lanes;
      if (sides[side]) applyMatrix(pass, matrix, column, { re: column.re.at(offset), im: column.im.at(offset) });
    });
  }

  toGrid(pass: Pass, column: Pair, values: Lines): void {
    copyLines(pass, this.pointsOf(pass, column), values);
  }

  fromGrid(pass: Pass, values: Lines, column: Pair): void {
    copyLines(pass, values, this.pointsOf(pass, column));
    this.extrapolate(pass, column);
  }

  forwardScale(): number {
    return 1;
  }

  interpolator(positions: readonly number[]): ReturnType<ColumnBasis['interpolator']> {
    const matrix = shifted(interpolationMatrix(this.axis, positions), this.ghosts);
    return (columns, column) => {
      const values = columns.product(matrix, column);
      return (index) => columns.row(values, index);
    };
  }

  private differentiate(columns: Columns, column: Column, order: number): Column {
    const { right, factors } = this.operators[order - 1];
    return factors.solve(columns, columns.product(right, column));
  }

  derivative(columns: Columns, column: Column): Column {
    const slope = this.differentiate(columns, column, 1);
    this.extrapolate(columns.pass, slope.at);
    return slope;
  }

  secondDerivative(columns: Columns, column: Column): Column {
    return this.differentiate(columns, column, 2);
  }

  fluxDerivative(columns: Columns, flux: Column): Column {
    if (!this.fluxDifference) return this.derivative(columns, flux);
    const slope = columns.product(this.fluxDifference, flux);
    this.extrapolate(columns.pass, slope.at);
    return slope;
  }

  /** Under a given value, a solve leaves the ghost with whatever the half cell's equation needed, which is no slope. */
  settle(columns: Columns, column: Column, hasGivenValue: readonly boolean[]): void {
    this.extrapolate(columns.pass, column.at, [...hasGivenValue]);
  }

  /** (right - lambda left) f = left g, which is banded. */
  helmholtz(columns: Columns, lambda: Value): Helmholtz {
    const { pass, lanes } = columns;
    const { rows, halfWidth } = this;
    const [{ re: eigenvalue }] = columns.perLane([{ re: add(lambda), im: constant(0) }]);
    const table = (values: Float64Array): Value =>
      values.some(Boolean) ? read(columns.perRow(values, (n) => values[n])) : 0;
    const factors = pass.scratch(this.bands.length * rows * lanes);
    columns.assign(
      [],
      this.bands.map(({ left, right }, band): Assignment => [
        factors.at(band * rows * lanes),
        subtract(table(right), multiply(eigenvalue, table(left))),
      ]),
    );
    bandedFactor(pass, rows, halfWidth, factors);
    const homogeneous = columns.temporary();
    const [re, im] = [0, rows - 1].map((end) => columns.perRow(`unit ${end}`, (n) => Number(n === end)));
    bandedSolve(pass, rows, halfWidth, factors, { re, im }, homogeneous.at);
    return {
      homogeneous,
      particular: (right) => {
        const solution = columns.product(this.interiorLeft, columns.evaluate([right])[0]);
        bandedSolve(pass, rows, halfWidth, factors, solution.at, solution.at);
        return solution;
      },
    };
  }

  /** The rows at the walls are explicit. */
  wallWeights(side: number, order: number): Float64Array {
    const row = side ? this.rows - 1 - this.ghosts : this.ghosts;
    return this.meanWeights.map((_, n) =>
      order ? entryOf(this.operators[order - 1].right, row, n) : Number(n === row),
    );
  }

  unit(): Value {
    return 1;
  }

  /** The greatest modified wavenumber of the first derivative, over the spacing there. */
  wavenumberAt(height: number): number {
    const { z } = this;
    const j = Math.max(
      1,
      z.findIndex((node) => node >= height),
    );
    const spacing = Math.min(z[j] - z[j - 1], (z[j + 1] ?? Infinity) - z[j]);
    return { 'second-order': 1, compact4: Math.sqrt(3), compact6: 1.98945 }[this.axis.basis] / spacing;
  }

  fromProfile(values: ArrayLike<number>): Float64Array {
    const column = new Float64Array(this.rows);
    column.set(values, this.ghosts);
    this.extrapolations.forEach((matrix, side) => ([column[side * (this.rows - 1)]] = timesProfile(matrix, column)));
    return column;
  }

  differentiateProfile(values: Float64Array): Float64Array {
    const [{ right, factors }] = this.operators;
    return factors
      .solveProfile(timesProfile(right, this.fromProfile(values)))
      .subarray(this.ghosts, this.rows - this.ghosts);
  }
}
