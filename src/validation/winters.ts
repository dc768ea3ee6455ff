/** Rotating stratified flow between lids: the cases of Winters, MacKinnon and Mills (2004), and exact companions. */
import { temporalModes } from '../analysis/stability';
import { gridCoordinates, meanWeights } from '../case/axes';
import { below, type Check, within, withinPercent } from './check';
import type { Trial } from './trial';

const paper = 'winters-2004';
const OCEAN_FREQUENCY = 1.246521e-4;

const constantOf = ({ settings }: Trial, name: string): number => settings.constants.get(name) as number;

/** The complex amplitude, at each height, of the longest wave along x. */
function waveProfile(trial: Trial, name: string): { re: number; im: number }[] {
  const { x, z } = gridCoordinates(trial.settings.grid);
  const values = trial.field(name);
  const part = (level: number, wave: (phase: number) => number): number =>
    x.reduce(
      (sum, _, i) => sum + (2 * values[level * x.length + i] * wave((-2 * Math.PI * i) / x.length)) / x.length,
      0,
    );
  return [...z.keys()].map((level) => ({ re: part(level, Math.cos), im: part(level, Math.sin) }));
}

/** The size of sin(m z) in that wave of w, and its frequency, from how far its phase has fallen behind `start`. */
function verticalMode(trial: Trial, start: number): { amplitude: number; frequency: number } {
  const [{ z }, weights] = [gridCoordinates(trial.settings.grid), meanWeights(trial.settings.grid.z)];
  const profile = waveProfile(trial, 'w');
  const [re, im] = (['re', 'im'] as const).map((part) =>
    profile.reduce((sum, wave, j) => sum + 2 * weights[j] * wave[part] * Math.sin(constantOf(trial, 'm') * z[j]), 0),
  );
  const lag = start - Math.atan2(im, re);
  // The phase gives the frequency but for whole turns.
  const turns = Math.round((OCEAN_FREQUENCY * trial.time - lag) / (2 * Math.PI));
  return { amplitude: Math.hypot(re, im), frequency: (lag + 2 * Math.PI * turns) / trial.time };
}

/** Each field of the free mode: its amplitude at A = 3 m, and its shape. */
const FREE_MODE = {
  u: [7.47913e-3, 'cos(m*z)*cos(k*x - omega*t)'],
  v: [6.17067e-3, 'cos(m*z)*sin(k*x - omega*t)'],
  w: [3.73956e-4, 'sin(m*z)*sin(k*x - omega*t)'],
  rho: [6.28135e-4, 'sin(m*z)*cos(k*x - omega*t)'],
} as const;

const freeModeError = (trial: Trial): number =>
  Math.max(
    ...Object.entries(FREE_MODE).map(([name, [peak, shape]]) => {
      const amplitude = (peak * constantOf(trial, 'A')) / 3;
      return trial.error({ [name]: `${amplitude}*${shape}` }) / amplitude;
    }),
  );

const LINEAR_SHEAR_LAYER = `
  constants = { Re = 425, Ri = 0.04, k = 0.45 }
  grid = { x = { points = 4, range = [0, "2*pi/k"] }, z = { basis = "sine-cosine", points = 129, range = [-8, 8] } }
  fluid = { viscosity = "1/Re", hold_mean_flow = true }
  scalars.rho = { diffusivity = "1/Re", buoyancy = [0, 0, "-Ri"], background = "-tanh(z)", hold_background = true }
  boundaries.z_min = { velocity = "free-slip", rho = { value = 0 } }
  boundaries.z_max = { velocity = "free-slip", rho = { value = 0 } }
  initial = { u = "tanh(z)", w = "1e-11*exp(-z^2)*sin(k*x)" }
  time = { end = 90, step = 0.1 }`;

/** In units of the depth and of the time of diffusion across it. */
const HEATED_FROM_BELOW = `
  constants = { Ra = 2000, Pr = 3, k = "pi/sqrt(2)" }
  grid = { x = { points = 4, range = [0, "2*pi/k"] }, z = { basis = "sine-cosine", points = 9, range = [0, 1] } }
  fluid.viscosity = "Pr"
  scalars.rho = { diffusivity = 1, buoyancy = [0, 0, "-Ra*Pr"], background = "z" }
  boundaries = { z_min.rho.value = 0, z_max.rho.value = 0 }
  initial.rho = "1e-12*sin(pi*z)*cos(k*x)"
  time = { end = 0.6, step = 1e-3 }`;

