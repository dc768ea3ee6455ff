/** The bases along z: their operators, their order, and the same physics on each. */
import { valuesOf } from '../analysis/dataset';
import { type Axis, coordinates, DIFFERENCE_ORDERS, type DifferenceName } from '../case/axes';
import { variable } from '../formula/expression';
import { parseFormula, scopeOf } from '../formula/parse';
import { compactOperator } from '../numerics/compactSchemes';
import { DifferenceBasis } from '../numerics/differenceBasis';
import { below, type Check, type Comparison, type Laboratory, within, withinPercent } from './check';
import { CHANNEL } from './laminarLayer';
import { convection } from './layerStability';
import type { Trial } from './trial';

const PAPERS: Record<DifferenceName, string> = {
  'second-order': 'garg-1997',
  compact4: 'slinn-riley-1998',
  compact6: 'langmuir-les',
};
export const zAxis = (basis: string, points: number, more = ''): string =>
  `grid.z={ basis = "${basis}", points = ${points}, range = [-1, 1]${more && `, ${more}`} }`;
/** The papers' z = tanh(xi atanh a)/a. */
export const tanhStretch = (a: number): string => `stretch = { tanh = "atanh(${a})" }`;

/** The complex frequency of the mode (kx, ky) in w: the ratio of its Fourier coefficients at two times. */
export function complexFrequency(
  wave: Trial,
  kx: number,
  ky: number,
  from: number,
  to: number,
): { re: number; im: number } {
  const { x, y, z } = wave.settings.grid;
  const [xs, ys] = [coordinates(x), coordinates(y)];
  const plane = Math.floor(0.4 * (z as Axis).points);
  const coefficient = (time: number): number[] => {
    const w = wave
      .run(time - 1e-9)
      .field('w')
      .subarray(plane * xs.length * ys.length, (plane + 1) * xs.length * ys.length);
    return [Math.cos, Math.sin].map((wave) =>
      w.reduce((sum, value, n) => sum + value * wave(kx * xs[n % xs.length] + ky * ys[Math.floor(n / xs.length)]), 0),
    );
  };
  // In stages of one time unit, so that the phase cannot wrap.
  let [last, phase, logarithm] = [coefficient(from), 0, 0];
  for (let time = from + 1; time <= to; time++) {
    const next = coefficient(time);
    phase += Math.atan2(last[0] * next[1] - last[1] * next[0], last[0] * next[0] + last[1] * next[1]);
    logarithm += Math.log(Math.hypot(...next) / Math.hypot(...last));
    last = next;
  }
  return { re: phase / (to - from), im: logarithm / (to - from) };
}

/** By the Chebyshev eigenvalue solver, to more digits than are published. */
const POISEUILLE_MODE = { re: 0.2498915365, im: 0.0022349756 };

function waveConvergence(basis: DifferenceName, coarse: number): Check {
  const order = DIFFERENCE_ORDERS[basis];
  return {
    paper: PAPERS[basis],
    name: `Tollmien-Schlichting wave on ${basis} differences`,
    source: 'the Chebyshev eigenvalue',
    run({ preset }) {
      const [rough, fine] = [coarse, 2 * coarse].map((cells) =>
        complexFrequency(
          preset(
            'tollmien-schlichting',
            zAxis(basis, cells + 1, tanhStretch(0.98346)),
            'grid.x.points=4',
            'start.mode.amplitude=1e-8',
            'time.step=0.01',
          ),
          1,
          0,
          40,
          80,
        ),
      );
      const error = ({ re, im }: typeof fine): number => Math.hypot(re - POISEUILLE_MODE.re, im - POISEUILLE_MODE.im);
      return [
        withinPercent(`growth rate on ${2 * coarse + 1} points`, fine.im, POISEUILLE_MODE.im, order === 2 ? 2 : 0.2),
        within('order', Math.log2(error(rough) / error(fine)), order, 0.1 * order),
      ];
    },
  };
}

function restingFluid({ trial }: Laboratory, basis: string, more = ''): Comparison {
  const stratified = [
    'grid.x.points=8',
    'scalars.b={ diffusivity = 0.01, buoyancy = [0, 0, 3] }',
    'initial.b=tanh(3*z)',
  ];
  return below(
    `largest speed on ${basis}`,
    trial(CHANNEL, zAxis(basis, 33, more), ...stratified)
      .run()
      .error({ u: '0', v: '0', w: '0' }),
    1e-13,
  );
}

