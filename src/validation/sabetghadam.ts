/** Immersed bodies in the box of two axes. */
import { greatest, max, mean, range } from 'd3-array';
import { gridCoordinates } from '../case/axes';
import { below, type Check, type Laboratory, within, withinPercent } from './check';
import type { Trial } from './trial';

const paper = 'sabetghadam-ibm';
const square = (points: number, side: string): string[] =>
  ['x', 'y'].map((axis) => `grid.${axis}={ points = ${points}, range = ${side} }`);

/** The grid points in the fluid, as index, x and y. */
function fluidPoints(trial: Trial): [number, number, number][] {
  const [{ x, y }, solid] = [gridCoordinates(trial.settings.grid), trial.field('solid')];
  return range(solid.length).flatMap((n) =>
    solid[n] < 0.5 ? [[n, x[n % x.length], y[Math.floor(n / x.length)]]] : [],
  );
}

function couette(
  laboratory: Laboratory,
  points: number,
  order: number,
): { rms: number; largest: number; trial: Trial } {
  const trial = laboratory
    .preset(
      'circular-couette',
      ...square(points, '["-pi", "pi"]'),
      `time.step=${5e-3 * (64 / points) ** 2}`,
      `immersed_boundary.extrapolation_order=${order}`,
    )
    .run();
  const [u, v] = ['u', 'v'].map((name) => trial.field(name));
  const errors = fluidPoints(trial).map(([n, x, y]) => {
    const rate = (6.25 / (x * x + y * y) - 1) / 5.25;
    return Math.hypot(u[n] + rate * y, v[n] - rate * x);
  });
  return { rms: Math.sqrt(mean(errors, (error) => error ** 2) ?? NaN), largest: max(errors) ?? NaN, trial };
}

/** The largest speed in the fluid of one velocity less the mirror image of another, across x = 0 or y = 0 or neither. */
function largestGap(trial: Trial, other: readonly Float64Array[], mirror?: 'x' | 'y'): number {
  const [[u, v], size] = [velocityOf(trial), trial.settings.grid.x?.points ?? 1];
  const turned = (i: number, axis: string): number =>
    axis === mirror && i ? (axis === 'x' ? size : u.length / size) - i : i;
  const gaps = fluidPoints(trial).map(([n]) => {
    const image = turned(Math.floor(n / size), 'y') * size + turned(n % size, 'x');
    return Math.hypot(
      u[n] - (mirror === 'x' ? -1 : 1) * other[0][image],
      v[n] - (mirror === 'y' ? -1 : 1) * other[1][image],
    );
  });
  return max(gaps) ?? NaN;
}

const velocityOf = (trial: Trial): Float64Array[] => [trial.field('u'), trial.field('v')];

const CYLINDER_SPEED = 1.75;
/** The paper's spacing, which the boundary layer needs, and its width, in a tank with 3/8 of its length. */
const SMALL_TANK = ['grid.x={ points = 192, range = ["-3*pi/8", "3*pi/8"] }', 'grid.y.points=512'];

