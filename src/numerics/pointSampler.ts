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

export class PointSampler {
  private readonly grid: GatherGrid;
  private readonly data: GatherData;
  private readonly length: number;
  /** By role: fast, middle and column. */
  private readonly stencils: Stencil[];
  private readonly components: number[];
  /** Each point's bin, and then its record. */
  private readonly places: Int32Array;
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
    this.places = new Int32Array(positions.length / 3).map((_, point) => point);
    this.data = {
      width,
      bins: space.kernels.allocate(binCount(width, this.grid)),
      records: space.kernels.allocate(this.places.length * this.length),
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
    this.countBins();
    this.fillBins(width);
  }

  private weighWhole(): void {
    const { positions, places, length, components, stencils } = this;
    const { records, bins } = this.data;
    records.fill(0);
    bins[0] = places.length;
    for (let point = 0; point < places.length; point++) {
      stencils[0].weigh(positions, 3 * point + components[0], records, point * length);
      stencils[1].weigh(positions, 3 * point + components[1], records, point * length + this.grid.points);
    }
  }

  private countBins(): void {
    const { positions, places, nextInBin } = this;
    const [[, middle, column], [, y, z], { rows }] = [this.stencils, this.components, this.grid];
    nextInBin.fill(0);
    for (let point = 0; point < places.length; point++) {
      const bin = column.origin(positions, 3 * point + z) * rows + middle.origin(positions, 3 * point + y);
      places[point] = bin;
      nextInBin[bin + 1]++;
    }
    for (let bin = 1; bin < nextInBin.length; bin++) nextInBin[bin] += nextInBin[bin - 1];
    this.data.bins.set(nextInBin);
  }

  private fillBins(width: number): void {
    const { positions, places, nextInBin, length } = this;
    const [[fast, middle], [x, y], { records }] = [this.stencils, this.components, this.data];
    records.fill(0);
    for (let point = 0; point < places.length; point++) {
      const at = length * (places[point] = nextInBin[places[point]]++);
      records[at] = fast.origin(positions, 3 * point + x);
      fast.weigh(positions, 3 * point + x, records, at + 1);
      middle.weigh(positions, 3 * point + y, records, at + 1 + width);
    }
  }

  /** Collective, once the program has run. `values` receives the three fields at each point in turn. */
  collect(values: Float64Array, areOdd: readonly boolean[]): void {
    const { positions, places, length, planeWeights, odd } = this;
    const [ofFirst, ofSecond, ofThird] = [0, 1, 2].map((i) => (odd && areOdd[i] ? odd.weights : planeWeights));
    const [column, z, { records }] = [this.stencils[2], this.components[2], this.data];
    const planes = planeWeights.length;
    for (let point = 0; point < places.length; point++) {
      column.weigh(positions, 3 * point + z, planeWeights, 0);
      odd?.stencil.weigh(positions, 3 * point + z, odd.weights, 0);
      let first = 0;
      let second = 0;
      let third = 0;
      for (let plane = 0, at = (places[point] + 1) * length - 3 * planes; plane < planes; plane++, at += 3) {
        first += ofFirst[plane] * records[at];
        second += ofSecond[plane] * records[at + 1];
        third += ofThird[plane] * records[at + 2];
      }
      values[3 * point] = first;
      values[3 * point + 1] = second;
      values[3 * point + 2] = third;
    }
    this.transform.space.world.reduce(values, 'sum');
  }
}
