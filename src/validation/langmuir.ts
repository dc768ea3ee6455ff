/** Wind and waves over shallow water. */
import { temporalModes } from '../analysis/stability';
import { below, type Check, type Comparison, within, withinPercent } from './check';

const paper = 'langmuir-les';

/** Re, the wavenumber across the wind, and the growth rate. */
const ROLLS = [
  [10, 0.75, 0.984768],
  [10, 1.5, 1.690126],
  [2, 0.75, -0.445131],
  [3.3912, 0.75, 0],
];

const SPIN_UP = `
grid.z = { basis = "compact6", points = 49, range = [0, 2], stretch = { tanh = 1.2 } }
fluid.viscosity = 0.1
boundaries.z_max.velocity = { stress_x = 1 }
time = { end = 5, step = 0.005 }
`;

export const langmuirChecks: Check[] = [
  {
    paper,
    name: 'L3, wind spin-up',
    source: 'series solution of the diffusion equation',
    run({ trial }) {
      const [calm, wavy] = [[], ['stokes_drift={ speed = "1/0.7^2", wavelength = 12 }']].map((waves) =>
        trial(SPIN_UP, ...waves).run(),
      );
      const [still, under] = [calm, wavy].map((flow) => flow.field('u'));
      return [
        withinPercent('surface speed', under[under.length - 1], 7.97856, 0.1),
        withinPercent('bed stress', wavy.value('wall_stress_bottom'), 0.0910005, 0.1),
        below('change of u by the waves', Math.max(...under.map((u, j) => Math.abs(u - still[j]))), 1e-12),
      ];
    },
  },
  {
    paper,
    name: 'L4, onset of Langmuir cells',
    source: 'Chebyshev eigenvalues',
    run: ({ preset }) =>
      ROLLS.flatMap(([reynolds, ky, expected]) => {
        const rolls = preset(
          'langmuir-cells',
          ...[`constants.Re=${reynolds}`, `constants.ky=${ky}`, 'grid.y.points=4', 'grid.z.points=49'],
          ...['start.mode.amplitude=1e-9', 'time.end=5', 'time.step=0.01'],
        );
        const compare = (how: string, growth: number): Comparison => {
          const name = `growth rate at Re ${reynolds}, ky ${ky}, ${how}`;
          return expected ? withinPercent(name, growth, expected, 0.5) : within(name, growth, 0, 0.002);
        };
        return [
          compare('in a simulation', rolls.growthRate('w', 3, 5)),
          compare('as an eigenvalue', temporalModes(rolls.settings, 0, ky)[0].omega.im),
        ];
      }),
  },
];
