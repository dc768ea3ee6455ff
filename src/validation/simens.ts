import { valuesOf } from '../analysis/dataset';
import type { Axis } from '../case/axes';
import type { DifferenceOperator } from '../numerics/compactSchemes';
import { timesProfile } from '../numerics/interpolation';
import { Tridiagonal } from '../numerics/tridiagonal';
import { BoundedAxis } from '../solvers/staggered/boundedAxis';
import { CENTRE, FACE } from '../solvers/staggered/staggeredAxis';
import { below, type Check, type Comparison, type Laboratory, within, withinPercent } from './check';
import type { Trial } from './trial';

const paper = 'simens-2009';
const BASES = ['second-order', 'compact4'] as const;

/** The ends of a line this long are not felt in its middle, to round-off. */
const CELLS = 64;

/** The modified wavenumber, times the spacing, of the solver's derivative of a wave, or of that of its interpolation. */
function modifiedWavenumbers(basis: Axis['basis']): Record<'derivative' | 'advection', (k: number) => number> {
  const axis = new BoundedAxis(0, { basis, points: CELLS + 1, range: [-CELLS / 2, CELLS / 2] });
  const apply = ({ left, right }: DifferenceOperator, values: Float64Array): Float64Array =>
    new Tridiagonal(left).solveProfile(timesProfile(right, values));
  const slope = (centred: Float64Array): number => apply(axis.derivatives[CENTRE](), centred)[CELLS / 2];
  const wave = (place: number, k: number): Float64Array => axis.points[place].map((x) => Math.sin(k * x));
  return {
    derivative: (k) => slope(wave(CENTRE, k)),
    advection: (k) => slope(apply(axis.interpolations.carried[FACE](), wave(FACE, k))),
  };
}

/** The largest sine of the angle between a wavevector and the modified one. */
function projectionError(modified: (k: number) => number): number {
  const waves = Array.from({ length: 200 }, (_, n) => (Math.PI * (n + 1)) / 200).map((k) => [k, modified(k)]);
  return Math.max(
    ...waves.map(([kx, mx]) =>
      Math.max(...waves.map(([kz, mz]) => Math.abs(kx * mz - kz * mx) / Math.hypot(kx, kz) / Math.hypot(mx, mz))),
    ),
  );
}

function onePercentLimit(modified: (k: number) => number): number {
  let [low, high] = [0, Math.PI];
  for (let n = 0; n < 30; n++) {
    const k = (low + high) / 2;
    if (1 - modified(k) / k < 0.01) low = k;
    else high = k;
  }
  return low / Math.PI;
}

const DECAY = 0.939101;
const VORTICES = '{ u = "-cos(k*x)*sin(k*z)*exp(-2*k^2*t/Re)", w = "sin(k*x)*cos(k*z)*exp(-2*k^2*t/Re)" }';
const taylorGreen = (k: number, cells: number): string => `
  constants = { k = ${k}, Re = 1000 }
  grid.x = { basis = "compact4", points = ${cells + 1}, range = [0, "pi"] }
  grid.z = { basis = "compact4", points = ${cells + 1}, range = [0, "pi"] }
  fluid.viscosity = "1/Re"
  initial = ${VORTICES}
  ${['x_min', 'x_max', 'z_min', 'z_max'].map((side) => `boundaries.${side}.velocity = ${VORTICES}`).join('\n')}
  time = { end = "10*pi/k^2", cfl = 0.1 }
  statistics.enabled = false`;

/** The relative L2 error of an unknown at its own points within the domain, less any constant. */
function ownError(trial: Trial, name: 'u' | 'p', exact: (x: number, z: number) => number): number {
  const { points, size } = new BoundedAxis(0, trial.settings.grid.x as Axis);
  const pairs: number[][] = [];
  trial.simulation.solver.state.get(name)?.gather((values) => {
    const xs = points[name === 'u' ? FACE : CENTRE];
    for (let k = 1; k < size - 1; k++)
      for (let i = 1; i < xs.length - 1; i++) pairs.push([values[k * size + i], exact(xs[i], points[CENTRE][k])]);
  });
  const mean = (term: (pair: number[]) => number): number =>
    pairs.reduce((sum, pair) => sum + term(pair), 0) / pairs.length;
  const level = name === 'p' ? mean(([found, wanted]) => found - wanted) : 0;
  return Math.sqrt(mean(([found, wanted]) => (found - wanted - level) ** 2) / mean(([, wanted]) => wanted ** 2));
}

