/** The plume of a line source, by Chebyshev and cosine series (method A) and by a subtracted cubic (method B). */
import { coordinates, meanWeights } from '../case/axes';
import { below, type Check, type Laboratory, within, withinPercent } from './check';
import { largest, largestGap, lastRise, valuesAt } from './planeValues';
import { derivativeErrors, errorsBelow } from './polynomialSubtraction';
import type { Trial } from './trial';

const paper = 'wengle-seinfeld-1978';
const HEIGHT = 0.2;

/** On the paper's 21 heights the source lies within reach of method B's differences at the ground, so it has twice the intervals. */
const FINER = ['grid.x.points=41', 'grid.z.points=41', 'constants.ground=0.0125'];
const SUBTRACTED = ['x', 'z'].flatMap((axis) => [
  `grid.${axis}.basis=fourier-polynomial`,
  `grid.${axis}.subtraction=cubic`,
]);
const METHODS = { A: [], B: [...FINER, ...SUBTRACTED, 'eddy_diffusivity.C=z'] };
const plume = ({ preset }: Laboratory, method: keyof typeof METHODS, alpha: number, ...overrides: string[]): Trial =>
  preset('line-source-plume', `constants.alpha=${alpha}`, ...METHODS[method], ...overrides);

/** Bessel's integral, for which the trapezoid rule is exact to round-off at these arguments. */
function bessel(order: number, x: number): number {
  const angles = Array.from({ length: 128 }, (_, j) => (Math.PI * (j + 0.5)) / 128);
  return angles.reduce((sum, angle) => sum + Math.cos(order * angle - x * Math.sin(angle)), 0) / angles.length;
}

/** The steady plume at a height, as a function of x: equation 24 of the paper, with the root 0 and each root squared in its exponent. */
function series(alpha: number, z: number): (x: number) => number {
  const power = (1 + alpha) / 2;
  const terms = Array.from({ length: 16 }, (_, j) => {
    let root = (j + 1.25) * Math.PI;
    for (let pass = 0; pass < 3; pass++) root -= bessel(1, root) / (bessel(0, root) - bessel(1, root) / root);
    const weight = (bessel(0, root * z ** power) * bessel(0, root * HEIGHT ** power)) / bessel(0, root) ** 2;
    return { weight, decay: (power * root) ** 2 };
  });
  return (x) => (1 + alpha) * terms.reduce((sum, { weight, decay }) => sum + weight * Math.exp(-decay * x), 1);
}

export const wengleChecks: Check[] = [
  {
    paper,
    name: 'Derivatives by a cubic',
    source: 'exact, with twice the errors of an independent code',
    run: () => [
      ...errorsBelow('Chebyshev, exp(x)', derivativeErrors('exp(x)', { basis: 'chebyshev', points: 17 }), [1e-11]),
      ...errorsBelow(
        'exp(x), 17 points',
        derivativeErrors('exp(x)', { points: 17, subtraction: 'cubic' }, true),
        [1.42e-4, 2.2e-2],
      ),
      ...errorsBelow(
        'exp(x), 33 points',
        derivativeErrors('exp(x)', { points: 33, subtraction: 'cubic' }, true),
        [2.2e-5, 1e-2],
      ),
      ...errorsBelow(
        'a cubic',
        derivativeErrors('2*x^3 - x^2 + 1', { points: 33, subtraction: 'cubic' }),
        [1e-10, 1e-8],
      ),
    ],
  },
  {
    paper,
    name: 'Steady plume',
    source: 'the series of Wengle and Seinfeld (1978), corrected',
    run: (laboratory) =>
      (['A', 'B'] as const).flatMap((method) =>
        [0, 0.2, 0.5].flatMap((alpha) => {
          const flow = plume(laboratory, method, alpha, 'time.end=3').run();
          const { x, z } = flow.settings.grid;
          const [heights, weights, wind] = [coordinates(z), meanWeights(z), valuesAt(flow, 'u', { x: [0] })];
          const levels = [...heights].map((height) => series(alpha, height));
          const stations = [...coordinates(x)]
            .filter((at) => at > 0.0499)
            .map((at) => {
              const [profile, exact] = [valuesAt(flow, 'C', { x: [at] }), levels.map((level) => level(at))];
              return {
                error: largestGap(profile, exact) / largest(exact),
                flux: profile.reduce((sum, value, j) => sum + weights[j] * wind[j] * value, 0),
              };
            });
          const name = `method ${method}, alpha = ${alpha}`;
          return [
            below(
              `${name}: error in percent of the peak`,
              100 * largest(stations.map(({ error }) => error)),
              alpha ? { A: 2, B: 5 }[method] : 15,
            ),
            // In a uniform wind nothing damps the ripples of method B's front, so its flux never settles.
            ...(method === 'B' && !alpha
              ? []
              : [
                  below(
                    `${name}: error of the flux, in percent`,
                    100 * largest(stations.map(({ flux }) => flux - 1)),
                    3,
                  ),
                ]),
          ];
        }),
      ),
  },
  {
    paper,
    name: 'Far plume',
    source: 'the series of Wengle and Seinfeld (1978), corrected',
    run({ preset }) {
      const flow = preset('line-source-plume', 'grid.x.range=[0, 2]', 'grid.x.points=49', 'time.end=4').run();
      return [withinPercent('well mixed, 1 + alpha', valuesAt(flow, 'C', { x: [2], z: [0.5] })[0], 1.2, 3)];
    },
  },
  {
    paper,
    name: 'Front',
    source: 'exact: it moves with the uniform wind',
    run: (laboratory) =>
      (['A', 'B'] as const).flatMap((method) => {
        const flow = plume(laboratory, method, 0);
        const x = coordinates(flow.settings.grid.x);
        return [0.05, 0.1, 0.15].map((time) => {
          const deficit = valuesAt(flow.run(time), 'C', { z: [HEIGHT] }).map((value) => -value);
          const next = x.findIndex((at) => at > time);
          return within(
            `method ${method}, t = ${time}`,
            lastRise(x, deficit, -series(0, HEIGHT)(time) / 2),
            time,
            x[next] - x[next - 1],
          );
        });
      }),
  },
  {
    paper,
    name: 'The two methods',
    source: 'each other, on the ground at alpha = 0.5, with 81 heights',
    run(laboratory) {
      // Their treatments of the ground differ at first order in the spacing.
      const flows = (['A', 'B'] as const).map((method) =>
        plume(laboratory, method, 0.5, 'grid.z.points=81', 'constants.ground=0.00625'),
      );
      const x = coordinates(flows[1].settings.grid.x);
      return [0.1, 0.2, 0.4, 0.6].map((time) => {
        const [a, b] = flows.map((flow) => valuesAt(flow.run(time), 'C', { x, z: [0] }));
        const gap = largest(a.map((value, i) => (x[i] > 0.0499 ? value - b[i] : 0)));
        return below(`t = ${time}: difference from x = 0.05 on, in percent of the peak`, (100 * gap) / largest(a), 5);
      });
    },
  },
];
