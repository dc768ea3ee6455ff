/** The basis down the columns, as far as transforms need it. */
import type { SparseMatrix } from '../kernels/linear';
import type { Pair, Pass } from '../kernels/pass';
import { pointwise, read } from '../kernels/pointwise';
import { evenlySpaced, fourier, type Lines } from '../kernels/transforms';
import type { Column, Columns } from './columns';
import { type Complex, plus, timesI } from './complex';
import { FourierAxis, type ModeSpace } from './modeSpace';

export interface ColumnTransform {
  /** Coefficients to values at ascending points, which may be more or fewer than the coefficients. */
  toGrid(pass: Pass, coefficients: Pair, values: Lines): void;
  /** The reverse, but for the factor `forwardScale`. Coefficients that so few points cannot give are not written. */
  fromGrid(pass: Pass, values: Lines, coefficients: Pair): void;
  forwardScale(points: number): number;
}

export interface ColumnBasis extends ColumnTransform {
  /** Makes an interpolant: given a column, it returns a function of the index of a position. */
  interpolator(positions: readonly number[]): (columns: Columns, column: Column) => (index: number) => Complex;
}

function copyLines(pass: Pass, source: Lines, target: Lines): void {
  source.offsets.forEach((offset, j) =>
    pointwise(
      pass,
      pass.lanes,
      (['re', 'im'] as const).map((part) => [target[part].at(target.offsets[j]), read(source[part].at(offset))]),
    ),
  );
}
const asLines = (pass: Pass, column: Pair, like: Lines): Lines => ({
  ...column,
  offsets: evenlySpaced(like.offsets.length, pass.lanes),
});

/** For a few planes that are kept as they are. */
export const UNTRANSFORMED: ColumnTransform = {
  toGrid: (pass, column, values) => copyLines(pass, asLines(pass, column, values), values),
  fromGrid: (pass, values, column) => copyLines(pass, values, asLines(pass, column, values)),
  forwardScale: () => 1,
};

export class FourierBasis implements ColumnBasis {
  readonly axis: FourierAxis;

  constructor({ columnName, grid }: ModeSpace) {
    this.axis = new FourierAxis(columnName, grid);
  }

  private lines(pass: Pass, coefficients: Pair, points: number): Lines {
    return { ...coefficients, offsets: this.axis.slotsOf(points).map((slot) => (slot < 0 ? -1 : slot * pass.lanes)) };
  }

  toGrid(pass: Pass, coefficients: Pair, values: Lines): void {
    fourier(pass, 'inverse', this.lines(pass, coefficients, values.offsets.length), values);
  }

  fromGrid(pass: Pass, values: Lines, coefficients: Pair): void {
    fourier(pass, 'forward', values, this.lines(pass, coefficients, values.offsets.length));
  }

  forwardScale(points: number): number {
    return 1 / points;
  }

  interpolator(positions: readonly number[]): ReturnType<ColumnBasis['interpolator']> {
    const { axis } = this;
    const row = (wave: (phase: number) => number, at: number): SparseMatrix[number] =>
      Array.from({ length: axis.slots }, (_, slot) => [slot, wave(axis.phase(axis.modeIn(slot), at))]);
    const matrix = positions.flatMap((at) => [row(Math.cos, at), row(Math.sin, at)]);
    return (columns, column) => {
      const sums = columns.product(matrix, column);
      return (index) => plus(columns.row(sums, 2 * index), timesI(columns.row(sums, 2 * index + 1)));
    };
  }
}
