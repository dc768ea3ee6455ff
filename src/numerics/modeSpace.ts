/**
 * The modes that a grid keeps, and this rank's share of them.
 *
 * The axes take three roles. Along the `fast` one fields are real, so only modes from 0 up are kept; the `middle`
 * one exists in 3-D only; the last axis, periodic or bounded, runs down the columns. A tile is `lanes` neighbouring
 * fast modes at one middle mode: a column of vectors for the real parts, and then one for the imaginary parts.
 */
import {
  type Axis,
  type AxisName,
  coefficientCount,
  type Grid,
  hasWalls,
  highestMode,
  lowestWavenumber,
  presentAxes,
} from '../case/axes';
import type { Kernels } from '../kernels/kernels';
import { type Communicator, singleProcess, type SpreadArray } from './communicator';
import { pencilCount, type ProcessGrid, processGrid, relay, Share } from './decomposition';

export interface Machine {
  readonly kernels: Kernels;
  readonly communicator: Communicator;
  /** Overrides the number of ranks in a pencil group; it must divide the number of ranks. */
  readonly pencils?: number;
}

/**
 * A periodic axis; or a missing one, which has the single mode 0; or a sine-cosine one, which is half of a period in
 * which every field is even or odd, so that its negative modes need not be stored.
 */
export class FourierAxis {
  readonly highest: number;
  /** The wavenumber of mode 1. */
  readonly unit: number;
  readonly isMirrored: boolean;

  constructor(
    readonly name: AxisName | undefined,
    grid: Grid,
    readonly axis: Axis | undefined = name && grid[name],
  ) {
    this.highest = axis ? highestMode(axis, grid) : 0;
    this.unit = axis ? lowestWavenumber(axis) : 0;
    this.isMirrored = axis?.basis === 'sine-cosine';
  }

  /** Along the middle axis and down a column, modes are stored as 0 .. K, -K .. -1. */
  get slots(): number {
    return (this.isMirrored ? 1 : 2) * this.highest + 1;
  }

  /** 2 for a slot that stands for its mirror image too. */
  weightOf(slot: number): number {
    return this.isMirrored && slot > 0 ? 2 : 1;
  }

  modeIn(slot: number): number {
    return slot <= this.highest ? slot : slot - this.slots;
  }

  /** Phases are counted from the first point of the axis. */
  phase(mode: number, position: number): number {
    return mode * this.unit * (position - (this.axis?.range[0] ?? 0));
  }

  /** The slot of each element of a transform of this length, or -1 for one that is not kept. */
  slotsOf(points: number): number[] {
    if (this.isMirrored)
      return Array.from({ length: points }, (_, j) => (j <= this.highest && j < points - 1 ? j : -1));
    const highest = Math.min(this.highest, Math.floor((points - 1) / 2));
    return Array.from({ length: points }, (_, j) =>
      j <= highest ? j : points - j <= highest ? this.slots - (points - j) : -1,
    );
  }
}

/** Numbered arrays, made on demand. The user that needs the longest must come first. */
export class ArrayPool {
  private readonly arrays: Float64Array[] = [];

  constructor(private readonly kernels: Kernels) {}

  get(index: number, length: number): Float64Array {
    while (this.arrays.length <= index) this.arrays.push(this.kernels.allocate(this.arrays[0]?.length ?? length));
    const array = this.arrays[index];
    if (array.length < length) throw new RangeError(`A work array of ${array.length} cannot hold ${length}`);
    return array.length === length ? array : array.subarray(0, length);
  }
}

/** One column of modes. In an array with r rows, its row n is at `indexOf(column, r) + n lanes`. */
export interface ModeColumn {
  readonly tile: number;
  readonly lane: number;
  readonly fast: number;
  readonly middle: number;
  /** 2 if the column stands for its conjugate too, else 1. */
  readonly weight: number;
}

export class ModeSpace {
  readonly kernels: Kernels;
  readonly lanes: number;
  readonly ranks: ProcessGrid;
  readonly fast: FourierAxis;
  readonly middle: FourierAxis;
  /** The waves along the last axis: none between walls. */
  readonly down: FourierAxis;
  readonly columnName: AxisName;
  readonly columnAxis: Axis;
  readonly rows: number;
  readonly blocks: Share;
  readonly middles: Share;
  readonly tiles: number;
  /** For each tile, a vector each of: fast wavenumber, middle wavenumber, weight, and 1 in the lane of the mean. */
  readonly tileFacts: Float64Array;
  /** Arrays that transforms use between their passes, and so share. */
  readonly workArrays: ArrayPool;
  readonly pencilArrays: ArrayPool;

