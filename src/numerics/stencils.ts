/** Weights that interpolate along one axis of a grid. Positions are read from an array, which spares boxing them. */
import { type Axis, coordinates, lengthOf } from '../case/axes';
import { interpolationMatrix } from './interpolation';

export interface Stencil {
  /** The first point of the stencil around `positions[at]`. On a periodic axis the rest may wrap round. */
  origin(positions: Float64Array, at: number): number;
  /** Writes the weights of its points from `weights[to]` on. */
  weigh(positions: Float64Array, at: number, weights: Float64Array, to: number): void;
}

/** Lagrange's polynomial through 2 or 4 even points. A missing axis has one point, which takes all the weight. */
class PeriodicStencil implements Stencil {
  private readonly low: number;
  private readonly density: number;

  constructor(
    axis: Axis | undefined,
    private readonly points: number,
    private readonly width: number,
  ) {
    this.low = axis?.range[0] ?? 0;
    this.density = axis ? points / lengthOf(axis) : 0;
  }

  origin(positions: Float64Array, at: number): number {
    const first = (Math.floor((positions[at] - this.low) * this.density) + 1 - (this.width >> 1)) | 0;
    return first >= 0 && first < this.points ? first : ((first % this.points) + this.points) % this.points;
  }

  weigh(positions: Float64Array, at: number, weights: Float64Array, to: number): void {
    const place = (positions[at] - this.low) * this.density;
    const s = place - Math.floor(place);
    if (this.width === 2) {
      weights[to] = 1 - s;
      weights[to + 1] = s;
      return;
    }
    const inner = (s * (s - 1)) / 6;
    const outer = ((s + 1) * (s - 2)) / 2;
    weights[to] = inner * (2 - s);
    weights[to + 1] = outer * (s - 1);
    weights[to + 2] = -outer * s;
    weights[to + 3] = inner * (s + 1);
  }
}

/** Lagrange's polynomial through points at any spacing, one-sided near a wall. Beyond a wall it gives the wall's value. */
class BoundedStencil implements Stencil {
  private readonly nodes: Float64Array;
  private readonly low: number;
  private readonly high: number;
  /** The cell in which each of many even parts of the axis begins: a search from there is short. */
  private readonly cells: Int32Array;
  private readonly density: number;
  /** For each origin, 1 over the product of the distances from each point to the others. */
  private readonly scales: Float64Array;

  constructor(
    axis: Axis,
    points: number,
    private readonly width: number,
  ) {
    const nodes = (this.nodes = coordinates(axis, points));
    [this.low, this.high] = axis.range;
    this.density = (8 * points) / lengthOf(axis);
    let cell = 0;
    this.cells = Int32Array.from({ length: 8 * points + 1 }, (_, part) => {
      while (cell < points - 2 && nodes[cell + 1] <= this.low + part / this.density) cell++;
      return cell;
    });
    this.scales = Float64Array.from({ length: (points - width + 1) * width }, (_, n) => {
      const [near, own] = [nodes.subarray(Math.floor(n / width)).subarray(0, width), n % width];
      return near.reduce((scale, node, j) => (j === own ? scale : scale / (near[own] - node)), 1);
    });
  }

  origin(positions: Float64Array, at: number): number {
    const { nodes, width } = this;
    const z = Math.min(Math.max(positions[at], this.low), this.high);
    let cell = this.cells[((z - this.low) * this.density) | 0];
    while (cell < nodes.length - 2 && nodes[cell + 1] <= z) cell++;
    return Math.min(Math.max(cell + 1 - (width >> 1), 0), nodes.length - width);
  }

  weigh(positions: Float64Array, at: number, weights: Float64Array, to: number): void {
    const { nodes, width } = this;
    const z = Math.min(Math.max(positions[at], this.low), this.high);
    const origin = this.origin(positions, at);
    for (let i = 0; i < width; i++) {
      let weight = this.scales[origin * width + i];
      for (let j = 0; j < width; j++) if (j !== i) weight *= z - nodes[origin + j];
      weights[to + i] = weight;
    }
  }
}

export const localStencil = (axis: Axis | undefined, points: number, width: number): Stencil =>
  !axis || axis.basis === 'fourier'
    ? new PeriodicStencil(axis, points, width)
    : new BoundedStencil(axis, points, width);

/**
 * Writes the weights of the trigonometric interpolant through even points, at a fraction of the period. The barycentric
 * form (Berrut and Trefethen 2004) loses nothing near a point; it only divides by zero on one.
 */
function weighWaves(fraction: number, weights: Float64Array): void {
  const { length } = weights;
  const wave = length % 2 ? Math.sin : Math.tan;
  let sum = 0;
  for (let j = 0; j < length; j++) sum += weights[j] = (j % 2 ? -1 : 1) / wave(Math.PI * (fraction - j / length));
  for (let j = 0; j < length; j++)
    weights[j] = Number.isFinite(sum) ? weights[j] / sum : Number(Math.abs(weights[j]) === Infinity);
}

/**
 * The weights of all the points of an axis, with which their values sum to that of the field's own series, or on an
 * axis of differences to its interpolant. `isOdd` chooses the sine series between lids.
 */
export function seriesStencil(axis: Axis | undefined, points: number, isOdd = false): Stencil {
  const period = new Float64Array(axis?.basis === 'sine-cosine' ? 2 * (points - 1) : points);
  function weighAt(position: number, weights: Float64Array): void {
    if (!axis) return void weights.fill(1);
    const [low, high] = axis.range;
    if (axis.basis === 'fourier') return weighWaves((position - low) / (high - low), weights);
    if (axis.basis === 'sine-cosine') {
      // Each point between the lids stands for its mirror image too.
      weighWaves((position - low) / (high - low) / 2, period);
      weights.set(period.subarray(0, points));
      for (let j = 1; j < points - 1; j++) weights[j] += (isOdd ? -1 : 1) * period[period.length - j];
      return;
    }
    const [row] = interpolationMatrix({ ...axis, points }, [Math.min(Math.max(position, low), high)]);
    weights.fill(0);
    for (const [j, weight] of row) weights[j] = weight;
  }
  return {
    origin: () => 0,
    weigh: (positions, at, weights, to) => weighAt(positions[at], weights.subarray(to, to + points)),
  };
}
