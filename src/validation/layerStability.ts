/** Linear modes between walls: as eigenvalues, and as growth in the full solver. */
import { temporalModes } from '../analysis/stability';
import { type Check, within, withinPercent } from './check';
import { CHANNEL } from './laminarLayer';

const POISEUILLE_MODE = { real: 0.24989154, imaginary: 0.00223498 };

/** In units of the half-height and the free-fall velocity, with Pr = 1 and Ra on the full height. */
export const convection = (rayleigh: number, wavenumber: number): string[] => [
  `constants.Re=sqrt(${rayleigh})/4`,
  'scalars.T={ diffusivity = "1/Re", buoyancy = [0, 0, 1] }',
  ...[
    'boundaries.z_min.T.value=1',
    'boundaries.z_max.T.value=-1',
    `initial.T=-z + 1e-8*(1 - z^2)*cos(${wavenumber}*x)`,
  ],
  ...[`grid.x={ points = 4, range = [0, "2*pi/${wavenumber}"] }`, 'time.end=40', 'time.step=0.02'],
];

export const stabilityChecks: Check[] = [
  {
    paper: 'voelkl-2000',
    name: 'Tollmien-Schlichting wave at Re 7500',
    source: 'Voelkl (2000)',
    run({ preset }) {
      const wave = preset('tollmien-schlichting', 'time.end=50');
      const [{ omega }] = temporalModes(wave.settings, 1, 0);
      return [
        within('phase speed', omega.re, POISEUILLE_MODE.real, 1e-7),
        within('growth rate', omega.im, POISEUILLE_MODE.imaginary, 1e-7),
        withinPercent('growth rate in a simulation', wave.growthRate('w', 0, 50), POISEUILLE_MODE.imaginary, 0.2),
      ];
    },
  },
  {
    paper: 'lundbladh-1999',
    name: 'Oblique wave, (kx, ky) = (0.8, 0.6) at Re 9375',
    source: "Voelkl (2000), by Squire's transformation",
    run({ preset }) {
      const box = ['grid.x={ points = 6, range = [0, "2*pi/0.8"] }', 'grid.y={ points = 6, range = [0, "2*pi/0.6"] }'];
      const wave = preset(
        'tollmien-schlichting',
        ...box,
        'constants.Re=9375',
        'start.mode={ kx = 0.8, ky = 0.6, amplitude = 1e-6 }',
        'time.end=50',
      );
      const spanwise = wave.field('v');
      const growth = wave.growthRate('w', 0, 50);
      const peak = (values: Float64Array): number => Math.hypot(...values);
      return [
        withinPercent('growth rate of w', growth, 0.8 * POISEUILLE_MODE.imaginary, 0.2),
        withinPercent(
          'growth rate of v',
          Math.log(peak(wave.field('v')) / peak(spanwise)) / 50,
          0.8 * POISEUILLE_MODE.imaginary,
          0.2,
        ),
      ];
    },
  },
  {
    paper: 'flow36-handbook',
    name: 'Orr-Sommerfeld mode at Re 10000',
    source: 'Orszag (1971)',
    run: ({ preset }) => [
      withinPercent(
        'growth rate in a simulation',
        preset('tollmien-schlichting', 'constants.Re=10000', 'time.end=50').growthRate('w', 0, 50),
        0.0037397,
        0.5,
      ),
    ],
  },
  {
    paper: 'flow36-handbook',
    name: 'Slowest Stokes mode, k = 1',
    source: 'root of the exact dispersion relation',
    run({ trial }) {
      const start = ['initial.u=4e-8*z*(1 - z^2)*sin(x)', 'initial.w=1e-8*(1 - z^2)^2*cos(x)'];
      const decay = trial(CHANNEL, 'grid.x.points=4', ...start, 'time.end=8', 'time.step=0.002').growthRate('w', 6, 8);
      return [within('decay rate times Re', -10 * decay, 9.31374, 1e-5)];
    },
  },
  {
    paper: 'flow36-handbook',
    name: 'Rayleigh-Benard convection',
    source: 'Chandrasekhar (1961); linear theory',
    run({ trial }) {
      const growth = (rayleigh: number, wavenumber: number): number =>
        trial(CHANNEL, ...convection(rayleigh, wavenumber)).growthRate('w', 30, 40);
      const [lower, upper] = [1700, 1715].map((rayleigh) => growth(rayleigh, 1.5585));
      return [
        withinPercent('Rayleigh number of onset', 1700 + (15 * lower) / (lower - upper), 1707.76, 0.5),
        withinPercent('growth rate at Ra 2500', growth(2500, 1.5), 0.106862, 1),
      ];
    },
  },
];
