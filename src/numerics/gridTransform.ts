/**
 * Between the modes and a grid of any size, without ever holding a whole field on that grid.
 *
 * A column pass transforms along the last axis into work arrays, which hold only the kept horizontal modes. Then each
 * plane goes through its inverse transforms, a pointwise program and its forward transforms while it is in the cache,
 * and ends in the same work arrays for a second column pass. Ranks transpose the work arrays in between.
 */
import { type AxisName, coordinates } from '../case/axes';
import type { Value } from '../formula/expression';
import { Pass, View } from '../kernels/pass';
import { type Assignment, pointwise, read } from '../kernels/pointwise';
import { copyRows, type RealAxis, type RowGroup, rowsToTile, tileToRows } from '../kernels/realRows';
import { fourier, interleaved, type Lines } from '../kernels/transforms';
import { type ColumnTransform, UNTRANSFORMED } from './columnBasis';
import type { Column, Columns } from './columns';
import { singleProcess } from './communicator';
import { type Complex, scaled } from './complex';
import { Share } from './decomposition';
import { GridTile } from './gridTile';
import { ArrayPool, type ModeSpace } from './modeSpace';

export interface GridSize {
  readonly fast: number;
  readonly middle: number;
  readonly column: number;
}

export interface GridProgram {
  /** Work arrays 0 .. inputs - 1 are brought to the grid. */
  readonly inputs?: number;
  /** This rank's share of a field on the grid, which is read as one more input. */
  readonly source?: Float64Array;
  /** Such a share, which receives the first result in place of a work array. */
  readonly target?: Float64Array;
  /** Adds instructions that read the inputs' tiles. The groups of rows move with `level`. */
  visit?(pass: Pass, level: number, tiles: readonly View[]): void;
  /** Result i goes to work array i. */
  compute(tile: GridTile): readonly Value[];
}

/** Where the rows of one field lie once the middle axis is on the grid. */
interface RowStore {
  readonly lines: (pass: Pass, level: number) => Lines;
  readonly group: (level: number) => RowGroup;
}

export class GridTransform {
  readonly planes: Share;
  /** Groups of rows within a plane. With no middle axis a plane is one row, and a group is several planes. */
  readonly groups: Share;
  readonly groupSize: number;
  private readonly planeStride: number;
  private readonly partLength: number;
  private readonly modes: number;
  private readonly pools: Pick<ModeSpace, 'workArrays' | 'pencilArrays'>;

  constructor(
    readonly space: ModeSpace,
    private readonly basis: ColumnTransform,
    readonly size: GridSize,
    arrays: 'shared arrays' | 'own arrays' = 'shared arrays',
  ) {
    const { ranks, blocks, middles, lanes } = space;
    this.pools =
      arrays === 'shared arrays'
        ? space
        : { workArrays: new ArrayPool(space.kernels), pencilArrays: new ArrayPool(space.kernels) };
    this.groupSize = 2 * lanes;
    this.planes = new Share(size.column, ranks.slabs);
    this.groups = new Share(Math.ceil(size.middle / this.groupSize), space.middle.name ? ranks.pencils : singleProcess);
    // An odd number of tiles keeps the points of a column in different cache sets.
    this.planeStride = ((blocks.most * middles.most) | 1) * 2 * lanes;
    this.partLength = this.planes.most * this.planeStride;
    this.modes = Math.min(space.fast.highest, Math.floor((size.fast - 1) / 2)) + 1;
  }

  /** The rows of each plane that a member of the pencil group holds. */
  rowsOf(member: number): { first: number; count: number } {
    const { first, count } = this.groups.of(member);
    const clamp = (group: number): number => Math.min(group * this.groupSize, this.size.middle);
    return { first: clamp(first), count: clamp(first + count) - clamp(first) };
  }

  get rows(): { first: number; count: number } {
    return this.rowsOf(this.space.ranks.pencils.rank);
  }

  /** The whole grid's coordinates along an axis. */
  coordinates(name: AxisName): Float64Array {
    const { space, size } = this;
    return coordinates(
      space.grid[name],
      name === space.columnName ? size.column : name === space.fast.name ? size.fast : size.middle,
    );
  }

  private work(index: number): Float64Array {
    return this.pools.workArrays.get(index, this.space.ranks.slabs.size * this.partLength);
  }

