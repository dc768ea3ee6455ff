/** Fourier series with a polynomial subtracted: the columns of Lee and Shi, and the model problems and flows of Biringen and Kao. */
import { Matrix, solve } from 'ml-matrix';
import { type Axis, coordinates, type Grid } from '../case/axes';
import { derivative } from '../formula/derivative';
import { evaluate, variable } from '../formula/expression';
import { parseFormula, scopeOf } from '../formula/parse';
import { axisOperators } from '../numerics/tensor/axisOperators';
import { below, type Check, type Comparison, within, withinPercent } from './check';
import { largest, largestGap, lastRise, valuesAt } from './planeValues';
import type { Trial } from './trial';

const DAMPED_SINE = 'exp(-2*x)*sin(1.5*pi*x)';

/** Of the first and the second derivative on 0 to 1, at each point, by the matrices that the solver uses. */
export function derivativeErrors(
  formula: string,
  axis: Pick<Axis, 'points'> & Partial<Axis>,
  isRelative = false,
): Float64Array[] {
  const { nodes } = axisOperators(
    { basis: 'fourier-polynomial', range: [0, 1], ...axis },
    { dealias: 'none' } as Grid,
    false,
  );
  let exact = parseFormula(formula, scopeOf({ x: variable('x') }));
  const values = Matrix.columnVector([...nodes.points].map((x) => evaluate(exact, { x })));
  return [nodes.first, nodes.second].map((matrix) => {
    exact = derivative(exact, 'x');
    const computed = matrix.mmul(values);
    return nodes.points.map(
      (x, j) => (computed.get(j, 0) - evaluate(exact, { x })) / (isRelative ? evaluate(exact, { x }) : 1),
    );
  });
}

export const errorsBelow = (name: string, errors: readonly Float64Array[], limits: readonly number[]): Comparison[] =>
  limits.map((limit, i) => below(`${name}: ${['first', 'second'][i]} derivative`, largest(errors[i]), limit));

const STEADY = { u: 'Ug - exp(-z/d)*(Ug*cos(z/d) + Vg*sin(z/d))', v: 'Vg - exp(-z/d)*(Vg*cos(z/d) - Ug*sin(z/d))' };

/** u + i w decays as a spiral, with w the mixture of v and theta that drives u. */
const [SPIRAL_U, SPIRAL_W] = ['exp(-z/d)*(w0*sin(z/d) - Ug*cos(z/d))', 'exp(-z/d)*(w0*cos(z/d) + Ug*sin(z/d))'];
const DRAINAGE = { u: `Ug + ${SPIRAL_U}`, v: `Vg + f/sigma*${SPIRAL_W}`, theta: `-lapse*sin(angle)/sigma*${SPIRAL_W}` };

/** The largest error of the wind under K = 10 + z/10, against the Frobenius series of the Bessel functions I0 and K0 in K. */
function linearViscosityError(flow: Trial): number {
  const basis = (z: number): number[][] => {
    const [viscosity, regular, singular] = [10 + 0.1 * z, [0, 0], [0, 0]];
    for (let k = 0, term = 1, harmonic = 0; k < 30; k++, term *= (0.01 * viscosity) / k ** 2, harmonic += 1 / k) {
      const signed = k % 4 < 2 ? term : -term;
      regular[k % 2] += signed;
      singular[k % 2] += signed * (Math.log(viscosity) - 2 * harmonic);
    }
    return [
      [regular[0], -regular[1], singular[0], -singular[1]],
      [regular[1], regular[0], singular[1], singular[0]],
    ];
  };
  const weights = solve(new Matrix([...basis(0), ...basis(1493)]), Matrix.columnVector([-5, -1, 0, 0]));
  const exact = [...coordinates(flow.settings.grid.z)].map((z) => new Matrix(basis(z)).mmul(weights).to1DArray());
  return Math.max(
    largestGap(
      flow.field('u'),
      exact.map(([u]) => 5 + u),
    ),
    largestGap(
      flow.field('v'),
      exact.map(([, v]) => 1 + v),
    ),
  );
}

