/** Garg, Ferziger and Monismith (1997): waves and laminar states on their second-order grid. */
import { temporalModes } from '../analysis/stability';
import { complexFrequency, tanhStretch, zAxis } from './bases';
import { below, type Check, type Comparison, within, withinPercent } from './check';
import { CHANNEL } from './laminarLayer';

const GRID = (cells: number): string => zAxis('second-order', cells + 1, tanhStretch(0.98346));
const WAVE = ['grid.dealias="2/3"', 'grid.x.points=4', 'start.mode.amplitude=1e-8', 'time.step=0.05'];
const SOURCE = 'Chebyshev eigenvalues';

/** Reynolds number, ky, growth rate and frequency. */
const TABLE_ONE = [
  [7500, 0, 0.002235, 0.2498915],
  [7500, 1, -0.021939, 0.2963292],
  [5000, 0, -0.0017503, 0.2681315],
  [5000, 1, -0.0199828, 0.3227041],
];

export const gargChecks: Check[] = [
  {
    paper: 'garg-1997',
    name: 'Tollmien-Schlichting waves (G1)',
    source: SOURCE,
    run: ({ preset }) =>
      TABLE_ONE.flatMap(([reynolds, ky, growth, frequency]): Comparison[] => {
        const setting = [GRID(256), ...WAVE, 'grid.y.points=4', `constants.Re=${reynolds}`, `start.mode.ky=${ky}`];
        // Squire modes, which have no w, may decay more slowly.
        const number =
          1 +
          temporalModes(preset('tollmien-schlichting', ...setting, 'grid.z.points=97').settings, 1, ky).findIndex(
            ({ omega }) => Math.abs(omega.re - frequency) < 1e-3,
          );
        const { re, im } = complexFrequency(
          preset('tollmien-schlichting', ...setting, `start.mode.number=${number}`),
          1,
          ky,
          20,
          60,
        );
        return [
          withinPercent(`growth at Re ${reynolds}, ky ${ky}`, im, growth, 2),
          withinPercent(`frequency at Re ${reynolds}, ky ${ky}`, re, frequency, 0.2),
        ];
      }),
  },
  {
    paper: 'garg-1997',
    name: 'Energy of the wave after one period (G2)',
    source: 'design order',
    run({ preset }) {
      const error = (cells: number): number => {
        const growth = preset('tollmien-schlichting', GRID(cells), ...WAVE, 'time.end=25.13').growthRate('w', 0, 25.13);
        return Math.abs(Math.exp(2 * growth * 25.13) - Math.exp(2 * 0.00223498 * 25.13));
      };
      return [within('order', Math.log2(error(128) / error(256)), 2, 0.2)];
    },
  },
  {
    paper: 'garg-1997',
    name: 'Stratified Tollmien-Schlichting wave (G3)',
    source: SOURCE,
    run: ({ preset }) =>
      [
        [75, 0.000694, 0.2469848],
        [150, -0.0009048, 0.2440691],
      ].flatMap(([richardson, growth, frequency]) => {
        const scalar = `scalars.T={ diffusivity = "1/(0.71*Re)", buoyancy = [0, 0, "2*${richardson}/Re"] }`;
        const walls = ['initial.T=z/2', 'boundaries.z_min.T.value=-0.5', 'boundaries.z_max.T.value=0.5'];
        const { re, im } = complexFrequency(
          preset('tollmien-schlichting', GRID(256), ...WAVE, scalar, ...walls),
          1,
          0,
          20,
          60,
        );
        return [
          within(`growth at Ri_tau ${richardson}`, im, growth, 5e-5),
          withinPercent(`frequency at Ri_tau ${richardson}`, re, frequency, 0.2),
        ];
      }),
  },
  {
    paper: 'garg-1997',
    name: 'Laminar channels (G4)',
    source: 'exact solutions',
    run({ trial }) {
      const heated = [
        'scalars.T={ diffusivity = 0.14, buoyancy = [0, 0, 18] }',
        'initial.T=z/2',
        'boundaries.z_min.T.value=-0.5',
        'boundaries.z_max.T.value=0.5',
      ];
      const setting = [GRID(64), ...heated, 'driving.pressure_gradient=-1'];
      const steady = (...more: string[]): ReturnType<typeof trial> =>
        trial(CHANNEL, ...setting, 'time.end=300', 'time.step=0.1', ...more).run();
      return [
        below('closed', steady().error({ u: 'Re*(1 - z^2)/2', T: 'z/2' }), 1e-3),
        below(
          'open',
          steady('boundaries.z_max.velocity=free-slip').error({ u: 'Re*(z + 1)*(3 - z)/2', T: 'z/2' }),
          1e-3,
        ),
        below(
          'divergence with noise',
          trial(CHANNEL, ...setting, 'grid.x.points=8', 'grid.y.points=8', 'start.noise.amplitude=1', 'time.end=0.2')
            .run()
            .value('divergence'),
          1e-13,
        ),
      ];
    },
  },
];
