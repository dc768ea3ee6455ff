/** The sum of Gaussian particles on a lattice: the field that is saved, and the amounts of a remeshing. */
import { max } from 'd3-array';
import type { Line } from '../../../case/gaussians/layout';
import { type Cloud, DIAGONAL, invert } from './cloud';

/** A Gaussian is followed down to exp(-TAIL) of its peak. */
const TAIL = 18;
/** A lattice aliases 7e-7 of a Gaussian whose core is this many spacings. */
const SAMPLED_CORE = 1.2;
const POINT: Line = { first: 0, spacing: 1, count: 1 };

const wrapped = (i: number, count: number): number => ((i % count) + count) % count;

/** Convolves a periodic field, first axis fastest, with the Gaussian of this squared core. It must be resolved. */
export function smooth(values: Float64Array, lines: readonly Line[], width: number): void {
  const source = new Float64Array(values.length);
  let stride = 1;
  for (const { spacing, count } of lines) {
    // From the transfer function, so that a core below the spacing is right too.
    const kernel = new Float64Array(count).map((_, shift) => {
      let sum = 0;
      for (let mode = 0; mode < count; mode++) {
        const k = (2 * Math.PI * Math.min(mode, count - mode)) / (count * spacing);
        if (k * k * width < 160) sum += Math.exp((-k * k * width) / 4) * Math.cos((2 * Math.PI * mode * shift) / count);
      }
      return sum / count;
    });
    source.set(values);
    values.fill(0);
    const length = stride * count;
    kernel.forEach((weight, shift) => {
      if (Math.abs(weight) < 1e-12) return;
      const by = shift * stride;
      for (let start = 0; start < values.length; start += length) {
        for (let n = start; n < start + by; n++) values[n] += weight * source[n + length - by];
        for (let n = start + by; n < start + length; n++) values[n] += weight * source[n - by];
      }
    });
    stride = length;
  }
}

export class Spreader {
  private readonly lines: readonly Line[];
  private readonly centre = new Float64Array(3);
  /** Along each axis: a round particle's factors, and the wrapped indices of any particle's points. */
  private readonly factors: number[][] = [[], [], []];
  private readonly indices: number[][] = [[], [], []];
  private readonly starts = new Float64Array(3);

  constructor(
    private readonly cloud: Cloud,
    lines: readonly Line[],
    private readonly isPeriodic: boolean,
  ) {
    this.lines = [0, 1, 2].map((i) => lines[i] ?? POINT);
  }

  /** Lists the points that a particle reaches along each axis. */
  private reach(n: number, width: Float64Array): void {
    const { cloud, lines, centre, isPeriodic } = this;
    for (let axis = 0; axis < 3; axis++) {
      const { first, spacing, count } = lines[axis];
      centre[axis] = axis < cloud.dimensions ? cloud.centres[axis][n] - first : 0;
      const radius = axis < cloud.dimensions ? Math.sqrt(TAIL * width[DIAGONAL[axis]]) : 0;
      const from = Math.max(Math.ceil((centre[axis] - radius) / spacing), isPeriodic ? -Infinity : 0);
      const to = Math.min(Math.floor((centre[axis] + radius) / spacing), isPeriodic ? Infinity : count - 1);
      const indices = this.indices[axis];
      indices.length = Math.max(0, to - from + 1);
      for (let i = 0, at = wrapped(from, count); i < indices.length; i++, at = at + 1 < count ? at + 1 : 0)
        indices[i] = at;
      this.starts[axis] = from * spacing - centre[axis];
    }
  }

  private addRound(values: Float64Array, peak: number, inverse: number): void {
    const { lines, factors, indices, starts } = this;
    for (let axis = 0; axis < 3; axis++)
      for (let i = 0; i < indices[axis].length; i++)
        factors[axis][i] = Math.exp(-inverse * (starts[axis] + i * lines[axis].spacing) ** 2);
    const [across, along] = [indices[0], factors[0]];
    const faint = Math.exp(-TAIL);
    for (let k = 0; k < indices[2].length; k++)
      for (let j = 0; j < indices[1].length; j++) {
        const factor = factors[2][k] * factors[1][j];
        if (factor < faint) continue;
        const row = (indices[2][k] * lines[1].count + indices[1][j]) * lines[0].count;
        const scale = peak * factor;
        for (let i = 0; i < across.length; i++) values[row + across[i]] += scale * along[i];
      }
  }

  /** Along a row the exponent is a parabola, so each value follows from the last by two products. */
  private addAnisotropic(values: Float64Array, peak: number, m: Float64Array): void {
    const { lines, indices, starts } = this;
    const [across, h] = [indices[0], lines[0].spacing];
    const decay = Math.exp(-2 * m[0] * h * h);
    for (let k = 0; k < indices[2].length; k++)
      for (let j = 0; j < indices[1].length; j++) {
        const y = starts[1] + j * lines[1].spacing;
        const z = starts[2] + k * lines[2].spacing;
        const middle = -(m[1] * y + m[3] * z) / m[0];
        const lowest = m[2] * y * y + 2 * m[4] * y * z + m[5] * z * z - m[0] * middle * middle;
        if (lowest > TAIL) continue;
        const radius = Math.sqrt((TAIL - lowest) / m[0]);
        const from = Math.max(0, Math.ceil((middle - radius - starts[0]) / h));
        const to = Math.min(across.length - 1, Math.floor((middle + radius - starts[0]) / h));
        const x = starts[0] + from * h - middle;
        const row = (indices[2][k] * lines[1].count + indices[1][j]) * lines[0].count;
        let value = peak * Math.exp(-lowest - m[0] * x * x);
        let ratio = Math.exp(-m[0] * h * (2 * x + h));
        for (let i = from; i <= to; i++, value *= ratio, ratio *= decay) values[row + across[i]] += value;
      }
  }

  /**
   * Sets `values` to the sum of the particles with `narrowing` taken from each squared width, though to no less than
   * `floor`. Returns how many particles that limit held.
   */
  spread(values: Float64Array, narrowing = 0, floor = 0): number {
    const { cloud } = this;
    const lines = this.lines.slice(0, cloud.dimensions);
    // The width that all particles share is put back by one convolution, which is far cheaper than carrying it.
    const sampled = (SAMPLED_CORE * (max(lines, ({ spacing }) => spacing) ?? 0)) ** 2;
    const shared = this.isPeriodic && cloud.count ? Math.max(0, cloud.narrowest() - narrowing - 2 * sampled) : 0;
    const deferred = shared && shared + sampled;
    let held = 0;
    values.fill(0);
    for (let n = 0; n < cloud.count; n++) {
      if (floor) cloud.measureWidths(n);
      const lack = floor ? Math.max(0, floor + narrowing - cloud.least) : 0;
      if (lack) held++;
      const width = cloud.widthOf(n, lack - narrowing - deferred);
      this.reach(n, width);
      const peak = cloud.amounts[n] / Math.sqrt(Math.PI ** cloud.dimensions * invert(width));
      if (cloud.isRound) this.addRound(values, peak, width[0]);
      else this.addAnisotropic(values, peak, width);
    }
    if (deferred) smooth(values, lines, deferred);
    return held;
  }
}