function vortexErrors(
  { trial }: Laboratory,
  k: number,
  cells: number,
): Record<'decay' | 'velocity' | 'pressure', number> {
  const flow = trial(taylorGreen(k, cells));
  const energy = flow.value('kinetic_energy');
  const decay = Math.exp((-2 * k * k * flow.run().time) / 1000);
  return {
    decay: Math.sqrt(flow.value('kinetic_energy') / energy),
    velocity: ownError(flow, 'u', (x, z) => -Math.cos(k * x) * Math.sin(k * z) * decay) / (k * flow.time),
    pressure: ownError(flow, 'p', (x, z) => (-(Math.cos(2 * k * x) + Math.cos(2 * k * z)) * decay ** 2) / 4),
  };
}

/** A slope that must reach `least`, as a shortfall. */
const atLeast = (name: string, slope: number, least: number): Comparison =>
  below(`${name} is ${slope.toFixed(2)}; shortfall from ${least}`, Math.max(0, least - slope), 0);

const injection = (basis: string): string => `
  grid.x = { basis = "${basis}", points = 25, range = [1, 5] }
  grid.y = { points = 10, range = [0, 2] }
  grid.z = { basis = "${basis}", points = 18, range = [0, 1], stretch.geometric = 1.08 }
  fluid.viscosity = 0.01
  boundaries.x_min.velocity = { u = "tanh(8*z)*(1 + 0.3*sin(3*t + pi*y) + 0.1*(y < 0.5))", v = "0.1*z" }
  boundaries.x_max.velocity = "outflow"
  boundaries.z_min.velocity = { w = "0.2*exp(-4*(x - 2)^2)*cos(5*t)*(1 + cos(pi*y))" }
  boundaries.z_max.velocity = { stress_x = 0, w = "0.05*(x < 3)*(1 + sin(2*t + x*y))" }
  start.noise.amplitude = 0.05
  time.end = 10`;

/** Blasius's layer from Re_x = 54,000 to 134,000, under its own w at the top. */
export const laminarPlate = (basis: string): string => `
  grid.x = { basis = "${basis}", points = 65, range = [0, 200] }
  grid.z = { basis = "${basis}", points = 49, range = [0, 15], stretch.geometric = 1.04 }
  fluid.viscosity = "1/400"
  boundary_layer.displacement_thickness = 1
  boundaries = { x_min.velocity = "inflow", x_max.velocity = "outflow" }
  time.end = 1000
  statistics.start = 990`;

/** Of a run of `laminarPlate`, over the first three quarters of the plate. */
export function blasiusNumbers(flow: Trial): Record<'friction' | 'shape', Float64Array> {
  const statistics = flow.run().statistics();
  const along = (name: string): Float64Array =>
    valuesOf(statistics, name).subarray(1, Math.ceil(0.75 * (flow.settings.grid.x as Axis).points));
  const [x, fromLeadingEdge] = [along('x'), 400 / 1.72079 ** 2];
  return {
    friction: along('skin_friction').map((cf, i) => cf * Math.sqrt(400 * (x[i] + fromLeadingEdge))),
    shape: along('shape_factor'),
  };
}

export const furthestFrom = (values: Float64Array, wanted: number): number =>
  values.reduce((worst, value) => (Math.abs(value - wanted) <= Math.abs(worst - wanted) ? worst : value));

const WAVENUMBERS = [3, 5, 7, 11, 15, 19];

/** K/pi is k over the number of cells. The slope is the mean of those of the wavenumbers. */
function vortexSlopes(
  laboratory: Laboratory,
  ks: number[],
  from: number,
  to: number,
): Record<'decay' | 'velocity' | 'pressure', number> {
  const runs = ks.map((k) =>
    [from, to].map((K) => Math.round(k / K)).map((cells) => ({ cells, ...vortexErrors(laboratory, k, cells) })),
  );
  const slope = (key: 'velocity' | 'pressure'): number =>
    runs.reduce((sum, [a, b]) => sum + Math.log(a[key] / b[key]) / Math.log(b.cells / a.cells), 0) / ks.length;
  const decay = furthestFrom(
    Float64Array.from(runs.flat(), (run) => run.decay),
    DECAY,
  );
  return { decay, velocity: slope('velocity'), pressure: slope('pressure') };
}

