/** A pass over the tiles of a mode space, in which whole columns are the values. */
import { add, constant, type Expression, multiply, select, divide, square, type Value } from '../formula/expression';
import { applyMatrix, type SparseMatrix } from '../kernels/linear';
import { type Pair, Pass, View } from '../kernels/pass';
import { type Assignment, pointwise, read } from '../kernels/pointwise';
import { evenlySpaced } from '../kernels/transforms';
import type { ColumnTransform } from './columnBasis';
import type { Complex } from './complex';
import type { ModeSpace } from './modeSpace';

/** Complex columns in memory, which can also be used in expressions. */
export interface Column extends Complex {
  readonly at: Pair;
  readonly rows: number;
}

/** 1/value, and 0 where the value is 0. */
export const pseudoInverse = (value: Value): Expression => select(value, divide(1, value), 0);

export class Columns {
  readonly lanes: number;
  /** Along x, y and z; 0 along an axis that is missing or bounded. */
  readonly k: readonly Expression[];
  readonly kSquared: Expression;
  /** The weight of a mode in a mean over the periodic axes; 0 in unused lanes. */
  readonly weight: Expression;
  /** 1 in the column of the horizontal mean. */
  readonly isMean: Expression;

  private constructor(
    readonly space: ModeSpace,
    readonly pass: Pass,
    private readonly isByBlock: boolean,
  ) {
    const { lanes, fast, middle, down: axis } = space;
    this.lanes = lanes;
    const facts = [0, 1, 2, 3].map((i) => read(this.perTile(space.tileFacts, 4 * lanes).at(i * lanes), 'lanes'));
    const down = axis.name
      ? read(this.perRow(`k ${axis.unit} ${axis.highest}`, (slot) => axis.unit * axis.modeIn(slot)))
      : constant(0);
    this.k = space.alongAxes(
      multiply(Number(!!fast.name), facts[0]),
      multiply(Number(!!middle.name), facts[1]),
      down,
      constant(0),
    );
    this.kSquared = add(...this.k.map(square));
    [this.weight, this.isMean] = facts.slice(2);
  }

  /**
   * Compiles `body`, to be run on every tile. With `byBlock`, one task takes all the tiles of a block in turn, so that
   * they can add to one total in a fixed order.
   */
  static compile(space: ModeSpace, body: (columns: Columns) => void, byBlock = false): () => void {
    const { blocks, middles } = space;
    // A rank with fewer middle modes than the others has gaps between its blocks in the work arrays.
    const isByBlock = byBlock || middles.count < middles.most;
    const pass = new Pass(space.kernels, isByBlock ? blocks.count : space.tiles);
    if (isByBlock) pass.loop(middles.count, () => body(new Columns(space, pass, true)));
    else body(new Columns(space, pass, false));
    return pass.build();
  }

  /** The running tile's part of an array. */
  perTile(array: Float64Array, stride: number, tilesPerBlock = this.space.middles.count): View {
    const view = new View(array);
    return this.isByBlock ? view.stepping(0, stride * tilesPerBlock).stepping(1, stride) : view.stepping(0, stride);
  }

  /** A constant for each row, the same in every lane and tile. `key` must tell it from all others: a name, or an object that is kept. */
  perRow(key: string | object, value: (row: number) => number, rows = this.space.rows): View {
    return this.pass.constants(typeof key === 'string' ? `${rows} rows of ${key}` : key, () =>
      Array.from({ length: rows * this.lanes }, (_, i) => value(Math.floor(i / this.lanes))),
    );
  }

  /** The weight of each row in a mean along the last axis, if that has waves: 2 for a mode and its mirror image. */
  get rowWeight(): Value {
    const { down } = this.space;
    return down.isMirrored ? read(this.perRow('mirror weights', (slot) => down.weightOf(slot))) : 1;
  }

  column(at: Pair, rows: number): Column {
    return { at, rows, re: read(at.re), im: read(at.im) };
  }

  /** An array from `ModeSpace.allocate`. */
  of(array: Float64Array, rows = this.space.rows): Column {
    const re = this.perTile(array, 2 * rows * this.lanes);
    return this.column({ re, im: re.at(rows * this.lanes) }, rows);
  }

  temporary(rows = this.space.rows): Column {
    return this.column({ re: this.pass.scratch(rows * this.lanes), im: this.pass.scratch(rows * this.lanes) }, rows);
  }

  /** One row, for use with every row of other columns. */
  row({ at }: Column, row: number): Complex {
    return { re: read(at.re.at(row * this.lanes), 'lanes'), im: read(at.im.at(row * this.lanes), 'lanes') };
  }

  /** Stores all the values at once; and makes any other assignments over as many rows. */
  assign(
    stores: readonly (readonly [Column, Complex])[],
    others: readonly Assignment[] = [],
    rows = stores[0]?.[0].rows ?? this.space.rows,
  ): void {
    const parts = stores.flatMap(([{ at }, { re, im }]): Assignment[] => [
      [at.re, re],
      [at.im, im],
    ]);
    pointwise(this.pass, rows * this.lanes, [...parts, ...others]);
  }

  /** The values in memory. Those that are columns already are not copied. */
  evaluate(values: readonly Complex[], rows = this.space.rows): Column[] {
    const columns = values.map((value) => ('at' in value ? (value as Column) : this.temporary(rows)));
    const stores = columns
      .map((column, i) => [column, values[i]] as const)
      .filter(([column, value]) => column !== value);
    if (stores.length) this.assign(stores);
    return columns;
  }

  /** Values that do not vary down the column, computed once instead of in every row. */
  perLane(values: readonly Complex[]): Complex[] {
    return this.evaluate(values, 1).map((column) => this.row(column, 0));
  }

  /** A column's values at the points of the last axis. */
  valuesOf(basis: ColumnTransform, column: Column, points = this.space.columnAxis.points, isOdd = false): Column {
    const values = this.temporary(points);
    basis.toGrid(this.pass, column.at, { ...values.at, offsets: evenlySpaced(points, this.lanes) }, isOdd);
    return values;
  }

  product(matrix: SparseMatrix, source: Column): Column {
    const target = this.temporary(matrix.length);
    applyMatrix(this.pass, matrix, source.at, target.at);
    return target;
  }
}
