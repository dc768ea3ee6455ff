/** Filters and hyperviscosity, each by what one step does to a single wave. */
import { adamsBashforthWeights } from '../numerics/timeSchemes';
import { type Check, type Laboratory, within } from './check';

const LINE = `
  grid = { x = { points = 64, range = [0, 64] }, z = { points = 4 } }
  fluid.viscosity = 1e-14
  scalars.s.diffusivity = 1e-14
  time = { end = 1, step = 1 }`;
const ACROSS_WALLS = ['grid={ z = { basis = "compact4", points = 257, range = [-128, 128] } }'];

/** The wave has `angle` radians a cell, and is read at its crest in the middle of the axis. */
function gainOf({ trial }: Laboratory, angle: number, axis: 'x' | 'z', ...overrides: string[]): number {
  const values = trial(LINE, ...(axis === 'z' ? ACROSS_WALLS : []), `initial.s=cos(${angle}*${axis})`, ...overrides)
    .run()
    .field('s');
  return values[axis === 'z' ? 128 : 0];
}

/** Coupling, angle over pi, and gain. */
const COMPACT_GAINS = [
  [0.4, 0.5, 0.95],
  [0.4, 0.75, 0.664504],
  [0.4, 1, 0],
  [0.475, 0.5, 0.9875],
  [0.475, 0.75, 0.889024],
  [0.475, 1, 0],
];

export const filterChecks: Check[] = [
  {
    paper: 'slinn-riley-1998',
    name: 'Compact filters A and B (S5)',
    source: 'their transfer function',
    run: (laboratory) =>
      COMPACT_GAINS.flatMap(([coupling, angle, gain]) =>
        // A periodic axis does not keep the wave of two cells at all.
        (angle < 1 ? (['x', 'z'] as const) : (['z'] as const)).map((axis) =>
          within(
            `coupling ${coupling} at ${angle} pi along ${axis}`,
            gainOf(laboratory, angle * Math.PI, axis, `filter.coupling=${coupling}`),
            gain,
            1e-6,
          ),
        ),
      ),
  },
  {
    paper: 'slinn-riley-1998',
    name: 'Adams-Bashforth for uneven steps, as large sets of floats use it (S5)',
    source: 'Slinn and Riley (1998)',
    run: () =>
      adamsBashforthWeights(0.3, 0.5, 0.2).map((weight, i) =>
        within(`weight ${i + 1}`, weight, [0.48, -0.405, 0.225][i], 1e-6),
      ),
  },
  {
    paper: 'tlab-manual',
    name: 'Filters',
    source: 'their definitions',
    run(laboratory) {
      const angle = Math.PI / 4;
      const gain = (filter: string): number => gainOf(laboratory, angle, 'x', `filter={ ${filter} }`);
      return [
        within('Helmholtz', gain('kind = "helmholtz", width = 1.5'), 1 / (1 + (1.5 * angle) ** 2), 1e-4),
        within(
          'top-hat of 4 cells',
          gain('kind = "top-hat", width = 4'),
          (2 + 4 * Math.cos(angle) + 2 * Math.cos(2 * angle)) / 8,
          1e-4,
        ),
        within('spectral', gain('kind = "spectral", order = 2'), Math.exp(-36 * (8 / 31) ** 2), 1e-4),
      ];
    },
  },
  {
    paper: 'winters-2004',
    name: 'Hyperviscosity and anisotropic diffusion',
    source: 'exact solutions',
    run(laboratory) {
      const gain = (...overrides: string[]): number => gainOf(laboratory, Math.PI / 2, 'x', ...overrides);
      return [
        within('order 6', gain('hyperviscosity={ order = 6, time = 0.02 }'), Math.exp(-((16 / 31) ** 6) / 0.02), 1e-12),
        within(
          'horizontal diffusivity',
          gain('scalars.s.horizontal_diffusivity=0.3'),
          Math.exp(-0.3 * (Math.PI / 2) ** 2),
          1e-12,
        ),
      ];
    },
  },
];