export const simensChecks: Check[] = [
  {
    paper,
    name: 'Resolution of the staggered operators',
    source: 'Simens et al. (2009), figure 2, from equations 13 to 20',
    run() {
      const [second, compact] = BASES.map(modifiedWavenumbers);
      return [
        within('largest projection error, second order', projectionError(second.derivative), 0.15256, 1e-3),
        within('largest projection error, fourth order', projectionError(compact.derivative), 0.10851, 1e-3),
        within('K/pi at 1% error, compact advection', onePercentLimit(compact.advection), 0.3083, 1e-3),
        within('K/pi at 1% error, second-order advection', onePercentLimit(second.advection), 0.0781, 1e-3),
        within('advective wavenumber at K = pi/2', compact.advection(Math.PI / 2), 16 / 11, 1e-12),
      ];
    },
  },
  {
    paper,
    name: 'Taylor-Green vortices between four given sides',
    source: 'Simens et al. (2009), section 2.2; exact',
    run(laboratory) {
      const [coarse, fine] = [
        vortexSlopes(laboratory, WAVENUMBERS, 0.3, 0.15),
        vortexSlopes(laboratory, [3, 5], 0.1, 0.05),
      ];
      return [
        within('decay for K up to 0.1 pi', fine.decay, DECAY, 1e-3),
        atLeast('velocity slope from K = 0.3 pi to 0.15 pi', coarse.velocity, 3.5),
        atLeast('velocity slope from K = 0.1 pi to 0.05 pi', fine.velocity, 1.8),
        within('pressure slope from K = 0.1 pi to 0.05 pi', fine.pressure, 2, 0.3),
      ];
    },
  },
  {
    paper,
    name: 'Taylor-Green vortices on the coarsest grids',
    source: 'Simens et al. (2009), figure 3',
    long: true,
    run: (laboratory) => [
      atLeast(
        'velocity slope from K = 0.4 pi to 0.15 pi',
        vortexSlopes(laboratory, WAVENUMBERS, 0.4, 0.15).velocity,
        3.5,
      ),
    ],
  },
  {
    paper,
    name: 'Mass balance with blowing and suction',
    source: 'Simens et al. (2009), equation 28; exact',
    run: ({ trial }) =>
      BASES.flatMap((basis) => {
        const { solver } = trial(injection(basis)).simulation;
        let [net, divergence] = [0, 0];
        for (let [steps, time] = [0, 0]; steps < 20; steps++) {
          const step = 0.8 * solver.beginStep(time).stable;
          solver.finishStep(time, step, () => {
            const row = solver.measure(time);
            const [left, right, bottom, top] = ['x_min', 'x_max', 'z_min', 'z_max'].map(
              (side) => row.get(`flow_${side}`) as number,
            );
            net = Math.max(net, Math.abs(right - left + top - bottom));
            divergence = Math.max(divergence, (row.get('divergence_max') as number) / 6);
          });
          time += step;
        }
        return [
          below(`${basis}, net flow at any stage`, net, 1e-11),
          below(`${basis}, largest divergence times dx/U`, divergence, 1e-11),
        ];
      }),
  },
  {
    paper,
    name: 'Laminar plate between inflow and outflow',
    source: 'Blasius (1908)',
    run: ({ trial }) =>
      BASES.flatMap((basis) => {
        const { friction, shape } = blasiusNumbers(trial(laminarPlate(basis)));
        return [
          withinPercent(`${basis}, worst Cf sqrt(Re_x)`, furthestFrom(friction, 0.664), 0.664, 1),
          withinPercent(`${basis}, worst shape factor`, furthestFrom(shape, 2.591), 2.591, 1),
        ];
      }),
  },
  {
    paper,
    name: 'Pressure gradient by flow through the top',
    source: 'Falkner and Skan (1931), with beta = 1/2; Hartree (1937)',
    run({ trial }) {
      const statistics = trial(
        laminarPlate('second-order'),
        'boundary_layer.exponent="1/3"',
        'time.end=600',
        'statistics.start=595',
      )
        .run()
        .statistics();
      const [speed, stress, shape] = ['free_stream_velocity', 'wall_stress', 'shape_factor'].map(
        (name) => valuesOf(statistics, name)[32],
      );
      // The displacement thickness is 0.80455 of the similarity length, and f''(0) is 0.92768.
      const growth = 1 + 100 / ((2 / 3) * (400 / 0.80455 ** 2));
      return [
        withinPercent('rise of the free stream by x = 100', speed - 1, Math.cbrt(growth) - 1, 1),
        withinPercent('wall stress there', stress, (0.92768 * 0.80455) / 400, 1),
        withinPercent('shape factor there', shape, 2.297, 1),
      ];
    },
  },
];
