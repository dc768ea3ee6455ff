/**
 * Inlet fluctuations with a given spectrum and given Reynolds stresses (Ferrante and Elghobashi 2004, after Le and
 * Moin). Three independent random fields are scaled at each height, and two of them are turned into u and w. The planes
 * are a function of the time and the seed alone.
 */
import { type Axis, lengthOf } from '../../case/axes';
import type { InflowSettings } from '../../case/inflowKeys';
import type { Case } from '../../case/schema';
import { evaluate } from '../../formula/expression';
import { uniformStream } from '../../numerics/random';
import type { Stresses, TurbulentLayer } from '../../physics/lawOfTheWall';
import type { PlanePoints } from './inflow';
import { type ModeLine, principalStresses, syntheticModes } from './syntheticModes';

type Keys = NonNullable<InflowSettings['synthetic']>;

/** The paper's period, 96 steps of 0.15, in units of nu/u_tau^2. */
const PERIOD = 14.4;

/** Cosines and sines, interleaved, of each mode from -reach to reach, for one angle after another. */
function waves(angles: Float64Array, reach: number): Float64Array {
  const width = 2 * (2 * reach + 1);
  return Float64Array.from({ length: angles.length * width }, (_, n) => {
    const phase = angles[Math.floor(n / width)] * (((n % width) >> 1) - reach);
    return n % 2 ? Math.sin(phase) : Math.cos(phase);
  });
}

/** Writes to `sum` the sum of `count` products of interleaved complex numbers. */
function complexDot(
  a: Float64Array,
  from: number,
  b: Float64Array,
  at: number,
  count: number,
  sum: Float64Array,
): void {
  let [re, im] = [0, 0];
  for (let n = 0; n < 2 * count; n += 2) {
    re += a[from + n] * b[at + n] - a[from + n + 1] * b[at + n + 1];
    im += a[from + n] * b[at + n + 1] + a[from + n + 1] * b[at + n];
  }
  sum[0] = re;
  sum[1] = im;
}

/** One random field. Within an interval, each wave has one phase before its moment and another after it. */
class RandomWaves {
  /** The sum over the frequencies, by spanwise and then wall-normal mode. */
  readonly modes: Float64Array;
  private interval = -1;
  private readonly phases: Float64Array;
  private readonly moments: Float64Array;
  private readonly before: Float64Array;
  readonly after: Float64Array;

  constructor(
    private readonly lines: readonly ModeLine[],
    private readonly reach: number,
    private readonly name: readonly number[],
    private readonly largestShift: number,
  ) {
    const count = lines.reduce((sum, { amplitudes }) => sum + amplitudes.length, 0);
    [this.phases, this.moments, this.before, this.after] = [1, 1, 2, 2].map((parts) => new Float64Array(parts * count));
    this.modes = new Float64Array(((lines.at(-1)?.spanwise ?? 0) + 1) * 2 * (2 * reach + 1));
  }

  private writeWaves(target: Float64Array): void {
    let n = 0;
    for (const { amplitudes } of this.lines) {
      for (const amplitude of amplitudes) {
        target[2 * n] = amplitude * Math.cos(this.phases[n]);
        target[2 * n + 1] = amplitude * Math.sin(this.phases[n++]);
      }
    }
  }

  /** Goes to an interval. The phases walk, so a resume replays those before it. Interval 0 ends at t = 0. */
  enter(interval: number): void {
    const { phases, moments } = this;
    if (interval < this.interval) this.interval = -1;
    while (this.interval < interval) {
      const random = uniformStream(...this.name, ++this.interval);
      if (this.interval === interval) this.writeWaves(this.before);
      for (let n = 0; n < phases.length; n++) {
        phases[n] = this.interval ? phases[n] + this.largestShift * (2 * random() - 1) : 2 * Math.PI * random();
        moments[n] = random();
      }
      if (this.interval === interval) this.writeWaves(this.after);
    }
  }

  /** At a share of the interval, and an angle of the slowest wave. */
  sumFrequencies(share: number, angle: number): void {
    const { modes, moments, before, after, reach } = this;
    modes.fill(0);
    let n = 0;
    for (const line of this.lines) {
      const [cos, sin] = [Math.cos(line.frequency * angle), Math.sin(line.frequency * angle)];
      let at = 2 * (line.spanwise * (2 * reach + 1) + reach - line.reach);
      for (const end = n + line.amplitudes.length; n < end; n++, at += 2) {
        const wave = moments[n] < share ? after : before;
        modes[at] += wave[2 * n] * cos - wave[2 * n + 1] * sin;
        modes[at + 1] += wave[2 * n] * sin + wave[2 * n + 1] * cos;
      }
    }
  }
}

/** What one random field adds to one velocity component. */
interface Part {
  readonly field: RandomWaves;
  readonly component: number;
  /** The r.m.s. that it is to have at each height, with a sign. */
  readonly sizes: Float64Array;
  readonly alongY: Float64Array;
  readonly alongZ: Float64Array;
  /** The field's own mean square over y and a period, at the two ends of the interval. */
  squares: Float64Array[];
}

