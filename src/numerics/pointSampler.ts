/**
 * Three fields at scattered points, sampled while a grid program has their tiles in the cache. Every rank knows every
 * point, and adds the part of each stencil that lies in its own planes and rows.
 */
import { AXES, type AxisName } from '../case/axes';
import type { Interpolation } from '../case/particleKeys';
import { binCount, gather, type GatherData, type GatherGrid, recordLength } from '../kernels/gather';
import type { Pass, View } from '../kernels/pass';
import type { GridTransform } from './gridTransform';
import { localStencil, seriesStencil, type Stencil } from './stencils';

const WIDTHS = { linear: 2, cubic: 4, spectral: 'whole' } as const;
const BLOCK = 128;

export class PointSampler {
  private readonly grid: GatherGrid;
  private readonly data: GatherData;
  private readonly length: number;
  /** By role: fast, middle and column. */
  private readonly stencils: Stencil[];
  private readonly components: number[];
  /** The point of each record. */
  private readonly order: Int32Array;
  private readonly binOf: Int32Array;
  private readonly block = new Float64Array(3 * BLOCK);
  private readonly nextInBin: Int32Array;
  private readonly planeWeights: Float64Array;
  /** Only between lids do the sums of an odd field need weights of their own. */
  private readonly odd?: { stencil: Stencil; weights: Float64Array };

  /** `positions` holds x, y and z of each point in turn. */
  constructor(
    private readonly transform: GridTransform,
    private readonly positions: Float64Array,
    interpolation: Interpolation,
  ) {
    const { space, size } = transform;
    const width = WIDTHS[interpolation];
    this.grid = { points: size.fast, rows: size.middle, planes: size.column };
    this.length = recordLength(width, this.grid);
    this.binOf = new Int32Array(positions.length / 3);
    this.order = new Int32Array(this.binOf).map((_, point) => point);
    this.data = {
      width,
      bins: space.kernels.allocate(binCount(width, this.grid)),
      records: space.kernels.allocate(this.order.length * this.length),
    };
    this.nextInBin = new Int32Array(this.data.bins.length);
    this.planeWeights = new Float64Array(width === 'whole' ? size.column : width);
    const roles: [AxisName | undefined, number][] = [
      [space.fast.name, size.fast],
      [space.middle.name, size.middle],
      [space.columnName, size.column],
    ];
    this.components = roles.map(([name]) => AXES.indexOf(name ?? 'x'));
    this.stencils = roles.map(([name, points]) =>
      width === 'whole'
        ? seriesStencil(name && space.grid[name], points)
        : localStencil(name && space.grid[name], points, width),
    );
    if (width === 'whole' && space.columnAxis.basis === 'sine-cosine')
      this.odd = { stencil: seriesStencil(space.columnAxis, size.column, true), weights: this.planeWeights.slice() };
  }

  /** For the `visit` of a grid program. */
  emit(pass: Pass, level: number, tiles: readonly View[]): void {
    const { rows, planes } = this.transform;
    const lines = { level, firstRow: rows.first, firstPlane: planes.first, count: level ? rows.count : planes.count };
    gather(pass, this.grid, lines, tiles, this.data);
  }

  /** The next program samples nothing. */
  rest(): void {
    this.data.bins.fill(0);
  }

  /** The next program samples at the present positions, which must then stay as they are until `collect`. */
  locate(): void {
    const { width } = this.data;
    if (width === 'whole') return this.weighWhole();
    this.sort();
    this.weighNear(width);
  }

  private weighWhole(): void {
    const { positions, order, length, components, stencils } = this;
    const { records, bins } = this.data;
    records.fill(0);
    bins[0] = order.length;
    for (let point = 0; point < order.length; point++) {
      stencils[0].weigh(positions, 3 * point + components[0], records, point * length);
      stencils[1].weigh(positions, 3 * point + components[1], records, point * length + this.grid.points);
    }
  }

  /** A counting sort. */
  private sort(): void {
    const { positions, binOf, order, nextInBin } = this;
    const [[, middle, column], [, y, z], { rows }] = [this.stencils, this.components, this.grid];
    nextInBin.fill(0);
    for (let point = 0; point < order.length; point++) {
      const bin = column.origin(positions, 3 * point + z) * rows + middle.origin(positions, 3 * point + y);
      binOf[point] = bin;
      nextInBin[bin + 1]++;
    }
    for (let bin = 1; bin < nextInBin.length; bin++) nextInBin[bin] += nextInBin[bin - 1];
    this.data.bins.set(nextInBin);
    for (let point = 0; point < order.length; point++) order[nextInBin[binOf[point]]++] = point;
  }

  /**
   * The records are too many for the cache, so they are written and read in order. Each keeps its point's height, and
   * the positions are fetched a block at a time, in a loop short enough for the fetches to overlap.
   */
  private weighNear(width: number): void {
    const { positions, order, length, block } = this;
    const [[fast, middle], [x, y, z], { records }] = [this.stencils, this.components, this.data];
    for (let first = 0; first < order.length; first += BLOCK) {
      const count = Math.min(BLOCK, order.length - first);
      for (let n = 0; n < count; n++) {
        const from = 3 * order[first + n];
        block[3 * n] = positions[from + x];
        block[3 * n + 1] = positions[from + y];
        block[3 * n + 2] = positions[from + z];
      }
      records.fill(0, first * length, (first + count) * length);
      for (let n = 0, at = first * length; n < count; n++, at += length) {
        records[at] = fast.origin(block, 3 * n);
        records[at + 1] = block[3 * n + 2];
        fast.weigh(block, 3 * n, records, at + 2);
        middle.weigh(block, 3 * n + 1, records, at + 2 + width);
      }
    }
  }

  /** Collective, once the program has run. `values` receives the three fields at each point in turn. */
  collect(values: Float64Array, areOdd: readonly boolean[]): void {
    const { positions, order, length, planeWeights, odd, block } = this;
    const [ofFirst, ofSecond, ofThird] = [0, 1, 2].map((i) => (odd && areOdd[i] ? odd.weights : planeWeights));
    const [column, planes, { records, width }] = [this.stencils[2], planeWeights.length, this.data];
    const [heights, stride, offset] = width === 'whole' ? [positions, 3, this.components[2]] : [records, length, 1];
    for (let start = 0; start < order.length; start += BLOCK) {
      const count = Math.min(BLOCK, order.length - start);
      for (let n = 0, record = start; n < count; n++, record++) {
        column.weigh(heights, record * stride + offset, planeWeights, 0);
        odd?.stencil.weigh(heights, record * stride + offset, odd.weights, 0);
        let first = 0;
        let second = 0;
        let third = 0;
        for (let plane = 0, at = (record + 1) * length - 3 * planes; plane < planes; plane++, at += 3) {
          first += ofFirst[plane] * records[at];
          second += ofSecond[plane] * records[at + 1];
          third += ofThird[plane] * records[at + 2];
        }
        block[3 * n] = first;
        block[3 * n + 1] = second;
        block[3 * n + 2] = third;
      }
      for (let n = 0; n < count; n++) {
        const to = 3 * order[start + n];
        values[to] = block[3 * n];
        values[to + 1] = block[3 * n + 1];
        values[to + 2] = block[3 * n + 2];
      }
    }
    this.transform.space.world.reduce(values, 'sum');
  }
}
