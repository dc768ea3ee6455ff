/** The basis down the columns, as far as transforms need it. */
import type { SparseMatrix } from '../kernels/linear';
import type { Pair, Pass } from '../kernels/pass';
import { copyLines, evenlySpaced, fourier, type Lines, mirrored } from '../kernels/transforms';
import type { Column, Columns } from './columns';
import { type Complex, plus, timesI } from './complex';
import type { FourierAxis } from './modeSpace';

/** `isOdd` matters between lids only, where such a field is a sine series and any other a cosine series. */
export interface ColumnTransform {
  /** Coefficients to values at ascending points, which may be more or fewer than the coefficients. */
  toGrid(pass: Pass, coefficients: Pair, values: Lines, isOdd?: boolean): void;
  /** The reverse, but for the factor `forwardScale`. Coefficients that so few points cannot give are not written. */
  fromGrid(pass: Pass, values: Lines, coefficients: Pair, isOdd?: boolean): void;
  forwardScale(points: number): number;
}

export interface ColumnBasis extends ColumnTransform {
  /** Makes an interpolant: given a column, it returns a function of the index of a position. */
  interpolator(
    positions: readonly number[],
  ): (columns: Columns, column: Column, isOdd?: boolean) => (index: number) => Complex;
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
  constructor(private readonly axis: FourierAxis) {}

  private transform(
    pass: Pass,
    direction: 'forward' | 'inverse',
    coefficients: Pair,
    values: Lines,
    isOdd = false,
  ): void {
    const offsets = this.axis.slotsOf(values.offsets.length).map((slot) => (slot < 0 ? -1 : slot * pass.lanes));
    const [source, target] =
      direction === 'forward' ? [values, { ...coefficients, offsets }] : [{ ...coefficients, offsets }, values];
    if (this.axis.isMirrored) mirrored(pass, direction, isOdd, source, target);
    else fourier(pass, direction, source, target);
  }

  toGrid(pass: Pass, coefficients: Pair, values: Lines, isOdd?: boolean): void {
    this.transform(pass, 'inverse', coefficients, values, isOdd);
  }

  fromGrid(pass: Pass, values: Lines, coefficients: Pair, isOdd?: boolean): void {
    this.transform(pass, 'forward', coefficients, values, isOdd);
  }

  forwardScale(points: number): number {
    return this.axis.isMirrored ? 1 : 1 / points;
  }

  interpolator(positions: readonly number[]): ReturnType<ColumnBasis['interpolator']> {
    const { axis } = this;
    const row = (wave: (phase: number) => number, at: number): SparseMatrix[number] =>
      Array.from({ length: axis.slots }, (_, slot) => [
        slot,
        axis.weightOf(slot) * wave(axis.phase(axis.modeIn(slot), at)),
      ]);
    const matrix = positions.flatMap((at) => [row(Math.cos, at), row(Math.sin, at)]);
    return (columns, column, isOdd) => {
      const sums = columns.product(matrix, column);
      return (index) => {
        const [even, odd] = [columns.row(sums, 2 * index), timesI(columns.row(sums, 2 * index + 1))];
        return axis.isMirrored ? (isOdd ? odd : even) : plus(even, odd);
      };
    };
  }
}
