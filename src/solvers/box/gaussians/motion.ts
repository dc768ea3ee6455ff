/**
 * The motion of Gaussian particles under the filtered equation with its tensor diffusivity (Moeleker 2000, chapter 3):
 *   dX/dt = <v>,   dC/dt = G C + C G' + 4 kappa I - 2 sigma^2 <S>,   v = u - (sigma^2/2) lap u,   G = <grad v>,
 * where u is the filtered velocity and < > the mean weighted by the particle.
 */
import { range } from 'd3-array';
import type { GaussianSettings } from '../../../case/gaussians/keys';
import { PARTICLES_PER_TASK } from '../../../case/gaussians/layout';
import { add, multiply, subtract, type Value } from '../../../formula/expression';
import type { Kernels } from '../../../kernels/kernels';
import { Pass, View } from '../../../kernels/pass';
import { type Assignment, Parameter, pointwise, read } from '../../../kernels/pointwise';
import type { Stage } from '../../../numerics/timeSchemes';
import { type Cloud, entryOf } from './cloud';
import { type Matrix, matrixOf, type Means, product, type Weighting } from './means';

/** Passes are compiled for numbers of tasks that rise in this ratio. */
const TASK_RATIO = 1.1;

/** The running task's part of an array with a value for each particle. */
export const perParticle = (array: Float64Array): View => new View(array).stepping(0, PARTICLES_PER_TASK);

export class Motion {
  readonly weighting: Weighting;
  private readonly width: Matrix;
  private readonly registers: Float64Array[];
  /** dt current, dt previous and carry of a stage. */
  private readonly weights: Parameter[];
  private readonly passes = new Map<string, () => void>();

  constructor(
    private readonly kernels: Kernels,
    private readonly cloud: Cloud,
    { model, filter_width: filter }: GaussianSettings,
    private readonly diffusivity: number,
    private readonly meansOf: (pass: Pass, weighting: Weighting) => Means,
  ) {
    const { dimensions, isRound } = cloud;
    const [centre, entries] = [cloud.centres, cloud.widths].map((arrays) =>
      arrays.map((array) => read(perParticle(array))),
    );
    this.width = matrixOf(dimensions, (i, j) => (isRound ? multiply(+(i === j), entries[0]) : entries[entryOf(i, j)]));
    this.weighting = {
      centre,
      width: matrixOf(dimensions, (i, j) =>
        model === 'unfiltered-velocity' ? 0 : add(this.width[i][j], i === j ? filter ** 2 : 0),
      ),
      closure: model === 'tensor-diffusivity' ? filter ** 2 : 0,
      needsSlopes: !isRound,
    };
    this.registers = [...centre, ...entries].map(() => kernels.allocate(cloud.capacity));
    this.weights = range(3).map(() => new Parameter(kernels));
  }

  /** Runs a pass over the present particles. `name` must tell its body from all others. */
  run(name: string, body: (pass: Pass) => void): void {
    const needed = Math.max(1, Math.ceil(this.cloud.count / PARTICLES_PER_TASK));
    const rung = Math.ceil(TASK_RATIO ** Math.ceil(Math.log(needed) / Math.log(TASK_RATIO)));
    const tasks = Math.min(Math.max(rung, needed), this.cloud.capacity / PARTICLES_PER_TASK);
    const key = `${name} ${tasks}`;
    if (!this.passes.has(key)) {
      const pass = new Pass(this.kernels, tasks);
      body(pass);
      this.passes.set(key, pass.build());
    }
    this.passes.get(key)?.();
  }

  /** Those of the centres, and then those of the widths. */
  private rates(pass: Pass): Value[] {
    const { cloud, weighting } = this;
    const { drift, driftSlopes, flowSlopes } = this.meansOf(pass, weighting);
    if (cloud.isRound) return [...drift, 4 * this.diffusivity];
    const stretching = product(driftSlopes, this.width);
    const half = (i: number, j: number): Value =>
      subtract(stretching[i][j], multiply(weighting.closure, flowSlopes[i][j]));
    const widths = range(cloud.dimensions).flatMap((i) =>
      range(i + 1).map((j) => add(half(i, j), half(j, i), i === j ? 4 * this.diffusivity : 0)),
    );
    return [...drift, ...widths];
  }

  /** One stage of the flow's own scheme. */
  advance({ current, previous, carry, from }: Stage, step: number): void {
    [current * step, previous * step, carry].forEach((value, i) => this.weights[i].set(value));
    if (from === 0) for (const register of this.registers) register.fill(0, 0, this.cloud.count);
    this.run('advance', (pass) => {
      const [ofRate, ofRegister, carried] = this.weights.map(({ expression }) => expression);
      const unknowns = [...this.cloud.centres, ...this.cloud.widths].map(perParticle);
      const assignments = this.rates(pass).flatMap((rate, i): Assignment[] => {
        const register = perParticle(this.registers[i]);
        return [
          [unknowns[i], add(read(unknowns[i]), multiply(ofRate, rate), multiply(ofRegister, read(register)))],
          [register, add(rate, multiply(carried, read(register)))],
        ];
      });
      pointwise(pass, PARTICLES_PER_TASK, assignments);
    });
  }
}
