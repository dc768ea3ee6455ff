/**
 * The rescaling of Lund, Wu and Squires (1998). With gamma the ratio of the friction velocities, inlet over plane,
 *   inner, read at the same z+:        U = gamma U_r,                         W = W_r,  u' = gamma u'_r,
 *   outer, read at the same z/delta:   U = U_inf + gamma (U_r - U_r(top)),    W = W_r,  u' = gamma u'_r,
 * and the inlet blends the two. Heights are above the wall.
 */
import type { InflowSettings } from '../../case/inflowKeys';
import { VELOCITY } from '../../physics/term';
import type { InflowHost } from './inflow';

export interface Scaling {
  readonly gamma: number;
  /** At the inlet, and at the recycling plane. */
  readonly thickness: number;
  readonly recycledThickness: number;
}

/** The share of the outer law at eta = z/delta. */
export const outerWeight = (eta: number): number =>
  eta >= 1 ? 1 : (1 + Math.tanh((4 * (eta - 0.2)) / (0.6 * eta + 0.2)) / Math.tanh(4)) / 2;

/**
 * Adds a rescaled plane, or profile, to `target`: the blend of `inner` times the values at the same z+ and `outer`
 * times those at the same z/delta, turned by `shift` points along y. Above the top it reads the top.
 */
export function addRescaled(
  heights: Float64Array,
  source: Float64Array,
  { gamma, thickness, recycledThickness }: Scaling,
  factor: number,
  target: Float64Array,
  shift = 0,
): void {
  const width = source.length / heights.length;
  for (const isOuter of [false, true]) {
    for (let k = 0, below = 0; k < heights.length; k++) {
      const at = heights[k] * (isOuter ? recycledThickness / thickness : gamma);
      while (below < heights.length - 2 && heights[below + 1] <= at) below++;
      const share = Math.min(1, (at - heights[below]) / (heights[below + 1] - heights[below]));
      const weight = factor * Math.abs(Number(!isOuter) - outerWeight(heights[k] / thickness));
      for (let j = 0; weight && j < width; j++) {
        const n = below * width + ((j + shift) % width);
        target[k * width + j] += weight * (source[n] + share * (source[n + width] - source[n]));
      }
    }
  }
}

/** Writes the inlet's mean u. Its free stream is `speed`, whatever the plane's has become. */
export function rescaleMean(
  heights: Float64Array,
  mean: Float64Array,
  scaling: Scaling,
  speed: number,
  target: Float64Array,
): void {
  const excess = speed - scaling.gamma * mean[mean.length - 1];
  for (let k = 0; k < heights.length; k++) target[k] = excess * outerWeight(heights[k] / scaling.thickness);
  addRescaled(heights, mean, scaling, scaling.gamma, target);
}

function momentumThickness(heights: Float64Array, u: Float64Array): number {
  const deficit = (k: number): number => (u[k] / u[u.length - 1]) * (1 - u[k] / u[u.length - 1]);
  let sum = 0;
  for (let k = 1; k < u.length; k++) sum += ((heights[k] - heights[k - 1]) * (deficit(k) + deficit(k - 1))) / 2;
  return sum;
}

function thickness99(heights: Float64Array, u: Float64Array): number {
  const edge = 0.99 * u[u.length - 1];
  const k = Math.max(
    1,
    u.findIndex((value) => value >= edge),
  );
  return heights[k - 1] + ((heights[k] - heights[k - 1]) * (edge - u[k - 1])) / (u[k] - u[k - 1]);
}

/** In units of delta/U. */
const AVERAGING_TIME = 100;
/** A start far from a boundary layer can give any ratios. These keep the inlet sane until it is one. */
const LIMITS = { thickness: [0.5, 4], momentum: [0.25, 8] };
const within = (value: number, [least, most]: number[]): number => Math.min(most, Math.max(least, value || 1));

export class Recycling {
  readonly start: number;
  readonly state: ReadonlyMap<string, Float64Array>;
  private readonly heights: Float64Array[];
  /** Of u, v and w: the latest plane less the mean; and the mean over y and the recent past. */
  private readonly fluctuations: Float64Array[];
  private readonly means: Float64Array[];
  private readonly inletMeans: Float64Array[];

  constructor(
    private readonly inflow: InflowSettings,
    private readonly keys: NonNullable<InflowSettings['recycling']>,
    private readonly host: InflowHost,
    wall: number,
  ) {
    const points = VELOCITY.map((name) => host.pointsOf(name));
    this.start = keys.start;
    this.heights = points.map(({ z }) => z.map((at) => at - wall));
    this.fluctuations = points.map(({ y, z }) => new Float64Array(y.length * z.length));
    [this.means, this.inletMeans] = [0, 1].map(() => points.map(({ z }) => new Float64Array(z.length)));
    this.state = new Map(VELOCITY.map((name, i) => [`:recycled mean ${name}`, this.means[i]]));
  }

  /** Collective. Takes the present plane, and moves the means toward it. */
  observe(time: number, span: number): void {
    const { thickness, free_stream: speed } = this.inflow;
    const longest = this.keys.averaging_time ?? (AVERAGING_TIME * thickness) / speed;
    const memory = Math.min(longest, longest / 10 + Math.max(0, time - this.start) / 4);
    // Early on, this is the plain mean since the start of the run.
    const share = Math.min(1, span / Math.min(time, memory));
    VELOCITY.forEach((name, i) => {
      const [plane, mean] = [this.fluctuations[i], this.means[i]];
      const width = plane.length / mean.length;
      this.host.sample(name, this.keys.x, plane);
      for (let k = 0; k < mean.length; k++) {
        let sum = 0;
        for (let n = k * width; n < (k + 1) * width; n++) sum += plane[n];
        mean[k] += share * (sum / width - mean[k]);
        for (let n = k * width; n < (k + 1) * width; n++) plane[n] -= mean[k];
      }
    });
  }

  /** The inlet's momentum thickness depends a little on gamma, so the two are found together. */
  private scaling(): Scaling {
    const { thickness, free_stream: speed } = this.inflow;
    const [[heights], [mean], [inlet]] = [this.heights, this.means, this.inletMeans];
    const growth = within(thickness99(heights, mean) / thickness, LIMITS.thickness);
    const scaling = { gamma: growth ** (1 / 8), thickness, recycledThickness: growth * thickness };
    for (let pass = 0; pass < 3; pass++) {
      rescaleMean(heights, mean, scaling, speed, inlet);
      scaling.gamma =
        within(momentumThickness(heights, mean) / momentumThickness(heights, inlet), LIMITS.momentum) ** (1 / 8);
    }
    return scaling;
  }

  /** From the plane last observed. The inlet has no mean v. */
  write(velocity: readonly Float64Array[]): void {
    const { heights, means, inletMeans, fluctuations } = this;
    const scaling = this.scaling();
    rescaleMean(heights[0], means[0], scaling, this.inflow.free_stream, inletMeans[0]);
    addRescaled(heights[2], means[2], scaling, 1, inletMeans[2].fill(0));
    velocity.forEach((plane, i) => {
      const width = fluctuations[i].length / means[i].length;
      inletMeans[i].forEach((mean, k) => plane.fill(mean, k * width, (k + 1) * width));
      addRescaled(heights[i], fluctuations[i], scaling, scaling.gamma, plane, Math.round(this.keys.shift * width));
    });
  }
}
