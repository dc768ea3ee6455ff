/** The two sources of the velocity of Gaussian particles: formulas, and the flow that a solver computes. */
import { range } from 'd3-array';
import { AXES, type AxisName } from '../../../case/axes';
import { PARTICLES_PER_TASK } from '../../../case/gaussians/layout';
import { derivative } from '../../../formula/derivative';
import { add, apply, type Expression, multiply, square, substitute } from '../../../formula/expression';
import { planeWavesOf } from '../../../formula/planeWaves';
import type { Kernels } from '../../../kernels/kernels';
import type { Pass } from '../../../kernels/pass';
import { Parameter, pointwise, read } from '../../../kernels/pointwise';
import type { Points } from '../../solver';
import type { Cloud } from './cloud';
import { type Means, meansOfWaves, Quadrature, type Weighting } from './means';
import { type Motion, perParticle } from './motion';

export interface ParticleFlow {
  readonly meansOf: (pass: Pass, weighting: Weighting) => Means;
  /** The points at which the solver must sample its velocity. */
  readonly points?: Points;
  /** Before the solver forms a stage's products. */
  locate?(motion: Motion): void;
  /** Makes the velocity that of a stage which begins at this time. */
  prepare(time: number): void;
  /** How fast the velocity changes along the paths, if the solver's own step does not follow that. */
  rate?(motion: Motion, time: number): number;
}

const norm = (parts: readonly Expression[]): Expression => apply('sqrt', add(...parts.map(square)));

export function formulaFlow(
  kernels: Kernels,
  cloud: Cloud,
  axes: readonly AxisName[],
  given: readonly Expression[],
): ParticleFlow {
  const [clock, rates] = [new Parameter(kernels), kernels.allocate(cloud.capacity)];
  const velocity = axes.map((axis) => given[AXES.indexOf(axis)]);
  const at = (formula: Expression, position: readonly Expression[]): Expression =>
    substitute(formula, { t: clock.expression, ...Object.fromEntries(axes.map((axis, i) => [axis, position[i]])) });
  const slopes = velocity.flatMap((part) => axes.map((axis) => derivative(part, axis)));
  const curvatures = slopes.map((slope, i) => derivative(slope, axes[i % axes.length]));
  // The second part is for a stream that sweeps particles through a weak pattern.
  const rate = apply('max', norm(slopes), apply('sqrt', multiply(norm(velocity), norm(curvatures))));
  return {
    meansOf(pass, weighting) {
      const waves = velocity.map(planeWavesOf);
      if (weighting.width[0][0] !== 0 && waves.every((part) => !!part))
        return meansOfWaves(waves, axes, weighting, (formula) => at(formula, weighting.centre));
      const quadrature = new Quadrature(pass, weighting);
      return quadrature.means(quadrature.positions.map((position) => velocity.map((part) => at(part, position))));
    },
    prepare: (time) => clock.set(time),
    rate(motion, time) {
      clock.set(time);
      motion.run('rate', (pass) =>
        pointwise(pass, PARTICLES_PER_TASK, [[perParticle(rates), at(rate, motion.weighting.centre)]]),
      );
      let fastest = 0;
      for (let n = 0; n < cloud.count; n++) if (rates[n] > fastest && rates[n] < Infinity) fastest = rates[n];
      return fastest;
    },
  };
}

export function carriedFlow(kernels: Kernels, cloud: Cloud, axes: readonly AxisName[], samples: number): ParticleFlow {
  const [positions, fluidVelocity] = [0, 1].map(() => new Float64Array(3 * samples * cloud.capacity));
  /** By sample and axis: its position, and then the velocity there. */
  const exchange = range(samples).map(() => axes.map(() => kernels.allocate(cloud.capacity)));
  const each = (visit: (values: Float64Array, start: number) => void): void =>
    exchange.forEach((arrays, sample) =>
      arrays.forEach((values, i) => visit(values, 3 * sample * cloud.capacity + AXES.indexOf(axes[i]))),
    );
  return {
    meansOf: (pass, weighting) =>
      new Quadrature(pass, weighting).means(exchange.map((arrays) => arrays.map((array) => read(perParticle(array))))),
    points: {
      positions,
      fluidVelocity,
      interpolation: 'cubic',
      get isMoving() {
        return cloud.count > 0;
      },
    },
    locate(motion) {
      motion.run('place', (pass) =>
        new Quadrature(pass, motion.weighting).positions.forEach((position, sample) =>
          pointwise(
            pass,
            PARTICLES_PER_TASK,
            position.map((part, i) => [perParticle(exchange[sample][i]), part]),
          ),
        ),
      );
      each((values, start) => {
        for (let n = 0, { count } = cloud; n < count; n++)
          positions[start + 3 * n] = Number.isFinite(values[n]) ? values[n] : 0;
      });
    },
    prepare: () =>
      each((values, start) => {
        for (let n = 0, { count } = cloud; n < count; n++) values[n] = fluidVelocity[start + 3 * n];
      }),
  };
}
