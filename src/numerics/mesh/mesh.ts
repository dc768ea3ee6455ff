/**
 * Fields held on a tensor-product grid: x fastest, then y, then z, along which the ranks divide it into slabs.
 *
 * Boundary values are points of the mesh like any others. Halos hold only copies: from across a periodic end, and from
 * the neighbouring ranks. Beyond a bounded end a shifted read finds some finite number, to be given the weight 0.
 */
import { constant, type Expression } from '../../formula/expression';
import type { Kernels } from '../../kernels/kernels';
import { roundUp } from '../../kernels/pass';
import { InputError } from '../../schema/problem';
import type { Communicator, SpreadArray } from '../communicator';
import { relay, Share } from '../decomposition';
import type { Machine } from '../modeSpace';
import { MeshArray, type Triple } from './meshArray';

export interface MeshAxis {
  readonly size: number;
  readonly isPeriodic: boolean;
  /** The furthest that a stencil may reach. 0 for an axis that is left out. */
  readonly halo: number;
}

/** The two other axes, the faster first: a slice across an axis is laid out in that order. */
export const axesAcross = (axis: number): [number, number] => [axis === 0 ? 1 : 0, axis === 2 ? 1 : 2];

const modulo = (index: number, size: number): number => ((index % size) + size) % size;

export class Mesh {
  readonly kernels: Kernels;
  readonly world: Communicator;
  readonly size: Triple;
  /** This rank's share of z. */
  readonly planes: Share;
  /** A row is padded to whole pairs of vectors. Programs compute its padding too, and nothing depends on the result. */
  readonly rowLength: number;
  readonly planeLength: number;
  private readonly profiles = new Map<string, Expression>();
  private readonly workSpace: Float64Array[] = [];
  private packed?: Float64Array;

  /** Each rank must hold `leastPlanes`: as many as the widest boundary condition spans. */
  constructor(
    { kernels, communicator, pencils = 1 }: Machine,
    readonly axes: readonly MeshAxis[],
    leastPlanes = 1,
  ) {
    const [x, y, z] = axes;
    const mostRanks = Math.max(1, Math.floor(z.size / Math.max(leastPlanes, z.halo)));
    if (pencils > 1) throw new InputError('This solver divides its grid into slabs only. Leave out --pencils.');
    if (communicator.size > mostRanks)
      throw new InputError(`This grid has planes of z for at most ${mostRanks} ranks. Use fewer, with more threads.`);
    [this.kernels, this.world] = [kernels, communicator];
    this.size = [x.size, y.size, z.size];
    this.planes = new Share(z.size, communicator);
    this.rowLength = roundUp(x.size + (x.isPeriodic ? 2 : 1) * x.halo, 2 * kernels.lanes);
    this.planeLength = this.rowLength * (y.size + 2 * y.halo);
  }

  private shaped(strides: Triple, hasOwnHalos = false, isDeferred = false): MeshArray {
    const [x, y, z] = this.axes;
    const margin = strides[0] * roundUp(x.halo, 2 * this.kernels.lanes);
    const origin = margin + y.halo * strides[1] + z.halo * strides[2];
    const span = strides[2] ? (this.planes.count + 2 * z.halo) * strides[2] : this.planeLength;
    const values = isDeferred ? new Float64Array(0) : this.kernels.allocate(span + 2 * margin);
    return new MeshArray(values, origin, strides, hasOwnHalos);
  }

  /** Zeros at every point. */
  array(): MeshArray {
    return this.shaped([1, this.rowLength, this.planeLength]);
  }

  /** An array of x and z, the same at every y. A program that uses one goes row by row, which is slower. */
  section(): MeshArray {
    return this.shaped([1, 0, this.rowLength]);
  }

  /** Coefficients that vary with x and y only. Set them with `fill`. */
  sheet(): MeshArray {
    return this.shaped([1, this.rowLength, 0], true);
  }

  /** Coefficients that vary with z only. Set them with `fill`. */
  column(): MeshArray {
    return this.shaped([0, 0, 1], true);
  }

  /** For programs: an array that is given its memory later, from `workValues`. */
  deferred(): MeshArray {
    return this.shaped([1, this.rowLength, this.planeLength], false, true);
  }

  /** For programs, which all share this memory. */
  workValues(slot: number): Float64Array {
    return (this.workSpace[slot] ??= this.array().values);
  }

  /** Sets this rank's points, and the halos, from a function of the indices in the whole mesh. Past a bounded end it sets 0. */
  fill(array: MeshArray, valueAt: (i: number, j: number, k: number) => number): MeshArray {
    const [xs, ys, zs] = this.axes.map(({ size, isPeriodic, halo }, axis) => {
      const [first, count] = axis === 2 ? [this.planes.first, this.planes.count] : [0, size];
      if (!array.strides[axis]) return [{ local: 0, global: 0 }];
      return Array.from({ length: count + 2 * halo }, (_, n) => ({
        local: n - halo,
        global: isPeriodic ? modulo(first + n - halo, size) : first + n - halo,
      })).filter(({ global }) => global >= 0 && global < size);
    });
    for (const k of zs)
      for (const j of ys)
        for (const i of xs)
          array.values[array.index(i.local, j.local, k.local)] = valueAt(i.global, j.global, k.global);
    return array;
  }