/** k'h of the interior row of a compact scheme on uniform points, or (k'h)^2 for the second derivative. */
function modifiedWavenumber(order: 1 | 2, angle: number, scheme: 'compact6' | 'hyperviscous' = 'compact6'): number {
  const { left, right } = compactOperator(
    scheme,
    Float64Array.from({ length: 17 }, (_, j) => j),
    order,
  );
  const symbol = (row: (typeof left)[number], wave: (phase: number) => number): number =>
    row.reduce((sum, [j, entry]) => sum + entry * wave((j - 8) * angle), 0);
  return (order === 1 ? symbol(right[8], Math.sin) : -symbol(right[8], Math.cos)) / symbol(left[8], Math.cos);
}

function derivativeOrder(stretch: Axis['stretch']): number {
  const [coarse, fine] = [33, 65].map((points) => {
    const axis = { basis: 'compact6', points, range: [0, 2], stretch } as const;
    const z = coordinates(axis);
    const slope = new DifferenceBasis(axis).differentiateProfile(z.map((at) => Math.sin(3 * at + 1)));
    return Math.max(...slope.map((value, j) => Math.abs(value - 3 * Math.cos(3 * z[j] + 1))));
  });
  return Math.log2(coarse / fine);
}

const FREE_SLIP = ['boundaries.z_min.velocity=free-slip', 'boundaries.z_max.velocity=free-slip'];
const CELL = {
  u: 'sin(x)*cos(z)*exp(-2*t/Re)',
  w: '-cos(x)*sin(z)*exp(-2*t/Re)',
  p: '(cos(2*x) + cos(2*z))*exp(-4*t/Re)/4',
};
const decayingCell = ({ trial }: Laboratory, basis: string, points: number, ...more: string[]): number =>
  trial(
    CHANNEL,
    zAxis(basis, points),
    'grid.z.range=[0, "pi"]',
    'grid.x.points=64',
    ...FREE_SLIP,
    `initial={ u = "${CELL.u}", w = "${CELL.w}" }`,
    'time.end=1',
    'time.step=0.01',
    ...more,
  )
    .run()
    .error(CELL);

