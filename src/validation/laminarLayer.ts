/** Exact laminar flows between walls. */
import { below, type Check, observedOrder, within, withinPercent } from './check';
import { formulaLines } from './trial';

/** A channel on [-1, 1] with viscosity 1/Re. */
export const CHANNEL = `
  constants.Re = 10
  grid.z = { basis = "chebyshev", points = 33, range = [-1, 1] }
  fluid.viscosity = "1/Re"
  time.end = 4`;

/** Long enough for any start to be forgotten. */
const TO_STEADY_STATE = ['time.end=600', 'time.step=0.25'];

/**
 * The Taylor-Green cell, carried through the walls by a uniform (U, W), is an exact solution when the walls take its
 * values. It exercises sliding, blowing and the unsteady pressure at once.
 */
const PASSING_CELL = {
  u: 'U + sin(x - U*t)*cos(z - W*t)*exp(-2*nu*t)',
  w: 'W - cos(x - U*t)*sin(z - W*t)*exp(-2*nu*t)',
};
const PASSING_CELL_CASE = `
  constants = { nu = 0.1, U = 0.6, W = 0.3 }
  grid.x = { points = 8 }
  grid.z = { basis = "chebyshev", points = 28, range = [0, 4] }
  fluid.viscosity = "nu"
  time.end = 1
  [initial]\n${formulaLines(PASSING_CELL)}
  [boundaries.z_min.velocity]\n${formulaLines(PASSING_CELL)}
  [boundaries.z_max.velocity]\n${formulaLines(PASSING_CELL)}`;
/** The second term makes the volume mean zero. */
const PASSING_CELL_PRESSURE =
  '(cos(2*(x - U*t)) + cos(2*(z - W*t)) - (sin(2*(4 - W*t)) + sin(2*W*t))/8)*exp(-4*nu*t)/4';

export const laminarChecks: Check[] = [
  {
    paper: 'flow36-handbook',
    name: 'Steady profiles',
    source: 'exact solutions',
    run({ trial }) {
      const error = (exact: Record<string, string>, ...overrides: string[]): number =>
        trial(CHANNEL, ...TO_STEADY_STATE, ...overrides)
          .run()
          .error(exact);
      const heated = ['scalars.T.diffusivity=0.2', 'boundaries.z_min.T.value=1'];
      return [
        below('Poiseuille', error({ u: 'Re/2*(1 - z^2)' }, 'driving.pressure_gradient=-1'), 1e-10),
        below(
          'open channel',
          error({ u: 'Re/2*(3 + 2*z - z^2)' }, 'driving.pressure_gradient=-1', 'boundaries.z_max.velocity=free-slip'),
          1e-10,
        ),
        below('Couette', error({ v: 'z' }, 'boundaries.z_min.velocity.v=-1', 'boundaries.z_max.velocity.v=1'), 1e-10),
        below('given stress', error({ u: '0.3*Re*(1 + z)' }, 'boundaries.z_max.velocity.stress_x=0.3'), 1e-10),
        below('conduction', error({ T: '-z' }, ...heated, 'boundaries.z_max.T.value=-1'), 1e-10),
        below(
          'Robin wall',
          error(
            { T: '(2 - 3*z)/5' },
            ...heated,
            'boundaries.z_max.T={ value_weight = 2, gradient_weight = 1, equals = -1 }',
          ),
          1e-10,
        ),
      ];
    },
  },
  {
    paper: 'flow36-handbook',
    name: 'Start-up flow at Re 10',
    source: 'series solution',
    run: ({ trial }) => [
      within(
        'centre velocity at t = 4',
        trial(CHANNEL, 'driving.pressure_gradient=-1', 'time.step=0.01').run().field('u')[16],
        3.076763,
        1e-5,
      ),
    ],
  },
  {
    paper: 'flow36-handbook',
    name: 'Constant power',
    source: 'exact solution',
    run({ trial }) {
      const steady = trial(CHANNEL, 'driving.power=3/Re', 'time.end=100').run();
      return [
        withinPercent('bulk velocity', steady.value('bulk_velocity'), 1, 0.2),
        withinPercent('pressure gradient', steady.value('pressure_gradient'), -0.3, 0.2),
      ];
    },
  },
  {
    paper: 'voelkl-2000',
    name: 'Rotating channel at a fixed flow rate',
    source: 'exact solution',
    run({ trial }) {
      const steady = trial(CHANNEL, 'time.end=60', 'driving.bulk_velocity=2', 'fluid.rotation=[0, 0.4, 0]').run();
      return [
        below('velocity and pressure', steady.error({ u: '3*(1 - z^2)', p: '2.4*(z - z^3/3)' }), 1e-10),
        within('pressure gradient', steady.value('pressure_gradient'), -0.6, 1e-10),
      ];
    },
  },
  {
    paper: 'lundbladh-1999',
    name: 'Vortices passing through porous walls on [0, 4]',
    source: 'exact solution',
    run({ trial }) {
      const at = (step: number): ReturnType<typeof trial> => trial(PASSING_CELL_CASE, `time.step=${step}`).run();
      const fine = at(0.001);
      return [
        below('velocity error', fine.error(PASSING_CELL), 1e-7),
        below('pressure error', fine.error({ p: PASSING_CELL_PRESSURE }), 1e-6),
        within(
          'order in time',
          observedOrder((step) => at(step).error(PASSING_CELL), 0.002),
          2,
          0.25,
        ),
      ];
    },
  },
  {
    paper: 'lundbladh-1999',
    name: 'Noise in a channel on [0, 4]',
    source: 'continuity and no slip',
    run({ trial }) {
      const box = [
        'grid.z.range=[0, 4]',
        'grid.z.points=36',
        'grid.x.points=15',
        'grid.y.points=12',
        'constants.Re=200',
        'time.end=2',
      ];
      const flow = trial(CHANNEL, ...box, 'initial.u=z*(4 - z)/4', 'start.noise.amplitude=0.2').run();
      return [below('divergence', flow.value('divergence'), 1e-10), below('wall slip', flow.wallSlip(), 1e-10)];
    },
  },
];