export const wintersChecks: Check[] = [
  {
    paper,
    name: 'W1, free inertia-gravity mode, 16 x 33',
    source: 'linear theory, at the parameters of table A1',
    run({ preset }) {
      const mode = (amplitude: number): Trial =>
        preset('internal-wave-mode', 'grid.x.points=16', 'grid.z.points=33', `constants.A=${amplitude}`);
      const wave = mode(3);
      return [
        withinPercent('kinetic energy', wave.value('kinetic_energy'), 1.176929e-5, 0.001),
        withinPercent('frequency', verticalMode(wave.run(), -Math.PI / 2).frequency, OCEAN_FREQUENCY, 0.1),
        below('relative error of the fields at A = 3 m', freeModeError(wave), 0.03),
        below('relative error of the fields at A = 0.3 mm', freeModeError(mode(3e-4).run()), 1e-4),
      ];
    },
  },
  {
    paper,
    name: 'W2, pure diffusion',
    source: 'exact solution',
    run: ({ trial }) =>
      ['fourier', 'sine-cosine'].map((basis) => {
        const exact = { v: 'sin(2*x)*cos(3*z)*exp(-1.3*t)', T: 'cos(x)*cos(2*z)*exp(-1.5*t)' };
        const text = `
          grid = { x = { points = 8 }, z = { basis = "${basis}", points = 17 } }
          fluid.viscosity = 0.1
          scalars.T.diffusivity = 0.3
          initial = { v = "${exact.v}", T = "${exact.T}" }
          time = { end = 1, step = 0.125 }`;
        return below(`largest error after 8 steps, ${basis}`, trial(text).run().error(exact), 1e-14);
      }),
  },
  {
    paper,
    name: 'W3, forced wave, 16 x 65',
    source: 'linear resonance; section 6a',
    run({ preset }) {
      const [linear, wave] = [3e-3, 3].map((displacement) =>
        preset(
          'forced-internal-wave',
          'grid.x.points=16',
          'grid.z.points=65',
          'time.end=2.5*period',
          `constants.A=${displacement}`,
        ).run(),
      );
      const { amplitude, frequency } = verticalMode(linear, 0);
      // The force is omega times a windowed mode, so the mode grows by omega times its share, (d/2H) sqrt(pi) erf(H/d).
      const resonant = 0.44104 * 3e-3 * OCEAN_FREQUENCY ** 2 * wave.time;
      const [w, p] = ['w', 'p'].map((name) => waveProfile(wave, name));
      const twist = w.slice(1).reduce((sum, above, j) => sum + w[j].re * above.im - w[j].im * above.re, 0);
      const energyFlux = w.reduce((sum, { re, im }, j) => sum + re * p[j].re + im * p[j].im, 0);
      const imbalance = (energy: string): number =>
        Math.abs(wave.value(`${energy}_imbalance`)) / wave.value(`${energy}_energy`);
      return [
        withinPercent('frequency at A = 3 mm', frequency, OCEAN_FREQUENCY, 0.1),
        withinPercent('amplitude of w in the resonant mode at A = 3 mm', amplitude, resonant, 1),
        within('vertical direction of the phase', Math.sign(twist), -1, 0),
        within('vertical direction of the energy', Math.sign(energyFlux), 1, 0),
        below('share of the kinetic energy that the budget misses', imbalance('kinetic'), 0.01),
        below('share of the potential energy that the budget misses', imbalance('potential'), 0.01),
      ];
    },
  },
  ...[
    [425, 0.04, 0.161267],
    [300, 0.1, 0.119727],
  ].map(([reynolds, richardson, growth]): Check => ({
    paper,
    name: `W6, shear layer at Re ${reynolds}, Ri ${richardson}`,
    source: 'linear theory, with the profiles held',
    run({ trial }) {
      const layer = (...more: string[]): Trial =>
        trial(LINEAR_SHEAR_LAYER, `constants.Re=${reynolds}`, `constants.Ri=${richardson}`, ...more);
      const [{ omega }] = temporalModes(layer('grid.z.basis="chebyshev"').settings, 0.45, 0);
      return [
        withinPercent('growth rate in a simulation', layer().growthRate('w', 70, 90), growth, 0.5),
        withinPercent('growth rate of the linear mode', omega.im, growth, 0.5),
      ];
    },
  })),
  {
    paper,
    name: 'W6, a background that diffuses',
    source: 'exact solution',
    run({ trial }) {
      const changes = [
        'scalars.rho.background=-erf(z)',
        'scalars.rho.hold_background=false',
        'constants.Re=50',
        'initial.w=0',
        'time.end=20',
      ];
      const layer = trial(LINEAR_SHEAR_LAYER, ...changes).run();
      return [below('largest error of the density', layer.error({ rho_total: '-erf(z/sqrt(1 + 4*t/Re))' }), 1e-6)];
    },
  },
  {
    paper,
    name: 'W7, horizontal convection',
    source: 'exact solution; section 6d',
    run({ preset }) {
      const basin = (...changes: string[]): Trial =>
        preset('horizontal-convection', 'grid.x.points=16', 'grid.z.points=33', ...changes).run();
      const weightless = basin(
        'scalars.rho.buoyancy=[0, 0, 0]',
        'scalars.rho.diffusivity=1',
        'time={ end = 2, step = 0.005 }',
      );
      // Without inertia or advection, nu psi'''' = d(rho)/dx, which for long waves gives this w at mid-depth.
      const creeping = basin(
        'constants.Ra=1e-3',
        'constants.Pr=1',
        'constants.L=1000',
        'time={ end = 0.05, step = 1e-4 }',
      );
      const sinking = -(5 / 768) * ((2 * Math.PI) / 1000) ** 2 * Math.sqrt(1e-3);
      return [
        below(
          'error of the steady density without gravity',
          weightless.error({ rho_total: 'cos(2*pi*x/L)*sinh(2*pi*z/L)/sinh(2*pi/L)' }),
          1e-3,
        ),
        withinPercent('creeping w under the dense end', waveProfile(creeping, 'w')[16].re, sinking, 0.5),
      ];
    },
  },
  {
    paper,
    name: 'W7, convection between free-slip lids',
    source: 'Rayleigh (1916)',
    run({ trial }) {
      const growth = (rayleigh: number): number =>
        trial(HEATED_FROM_BELOW, `constants.Ra=${rayleigh}`).growthRate('w', 0.4, 0.6);
      const [decaying, growing] = [650, 665].map(growth);
      return [
        withinPercent('Rayleigh number at onset', 650 - (15 * decaying) / (growing - decaying), 657.511, 0.1),
        withinPercent('growth rate at Ra 2000, Pr 3', growth(2000), 17.49926, 0.1),
      ];
    },
  },
];
