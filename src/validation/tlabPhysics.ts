/** TLab's profiles, time schemes and physical terms. */
import { WALLS } from '../case/walls';
import { derivative } from '../formula/derivative';
import { evaluate, variable } from '../formula/expression';
import { PROFILES } from '../formula/profiles';
import { complex, type ComplexNumber } from '../numerics/dense/complexNumber';
import { TIME_SCHEMES, type TimeScheme } from '../numerics/timeSchemes';
import { below, type Check, within, withinPercent } from './check';

const paper = 'tlab-manual';
const MANUAL = 'TLab manual (2024)';

/** What a step multiplies u by, for du/dt = z u/dt. */
export function amplification({ stages }: TimeScheme, z: ComplexNumber): ComplexNumber {
  let [u, register] = [complex(1), complex(0)];
  for (const { current, previous, carry } of stages) {
    const rate = complex(z.re * u.re - z.im * u.im, z.re * u.im + z.im * u.re);
    u = complex(u.re + current * rate.re + previous * register.re, u.im + current * rate.im + previous * register.im);
    register = complex(rate.re + carry * register.re, rate.im + carry * register.im);
  }
  return u;
}

/** How far the region of stability reaches from the origin in a direction. */
function reach(scheme: TimeScheme, direction: ComplexNumber): number {
  for (let steps = 1; ; steps++) {
    const { re, im } = amplification(scheme, complex(1e-5 * steps * direction.re, 1e-5 * steps * direction.im));
    if (Math.hypot(re, im) > 1 + 1e-13) return 1e-5 * (steps - 0.5);
  }
}

function gradientThickness(name: string): number {
  const slope = derivative(PROFILES[name](variable('s')), 's');
  return 1 / Math.max(...Array.from({ length: 201 }, (_, i) => Math.abs(evaluate(slope, { s: i / 20 - 5 }))));
}

/** Of the positive part, by the midpoint rule. */
function integralThickness(name: string): number {
  const [profile, spacing] = [PROFILES[name](variable('s')), 0.005];
  const values = Array.from({ length: 8000 }, (_, i) =>
    Math.max(0, evaluate(profile, { s: (i + 0.5) * spacing - 20 })),
  );
  return spacing * values.reduce((a, b) => a + b);
}

const FREE_SLIP =
  'boundaries = { z_min.velocity = "free-slip", z_max.velocity = "free-slip" }\nstatistics.enabled = false';

const EKMAN = `
constants = { Re = 50, Ro = 2, delta = "sqrt(2*Ro/Re)" }
grid.z = { basis = "compact6", points = 129, range = [0, "20*delta"], stretch = { geometric = 1.015 } }
fluid = { viscosity = "1/Re", coriolis_parameter = "1/Ro", geostrophic_velocity = [1, 0] }
boundaries.z_max.velocity = "free-slip"
initial = { u = "ekman_profile(z/delta)", v = "ekman_cross_profile(z/delta)" }
time.end = 20
`;

/** The buoyancy is N^2 s, with s = z at rest. */
const STANDING_WAVE = `
constants = { N = 2, k = 1, m = 2, Re = 500 }
grid = { x.points = 4, z = { basis = "compact6", points = 65, range = [0, "pi"] } }
fluid.viscosity = "1/Re"
scalars.s.diffusivity = "1/Re"
buoyancy_function.formula = "N^2*s"
boundaries.z_min = { velocity = "free-slip", s.value = 0 }
boundaries.z_max = { velocity = "free-slip", s.value = "pi" }
initial = { s = "z", u = "-1e-6*m/k*sin(k*x)*cos(m*z)", w = "1e-6*cos(k*x)*sin(m*z)" }
time = { end = 20, step = 0.02 }
probes.crest = [0, 0, "pi/(2*m)"]
`;

const SHEAR_LAYER = `
grid.x = { points = 4, range = [0, "2*pi/0.2223"] }
grid.z = { basis = "compact6", points = 129, range = [-30, 30], stretch = { formula = "sinh(5*(s - 0.5))" } }
fluid.viscosity = 1e-5
initial.u = "tanh_profile(z)"
start.discrete = { shape = "gaussian_profile(z/4)", modes = [{ amplitude = 1e-8, waves_x = 1 }] }
time = { end = 200, step = 0.5 }
${FREE_SLIP}
`;

const STILL_SCALAR = `
grid.z = { basis = "compact6", points = 41, range = [0, 2] }
fluid.viscosity = 1e-12
scalars.s.diffusivity = 1e-12
initial.s = 1
time = { end = 1, step = 0.005 }
`;