export const sabetghadamChecks: Check[] = [
  {
    paper,
    name: 'Periodic core',
    source: 'Exact solution',
    run({ trial }) {
      const text = `grid = { x = { points = 32 }, y = { points = 32 } }
        fluid.viscosity = 0.1
        initial = { u = "sin(x)*cos(y)", v = "-cos(x)*sin(y)" }
        time.end = 1`;
      const stirred = trial(text, 'bodies.rod={ radius = 0.7, position = ["3 + sin(t)", 2.5] }').run();
      return [
        below('vorticity error', trial(text).run().error({ vorticity_z: '2*sin(x)*sin(y)*exp(-0.2*t)' }), 1e-10),
        below('divergence with a moving body', stirred.value('divergence'), 1e-12),
      ];
    },
  },
  {
    paper,
    name: 'Shielded vortex far from walls',
    source: 'Exact solution',
    run({ trial }) {
      const flow = trial(
        `fluid.viscosity = 0.005
        initial = { u = "-5*y*exp(-25*(x^2 + y^2))", v = "5*x*exp(-25*(x^2 + y^2))" }
        immersed_boundary.margin = 10
        time.end = 1`,
        ...square(128, '[-1.25, 1.25]'),
      ).run();
      // With a peak vorticity of 10, E = 100 pi r^8/(32 s^4) and Z = 100 pi r^8/(8 s^6), where s^2 = r^2 + 4 nu t.
      const [scale, spread] = [100 * Math.PI * 0.2 ** 8, 0.04 + 4 * 0.005];
      return [
        withinPercent('energy', flow.value('fluid_energy'), scale / (32 * spread ** 2), 0.01),
        withinPercent('enstrophy', flow.value('fluid_enstrophy'), scale / (8 * spread ** 3), 0.01),
      ];
    },
  },
  {
    paper,
    name: 'Circular Couette flow',
    source: 'Exact solution; the limits are 1.5 times the errors of an independent masked Fourier solver',
    run(laboratory) {
      const [mask, line, parabola] = [0, 1, 2].map((order) => couette(laboratory, 64, order));
      const fine = couette(laboratory, 128, 0);
      const torque = (4 * Math.PI * 0.2 * 6.25) / 5.25;
      return [
        below('r.m.s. error, mask on 64²', mask.rms, 1.5 * 2.1e-2),
        below('largest error, mask on 64²', mask.largest, 1.5 * 6.9e-2),
        below('r.m.s. error, mask on 128²', fine.rms, 1.5 * 1e-2),
        below('largest error, mask on 128²', fine.largest, 1.5 * 4.2e-2),
        below('r.m.s. error of order 1 over that of the mask', line.rms / mask.rms, 1),
        below('r.m.s. error of order 2 over that of the mask', parabola.rms / mask.rms, 1),
        withinPercent('torque on the disc, order 1', line.trial.value('disc:torque'), -torque, 5),
        withinPercent('torque on the container, order 1', line.trial.value('container:torque'), torque, 5),
      ];
    },
  },
  {
    paper,
    name: 'Dipole hitting a wall',
    source: 'Sabetghadam et al., section 3.1; energies from independent Fourier and Chebyshev runs',
    run({ preset }) {
      const flow = preset('dipole-wall', 'time.end=0.4');
      const rows = range(81).map((n) => flow.run(0.005 * n - 1e-9).simulation.measure());
      const at = (n: number, column: string): number => rows[n].get(column) ?? NaN;
      const peak = greatest(range(rows.length), (n) => at(n, 'fluid_enstrophy')) ?? NaN;
      return [
        withinPercent('energy at the start', at(0, 'fluid_energy'), 2, 1e-3),
        withinPercent('enstrophy at the start', at(0, 'fluid_enstrophy'), 800, 1e-3),
        withinPercent('energy at t = 0.1', at(20, 'fluid_energy'), 1.85, 1),
        withinPercent('energy at t = 0.2', at(40, 'fluid_energy'), 1.72, 1),
        within('time of the peak of enstrophy', 0.005 * peak, 0.355, 0.035),
        below('departure from symmetry in y', largestGap(flow, velocityOf(flow), 'y'), 1e-6),
      ];
    },
  },
  {
    paper,
    name: 'Oscillating cylinder',
    source: 'Sabetghadam et al., section 3.2',
    long: true,
    run({ preset, progress }) {
      const [line, parabola] = [1, 2].map((order) =>
        preset('oscillating-cylinder', ...SMALL_TANK, 'time.end=4.5', `immersed_boundary.extrapolation_order=${order}`),
      );
      parabola.run(3, progress);
      const slip = max(range(1, 101), (n) => parabola.run(3 + 0.01 * n - 1e-9).value('cylinder:slip')) ?? NaN;
      const earlier = velocityOf(parabola);
      const [asymmetry, gap] = [largestGap(parabola, earlier, 'y'), largestGap(line.run(4, progress), earlier)];
      return [
        below('departure from symmetry about the axis of motion', asymmetry / CYLINDER_SPEED, 1e-6),
        below(
          'departure from the mirror image half a period later',
          largestGap(parabola.run(), earlier, 'x') / CYLINDER_SPEED,
          0.05,
        ),
        below('difference between orders 1 and 2', gap / CYLINDER_SPEED, 0.03),
        below('slip over the fourth period, order 2', slip / CYLINDER_SPEED, 0.05),
      ];
    },
  },
];