export class SyntheticTurbulence {
  private readonly period: number;
  private readonly intervalLength: number;
  private readonly lines: readonly ModeLine[];
  /** The highest modes along y and z. */
  private readonly spans: number;
  private readonly reach: number;
  private readonly fields: RandomWaves[];
  private readonly parts: Part[];
  private readonly row: Float64Array;
  private readonly sum = new Float64Array(2);
  private interval = NaN;

  constructor({ grid, fluid, inflow }: Case, keys: Keys, layer: TurbulentLayer, points: readonly PlanePoints[]) {
    const [y, z] = [grid.y, grid.z] as Axis[];
    this.period = keys.period ?? (PERIOD * fluid.viscosity) / layer.frictionVelocity ** 2;
    this.intervalLength = keys.phase_interval ?? this.period / 4;
    const { lines } = syntheticModes({
      lengths: [this.period * (inflow?.free_stream ?? 1), lengthOf(y), lengthOf(z)],
      points: [keys.frequencies, y.points, z.points - 1],
      peakWavenumber: keys.peak_wavenumber,
    });
    this.lines = lines;
    this.spans = lines.at(-1)?.spanwise ?? 0;
    this.reach = lines.reduce((most, { reach }) => Math.max(most, reach), 0);
    this.row = new Float64Array(2 * (this.spans + 1));
    this.fields = [0, 1, 2].map(
      (n) => new RandomWaves(lines, this.reach, [keys.seed, n], (keys.phase_shift * Math.PI) / 180),
    );
    /** The r.m.s. of each field in each component. */
    const sizesAt = (at: number): number[][] => {
      const fit = layer.stresses(at - z.range[0]);
      const stress = (name: keyof Stresses): number => (keys[name] ? evaluate(keys[name], { z: at }) : fit[name]);
      const { angle, variances } = principalStresses(stress('uu'), stress('ww'), stress('uw'));
      const [[p, q], cos, sin] = [variances.map(Math.sqrt), Math.cos(angle), Math.sin(angle)];
      return [
        [p * cos, 0, q * sin],
        [0, Math.sqrt(stress('vv')), 0],
        [-p * sin, 0, q * cos],
      ];
    };
    this.parts = points.flatMap((own, component) =>
      (component === 1 ? [1] : [0, 2]).map((n) => ({
        field: this.fields[n],
        component,
        sizes: own.z.map((at) => sizesAt(at)[component][n]),
        alongY: waves(
          own.y.map((at) => (2 * Math.PI * (at - y.range[0])) / lengthOf(y)),
          this.spans,
        ),
        alongZ: waves(
          own.z.map((at) => (2 * Math.PI * (at - z.range[0])) / lengthOf(z)),
          this.reach,
        ),
        squares: [],
      })),
    );
  }

  /** At the end of the interval that the part's field is in. */
  private meanSquares({ field, sizes, alongZ }: Part): Float64Array {
    const { reach, sum } = this;
    return sizes.map((_, k) => {
      let [total, n] = [0, 0];
      for (const line of this.lines) {
        complexDot(field.after, n, alongZ, 2 * (k * (2 * reach + 1) + reach - line.reach), line.amplitudes.length, sum);
        total += line.frequency || line.spanwise ? 2 * (sum[0] ** 2 + sum[1] ** 2) : 4 * sum[0] ** 2;
        n += 2 * line.amplitudes.length;
      }
      return total;
    });
  }

  private enter(interval: number): void {
    for (const next of interval === this.interval + 1 ? [interval] : [interval - 1, interval]) {
      for (const field of this.fields) field.enter(next);
      for (const part of this.parts) part.squares = [...part.squares.slice(-1), this.meanSquares(part)];
    }
    this.interval = interval;
  }

  /** Adds the fluctuations to planes of u, v and w. */
  write(time: number, velocity: readonly Float64Array[]): void {
    const { spans, reach, row, sum } = this;
    const passed = Math.floor(time / this.intervalLength);
    const share = time / this.intervalLength - passed;
    if (passed + 1 !== this.interval) this.enter(passed + 1);
    for (const field of this.fields) field.sumFrequencies(share, (2 * Math.PI * time) / this.period);
    const [heights, widths] = [2 * reach + 1, 2 * spans + 1];
    for (const { field, component, sizes, alongY, alongZ, squares } of this.parts) {
      const [plane, width] = [velocity[component], alongY.length / (2 * widths)];
      for (let k = 0; k < sizes.length; k++) {
        if (Math.abs(sizes[k]) < 1e-200) continue;
        const scale = (2 * sizes[k]) / Math.sqrt(squares[0][k] + share * (squares[1][k] - squares[0][k]));
        for (let mode = 0; mode <= spans; mode++) {
          complexDot(field.modes, 2 * mode * heights, alongZ, 2 * k * heights, heights, sum);
          row[2 * mode] = sum[0];
          row[2 * mode + 1] = sum[1];
        }
        for (let j = 0; j < width; j++) {
          complexDot(row, 0, alongY, 2 * (j * widths + spans), spans + 1, sum);
          plane[k * width + j] += scale * sum[0];
        }
      }
    }
  }
}
