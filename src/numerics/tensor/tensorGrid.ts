/**
 * Arrays on a tensor-product grid, x fastest, and programs of matrix products along an axis and pointwise formulas.
 * Lines are padded to whole vectors, and a field may have fewer points than the grid. What lies beyond a field's own
 * points is arbitrary: no product reads it, and a total must select it away.
 */
import type { Matrix } from 'ml-matrix';
import { type Expression, fold, apply, lift, type Value, variable } from '../../formula/expression';
import { denseProduct } from '../../kernels/dense';
import type { Kernels } from '../../kernels/kernels';
import { Pass, roundUp, View } from '../../kernels/pass';
import { type Assignment, pointwise, read } from '../../kernels/pointwise';

/** Doubles in a pointwise task. It does not depend on the threads, so neither do sums. */
const TASK_LENGTH = 4096;
/** The rows of the kernel's tile, and its vectors. */
const TILE = { rows: 8, vectors: 3 };
/** A task along x takes this many lines at most, which then stay in the cache. */
const MOST_LINES = 264;

const arrays = new WeakMap<Expression, Float64Array>();

/** An array of the grid, as a variable of an expression. */
export function held(array: Float64Array): Expression {
  const leaf = variable('array');
  arrays.set(leaf, array);
  return leaf;
}

/** Consecutive rows of a matrix, with the columns beyond which they hold only zeros. */
interface Band {
  readonly row: number;
  readonly rows: number;
  readonly from: number;
  readonly inner: number;
}

function bandsOf(matrix: Matrix, height: number): Band[] {
  const bands: Band[] = [];
  for (let row = 0; row < matrix.rows; row += height) {
    const rows = Math.min(height, matrix.rows - row);
    const used = [...Array(matrix.columns).keys()].filter((j) => {
      for (let i = row; i < row + rows; i++) if (matrix.get(i, j)) return true;
      return false;
    });
    bands.push({ row, rows, from: used[0] ?? 0, inner: (used.at(-1) ?? 0) - (used[0] ?? 0) + 1 });
  }
  const work = bands.reduce((sum, { rows, inner }) => sum + rows * inner, 0);
  return work < 0.7 * matrix.size ? bands : [{ row: 0, rows: matrix.rows, from: 0, inner: matrix.columns }];
}

export class TensorGrid {
  /** The distance between neighbours along x, y and z. */
  readonly strides: readonly number[];
  readonly length: number;
  readonly tasks: number;
  private readonly spare: Float64Array[] = [];
  private readonly stored = [new Map<Matrix, View>(), new Map<Matrix, View>()];

  constructor(
    readonly kernels: Kernels,
    readonly extents: readonly number[],
  ) {
    const pitch = roundUp(extents[0], kernels.lanes);
    this.strides = [1, pitch, pitch * extents[1]];
    const used = this.strides[2] * extents[2];
    this.tasks = Math.ceil(used / TASK_LENGTH);
    this.length = this.tasks * roundUp(used / this.tasks, 2 * kernels.lanes);
  }

  allocate(): Float64Array {
    return this.kernels.allocate(this.length);
  }

  /** All programs share these, so what one leaves there lasts only until the next runs. */
  workArray(index: number): Float64Array {
    return (this.spare[index] ??= this.allocate());
  }

  /** By rows; or transposed, with lines padded to whole vectors. */
  entriesOf(matrix: Matrix, isTransposed: boolean): View {
    const known = this.stored[Number(isTransposed)];
    if (!known.has(matrix)) {
      const laid = isTransposed ? matrix.transpose() : matrix;
      const pitch = isTransposed ? roundUp(laid.columns, this.kernels.lanes) : laid.columns;
      const entries = this.kernels.allocate(laid.rows * pitch);
      for (let i = 0; i < laid.rows; i++) entries.set(laid.getRow(i), i * pitch);
      known.set(matrix, new View(entries));
    }
    return known.get(matrix) as View;
  }

  /** Visits each line along x of a field with these numbers of points: in the array, and in a copy with no padding. */
  forEachLine(counts: readonly number[], visit: (inArray: number, inCopy: number) => void): void {
    for (let k = 0; k < counts[2]; k++)
      for (let j = 0; j < counts[1]; j++)
        visit(k * this.strides[2] + j * this.strides[1], (k * counts[1] + j) * counts[0]);
  }

  pack(
    array: Float64Array,
    counts: readonly number[],
    copy: Float64Array = new Float64Array(counts[0] * counts[1] * counts[2]),
  ): Float64Array {
    this.forEachLine(counts, (from, to) => copy.set(array.subarray(from, from + counts[0]), to));
    return copy;
  }

  unpack(copy: Float64Array, counts: readonly number[], array: Float64Array): void {
    this.forEachLine(counts, (to, from) => array.set(copy.subarray(from, from + counts[0]), to));
  }
}

export class Program {
  /** The matrix products alone, for the benchmark. */
  readonly products: (() => void)[] = [];
  private readonly steps: (() => void)[] = [];
  private workArrays = 0;

  constructor(readonly grid: TensorGrid) {}

  run(): void {
    for (const step of this.steps) step();
  }

  call(step: () => void): void {
    this.steps.push(step);
  }

  /** An array with unknown content, until the enclosing `scope` ends. */
  scratch(): Float64Array {
    return this.grid.workArray(this.workArrays++);
  }

