/** The window and the fringe of Schlatter, Adams and Kleiser (2005). */
import { coordinates } from '../case/axes';
import { derivative } from '../formula/derivative';
import { add, divide, evaluate, type Expression, multiply, subtract, variable } from '../formula/expression';
import { parseFormula, scopeOf } from '../formula/parse';
import type { Window } from '../physics/inflow/keys';
import { windowFlanks, windowFunction } from '../physics/inflow/layout';
import { readPreset } from '../store/caseFiles';
import { below, type Check, type Comparison, within, withinPercent } from './check';
import type { Trial } from './trial';

const paper = 'schlatter-2005';
const source = 'Schlatter, Adams and Kleiser (2005)';

const windowOver = (...flat: number[]): Window => ({
  flat,
  flat_tolerance: 2.2e-16,
  end_value: 2.2e-16,
  toward: 'initial',
  waves: [],
  base_flow: undefined,
  blend_start: undefined,
  blend_length: undefined,
});

/** Published errors that depend on what the paper leaves open are compared by their logarithms. */
const withinFactor = (name: string, measured: number, expected: number, factor: number): Comparison =>
  within(`log10 of ${name}`, Math.log10(measured), Math.log10(expected), Math.log10(factor));

/** The largest error of W u, from its second derivative by a Fourier series that is 0 at x = 0. */
function windowedError(points: number, variant: 1 | 2): number {
  const u = parseFormula('exp(-1 - x)*cos(4*x)', scopeOf({ x: variable('x') }));
  const weight = windowFunction(windowOver(1.2, 2.8), [0, 4]);
  const slope = (f: Expression): Expression => derivative(f, 'x');
  const x = coordinates({ basis: 'fourier', points, range: [0, 4] });
  // The derivative of a power of |s| is 0/0 at s = 0, where the window is flat.
  const sampled = (f: Expression): Float64Array => x.map((at) => evaluate(f, { x: at === 2 ? 2 + 1e-15 : at }));
  /** The derivative of an order, or for a negative one the integral, of the series through the values. */
  const spectral = (values: Float64Array, order: number): Float64Array => {
    const result = new Float64Array(points);
    for (let n = 1; n < points / 2; n++) {
      const angle = (j: number): number => (2 * Math.PI * ((n * j) % points)) / points;
      const [a, b] = [Math.cos, Math.sin].map((wave) =>
        values.reduce((sum, value, j) => sum + value * wave(angle(j)), 0),
      );
      const [size, turn] = [(2 / points) * ((Math.PI * n) / 2) ** order, (order * Math.PI) / 2];
      for (const j of x.keys()) result[j] += size * (a * Math.cos(angle(j) + turn) + b * Math.sin(angle(j) + turn));
    }
    return result;
  };
  const exact = sampled(multiply(weight, u));
  const [ratio, windowedSlope] = [sampled(divide(slope(weight), weight)), spectral(exact, 1)];
  const known = add(multiply(weight, slope(slope(u))), multiply(u, slope(slope(weight))));
  const right =
    variant === 1
      ? sampled(add(known, multiply(2, slope(u), slope(weight))))
      : sampled(subtract(known, multiply(2, divide(slope(weight), weight), u, slope(weight)))).map(
          (value, j) => value + 2 * ratio[j] * windowedSlope[j],
        );
  const solution = spectral(right, -2);
  return Math.max(...solution.map((value, j) => Math.abs(value - solution[0] - exact[j])));
}

/** The r.m.s. of the difference from an exact velocity, over the points with x up to `end`. */
function errorUpTo(
  flow: Trial,
  end: number,
  exact: (x: number, y: number, row: number, column: number) => number[],
): number {
  const [x, y] = [flow.settings.grid.x, flow.settings.grid.y].map((axis) => coordinates(axis));
  const [u, v] = [flow.field('u'), flow.field('v')];
  const columns = x.findLastIndex((at) => at <= end) + 1;
  let total = 0;
  for (const row of y.keys()) {
    for (let column = 0; column < columns; column++) {
      const [[along, across], n] = [exact(x[column], y[row], row, column), row * x.length + column];
      total += (u[n] - along) ** 2 + (v[n] - across) ** 2;
    }
  }
  return Math.sqrt(total / (columns * y.length));
}

/** At every half unit of time. */
const vortexErrors = (flow: Trial, end = 30): number[] =>
  Array.from({ length: 2 * end + 1 }, (_, n) =>
    errorUpTo(flow.run(n / 2 - 1e-9), (8 * Math.PI) / 3, (x, y) => {
      const [along, across] = [x - Math.PI - flow.time, y - Math.PI];
      const swirl = 4 * Math.exp(-2 * (along ** 2 + across ** 2));
      return [1 + across * swirl, -along * swirl];
    }),
  );

const fringeFrom = (start: number | string, strength: number, length: number, more: string): string =>
  `fringe = { start = "${start}", strength = ${strength}, rise = ${0.6 * length}, fall = ${0.1 * length}, ${more} }`;

const JET = `
  grid.x = { points = 128, range = [0, 32] }
  grid.y = { points = 32, range = [0, 8] }
  fluid.viscosity = "1/30"
  statistics.enabled = false
  time = { end = 100, step = 0.05 }
`;

/**
 * Table 2: the strength, the start and the error of each fringe; and where each window is flat, and its error.
 * Case N is missed, as docs/boundary-layers.md records.
 */
