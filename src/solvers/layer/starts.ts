/** What a layer's start adds to its formulas: noise, an eigenmode, or the seeds of turbulence. */
import { temporalModes } from '../../analysis/stability';
import { coordinates, lengthOf, meanWeights } from '../../case/axes';
import type { Case } from '../../case/schema';
import { wallConditions } from '../../case/walls';
import { weighted } from '../../numerics/boundedBasis';
import { interpolationMatrix, timesProfile } from '../../numerics/interpolation';
import type { ModeColumn, ModeSpace } from '../../numerics/modeSpace';
import { normalStream, orientation } from '../../numerics/random';
import { refuseKey } from '../spectral/initialFields';
import { drivingDirection } from './driving';
import type { LayerState } from './layerState';
import { wallLayout } from './wallUnits';

/** Noise has this many shapes across the layer, and falls off as a Gaussian of so many modes along it. */
const NOISE_SHAPES = 4;
const NOISE_MODES = 4;
/** The r.m.s. speed of the turbulent start's eddies in friction velocities, and their size in outer lengths. */
const EDDY_SPEED = 3;
const EDDY_WAVENUMBERS = { along: 3, across: 7 };

/** Reichardt's (1951) mean velocity, in wall units. */
const reichardt = (height: number): number =>
  Math.log1p(0.41 * height) / 0.41 + 7.8 * (1 - Math.exp(-height / 11) - (height / 11) * Math.exp(-height / 3));

export class LayerStarts {
  private readonly z: Float64Array;

  constructor(
    private readonly settings: Case,
    private readonly space: ModeSpace,
    private readonly state: LayerState,
  ) {
    this.z = coordinates(space.columnAxis);
  }

  addAll(): void {
    const { noise, mode, turbulent } = this.settings.start;
    if (noise)
      this.addEddies([noise.seed, 1], noise.amplitude, ({ fast, middle }) => Math.hypot(fast, middle) / NOISE_MODES);
    if (mode) this.addMode(mode);
    if (turbulent) this.addTurbulence(turbulent);
  }

  private wavenumbers({ fast, middle }: ModeColumn): number[] {
    return this.space.alongAxes(fast * this.space.fast.unit, middle * this.space.middle.unit, 0, 0);
  }

  /** Adds `factor` times a column of coefficients to the real (0) or the imaginary (1) part. */
  private add(
    array: Float64Array,
    column: Pick<ModeColumn, 'tile' | 'lane'>,
    part: number,
    factor: number,
    coefficients: Float64Array,
  ): void {
    const { space } = this;
    const first = space.indexOf(column) + part * space.rows * space.lanes;
    coefficients.forEach((value, n) => (array[first + n * space.lanes] += factor * value));
  }

  /**
   * Random w and omega, of r.m.s. speed `amplitude`, in the modes whose `reach` is small. The shapes have a triple
   * zero at a wall of given stress and a double one at a no-slip wall (omega: one less), so they meet every condition.
   */
  private addEddies(seeds: readonly number[], amplitude: number, reach: (column: ModeColumn) => number): void {
    const { space, state, z } = this;
    const [low, height] = [z[0], lengthOf(space.columnAxis)];
    const zeros = wallConditions(this.settings, 'u').map(({ valueWeight }) => (valueWeight ? 1 : 2));
    const count = Math.max(1, Math.min(NOISE_SHAPES, z.length - 2 - zeros[0] - zeros[1]));
    const shapes = (extra: number): Float64Array[] =>
      Array.from({ length: count }, (_, n) =>
        z.map((at) => {
          const s = Math.min(1, (2 * (at - low)) / height - 1);
          return (1 + s) ** (zeros[0] + extra) * (1 - s) ** (zeros[1] + extra) * Math.cos(n * Math.acos(s));
        }),
      );
    const [wShapes, omegaShapes] = [shapes(1), shapes(0)];
    const wSlopes = wShapes.map((shape) => state.basis.differentiateProfile(shape));
    const weights = meanWeights(space.columnAxis);
    const meanSquare = (profiles: Float64Array[], amounts: number[]): number =>
      weighted(
        weights,
        z.map((_, j) => amounts.reduce((sum, amount, n) => sum + amount * profiles[n][j], 0) ** 2),
      );

    const drawn: { column: ModeColumn; part: number; w: number[]; omega: number[] }[] = [];
    const total = new Float64Array(1);
    space.forEachColumn((column) => {
      const sign = orientation([column.fast, column.middle]);
      if (sign === 0 || reach(column) > 4) return;
      const normal = normalStream(...seeds, column.fast, sign * column.middle);
      const k = Math.hypot(...this.wavenumbers(column));
      for (const part of [0, 1]) {
        const size = Math.exp(-(reach(column) ** 2)) * (part ? sign : 1);
        // These factors give each mode's u, v and w a like size. Two-dimensional noise stays in its plane.
        const w = wShapes.map(() => (size * normal() * k) / Math.hypot(k, 6 / height));
        const omega = omegaShapes.map(() => (space.middle.name ? size * normal() * k : 0));
        total[0] +=
          column.weight * (meanSquare(wShapes, w) + (meanSquare(wSlopes, w) + meanSquare(omegaShapes, omega)) / k ** 2);
        drawn.push({ column, part, w, omega });
      }
    });
    space.world.reduce(total, 'sum');
    const scale = amplitude / Math.sqrt(total[0]);
    const [wModes, omegaModes] = [wShapes, omegaShapes].map((profiles) =>
      profiles.map((profile) => state.basis.fromProfile(profile)),
    );
    for (const { column, part, w, omega } of drawn) {
      w.forEach((amount, n) => this.add(state.w, column, part, scale * amount, wModes[n]));
      omega.forEach((amount, n) => this.add(state.omega, column, part, scale * amount, omegaModes[n]));
    }
  }

