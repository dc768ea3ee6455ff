/** One scalar on Gaussian particles: their making, motion and remeshing. */
import { max } from 'd3-array';
import { described, type Variable } from '../../../analysis/dataset';
import { trackVariable } from '../../../analysis/tracks';
import { AXES, type AxisName, presentAxes } from '../../../case/axes';
import type { GaussianSettings } from '../../../case/gaussians/keys';
import {
  capacityOf,
  coreOf,
  latticeOf,
  type Line,
  nodeCount,
  samplesOf,
  shapeMatrix,
} from '../../../case/gaussians/layout';
import type { Case } from '../../../case/schema';
import { type Expression, substitute } from '../../../formula/expression';
import { significant } from '../../../formula/rounding';
import { planeSampler } from '../../../formula/sample';
import type { Kernels } from '../../../kernels/kernels';
import { uniformStream } from '../../../numerics/random';
import { givenComponents } from '../../../physics/givenVelocity';
import { BlowUp } from '../../solver';
import { refuseKey } from '../../spectral/initialFields';
import { Cloud, entryOf, invert } from './cloud';
import { carriedFlow, formulaFlow, type ParticleFlow } from './flows';
import { Motion } from './motion';
import { Spreader } from './spread';

const USUAL_CUTOFF = 1e-6;
/** In spacings. A lattice sum of a Gaussian with this core errs by 0.4% at worst, and by more if it is narrower. */
const LEAST_REMESHED_CORE = 0.8;
/** A step that ends within this share of a multiple of the interval has reached it. */
const ROUND_OFF = 1e-10;

export class FilteredScalar {
  readonly cloud: Cloud;
  readonly flow: ParticleFlow;
  readonly motion: Motion;
  /** Said once a remeshing has been put off or has had to smooth. */
  warning?: string;
  private readonly axes: AxisName[];
  private readonly lattice: Line[];

  constructor(
    readonly name: string,
    readonly set: GaussianSettings,
    private readonly settings: Case,
    kernels: Kernels,
  ) {
    const { grid, scalars } = settings;
    const given = givenComponents(settings);
    this.axes = presentAxes(grid).map((axis) => axis.name);
    this.lattice = latticeOf(set, grid);
    const isRound = set.shape === 'round';
    this.cloud = new Cloud(kernels, capacityOf(set, grid), this.axes.length, isRound);
    this.flow = given
      ? formulaFlow(kernels, this.cloud, this.axes, given)
      : carriedFlow(kernels, this.cloud, this.axes, samplesOf(set, grid));
    this.motion = new Motion(kernels, this.cloud, set, scalars.get(name)?.diffusivity ?? 0, this.flow.meansOf);
  }

  spreaderOn(lines: readonly Line[]): Spreader {
    return new Spreader(this.cloud, lines, this.set.domain === 'periodic');
  }

  /** Replaces the particles by round ones at the nodes, with these amounts for each unit of volume. */
  private seed(values: Float64Array): void {
    const { cloud, lattice, set } = this;
    const volume = lattice.reduce((product, { spacing }) => product * spacing, 1);
    const cutoff = set.cutoff ?? USUAL_CUTOFF * (max(values, (value) => Math.abs(value)) ?? 0);
    const [centre, width] = [new Float64Array(3), [1, 0, 1, 0, 0, 1].map((entry) => entry * coreOf(set) ** 2)];
    cloud.tally[0] = 0;
    values.forEach((value, node) => {
      if (value === 0 || Math.abs(value) < cutoff) return;
      for (let axis = 0, rest = node; axis < lattice.length; rest = Math.floor(rest / lattice[axis++].count))
        centre[axis] = lattice[axis].first + lattice[axis].spacing * (rest % lattice[axis].count);
      cloud.add(value * volume, centre, width);
    });
  }

  start(): void {
    const { lattice, set, axes, settings, name } = this;
    const [x, y, z] = AXES.map((axis) => {
      const { first, spacing, count } = lattice[axes.indexOf(axis)] ?? { first: 0, spacing: 0, count: 1 };
      return new Float64Array(count).map((_, i) => first + i * spacing);
    });
    const sample = planeSampler(substitute(settings.initial.scalars.get(name) as Expression, { t: 0 }), { x, y, z });
    const values = new Float64Array(nodeCount(lattice));
    for (const plane of z.keys()) values.set(sample(plane), plane * x.length * y.length);
    if (!values.every(Number.isFinite))
      throw refuseKey(['initial', name], 'The formula is not finite at a node of the lattice of particles.');
    const random = uniformStream(set.noise?.seed ?? 0);
    this.seed(values.map((value) => value + (set.noise?.amplitude ?? 0) * (2 * random() - 1)));
    for (const { position, amount, core = coreOf(set), shape } of set.particles) {
      const width = Float64Array.of(1, 0, 1, 0, 0, 1);
      shapeMatrix(shape, settings.grid).forEach((row, i) =>
        row.forEach((entry, j) => (width[entryOf(i, j)] = entry / core ** 2)),
      );
      invert(width);
      this.cloud.add(
        amount,
        axes.map((axis) => position[AXES.indexOf(axis)]),
        width,
      );
    }
  }

