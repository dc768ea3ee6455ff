import { below, type Check, within } from './check';

const largest = (values: Float64Array, error: (value: number, particle: number) => number): number =>
  values.reduce((most, value, particle) => Math.max(most, Math.abs(error(value, particle))), 0);

/** The density is x + rho. The forcing makes up for viscosity, so that the vortices are steady. */
const VORTICES = `
  grid = { x = { points = 64 }, y = { points = 64 } }
  fluid.viscosity = 1e-3
  scalars.rho = { diffusivity = 1e-6, background_gradient = [1, 0, 0] }
  initial = { u = "-sin(x)*cos(y)", v = "cos(x)*sin(y)" }
  forcing = { u = "-2e-3*sin(x)*cos(y)", v = "2e-3*cos(x)*sin(y)" }
  particles.floats = { random.count = 12, interpolation = "spectral" }
  time = { end = 8, step = 0.01 }`;

/** In wall units of Re = 150: g = 1/(Re Fr^2) and d = sqrt(18 St/density), with St = 10, a density of 1000 and Fr = 0.1. */
const SETTLING = `
  constants = { Re = 150, Fr = 0.1, St = 10, density = 1000 }
  grid.z = { basis = "chebyshev", points = 9, range = [0, "20*Re"] }
  fluid.viscosity = 1
  time = { end = 200, step = 2 }
  [particles.heavy]
  positions = [[0, 0, "19*Re"]]
  inertia = { response_time = "St", diameter = "sqrt(18*St/density)", gravity = [0, 0, "-(1 - 1/density)/(Re*Fr^2)"] }`;

/** A steady parallel flow between walls, with floats all through it. */
const parallelFlow = (profile: string, cause: string, interpolation: string): string => `
  grid = { x = { points = 8 }, y = { points = 6 }, z = { basis = "chebyshev", points = 17, range = [-1, 1] } }
  fluid.viscosity = 0.5
  initial.u = "${profile}"
  ${cause}
  particles.tracers = { random.count = 200, interpolation = "${interpolation}" }
  time.end = 10`;

const STILL_FLUID = `
  constants = { St = 0.4, Sv = 0.3 }
  grid = { x = { points = 4 }, z = { points = 4 } }
  fluid.viscosity = 0.01
  particles.drops = { positions = [[1, 0, 3]], inertia = { response_time = "St", gravity = [0, 0, "-Sv/St"] } }
  time = { end = 1, step = 0.05 }`;

export const particleChecks: Check[] = [
  {
    paper: 'winters-2004',
    name: 'W4 floats in steady vortices',
    source: 'Winters, MacKinnon and Mills (2004), figure 3: a float keeps its streamline and its density',
    run(laboratory) {
      const trial = laboratory.trial(VORTICES);
      const invariants = (): Float64Array[] => {
        const [x, y, rho] = ['x', 'y', 'rho'].map(trial.particles('floats'));
        return [x.map((at, i) => Math.sin(at) * Math.sin(y[i])), x.map((at, i) => at + rho[i])];
      };
      const first = invariants();
      const drift = (which: number): number => largest(invariants()[which], (value, i) => value - first[which][i]);
      // The density is wound into ever finer spirals, which the grid resolves up to t = 2.
      const density = Math.max(...[1, 2].map((time) => (trial.run(time), drift(1))));
      const streamline = Math.max(...[2, 4, 6, 8].map((time) => (trial.run(time), drift(0))));
      return [below('change of sin x sin y', streamline, 1e-6), below('change of density', density, 1e-4)];
    },
  },
  {
    paper: 'flow36-handbook',
    name: 'Settling particles',
    source: 'Terminal speeds at St = 10, density ratio 1000, Re = 150 and Fr = 0.1',
    run: (laboratory) =>
      Object.entries({ stokes: 6.66, 'schiller-naumann': 5.281143 }).map(([drag, speed]) => {
        const trial = laboratory.trial(SETTLING, `particles.heavy.inertia.drag="${drag}"`).run();
        return within(`speed with ${drag} drag`, -trial.particles('heavy')('particle:w')[0], speed, 1e-4);
      }),
  },
  {
    paper: 'flow36-handbook',
    name: 'Tracers in Poiseuille flow',
    source: 'Exact: x = x0 + (1 - z^2) t',
    run(laboratory) {
      const trial = laboratory.trial(parallelFlow('1 - z^2', 'driving.pressure_gradient = -1', 'cubic'));
      const [x0, z0] = ['x', 'z'].map(trial.particles('tracers'));
      const [x, z] = ['x', 'z'].map(trial.run().particles('tracers'));
      return [
        below(
          'change of z',
          largest(z, (at, i) => at - z0[i]),
          1e-4,
        ),
        below(
          'error of x',
          largest(x, (at, i) => at - x0[i] - (1 - z0[i] ** 2) * trial.time),
          1e-4,
        ),
      ];
    },
  },
  {
    paper: 'tlab-manual',
    name: 'Inertial particle in still fluid',
    source: 'Exact: w = -Sv (1 - exp(-t/St))',
    run(laboratory) {
      const [[z], [w]] = ['z', 'particle:w'].map(laboratory.trial(STILL_FLUID).run().particles('drops'));
      const reached = 1 - Math.exp(-1 / 0.4);
      return [within('velocity', w, -0.3 * reached, 1e-6), within('height', z, 3 - 0.3 * (1 - 0.4 * reached), 1e-6)];
    },
  },
  {
    paper: 'tlab-manual',
    name: 'Tracers in a linear shear',
    source: 'Exact: x = x0 + u(z) t',
    run(laboratory) {
      const walls = 'boundaries = { z_min.velocity.u = -1, z_max.velocity.u = 1 }';
      const trial = laboratory.trial(parallelFlow('z', walls, 'linear'));
      const [x0, z0] = ['x', 'z'].map(trial.particles('tracers'));
      const x = trial.run().particles('tracers')('x');
      return [
        below(
          'error of x',
          largest(x, (at, i) => at - x0[i] - z0[i] * trial.time),
          1e-6,
        ),
      ];
    },
  },
];