const leeShi: Omit<Check, 'paper'>[] = [
  {
    name: 'Derivatives by splines',
    source: 'exact, with twice the errors of an independent code',
    run() {
      const errors = (formula: string, points: number, isRelative = false): Float64Array[] =>
        derivativeErrors(formula, { points, subtraction: 'spline' }, isRelative);
      return [
        ...errorsBelow('exp(x), 16 points', errors('exp(x)', 16, true), [1.2e-5, 7.4e-4]),
        ...errorsBelow('exp(x), 32 points', errors('exp(x)', 32, true), [1.58e-6, 1.98e-4]),
        ...errorsBelow('damped sine', errors(DAMPED_SINE, 32), [4e-3, 0.48]),
        ...errorsBelow('x^5', errors('x^5', 32), [1e-6, 1e-6]),
      ];
    },
  },
  {
    name: 'Ekman columns',
    source: 'Lee and Shi (1986), the exact columns of tables 1 and 2',
    run({ preset }) {
      const unbounded = [
        'constants.slope=0',
        'constants.d=sqrt(2*K/1e-4)',
        `boundaries.z_max.velocity={ u = "${STEADY.u}", v = "${STEADY.v}" }`,
      ];
      const [uniform, coarse, fine] = [unbounded, [], ['grid.z.points=32']].map((overrides) =>
        preset('ekman-column', ...overrides).run(),
      );
      return [
        below('constant K', uniform.error(STEADY), 0.005),
        within('constant K: u at 398.1 m', valuesAt(uniform, 'u', { z: [398.1] })[0], 3.389, 0.005),
        below('linear K, 16 points', linearViscosityError(coarse), 0.09),
        below('linear K, 32 points', linearViscosityError(fine), 0.015),
        within('linear K: v at 497.7 m', valuesAt(fine, 'v', { z: [497.7] })[0], 1.402, 0.015),
      ];
    },
  },
  {
    name: 'Slope wind',
    source: 'Lee and Shi (1986), the exact columns of tables 3 and 4',
    run: ({ preset }) =>
      [
        [5, 374.7, 7.683, -0.954],
        [0, 281, 3.672, -1.038],
      ].flatMap(([wind, z, u, theta]) => {
        const flow = preset(
          'slope-wind',
          ...[
            `constants.Ug=${wind}`,
            'constants.sigma=sqrt(f^2 + B*lapse*sin(angle)^2)',
            'constants.d=sqrt(2*K/sigma)',
          ],
          'constants.w0=(B*sin(angle)*cooling - f*Vg)/sigma',
          `boundaries.z_max={ velocity = { u = "${DRAINAGE.u}", v = "${DRAINAGE.v}" }, theta.value = "${DRAINAGE.theta}" }`,
        ).run();
        return [
          below(`Ug = ${wind}`, flow.error(DRAINAGE), 0.02),
          within(`Ug = ${wind}: u at ${z} m`, valuesAt(flow, 'u', { z: [z] })[0], u, 0.02),
          within(`Ug = ${wind}: theta there`, valuesAt(flow, 'theta', { z: [z] })[0], theta, 0.02),
        ];
      }),
  },
];

const BASES = new Map([
  ['FFT', 'fourier-polynomial'],
  ['FD', 'second-order'],
]);
const along = (basis: string, points: number, range: string): string =>
  `grid.x={ basis = "${basis}", points = ${points}, range = [${range}]${basis === 'second-order' ? '' : ', end_points = 6'} }`;

const TRANSPORT = `
  fluid.viscosity = 0
  given_velocity = {}
  scalars.T.diffusivity = 1
  statistics.enabled = false
  time.end = 1`;
const givenOn = (sides: readonly string[], formula: string): string[] => [
  `initial.T=${formula}`,
  ...sides.map((side) => `boundaries.${side}.T.value=${formula}`),
];

/** The time of the solution is 0.1 at the start. */
const BURGERS = '-2*sinh(x)/(cosh(x) - exp(-t - 0.1))';
const SPREADING = 'sin(2*pi*x)*exp(-0.04*pi^2*t - z^2/(1 + 0.04*t))/sqrt(1 + 0.04*t)';

/** Re, the streamfunction by FFT with its tolerance, and by differences from an independent code. */
const CAVITIES = [
  [1, -0.0991, 0.002, -0.0996],
  [100, -0.102, 0.002, -0.1021],
  [400, -0.109, 0.005, -0.1065],
  [1000, -0.105, 0.005, -0.1023],
];
const cavity = (basis: string, points: number, reynolds: number): string => `
  grid.x = { basis = "${basis}", points = ${points}, range = [0, 1] }
  grid.z = { basis = "second-order", points = ${points}, range = [0, 1] }
  fluid.viscosity = ${1 / reynolds}
  boundaries.x_max.velocity.w = -1
  projection.method = "incremental"
  statistics.enabled = false
  time.end = ${Math.min(80, reynolds / 2)}`;

function reattachment(flow: Trial): number {
  return lastRise(coordinates(flow.settings.grid.x), valuesAt(flow, 'vorticity_y', { z: [0] }));
}