  /** Each particle is the convolution of a new one with a narrower Gaussian, whose values at the nodes are its shares. */
  private remesh(): void {
    const { cloud, lattice, set, name } = this;
    const [core, floor] = [
      coreOf(set) ** 2,
      (LEAST_REMESHED_CORE * Math.max(...lattice.map(({ spacing }) => spacing))) ** 2,
    ];
    const cure = `Lower scalars.${name}.gaussian_particles.spacing`;
    // Round particles only widen, so waiting costs them nothing.
    if (cloud.isRound && cloud.narrowest() < core + floor) {
      this.warning ??= `A remeshing of ${name} was put off until diffusion has widened its particles. ${cure}, or remesh less often.`;
      return;
    }
    const values = new Float64Array(nodeCount(lattice));
    const held = this.spreaderOn(lattice).spread(values, core, floor);
    if (held)
      this.warning ??= `A remeshing of ${name} had to widen ${held} of ${cloud.count} particles, which smooths it. ${cure}.`;
    this.seed(values);
  }

  private requireSound(time: number): void {
    const { cloud, lattice, set, name } = this;
    const side = Math.max(...lattice.map(({ spacing, count }) => spacing * count));
    for (let n = 0; n < cloud.count; n++) {
      cloud.measureWidths(n);
      let sum = cloud.greatest;
      for (const centres of cloud.centres) sum += centres[n];
      const isSound = cloud.least > 0 && Math.sqrt(cloud.greatest) - Math.sqrt(cloud.least) < side;
      if (isSound && Number.isFinite(sum)) continue;
      const cause = !Number.isFinite(sum)
        ? 'its place or its width is not finite. Shorten the step, or check the velocity'
        : cloud.least > 0
          ? 'it has been drawn out to more than the length of the box. Remesh, or do so more often'
          : `its width has fallen to zero. ${coreOf(set) < set.filter_width ? 'Make the core as wide as the filter' : 'Remesh more often, or narrow the filter'}`;
      const place = cloud.centres.map((centres, i) => `${this.axes[i]} = ${significant(centres[n], 4)}`).join(', ');
      throw new BlowUp(`A particle of ${name} has degenerated by t = ${significant(time, 6)}, at ${place}: ${cause}.`);
    }
  }

  endStep(from: number, to: number): void {
    if (this.cloud.count === 0) return;
    this.requireSound(to);
    const passed = (time: number): number => Math.floor((time * (1 + ROUND_OFF)) / (this.set.remesh_every ?? Infinity));
    if (passed(to) > passed(from)) this.remesh();
  }

  /** As a set of a file of tracks. */
  describe(): Variable[] {
    const { cloud, name, axes, set } = this;
    if (cloud.count === 0) return [];
    const along = (quantity: string, values: Float64Array | undefined, description: string): Variable =>
      described(
        trackVariable(name, quantity),
        [name],
        values?.subarray(0, cloud.count) ?? new Float64Array(cloud.count),
        description,
      );
    const entries = axes.flatMap((second, j) => axes.slice(0, j + 1).map((first) => first + second));
    return [
      {
        name,
        dimensions: [name],
        values: new Float64Array(cloud.count).map((_, n) => n),
        attributes: {
          long_name: 'particle number, new at each remeshing',
          release_time: 0,
          filter_width: set.filter_width,
        },
      },
      ...AXES.map((axis) => along(axis, cloud.centres[axes.indexOf(axis)], `${axis}, not wrapped into the box`)),
      along('amount', cloud.amounts, `integral of ${name} in the particle`),
      along('aspect_ratio', cloud.aspectRatios(), 'greatest over least eigenvalue of the width matrix'),
      ...cloud.widths.map((values, i) => along(`width:${entries[i]}`, values, 'entry of C in exp(-x.C^-1 x)')),
    ];
  }
}