export const tlabPhysicsChecks: Check[] = [
  {
    paper,
    name: 'Thickness of the mean profiles',
    source: `${MANUAL}, table 2.1`,
    run: () => [
      within('tanh', gradientThickness('tanh_profile'), 4, 1e-4),
      within('erf', gradientThickness('erf_profile'), 2 * Math.sqrt(Math.PI), 1e-4),
      within('linear', gradientThickness('linear_profile'), 1, 1e-4),
      within('Gaussian', integralThickness('gaussian_profile'), Math.sqrt(2 * Math.PI), 1e-4),
      within('Bickley', integralThickness('bickley_profile'), 4, 1e-4),
      within('parabola', integralThickness('parabolic_profile'), 8 / 3, 1e-4),
    ],
  },
  {
    paper,
    name: 'Runge-Kutta schemes',
    source: MANUAL,
    run() {
      const { rk3, rk4 } = TIME_SCHEMES;
      const [damping, oscillation] = [complex(-1), complex(0, 1)];
      return [
        within('amplification of rk4 at -1', amplification(rk4, damping).re, 0.37, 1e-10),
        within('real limit of rk4', -reach(rk4, damping), -4.65676, 1e-4),
        within('imaginary limit of rk4', reach(rk4, oscillation), 3.34072, 1e-4),
        within('real limit of rk3', -reach(rk3, damping), -2.51275, 1e-4),
        within('imaginary limit of rk3', reach(rk3, oscillation), Math.sqrt(3), 1e-4),
      ];
    },
  },
  {
    paper,
    name: 'Ekman spiral',
    source: 'exact solution',
    run({ trial }) {
      const exact = { u: '1 - exp(-z/delta)*cos(z/delta)', v: 'exp(-z/delta)*sin(z/delta)' };
      return [below('drift in 1.6 inertial periods', trial(EKMAN).run().error(exact), 1e-4)];
    },
  },
  {
    paper,
    name: 'Standing internal wave',
    source: 'linear theory',
    run({ trial }) {
      // w = exp(-r t) cos(omega t), so three samples an interval h apart obey w2 = 2 a cos(omega h) w1 - a^2 w0.
      const [wave, interval] = [trial(STANDING_WAVE, 'output.history_every=2'), 2];
      const w = [12, 14, 16, 18].map((time) => wave.run(time).value('crest:w'));
      const determinant = w[1] * w[1] - w[0] * w[2];
      const [sum, product] = [(w[1] * w[2] - w[0] * w[3]) / determinant, (w[2] * w[2] - w[1] * w[3]) / determinant];
      return [
        withinPercent('frequency', Math.acos(sum / (2 * Math.sqrt(product))) / interval, 2 / Math.sqrt(5), 0.1),
        withinPercent('damping', -Math.log(product) / (2 * interval), 5 / 500, 0.1),
      ];
    },
  },
  {
    paper,
    name: 'Shear layer',
    source: 'Michalke (1964)',
    run: ({ trial }) => [withinPercent('growth rate', trial(SHEAR_LAYER).growthRate('w', 150, 200), 0.0474, 2)],
  },
  {
    paper,
    name: 'Reaction',
    source: 'exact solution',
    run: ({ trial }) => [
      below('first order', trial(STILL_SCALAR, 'scalars.s.source="-2*s"').run().error({ s: 'exp(-2*t)' }), 1e-6),
      below(
        'second order, with a product',
        trial(STILL_SCALAR, 'scalars.s.source="-2*s^2"', 'scalars.q={ diffusivity = 1e-12, source = "s^2" }')
          .run()
          .error({ s: '1/(1 + 2*t)', q: 't/(1 + 2*t)' }),
        1e-6,
      ),
    ],
  },
  {
    paper,
    name: 'Sponge',
    source: 'exact solution',
    run({ trial }) {
      const error = (sponge: string, rate: string): number => {
        const exact = { u: `1 - exp(-t*${rate})`, s: `0.25 + 0.75*exp(-t*${rate})` };
        const walls = WALLS.map((wall) => `boundaries.${wall}={ velocity.u = "${exact.u}", s.value = "${exact.s}" }`);
        const layer = `sponges.end={ ${sponge}, thickness = 0.8, rate = 3, toward = { u = 1, s = 0.25 } }`;
        return trial(STILL_SCALAR, layer, ...walls)
          .run()
          .error(exact);
      };
      return [
        below('power shape', error('side = "z_max", shape = "power"', '3*max(0, (z - 1.2)/0.8)^2'), 1e-6),
        below('Gaussian shape', error('side = "z_min"', '3*exp(-(3.5*z/0.8)^2/2)'), 1e-6),
      ];
    },
  },
];