const FRINGES = {
  ignored: {
    A: [30, 20, 0.01],
    B: [30, 22.5, 0.017],
    C: [30, 25, 0.031],
    D: [10, 20, 0.01],
    E: [1, 20, 0.018],
    F: [0.1, 20, 0.164],
  },
  corrected: {
    J: [30, 20, 1.47e-4],
    K: [30, 22.5, 1.82e-4],
    L: [30, 25, 2.57e-4],
    M: [10, 20, 3.55e-4],
    N: [1, 20, 6.48e-4],
  },
};
const WINDOWS = {
  ', blend_start = 20': { O: [10, 4.18e-4], P: [12.5, 1.12e-4], Q: [15, 2.27e-4] },
  '': { R: [5, 3.04e-4], S: [7.5, 9.79e-5], T: [10, 8.14e-5], U: [12.5, 6.04e-5], V: [15, 3.66e-5] },
};

const JETS = [
  ...Object.entries(FRINGES).flatMap(([continuity, cases]) =>
    Object.entries(cases).map(([name, [strength, start, published]]) => {
      const more = `base_flow = "jet", continuity = "${continuity}", blend_length = ${32 - start}`;
      return { name, published, keys: fringeFrom(start, strength, 32 - start, more) };
    }),
  ),
  ...Object.entries(WINDOWS).flatMap(([blending, cases]) =>
    Object.entries(cases).map(([name, [flat, published]]) => {
      return { name, published, keys: `window = { flat = [${flat}, ${32 - flat}], base_flow = "jet"${blending} }` };
    }),
  ),
];

/** The cases on which the paper's conclusions rest. */
const LEADING_JETS = 'ABCJRU';

const jetCheck = (title: string, long: boolean): Check => ({
  paper,
  name: title,
  source: `${source}, table 2`,
  long,
  run({ preset }) {
    const reference = preset('planar-jet').run();
    const [fields, x] = [[reference.field('u'), reference.field('v')], coordinates(reference.settings.grid.x)];
    const inflow = x.indexOf(0);
    const exact = (_: number, __: number, row: number, column: number): number[] =>
      fields.map((field) => field[x.length * row + inflow + column]);
    const jets = JETS.filter(({ name }) => LEADING_JETS.includes(name) !== long);
    const errors = Object.fromEntries(
      jets.map(({ name, keys }) => [name, errorUpTo(reference.asBaseFlowOf(JET + keys).run(), 20, exact)]),
    );
    const ratios = Object.entries(long ? {} : { JA: 1 / 20, AB: 1, BC: 1, UR: 1 });
    return [
      ...jets.map(({ name, published }) => withinFactor(`the error of ${name}`, errors[name], published, 3)),
      ...ratios.map(([[less, more], limit]) =>
        below(`error of ${less} over that of ${more}`, errors[less] / errors[more], limit),
      ),
    ];
  },
});

export const schlatterChecks: Check[] = [
  {
    paper,
    name: 'Constants of the window',
    source,
    run() {
      const [rising, falling] = windowFlanks(windowOver(12.5, 19.5), [0, 32]);
      return [
        within('n', rising.n, 26.0805, 1e-4),
        within('a', rising.a, 1.111243, 1e-4),
        within('rises to 0.99 at', rising.reaches(0.99), 4.3, 0.1),
        within('falls to 0.99 at', falling.reaches(0.99), 27.7, 0.1),
      ];
    },
  },
  {
    paper,
    name: 'Windowed differential equation',
    source: 'The exact solution',
    run: () => [
      below('variant 1 on 256 points', windowedError(256, 1), 2e-8),
      below('variant 1 on 512 points', windowedError(512, 1), 1e-13),
      below('variant 2 on 512 points', windowedError(512, 2), 1e-9),
    ],
  },
  {
    paper,
    name: 'Convected vortex',
    source: `${source}, table 1, and an independent solution of case B`,
    run({ trial, preset }) {
      const text = readPreset('convected-vortex').text.replace(/\[window\][^]*?\n\n/, '');
      const fringed = (strength: number): string =>
        `${fringeFrom('2.5*pi', strength, 1.5 * Math.PI, 'toward = { u = 1 }')}\n${text}`;
      const [a, b] = [25, 50].map((strength) => vortexErrors(trial(fringed(strength))));
      const strong = vortexErrors(trial(fringed(100), 'time.cfl=0.9'), 10);
      const windows = { J: '[3.9, 8.6]', K: '[4.9, 7.7]' };
      return [
        withinPercent('peak error of B', Math.max(...b), 0.075, 20),
        ...[1.7e-4, 2.3e-7, 2.7e-9].map((expected, n) =>
          withinFactor(`the error of B at t = ${10 * (n + 1)}`, b[20 * (n + 1)], expected, 5),
        ),
        below('last error of B over that of A', b[60] / a[60], 1),
        below(
          'error of D at t = 10 over its peak, with the step that its fringe allows',
          strong[20] / Math.max(...strong),
          0.01,
        ),
        ...Object.entries(windows).flatMap(([name, flat]) => {
          const errors = vortexErrors(preset('convected-vortex', `window.flat=${flat}`));
          const peak = Math.max(...errors);
          return [
            below(`peak error of ${name} over that of B`, peak / Math.max(...b), 1),
            below(
              `least fall of the error of ${name} in 10 time units`,
              Math.max(errors[40] / peak, errors[60] / errors[40]),
              0.5,
            ),
          ];
        }),
      ];
    },
  },
  jetCheck('Planar jet', false),
  jetCheck('Planar jet, the rest of the table', true),
];