export const basisChecks: Check[] = [
  waveConvergence('second-order', 128),
  waveConvergence('compact4', 80),
  waveConvergence('compact6', 48),
  {
    paper: 'tlab-manual',
    name: 'A stratified fluid at rest',
    source: 'hydrostatic balance',
    run: (laboratory) => [
      ...['sine-cosine', 'chebyshev'].map((basis) => restingFluid(laboratory, basis)),
      ...Object.keys(DIFFERENCE_ORDERS).map((basis) =>
        restingFluid(laboratory, basis, 'stretch = { geometric = 1.05 }'),
      ),
    ],
  },
  {
    paper: 'winters-2004',
    name: 'Decaying cell between sine-cosine lids',
    source: 'exact solution',
    run: (laboratory) => [below('largest error', decayingCell(laboratory, 'sine-cosine', 12), 1e-12)],
  },
  {
    paper: 'tlab-manual',
    name: 'Sixth-order compact differences',
    source: 'Lele (1992); TLab manual (2024)',
    run: () => [
      within(
        'largest modified wavenumber',
        Math.max(...Array.from({ length: 4000 }, (_, n) => modifiedWavenumber(1, 2 + n / 8000))),
        1.989441,
        1e-6,
      ),
      within('modified wavenumber at pi/2', modifiedWavenumber(1, Math.PI / 2), 14 / 9, 1e-6),
      within('second derivative at pi', modifiedWavenumber(2, Math.PI), 48 / 7, 1e-6),
      within('second derivative at pi/2', modifiedWavenumber(2, Math.PI / 2), 27 / 11, 1e-6),
      within(
        'hyperviscous second derivative at pi',
        modifiedWavenumber(2, Math.PI, 'hyperviscous'),
        Math.PI ** 2,
        1e-6,
      ),
      within(
        'hyperviscous second derivative at pi/2',
        modifiedWavenumber(2, Math.PI / 2, 'hyperviscous'),
        2.487019,
        1e-6,
      ),
      within('order, walls included', derivativeOrder(undefined), 6, 0.6),
      within(
        'order on a stretched axis',
        derivativeOrder({ formula: parseFormula('s + s^2/2', scopeOf({ s: variable('s') })) }),
        6,
        0.6,
      ),
    ],
  },
  {
    paper: 'tlab-manual',
    name: 'Exact flows on compact6',
    source: 'exact solutions',
    run(laboratory) {
      const { trial } = laboratory;
      const stretched = zAxis('compact6', 65, 'stretch = { tanh = 1 }');
      const front = 'erf(z/(2*sqrt(0.0025 + t/2000)))';
      const spreading = trial(
        CHANNEL,
        zAxis('compact6', 129),
        'scalars.s.diffusivity=5e-4',
        `initial.s=${front}`,
        'time.step=0.02',
      ).run();
      const channel = trial(CHANNEL, stretched, 'forcing.u=1', 'time.end=200', 'time.step=0.25').run();
      const [lower, upper] = [1700, 1715].map((rayleigh) =>
        trial(CHANNEL, zAxis('compact6', 33), ...convection(rayleigh, 1.5585)).growthRate('w', 30, 40),
      );
      return [
        below('decaying cell between free-slip walls', decayingCell(laboratory, 'compact6', 65), 1e-5),
        below(
          'the same, hyperviscous and stretched',
          decayingCell(laboratory, 'compact6', 65, 'grid.z.hyperviscous=true', 'grid.z.stretch.tanh=1'),
          1e-5,
        ),
        below('spreading scalar front', spreading.error({ s: front }), 1e-5),
        below('channel under a unit force', channel.error({ u: 'Re*(1 - z^2)/2' }), 1e-6),
        withinPercent('Rayleigh number of onset', 1700 + (15 * lower) / (lower - upper), 1707.76, 0.5),
      ];
    },
  },
  {
    paper: 'tlab-manual',
    name: 'Statistics on compact6',
    source: "Parseval's theorem; the energy balance",
    run({ trial }) {
      const box = [
        zAxis('compact6', 65, 'stretch = { tanh = 1 }'),
        'grid.x.points=16',
        'grid.y.points=16',
        'constants.Re=50',
      ];
      const flow = trial(
        CHANNEL,
        ...box,
        'initial.u=1 - z^2',
        'start.noise.amplitude=0.3',
        'time.step=0.005',
        'statistics={ enabled = false, spectra_heights = [0] }',
      );
      const { solver } = flow.simulation;
      const [before, now, after] = [0.5, 0.505, 0.51].map((time) =>
        solver.describeAverages(solver.sample(flow.run(time).time)),
      );
      const misfit = valuesOf(now, 'k_residual').map((sum, j) =>
        Math.abs(sum - (valuesOf(after, 'k')[j] - valuesOf(before, 'k')[j]) / 0.01),
      );
      return [
        within(
          'spectrum over variance',
          valuesOf(now, 'u_spectrum_x').reduce((a, b) => a + b) / valuesOf(now, 'uu')[32],
          1,
          1e-10,
        ),
        below(
          'misfit of the energy budget over peak dissipation',
          Math.max(...misfit) / -Math.min(...valuesOf(now, 'k_dissipation')),
          0.02,
        ),
      ];
    },
  },
  {
    paper: 'langmuir-les',
    name: 'Taylor-Green vortices between porous walls (L1)',
    source: 'design order',
    run({ trial }) {
      const cell = '{ u = "-cos(x)*sin(z)*exp(-2*t/Re)", w = "sin(x)*cos(z)*exp(-2*t/Re)" }';
      const setting = [
        zAxis('compact6', 17),
        'grid.z.range=[0, "pi"]',
        'grid.x.points=32',
        'time.end=1',
        ...['initial', 'boundaries.z_min.velocity', 'boundaries.z_max.velocity'].map((key) => `${key}=${cell}`),
      ];
      const [coarse, fine, finest] = [0.04, 0.02, 0.00125].map((step) =>
        trial(CHANNEL, ...setting, `time.step=${step}`)
          .run()
          .field('u'),
      );
      const error = (u: Float64Array): number => Math.hypot(...u.map((value, n) => value - finest[n]));
      return [within('order in time', Math.log2(error(coarse) / error(fine)), 2, 0.2)];
    },
  },
  {
    paper: 'langmuir-les',
    name: 'Poiseuille flow and the grid (L2, L5)',
    source: 'exact solution; the printed grids',
    run({ trial }) {
      const flow = trial(
        CHANNEL,
        zAxis('compact6', 33, tanhStretch(0.923)),
        'initial.u=(1 - z^2)/3',
        'forcing.u=2/Re',
        'time.end=200',
        'time.step=0.25',
      ).run();
      const firstHeight = (points: number, a: number): number =>
        180 * (1 + coordinates(trial(CHANNEL, zAxis('compact6', points, tanhStretch(a))).settings.grid.z)[1]);
      return [
        below('error on 33 points', flow.error({ u: '1 - z^2' }), 1e-6),
        within('first z+ of 97 points', firstHeight(97, 0.923), 0.9985, 0.001),
        within('first z+ of 145 points', firstHeight(145, 0.859), 0.9985, 0.001),
      ];
    },
  },
];