  /** A grid with too few points for the modes does not write them all, so its result must be cleared first. */
  clear(index: number): void {
    this.work(index).fill(0);
  }

  private columnLines(columns: Columns, index: number): Lines {
    const tile = columns.perTile(this.work(index), this.groupSize, this.space.middles.most);
    const offsets = Array.from({ length: this.size.column }, (_, plane) =>
      this.planes.offset(plane, this.planeStride, this.partLength),
    );
    return { ...interleaved(columns.pass, tile), offsets, ahead: this.groupSize };
  }

  /** Makes a column input `index` of the next grid program. */
  put(columns: Columns, index: number, column: Column, isOdd = false): void {
    this.basis.toGrid(columns.pass, column.at, this.columnLines(columns, index), isOdd);
  }

  /** The modes of result `index` of the last grid program. */
  take(columns: Columns, index: number, target = columns.temporary(), isOdd = false): Column {
    this.basis.fromGrid(columns.pass, this.columnLines(columns, index), target.at, isOdd);
    return target;
  }

  /** `put`, for a column that has its values on the planes already. */
  putPlanes(columns: Columns, index: number, values: Column): void {
    UNTRANSFORMED.toGrid(columns.pass, values.at, this.columnLines(columns, index));
  }

  /** `take`, short of the transform along the last axis. */
  takePlanes(columns: Columns, index: number): Complex {
    const values = columns.temporary(this.size.column);
    UNTRANSFORMED.fromGrid(columns.pass, this.columnLines(columns, index), values.at);
    return scaled(1 / this.basis.forwardScale(this.size.column), values);
  }

  /** Compiles a program. The function that it returns is collective, and takes the time for formulas. */
  compile(program: GridProgram): (time?: number) => void {
    const { ranks, middle } = this.space;
    const { inputs = 0, target } = program;
    const tile = new GridTile(this, inputs + (program.source ? 1 : 0));
    const results = program.compute(tile);
    const outputs = target ? 0 : results.length;
    const transposed = (count: number): (() => void)[] =>
      Array.from({ length: ranks.slabs.size > 1 ? count : 0 }, (_, i) =>
        ranks.slabs.transpose.bind(ranks.slabs, this.work(i)),
      );
    const rows = (pass: Pass, level: number, stores: readonly Pick<RowStore, 'group'>[], blocks: number[]): void =>
      this.emitRows(pass, level, program, tile, results, stores, { points: this.size.fast, modes: this.modes, blocks });
    const passes = middle.name
      ? this.planePasses(inputs, outputs, rows)
      : [this.rowPass(Math.max(inputs, outputs), rows)];
    const steps = [...transposed(inputs), ...passes, ...transposed(outputs)];
    return (time = 0) => {
      tile.begin(time);
      for (const step of steps) step();
    };
  }

  private blockOffsets(stride: number, partLength: number): number[] {
    return Array.from({ length: Math.ceil(this.modes / this.space.lanes) }, (_, block) =>
      this.space.blocks.offset(block, stride, partLength),
    );
  }

  /** With no middle axis, the work arrays hold rows already. */
  private rowPass(fields: number, emitRows: RowEmitter): () => void {
    const { groupSize, planeStride: stride, planes } = this;
    const pass = new Pass(this.space.kernels, Math.ceil(planes.count / groupSize));
    const stores = Array.from({ length: fields }, (_, i) => ({
      group: (level: number) => ({
        first: new View(this.work(i)).stepping(level, groupSize * stride),
        stride,
        level,
        total: planes.count,
      }),
    }));
    emitRows(pass, 0, stores, this.blockOffsets(groupSize, this.partLength));
    return pass.build();
  }