const biringenKao: Omit<Check, 'paper'>[] = [
  {
    name: 'Derivatives by a quintic',
    source: 'exact, with three times the errors of an independent code',
    run() {
      const [six, five] = [6, 5].map((end_points) => derivativeErrors(DAMPED_SINE, { points: 33, end_points }));
      return [
        ...errorsBelow('6 end points', six, [9.6e-5, 1.5e-2]),
        ...errorsBelow(
          '6 end points, at x = 0.5',
          six.map((errors) => errors.subarray(16, 17)),
          [7.5e-8, 6.6e-6],
        ),
        ...errorsBelow('5 end points', five, [1.11e-3, 0.15]),
      ];
    },
  },
  {
    name: 'Heat',
    source: 'exact solutions',
    run: ({ trial }) =>
      [...BASES].flatMap(([label, basis]) => {
        const ends = ['boundaries.x_min.T.value=0', 'boundaries.x_max.T.value=1'];
        const rod = trial(TRANSPORT, along(basis, 129, '0, 1'), ...ends, 'time.step=1e-4', 'output.history_every=0.05');
        const plate = trial(
          TRANSPORT,
          along(basis, 129, '0, 1'),
          'grid.z={ basis = "second-order", points = 129, range = [0, 6], stretch.formula = "s/(7 - 6*s)" }',
          ...[
            'scalars.T.diffusivity=0.01',
            'time={ end = 0.5, step = 5e-4 }',
            ...givenOn(['x_min', 'x_max', 'z_min', 'z_max'], SPREADING),
          ],
        );
        return [
          within(`${label}: rod at x = 0.75, t = 0.05`, rod.run(0.05).field('T')[96], 0.4291953, 2e-4),
          within(`${label}: rod at x = 0.5, t = 0.1`, rod.run(0.1).field('T')[64], 0.2627563, 2e-4),
          below(`${label}: plate`, plate.run().error({ T: SPREADING }), 5e-4),
        ];
      }),
  },
  {
    name: "Burgers' equation",
    source: 'an exact solution',
    run({ trial }) {
      const error = (basis: string, points: number, step: number): number => {
        const wave = trial(
          TRANSPORT,
          along(basis, points, '-6, 6'),
          'scalars.T.drift.u=T',
          `time={ end = 1.9, step = ${step} }`,
          ...givenOn(['x_min', 'x_max'], BURGERS),
        );
        return Math.max(...[0.4, 0.9, 1.9].map((time) => wave.run(time).error({ T: BURGERS })));
      };
      return [
        below('FFT, 33 points', error('fourier-polynomial', 33, 1e-3), 1e-2),
        below('FFT, 129 points', error('fourier-polynomial', 129, 1e-4), 1e-4),
        within(
          'FD: order in space',
          Math.log2(error('second-order', 129, 5e-4) / error('second-order', 257, 5e-4)),
          2,
          0.2,
        ),
      ];
    },
  },
  {
    name: 'Driven cavity',
    source: 'Biringen and Kao (1989), table I; for differences, an independent code',
    run: ({ trial }) =>
      CAVITIES.flatMap(([reynolds, spectral, tolerance, differenced]) => {
        const [fft, fd] = [...BASES.values()].map((basis) =>
          trial(cavity(basis, 33, reynolds))
            .run()
            .value('streamfunction_min'),
        );
        return [
          within(`FFT, Re ${reynolds}`, fft, spectral, tolerance),
          within(`FD, Re ${reynolds}`, fd, differenced, 0.001),
        ];
      }),
  },
  {
    name: 'Driven cavity on 129 points',
    source: 'Ghia et al. (1982), as Biringen and Kao (1989) quote them',
    long: true,
    run: ({ trial }) =>
      [...BASES].map(([label, basis]) =>
        withinPercent(
          `${label}, Re 1000`,
          trial(cavity(basis, 129, 1000))
            .run()
            .value('streamfunction_min'),
          -0.118,
          2,
        ),
      ),
  },
  {
    name: 'Backward-facing step',
    source: 'Biringen and Kao (1989), table II',
    run: ({ preset }) =>
      [
        [267, 6.5],
        [467, 9.1],
      ].flatMap(([reynolds, length]) =>
        [...BASES].map(([label, basis]) =>
          within(
            `${label}, Re ${reynolds}: reattachment`,
            reattachment(preset('laminar-step', `constants.Re=${reynolds}`, `grid.x.basis=${basis}`).run()),
            length,
            0.4,
          ),
        ),
      ),
  },
];

export const subtractionChecks: Check[] = [
  ...leeShi.map((check) => ({ paper: 'lee-shi-1986', ...check })),
  ...biringenKao.map((check) => ({ paper: 'biringen-kao-1989', ...check })),
];