  scope(body: () => void): void {
    const top = this.workArrays;
    body();
    this.workArrays = top;
  }

  /** An array that holds the value: its own, if it is one. */
  store(value: Value): Float64Array {
    let array = arrays.get(lift(value));
    if (!array) this.assign([[(array = this.scratch()), value]]);
    return array;
  }

  /** Every value is that before any store. Returns functions that give the totals, after a run. */
  assign(
    stores: readonly (readonly [Float64Array, Value])[],
    totals: readonly (readonly ['sum' | 'maximum', Value])[] = [],
  ): (() => number)[] {
    const { kernels, tasks, length } = this.grid;
    const pass = new Pass(kernels, tasks);
    const viewOf = (array: Float64Array): View => new View(array).stepping(0, array.length / tasks);
    const bind = fold<Expression>(
      (leaf) => (arrays.has(leaf) ? read(viewOf(arrays.get(leaf) as Float64Array)) : leaf),
      (node, operands) => apply(node.kind, ...operands),
    );
    const parts = totals.map(() => kernels.allocate(2 * kernels.lanes * tasks));
    pointwise(pass, length / tasks, [
      ...stores.map(([array, value]): Assignment => [viewOf(array), bind(lift(value))]),
      ...totals.map(([kind, value], i): Assignment => [viewOf(parts[i]), bind(lift(value)), kind]),
    ]);
    if (totals.length) this.call(() => totals.forEach(([kind], i) => parts[i].fill(kind === 'sum' ? 0 : -Infinity)));
    this.call(pass.build());
    return totals.map(([kind], i) => () => {
      let total = parts[i][0];
      for (let n = 1; n < parts[i].length; n++)
        total = kind === 'sum' ? total + parts[i][n] : Math.max(total, parts[i][n]);
      return total;
    });
  }

  /** Tasks of `size` items, and one more pass for the rest. `at` moves a view to the task's first item. */
  private inTasks(
    total: number,
    size: number,
    emit: (pass: Pass, count: number, at: (view: View, stride: number) => View) => void,
  ): void {
    const whole = Math.floor(total / size);
    for (const [tasks, count, first] of [
      [whole, size, 0],
      [1, total % size, whole * size],
    ]) {
      if (!tasks || !count) continue;
      const pass = new Pass(this.grid.kernels, tasks);
      emit(pass, count, (view, stride) => view.at(first * stride).stepping(0, count * stride));
      const run = pass.build();
      this.products.push(run);
      this.call(run);
    }
  }

  /** Applies a matrix along an axis, skipping the zeros of a banded one. The target must be another array. */
  along(axis: number, matrix: Matrix, value: Value, target = this.scratch(), adds = false): Expression {
    const { grid } = this;
    const { lanes, threads } = grid.kernels;
    const [source, result, entries] = [
      new View(this.store(value)),
      new View(target),
      grid.entriesOf(matrix, axis === 0),
    ];
    const [, pitch, plane] = grid.strides;
    if (axis === 0) {
      const [lines, width] = [grid.extents[1] * grid.extents[2], roundUp(matrix.rows, lanes)];
      const bands = bandsOf(matrix, TILE.vectors * lanes);
      const shared = TILE.rows * Math.ceil(lines / (8 * threads * TILE.rows));
      this.inTasks(lines, Math.min(MOST_LINES, threads > 1 ? shared : lines), (pass, rows, at) => {
        for (const { row, rows: count, from, inner } of bands)
          denseProduct(pass, {
            ...{ rows, inner, adds, columns: roundUp(count, lanes) },
            left: { view: at(source, pitch).at(from), rowStride: pitch },
            right: { view: entries.at(from * width + row), rowStride: width },
            target: { view: at(result, pitch).at(row), rowStride: pitch },
          });
      });
      return held(target);
    }
    const [bands, stride] = [bandsOf(matrix, TILE.rows), grid.strides[axis]];
    const across = (
      pass: Pass,
      { row, rows, from, inner }: Band,
      columns: number,
      left: View,
      right: View,
      to: View,
    ): void =>
      denseProduct(pass, {
        ...{ rows, inner, adds, columns },
        left: { view: left.at(row * matrix.columns + from), rowStride: matrix.columns },
        right: { view: right.at(from * stride), rowStride: stride },
        target: { view: to.at(row * stride), rowStride: stride },
      });
    // Tasks take planes along y; along z, lines of x; and in a single plane, rows of the matrix.
    if (axis === 1 || grid.extents[1] > 1) {
      const step = axis === 1 ? plane : pitch;
      const size = axis === 2 && pitch < 2 * TILE.vectors * lanes ? Math.min(TILE.vectors, grid.extents[1]) : 1;
      this.inTasks(grid.extents[3 - axis], size, (pass, count, at) =>
        bands.forEach((band) => across(pass, band, count * pitch, entries, at(source, step), at(result, step))),
      );
    } else if (threads > 1 && bands.length === 1) {
      this.inTasks(matrix.rows, TILE.rows, (pass, rows, at) =>
        across(pass, { ...bands[0], rows }, pitch, at(entries, matrix.columns), source, at(result, plane)),
      );
    } else this.inTasks(1, 1, (pass) => bands.forEach((band) => across(pass, band, pitch, entries, source, result)));
    return held(target);
  }
}
