/** Interfaces, their tension, contrasts of density and viscosity, and surfactant. */
import { coordinates, meanWeights } from '../case/axes';
import { evaluate } from '../formula/expression';
import { tensionShare } from '../physics/phases/mixture';
import type { Surfactant } from '../physics/phases/keys';
import { below, type Check, type Laboratory, within, withinPercent } from './check';
import type { Trial } from './trial';

const paper = 'flow36-handbook';

/** The density ratio, the Froude number, the wavenumber, the handbook's computed frequency, and FLOW36's at our settings. */
const WAVES = {
  A: [0.9, 0.1, 1, 1.99308],
  B: [0.5, 0.1, 1, 4.986655, 4.815],
  C: [0.5, 0.05, 1, 9.93389],
  D: [0.5, 0.1, 2, 8.107336, 7.755],
};

/** Two inviscid layers of depth 1, at We = 2. */
const finiteDepthFrequency = (r: number, froude: number, k: number): number =>
  Math.sqrt((Math.tanh(k) * (((1 - r) * k) / froude ** 2 + k ** 3 / 2)) / (1 + r));

/** From the first two zeros of the sin(kx) part of the column integral of phi. */
function waveFrequency({ preset }: Laboratory, [r, froude, k]: readonly number[], ...overrides: string[]): number {
  const flow = preset(
    'gravity-capillary-waves',
    `constants.r=${r}`,
    `constants.Fr=${froude}`,
    `constants.k=${k}`,
    ...overrides,
  );
  const [x, weights] = [coordinates(flow.settings.grid.x), meanWeights(flow.settings.grid.z)];
  const height = (): number =>
    flow
      .field('phi')
      .reduce((sum, phi, n) => sum + phi * weights[Math.floor(n / x.length)] * Math.sin(k * x[n % x.length]), 0);
  const zeros: number[] = [];
  for (let [time, before] = [0, height()]; zeros.length < 2 && !flow.simulation.isFinished;) {
    flow.simulation.step();
    const after = height();
    if (before * after < 0) zeros.push(time + ((flow.time - time) * before) / (before - after));
    [time, before] = [flow.time, after];
  }
  return Math.PI / (zeros[1] - zeros[0]);
}

/** By FLOW36's number. */
const MODELS = {
  '0, Cahn-Hilliard': [],
  '1, profile-corrected': ['phase_field.model=profile-corrected'],
  '2, flux-corrected': ['phase_field.model=flux-corrected'],
  '3, off at the walls': ['phase_field.model=profile-corrected', 'phase_field.wall_clearance=0.025'],
  '4, masked': ['phase_field.model=profile-corrected', 'phase_field.gradient_threshold=0.02'],
  '5, masked': ['phase_field.model=flux-corrected', 'phase_field.gradient_threshold=0.02'],
  '7, Allen-Cahn': ['phase_field.model=allen-cahn'],
};

const FLAT = `
grid.z = { basis = "chebyshev", points = 257, range = [-1, 1] }
fluid.viscosity = 0.1
phase_field = { thickness = 0.03, mobility = 0.01, surface_tension = 1 }
start.layers = [{ bottom = 0 }]
statistics.enabled = false
time.end = 1
`;
const PROFILE = { phi: 'tanh(z/(sqrt(2)*0.03))' };

const DROP = `
grid = { x = { points = 60, range = [0, 2] }, z = { basis = "chebyshev", points = 81, range = [-1, 1] } }
fluid.viscosity = 0.1
phase_field = { thickness = 0.05, mobility = 0.002, surface_tension = 0.5 }
start.drops = [{ centre = [0, 0, 0], radius = 0.5 }]
probes = { inside = [0, 0, 0] }
statistics.enabled = false
time.end = 0.2
`;
const IN_BOX = 'grid.z={ points = 60, range = [-1, 1] }';
const SHEARED = ['boundaries.z_min.velocity={ u = -1 }', 'boundaries.z_max.velocity={ u = 1 }', 'initial.u=z'];

const atCentre = (flow: Trial, field: string): number => flow.field(field)[(flow.settings.grid.z?.points ?? 0) >> 1];

/** The speed on the axis of a channel of half height 1 whose stress is z: the integral of the shear rate. */
function carreauCentreSpeed(viscosityAt: (rate: number) => number): number {
  const heights = Array.from({ length: 2000 }, (_, j) => (j + 0.5) / 2000);
  const rateAt = (stress: number): number => heights.slice(0, 200).reduce((rate) => stress / viscosityAt(rate), 0);
  return heights.reduce((sum, z) => sum + rateAt(z) / heights.length, 0);
}

/** Stokes flow at a distance s from a wall, under a stress of 1 with the wavenumber k on a flat surface at s = 1. */
function speedUnderStress(k: number, s: number): number {
  const b = k / Math.tanh(k) - 1;
  // The stream function is sinh ks - ks cosh ks + b s sinh ks.
  const slope = (b - k * k * s) * Math.sinh(k * s) + b * k * s * Math.cosh(k * s);
  return slope / (k * k * (b - 1) * Math.sinh(k) + k * (2 * b - k * k) * Math.cosh(k));
}