  /** Slabs take a plane through all three stages in one pass, by way of scratch space. Pencils transpose between them. */
  private planePasses(inputs: number, outputs: number, emitRows: RowEmitter): (() => void)[] {
    const { space, groupSize, groups, planes } = this;
    const { kernels, blocks, middles, ranks } = space;
    const isFused = ranks.pencils.size === 1;
    const blockLength = groupSize * groupSize;
    const groupStride = blocks.most * blockLength + groupSize;
    const planeLength = groups.most * groupStride;
    const partLength = planes.count * planeLength;
    const passes = [0, 1, 2].map(() => new Pass(kernels, planes.count));
    const [inverse, middle, forward] = isFused ? passes.fill(passes[0]) : passes;

    const fields = Math.max(inputs, outputs);
    const arrays = Array.from({ length: isFused ? 0 : fields }, (_, i) =>
      this.pools.pencilArrays.get(i, ranks.pencils.size * partLength),
    );
    const rowOffsets = Array.from(
      { length: this.size.middle },
      (_, row) => groups.offset(Math.floor(row / groupSize), groupStride, partLength) + (row % groupSize) * groupSize,
    );
    const stores = Array.from({ length: fields }, (_, i): RowStore => {
      const plane = isFused ? inverse.scratch(planeLength) : new View(arrays[i]).stepping(0, planeLength);
      return {
        lines: (pass, level) => ({ ...interleaved(pass, plane.stepping(level, blockLength)), offsets: rowOffsets }),
        group: (level) => ({
          first: plane.stepping(level, groupStride),
          stride: groupSize,
          level,
          total: this.rows.count,
        }),
      };
    });
    const modeOffsets = space.middle
      .slotsOf(this.size.middle)
      .map((slot) => (slot < 0 ? -1 : middles.offset(slot, groupSize, this.partLength)));
    const blockStride = middles.most * groupSize;
    const usedBlocks = Math.max(0, Math.min(blocks.count, Math.ceil(this.modes / space.lanes) - blocks.first));
    const emitMiddle = (pass: Pass, direction: 'inverse' | 'forward', count: number): void => {
      for (let i = 0; i < count; i++) {
        pass.loop(usedBlocks, (level) => {
          const block = new View(this.work(i)).stepping(0, this.planeStride).stepping(level, blockStride);
          const modes = { ...interleaved(pass, block), offsets: modeOffsets };
          if (direction === 'inverse')
            fourier(pass, direction, { ...modes, ahead: blockStride }, stores[i].lines(pass, level));
          else fourier(pass, direction, stores[i].lines(pass, level), modes);
        });
      }
    };
    emitMiddle(inverse, 'inverse', inputs);
    middle.loop(groups.count, (level) => emitRows(middle, level, stores, this.blockOffsets(blockLength, partLength)));
    emitMiddle(forward, 'forward', outputs);
    if (isFused) return [inverse.build()];
    const transposed = (count: number): (() => void)[] =>
      arrays.slice(0, count).map((array) => () => ranks.pencils.transpose(array));
    return [inverse.build(), ...transposed(inputs), middle.build(), ...transposed(outputs), forward.build()];
  }

  private emitRows(
    pass: Pass,
    level: number,
    { inputs = 0, source, target, visit }: GridProgram,
    tile: GridTile,
    results: readonly Value[],
    stores: readonly Pick<RowStore, 'group'>[],
    axis: RealAxis,
  ): void {
    const { size, groupSize } = this;
    const length = size.fast * groupSize;
    const buffers = Array.from({ length: tile.inputs.length + results.length }, () => pass.scratch(length));
    const outputs = buffers.slice(tile.inputs.length);
    const plainRows = (array: Float64Array): RowGroup => {
      const first = new View(array)
        .stepping(level, groupSize * size.fast)
        .stepping(0, level ? this.rows.count * size.fast : 0);
      return { first, stride: size.fast, level, total: level ? this.rows.count : this.planes.count };
    };
    for (let i = 0; i < inputs; i++) rowsToTile(pass, axis, stores[i].group(level), buffers[i]);
    if (source) copyRows(pass, 'into tile', plainRows(source), size.fast, buffers[inputs]);
    visit?.(pass, level, buffers.slice(0, inputs));
    const assignments: Assignment[] = [...tile.folds, ...results.map((value, i): Assignment => [outputs[i], value])];
    if (assignments.length === 0) return;
    pointwise(
      pass,
      length,
      tile.bind(
        assignments,
        buffers.map((buffer) => read(buffer)),
      ),
    );
    const scale = this.basis.forwardScale(size.column) / (size.fast * size.middle);
    if (target) copyRows(pass, 'out of tile', plainRows(target), size.fast, outputs[0]);
    else outputs.forEach((output, i) => tileToRows(pass, axis, output, stores[i].group(level), scale));
  }
}

type RowEmitter = (pass: Pass, level: number, stores: readonly Pick<RowStore, 'group'>[], blocks: number[]) => void;