  /** Fixed coefficients along one axis; missing ones are 0. Equal profiles are one expression, and so are read once. */
  profile(axis: number, values: ArrayLike<number>): Expression {
    const all = Array.from({ length: this.size[axis] }, (_, i) => values[i] ?? 0);
    if (all.every((value) => value === (this.axes[axis].isPeriodic ? all[0] : 0))) return constant(all[0]);
    const key = `${axis} ${all}`;
    if (!this.profiles.has(key))
      this.profiles.set(key, this.fill(axis === 2 ? this.column() : this.sheet(), (...at) => all[at[axis]]).value);
    return this.profiles.get(key) as Expression;
  }

  /** Collective. Brings the halos up to date; programs do this by themselves. */
  refresh(array: MeshArray): void {
    const { values, strides } = array;
    const [x, y, z] = this.axes;
    const { count } = this.planes;
    for (let plane = 0; plane < count; plane++) {
      for (let j = 0; x.isPeriodic && x.halo && j < (strides[1] ? y.size : 1); j++) {
        const row = array.index(0, j, plane);
        for (let n = 1; n <= x.halo; n++) {
          values[row - n] = values[row + x.size - n];
          values[row + x.size + n - 1] = values[row + n - 1];
        }
      }
      const [first, row] = [array.index(x.isPeriodic ? -x.halo : 0, 0, plane), strides[1]];
      for (let n = 1; y.isPeriodic && n <= y.halo; n++) {
        values.copyWithin(first - n * row, first + (y.size - n) * row, first + (y.size - n + 1) * row);
        values.copyWithin(first + (y.size + n - 1) * row, first + (n - 1) * row, first + n * row);
      }
    }
    if (!z.halo || (this.world.size === 1 && !z.isPeriodic)) return;
    const block = (plane: number): Float64Array => {
      const start = array.index(x.isPeriodic ? -x.halo : 0, -y.halo, plane);
      return values.subarray(start, start + z.halo * strides[2]);
    };
    this.handOn(block(count - z.halo), block(-z.halo), 1);
    this.handOn(block(0), block(count), -1);
  }

  /** Each rank sends to its neighbour on one side. Even ranks send first, because a send waits for its receiver. */
  private handOn(outgoing: Float64Array, incoming: Float64Array, direction: number): void {
    const { world } = this;
    if (world.size === 1) return incoming.set(outgoing);
    const exists = (rank: number): boolean => this.axes[2].isPeriodic || (rank >= 0 && rank < world.size);
    const [to, from] = [world.rank + direction, world.rank - direction];
    for (const isSending of world.rank % 2 ? [false, true] : [true, false]) {
      if (isSending && exists(to)) world.send(outgoing, modulo(to, world.size));
      if (!isSending && exists(from)) world.receive(incoming, modulo(from, world.size));
    }
  }

  /** Visits this rank's points of the slice at `index` across an axis, with their places in the array and in the slice. */
  forSlice(array: MeshArray, axis: number, index: number, visit: (at: number, inSlice: number) => void): void {
    const { first, count } = this.planes;
    if (axis === 2 && (index < first || index >= first + count)) return;
    const [fast, slow] = axesAcross(axis);
    const [columns, stride] = [this.size[fast], array.strides[fast]];
    const [firstRow, rows] = slow === 2 ? [first, count] : [0, this.size[slow]];
    const start = array.origin + (axis === 2 ? index - first : index) * array.strides[axis];
    for (let row = 0; row < rows; row++) {
      let at = start + row * array.strides[slow];
      for (let n = (firstRow + row) * columns, end = n + columns; n < end; n++, at += stride) visit(at, n);
    }
  }

  sliceLength(axis: number): number {
    return axesAcross(axis).reduce((length, other) => length * this.size[other], 1);
  }

  /** Collective. A whole slice, on every rank. That of a section across y is the section itself, by z and x. */
  readSlice(
    array: MeshArray,
    axis: number,
    index: number,
    slice: Float64Array = new Float64Array(this.sliceLength(axis)),
  ): Float64Array {
    const { values } = array;
    if (this.world.size > 1) slice.fill(0);
    this.forSlice(array, axis, index, (at, n) => (slice[n] = values[at]));
    this.world.reduce(slice, 'sum');
    return slice;
  }

  /** Sets this rank's part of a slice. */
  writeSlice(array: MeshArray, axis: number, index: number, slice: Float64Array): void {
    const { values } = array;
    this.forSlice(array, axis, index, (at, n) => (values[at] = slice[n]));
  }

  /** The first `counts` points along each axis, for files. A single process gives them in one piece. */
  spread(array: MeshArray, counts: readonly number[] = this.size): SpreadArray {
    const { world, planes } = this;
    const [columns, rows, total] = counts;
    const transfer = (toRoot: boolean, use: (piece: Float64Array) => void): void => {
      const batch = world.size === 1 ? total : 1;
      const length = batch * rows * columns;
      if (!this.packed || this.packed.length < length) this.packed = new Float64Array(length);
      const piece = this.packed.subarray(0, length);
      for (let first = 0; first < total; first += batch) {
        const owner = planes.owner(first);
        if (!toRoot && world.rank === 0) use(piece);
        if (!toRoot) relay(world, 0, owner, piece);
        for (let row = 0; world.rank === owner && row < batch * rows; row++) {
          const at = array.index(0, row % rows, first - planes.first + Math.floor(row / rows));
          if (toRoot) piece.set(array.values.subarray(at, at + columns), row * columns);
          else array.values.set(piece.subarray(row * columns, (row + 1) * columns), at);
        }
        if (toRoot) relay(world, owner, 0, piece);
        if (toRoot && world.rank === 0) use(piece);
      }
    };
    return {
      length: columns * rows * total,
      gather: (take) => transfer(true, take),
      scatter: (fill) => transfer(false, fill),
    };
  }
}