/** A drop this viscous needs no dealiasing. */
const COARSER = ['grid.x.points=80', 'grid.y.points=60', 'grid.z.points=91', 'grid.dealias=none', 'time.step=0.004'];

/** With 5/3 of the thickness. */
const THICKER = [
  ...['grid.x.points=48', 'grid.y.points=36', 'grid.z.points=55', 'time.step=0.0066667'],
  ...['phase_field.thickness=0.0583', 'phase_field.mobility=0.108'],
];

export const twoPhaseChecks: Check[] = [
  {
    paper,
    name: 'Gravity-capillary waves',
    source: "the handbook's table 5.1, and FLOW36 run at these settings",
    run: (laboratory) =>
      Object.entries(WAVES).flatMap(([name, wave]) => {
        const frequency = waveFrequency(laboratory, wave);
        return [
          withinPercent(`${name}, frequency against the handbook`, frequency, wave[3], 5),
          ...(wave[4] ? [withinPercent(`${name}, frequency against FLOW36`, frequency, wave[4], 2)] : []),
        ];
      }),
  },
  {
    paper,
    name: 'Gravity-capillary waves on a thinning interface',
    source: 'inviscid theory for finite depth',
    run: (laboratory) =>
      Object.entries(WAVES).flatMap(([name, wave]) => {
        const exact = finiteDepthFrequency(wave[0], wave[1], wave[2]);
        // The shifts by the thickness and by the viscous layers both halve from one level to the next.
        const [coarse, fine] = [1, 2].map((level) =>
          waveFrequency(
            laboratory,
            wave,
            ...[
              `constants.Ch=${0.03 / level}`,
              `constants.Re=${100 * level ** 2}`,
              'constants.amplitude=1e-4',
              'statistics.enabled=false',
            ],
            ...['grid.x.points=4', `grid.z.points=${192 * level + 1}`],
          ),
        );
        return [
          within(`${name}, share of the gap left by a halving`, (exact - fine) / (exact - coarse), 0.5, 0.1),
          withinPercent(`${name}, frequency at no thickness`, 2 * fine - coarse, exact, 0.2),
        ];
      }),
  },
  {
    paper,
    name: 'Flat interface',
    source: 'the tanh profile',
    run: ({ trial }) =>
      Object.entries(MODELS).flatMap(([model, overrides]) => {
        const flow = trial(FLAT, ...overrides).run();
        const blurred = trial(FLAT, ...overrides, 'start={}', 'initial.phi=tanh((z - 0.1)/0.06)', 'time.end=0.5');
        const [before, after] = [blurred.value('phi_mean'), blurred.run().value('phi_mean')];
        return [
          below(`model ${model}, change of phi`, flow.error(PROFILE), 1e-3),
          below(`model ${model}, change of its mean while a thick one sharpens`, Math.abs(after - before), 1e-10),
          below(
            `model ${model}, what is left of the excess`,
            blurred.error({ phi: 'tanh((z - 0.1)/(sqrt(2)*0.03))' }),
            0.03,
          ),
        ];
      }),
  },
  {
    paper,
    name: 'Spinodal growth',
    source: 'M k² (1 - ε² k²)',
    run: ({ trial }) =>
      Object.entries({
        'along the walls': ['grid.x={ points = 4, range = [0, 0.25] }', 'initial.phi=1e-6*cos(8*pi*x)'],
        'across the walls': ['initial.phi=1e-6*cos(8*pi*z)'],
        'in a box': [IN_BOX, 'initial.phi=1e-6*cos(8*pi*z)'],
      }).map(([where, overrides]) => {
        const k = 8 * Math.PI;
        const rate = trial(FLAT, 'start={}', 'grid.z.points=65', 'time.step=0.005', ...overrides).growthRate(
          'phi',
          0,
          1,
        );
        return withinPercent(`rate ${where}`, rate, 0.01 * k ** 2 * (1 - (0.03 * k) ** 2), 1);
      }),
  },
  {
    paper,
    name: 'Laplace pressure',
    source: 'σ/R',
    run: ({ trial }) =>
      Object.entries({
        'between walls': [],
        'in a box': [IN_BOX],
        'of a light drop': ['phase_field.density_ratio=0.2', 'phase_field.viscosity_ratio=0.2'],
      }).map(([which, overrides]) => {
        const flow = trial(DROP, ...overrides).run();
        const [p, row] = [flow.field('p'), 60 * ((flow.settings.grid.z?.points ?? 0) >> 1)];
        return withinPercent(`jump ${which}`, p[row] - p[row + 30], 0.5 / 0.5, 3);
      }),
  },
  {
    paper,
    name: 'Two layers of unequal viscosity',
    source: 'Re/(1 + viscosity ratio)',
    run: ({ trial }) =>
      [0.5, 10].map((ratio) => {
        const flow = trial(
          FLAT,
          ...['phase_field={ thickness = 0.02, mobility = 1e-4, surface_tension = 1 }', 'fluid.viscosity=1'],
          ...[`phase_field.viscosity_ratio=${ratio}`, 'driving.pressure_gradient=-1', 'time.end=8'],
          ...(ratio > 1
            ? ['phase_field.thickness=0.005', 'phase_field.mobility=1e-5', 'grid.z.points=1025', 'time.end=2']
            : []),
        ).run();
        return withinPercent(`speed of the interface at a ratio of ${ratio}`, atCentre(flow, 'u'), 1 / (1 + ratio), 5);
      }),
  },
  {
    paper,
    name: 'Carreau fluid',
    source: 'its viscosity law, and the quadrature of that across a channel',
    run({ trial }) {
      const fluid = ['start={}', 'initial.phi=1', 'grid.z.points=49', 'fluid.viscosity=1', 'phase_field.mobility=1e-6'];
      const sheared = trial(
        FLAT,
        ...fluid,
        ...SHEARED,
        'phase_field.carreau={ exponent = 0.9, high_shear_ratio = 0.1 }',
      );
      const driven = trial(
        FLAT,
        ...[...fluid, 'driving.pressure_gradient=-1', 'time.end=20'],
        'phase_field.carreau={ exponent = 0.5, high_shear_ratio = 0.1, time_constant = 2 }',
      );
      const exact = carreauCentreSpeed((rate) => 0.1 + 0.9 * (1 + 4 * rate ** 2) ** -0.25);
      return [
        within('viscosity in unit shear', sheared.run().value('wall_stress_bottom'), 0.969343, 1e-6),
        withinPercent('speed on the axis of a channel', atCentre(driven.run(), 'u'), exact, 0.01),
      ];
    },
  },
  {
    paper,
    name: 'Surfactant',
    source: "the Langmuir isotherm and equation of state; Stokes flow under the interface's stress",
    run({ trial }) {
      const flow = trial(FLAT, 'surfactant.mobility=0.01', 'start.surfactant.bulk=0.01').run();
      const psi = atCentre(flow, 'psi');
      const tension = evaluate(tensionShare(flow.settings.surfactant as Surfactant, psi));
      const pulled = trial(
        FLAT,
        ...['grid.x.points=4', 'surfactant.mobility=1e-9', 'initial.psi=0.2 + 1e-4*cos(x)', 'fluid.viscosity=1'],
        ...['probes.a=["pi/2", 0, 0.7]', 'phase_field.surface_tension=2e-3', 'time.end=1.5'],
      ).run();
      const stress = (2e-3 * 0.5 * 1e-4) / (1 - 0.2);
      return [
        withinPercent('concentration on the interface', psi, 0.257464, 1),
        withinPercent('tension there', tension, 0.851158, 1),
        withinPercent('Marangoni return flow', pulled.value('a:u'), (stress / 2) * speedUnderStress(1, 0.3), 2),
      ];
    },
  },
  {
    paper,
    name: 'Sheared drop with surfactant',
    source: 'conservation',
    run: ({ trial }) =>
      Object.entries({
        'Cahn-Hilliard on Chebyshev': SHEARED,
        'flux-corrected on compact differences': [...[...SHEARED, 'grid.z.basis=compact6'], ...MODELS['5, masked']],
        'Allen-Cahn in a box': [IN_BOX, 'initial.u=sin(pi*z)', ...MODELS['7, Allen-Cahn']],
      }).flatMap(([which, overrides]) => {
        const flow = trial(
          DROP,
          ...['surfactant.mobility=0.01', 'start.surfactant.bulk=0.01', 'phase_field.density_ratio=2'],
          ...overrides,
        );
        const [before, after] = [flow.simulation.measure(), flow.run().simulation.measure()];
        return ['phi_mean', 'psi_mean'].map((column) =>
          below(
            `${which}, change of ${column}`,
            Math.abs(Number(after.get(column)) - Number(before.get(column))),
            1e-10,
          ),
        );
      }),
  },
  {
    paper,
    name: 'Drop in shear',
    source: "Taylor's 35 Ca/32, with Shapira and Haber's correction for the walls",
    long: true,
    run({ preset, progress }) {
      const [flow, thick] = [[], THICKER].map((more) =>
        preset('drop-in-shear', ...COARSER, ...more).run(Infinity, progress),
      );
      const [capillary, radius] = ['Ca', 'R'].map((name) => Number(flow.settings.constants.get(name)));
      const expected = ((35 * capillary) / 32) * (1 + 5.6996 * 1.75 * (radius / 2) ** 3);
      const [fine, coarse] = [flow, thick].map((run) => run.value('drop_deformation'));
      return [
        withinPercent('deformation', fine, expected, 10),
        withinPercent('deformation at no thickness, of second order', (25 * fine - 9 * coarse) / 16, expected, 10),
      ];
    },
  },
];
