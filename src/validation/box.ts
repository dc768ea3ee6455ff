/** Exact and published solutions in the periodic box. */
import { below, type Check, type Laboratory, observedOrder, within, withinPercent } from './check';
import { formulaLines } from './trial';

/** These solutions evolve linearly, and on a linear problem the four-stage scheme gains an order. */
const DESIGN_ORDERS = { rk3: 3, 'rk3-four-stage': 4, rk4: 4 };

interface ExactSolution {
  /** The case, less its initial fields and its time. */
  readonly setting: string;
  readonly fields: Readonly<Record<string, string>>;
  readonly end: number;
}

/** Carried along by (U, V): without that its advection is a pure gradient, and the time scheme has nothing to do. */
const TAYLOR_GREEN_2D: ExactSolution = {
  setting: `
    constants = { nu = 0.05, U = 0.7, V = -0.4 }
    grid.x = { points = 13, range = [0, "2*pi"] }
    grid.y = { points = 20, range = [-1, "4*pi - 1"] }
    fluid.viscosity = "nu"`,
  fields: {
    u: 'U + sin(x - U*t)*cos(y - V*t)*exp(-2*nu*t)',
    v: 'V - cos(x - U*t)*sin(y - V*t)*exp(-2*nu*t)',
    p: '(cos(2*(x - U*t)) + cos(2*(y - V*t)))*exp(-4*nu*t)/4',
  },
  end: 2,
};

const ABC_FLOW: ExactSolution = {
  setting: `
    constants = { nu = 0.03, A = 1, B = 0.8, C = 0.6, U = 0.5, V = -0.9, W = 0.3 }
    grid = { x = { points = 11 }, y = { points = 9 }, z = { points = 14 }, dealias = "2/3" }
    fluid.viscosity = "nu"`,
  fields: {
    u: 'U + (A*sin(z - W*t) + C*cos(y - V*t))*exp(-nu*t)',
    v: 'V + (B*sin(x - U*t) + A*cos(z - W*t))*exp(-nu*t)',
    w: 'W + (C*sin(y - V*t) + B*cos(x - U*t))*exp(-nu*t)',
  },
  end: 2,
};

/** One plane wave solves the full Boussinesq equations at any amplitude. */
const PHASE = '(k*x + l*y + m*z - omega*t)';
const DECAY = 'exp(-nu*(k^2 + l^2 + m^2)*t)';
const INERTIA_GRAVITY_WAVE: ExactSolution = {
  setting: `
    [constants]
    nu = 0.01
    f = 0.6
    N = 2
    k = 1
    l = 2
    m = 3
    a = 0.3
    omega = "sqrt((f^2*m^2 + N^2*(k^2 + l^2))/(k^2 + l^2 + m^2))"
    [grid]
    x = { points = 7, range = [0, "2*pi"] }
    y = { points = 10, range = [0, "pi"] }
    z = { points = 17, range = [0, "2*pi"] }
    [fluid]
    viscosity = "nu"
    rotation = [0, 0, "f/2"]
    [scalars.b]
    diffusivity = "nu"
    buoyancy = [0, 0, 1]
    background_gradient = [0, 0, "N^2"]`,
  fields: {
    u: `-a*m/(k^2 + l^2)*(k*cos${PHASE} - l*f/omega*sin${PHASE})*${DECAY}`,
    v: `-a*m/(k^2 + l^2)*(l*cos${PHASE} + k*f/omega*sin${PHASE})*${DECAY}`,
    w: `a*cos${PHASE}*${DECAY}`,
    b: `a*N^2/omega*sin${PHASE}*${DECAY}`,
  },
  end: 2,
};

function exactCheck(paper: string, name: string, { setting, fields, end }: ExactSolution): Check {
  const text = `${setting}\n[initial]\n${formulaLines(
    fields,
    Object.keys(fields).filter((field) => field !== 'p'),
  )}\n[time]\nend = ${end}`;
  const error = ({ trial }: Laboratory, scheme: string, step: number): number =>
    trial(text, `time.scheme=${scheme}`, `time.step=${step}`).run().error(fields);
  return {
    paper,
    name,
    source: 'exact solution',
    run: (laboratory) => [
      below('largest error at a step of 0.002', error(laboratory, 'rk3', 0.002), 1e-8),
      ...Object.entries(DESIGN_ORDERS).map(([scheme, order]) =>
        within(
          `order of ${scheme}`,
          observedOrder((step) => error(laboratory, scheme, step), 0.025),
          order,
          0.2,
        ),
      ),
    ],
  };
}

const RANDOM_FLOW = `
  grid = { x = { points = 15 }, y = { points = 12 }, z = { points = 13 } }
  fluid.viscosity = 0
  start.random = { spectrum = "k^4*exp(-k^2/2)", kinetic_energy = 0.5 }
  time.end = 1`;

export const boxChecks: Check[] = [
  exactCheck('voelkl-2000', 'Two-dimensional Taylor-Green vortex, 13 x 20', TAYLOR_GREEN_2D),
  exactCheck('winters-2004', 'ABC flow in a uniform stream, 11 x 9 x 14', ABC_FLOW),
  exactCheck('winters-2004', 'Plane inertia-gravity wave, 7 x 10 x 17', INERTIA_GRAVITY_WAVE),
  {
    paper: 'winters-2004',
    name: 'Inviscid random flow',
    source: 'conservation of energy',
    run: ({ trial }) =>
      ['3/2', '2/3', 'none'].map((rule) => {
        const drift = (step: number): number =>
          Math.abs(
            trial(RANDOM_FLOW, `grid.dealias="${rule}"`, `time.step=${step}`).run().value('kinetic_energy') - 0.5,
          );
        return within(`order of the energy drift, dealiasing ${rule}`, observedOrder(drift, 0.01), 3, 0.2);
      }),
  },
  {
    paper: 'winters-2004',
    name: 'Low-wavenumber forcing without viscosity',
    source: 'energy balance',
    run: ({ trial }) => [
      within(
        'energy gained',
        trial(RANDOM_FLOW, 'low_wavenumber_forcing.power=0.2', 'time.step=0.002').run().value('kinetic_energy') - 0.5,
        0.2,
        1e-6,
      ),
    ],
  },
  {
    paper: 'voelkl-2000',
    name: 'Taylor-Green vortex at Re 1600, early',
    source: 'van Rees et al. (2011), 512^3',
    run: ({ preset }) => [
      withinPercent(
        'dissipation at t = 2 on 64^3',
        preset('taylor-green', 'time.end=2').run().value('dissipation'),
        7.0756e-4,
        0.1,
      ),
    ],
  },
  {
    paper: 'voelkl-2000',
    name: 'Taylor-Green vortex at Re 1600, 256^3',
    source: 'van Rees et al. (2011), 512^3',
    long: true,
    run({ preset, progress }) {
      const peak = { dissipation: 0, time: 0 };
      preset('taylor-green-256', 'time.end=10').run(Infinity, (trial) => {
        const dissipation = trial.value('dissipation');
        if (dissipation > peak.dissipation) Object.assign(peak, { dissipation, time: trial.time });
        progress(trial);
      });
      return [
        withinPercent('peak dissipation', peak.dissipation, 0.01286, 2),
        within('time of the peak', peak.time, 8.97, 0.2),
      ];
    },
  },
];