  /** The real part of amplitude shape(z) exp(i (kx x + ky y)): half of it in one mode, and the conjugate in the opposite one. */
  private addMode({ kx, ky, amplitude, number }: NonNullable<Case['start']['mode']>): void {
    const { settings, space, state } = this;
    const modes = temporalModes(settings, kx, ky);
    if (number > modes.length)
      throw refuseKey(['start', 'mode', 'number'], `This grid has only ${modes.length} such modes.`);
    const toPoints = interpolationMatrix({ ...space.columnAxis, basis: 'chebyshev' }, this.z);
    const shape = new Map(
      [...modes[number - 1].shape()].map(([name, { re, im }]) => [
        name,
        [re, im].map((part) => state.basis.fromProfile(timesProfile(toPoints, part))),
      ]),
    );
    const origin = kx * (settings.grid.x?.range[0] ?? 0) + ky * (settings.grid.y?.range[0] ?? 0);
    space.forEachColumn((column) => {
      const k = this.wavenumbers(column);
      const sign = [1, -1].find(
        (trial) => Math.hypot(trial * k[0] - kx, trial * k[1] - ky) < 1e-5 * Math.hypot(kx, ky),
      );
      if (!sign) return;
      const put = (array: Float64Array, field: string, size: number, phase: number): void => {
        const [re, im] = shape.get(field) as Float64Array[];
        const [cos, sin] = [Math.cos, Math.sin].map((wave) => 0.5 * amplitude * size * wave(origin + phase));
        this.add(
          array,
          column,
          0,
          1,
          re.map((value, n) => cos * value - sin * im[n]),
        );
        this.add(
          array,
          column,
          1,
          sign,
          re.map((value, n) => sin * value + cos * im[n]),
        );
      };
      put(state.w, 'w', 1, 0);
      put(state.omega, 'v', kx, Math.PI / 2);
      put(state.omega, 'u', -ky, Math.PI / 2);
      for (const [name, array] of state.scalars) put(array, name, 1, 0);
    });
  }

  /** Eddies long in the direction of the flow lift up streaks from the mean shear, and those break down. */
  private addTurbulence({ friction_velocity, seed }: NonNullable<Case['start']['turbulent']>): void {
    const { settings, space, state, z } = this;
    const { sides, outerLength } = wallLayout(settings);
    const direction = drivingDirection(settings);
    const wallUnit = settings.fluid.viscosity / friction_velocity;
    // The distance is bent to have no slope at the outer edge, where two walls' profiles would meet in a kink.
    const profile = z.map((at) => {
      const distance = Math.min(...sides.map((side) => Math.abs(at - space.columnAxis.range[side]))) / outerLength;
      return friction_velocity * reichardt((outerLength * (distance - distance ** 8 / 8)) / wallUnit);
    });
    if (space.holdsMean)
      direction.forEach((component, part) =>
        this.add(state.omega, { tile: 0, lane: 0 }, part, component, state.basis.fromProfile(profile)),
      );
    const lowest = Math.min(space.fast.unit, space.middle.unit) * outerLength;
    this.addEddies([seed, 2], EDDY_SPEED * friction_velocity, (column) => {
      const [kx, ky] = this.wavenumbers(column).map((k) => k * outerLength);
      const [along, across] = [kx * direction[0] + ky * direction[1], ky * direction[0] - kx * direction[1]];
      return Math.hypot(
        along / Math.max(EDDY_WAVENUMBERS.along, lowest),
        across / Math.max(EDDY_WAVENUMBERS.across, 2 * lowest),
      );
    });
  }
}