  constructor(
    readonly grid: Grid,
    { kernels, communicator, pencils }: Machine,
  ) {
    const axes = presentAxes(grid);
    ({ name: this.columnName, axis: this.columnAxis } = axes[axes.length - 1]);
    [this.fast, this.middle] = [0, 1].map((i) => new FourierAxis(i < axes.length - 1 ? axes[i].name : undefined, grid));
    this.down = new FourierAxis(hasWalls(this.columnAxis) ? undefined : this.columnName, grid);
    this.rows = coefficientCount(this.columnAxis, grid);
    this.kernels = kernels;
    [this.workArrays, this.pencilArrays] = [new ArrayPool(kernels), new ArrayPool(kernels)];
    this.lanes = kernels.lanes;

    const planes = Math.min(this.columnAxis.points, this.middle.slots);
    this.ranks = processGrid(communicator, this.middle.name ? (pencils ?? pencilCount(communicator.size, planes)) : 1);
    const blocks = Math.ceil((this.fast.highest + 1) / this.lanes);
    this.blocks = new Share(blocks, this.middle.name ? this.ranks.pencils : this.ranks.slabs);
    this.middles = new Share(this.middle.slots, this.middle.name ? this.ranks.slabs : singleProcess);
    this.tiles = this.blocks.count * this.middles.count;

    this.tileFacts = kernels.allocate(4 * this.tiles * this.lanes);
    this.forEachColumn(({ tile, lane, fast, middle, weight }) => {
      const facts = [fast * this.fast.unit, middle * this.middle.unit, weight, Number(fast === 0 && middle === 0)];
      facts.forEach((fact, i) => (this.tileFacts[(4 * tile + i) * this.lanes + lane] = fact));
    });
  }

  get world(): Communicator {
    return this.ranks.world;
  }

  /** Rank 0 holds the horizontal mean, in the first lane of its first tile. */
  get holdsMean(): boolean {
    return this.world.rank === 0;
  }

  allocate(rows = this.rows): Float64Array {
    return this.kernels.allocate(2 * rows * this.tiles * this.lanes);
  }

  /** The imaginary part follows `rows lanes` later. */
  indexOf({ tile, lane }: Pick<ModeColumn, 'tile' | 'lane'>, rows = this.rows): number {
    return 2 * tile * rows * this.lanes + lane;
  }

  forEachColumn(visit: (column: ModeColumn) => void): void {
    const { blocks, middles, lanes } = this;
    for (let tile = 0; tile < this.tiles; tile++) {
      const middle = this.middle.modeIn(middles.first + (tile % middles.count));
      const first = (blocks.first + Math.floor(tile / middles.count)) * lanes;
      for (let lane = 0; lane < lanes && first + lane <= this.fast.highest; lane++) {
        visit({ tile, lane, fast: first + lane, middle, weight: first + lane ? 2 : 1 });
      }
    }
  }

  /** Mode numbers by role as a vector of x, y and z. */
  alongAxes<T>(fast: T, middle: T, column: T, missing: T): T[] {
    const roles = new Map([
      [this.fast.name, fast],
      [this.middle.name, middle],
      [this.columnName, column],
    ]);
    return (['x', 'y', 'z'] as const).map((name) => roles.get(name) ?? missing);
  }

  /** The real and the imaginary parts of the column of the horizontal mean, on every rank. */
  meanColumn(array: Float64Array): [Float64Array, Float64Array] {
    const both = Float64Array.from({ length: 2 * this.rows }, (_, n) => (this.holdsMean ? array[n * this.lanes] : 0));
    this.world.broadcast(both);
    return [both.subarray(0, this.rows), both.subarray(this.rows)];
  }

  /** The array in the order of checkpoints: by middle slot, then fast mode, then real and imaginary column. */
  spread(array: Float64Array): SpreadArray {
    const { blocks, middles, lanes, world, ranks } = this;
    const [modes, columnLength] = [this.fast.highest + 1, 2 * this.rows];
    const blockGroup = this.middle.name ? ranks.pencils : ranks.slabs;
    const transfer = (toRoot: boolean, use: (piece: Float64Array) => void): void => {
      const buffer = new Float64Array(blocks.most * lanes * columnLength);
      for (let slot = 0; slot < middles.total; slot++) {
        for (let member = 0; member < blockGroup.size; member++) {
          const holder = this.middle.name ? ranks.rankAt(middles.owner(slot), member) : member;
          const { first, count } = blocks.of(member);
          const columns = Math.max(0, Math.min(count * lanes, modes - first * lanes));
          const piece = buffer.subarray(0, columns * columnLength);
          if (!toRoot && world.rank === 0 && columns) use(piece);
          if (!toRoot) relay(world, 0, holder, piece);
          for (let column = 0; column < columns && holder === world.rank; column++) {
            const tile = Math.floor(column / lanes) * middles.count + slot - middles.first;
            for (
              let n = column * columnLength, at = this.indexOf({ tile, lane: column % lanes });
              n < (column + 1) * columnLength;
              n++, at += lanes
            ) {
              if (toRoot) piece[n] = array[at];
              else array[at] = piece[n];
            }
          }
          if (toRoot) relay(world, holder, 0, piece);
          if (toRoot && world.rank === 0 && columns) use(piece);
        }
      }
    };
    return {
      length: middles.total * modes * columnLength,
      gather: (take) => transfer(true, take),
      scatter: (fill) => transfer(false, fill),
    };
  }
}
