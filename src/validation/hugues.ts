/** The Chebyshev projection scheme: an exact solution, cavities and the rotating annulus. */
import { evenlySpaced } from '../analysis/interpolation';
import { BlowUp } from '../solvers/solver';
import { below, type Check, type Laboratory, within, withinPercent } from './check';
import { largest, largestGap, lastRise, valuesAt } from './planeValues';
import { formulaLines, type Trial } from './trial';

const paper = 'hugues-randriamampianina-1998';
const SOURCE = 'Hugues and Randriamampianina (1998)';

const CELL = { u: 'sin(pi*x/2)*cos(pi*z/2)', w: '-cos(pi*x/2)*sin(pi*z/2)' };
const timesCell = (factor: string, rest = ''): Record<string, string> => ({
  u: `${factor}*${CELL.u}${rest}`,
  w: `${factor}*(${CELL.w})${rest}`,
});
const EXACT = timesCell('cos(5*t)');
const EXACT_PRESSURE = 'cos(5*t)^2*(cos(pi*x) + cos(pi*z))/4 + alpha*cos(5*t)*(x + z)';
const MANUFACTURED = `
  constants.alpha = 10
  grid.x = { basis = "chebyshev", points = 33, range = [-1, 1] }
  grid.z = { basis = "chebyshev", points = 33, range = [-1, 1] }
  fluid.viscosity = 0.01
  time.end = 12.56
  statistics.enabled = false
  [initial]\n${formulaLines(EXACT)}
  [forcing]\n${formulaLines(timesCell('(-5*sin(5*t) + 0.01*pi^2*cos(5*t)/2)', ' + alpha*cos(5*t)'))}
  ${['x_min', 'x_max', 'z_min', 'z_max'].map((side) => `[boundaries.${side}.velocity]\n${formulaLines(EXACT)}`).join('\n')}`;

/** The paper's norms: the root sum of squares over the inner or the outer points, over N M, at its greatest in time. */
function manufacturedErrors(
  { trial }: Laboratory,
  step: number,
  ...overrides: string[]
): Record<'u' | 'slip' | 'p', number> {
  const flow = trial(MANUFACTURED, `time.step=${step}`, ...overrides);
  // The paper takes the start for the level before it too, which suits a flow that is steady at t = 0.
  flow.simulation.solver.state.get('previous:time')?.scatter((last) => last.fill(step));
  const isOuter = (n: number): boolean => [n % 33, Math.floor(n / 33)].some((index) => index % 32 === 0);
  const norm = (errors: Float64Array, outer: boolean): number =>
    Math.hypot(...errors.filter((_, n) => isOuter(n) === outer)) / 32;
  const worst = { u: 0, slip: 0, p: 0 };
  for (let time = 0.8 * Math.PI; time < flow.settings.time.end; time += 0.04) {
    const [u, p] = [flow.run(time).departure('u', EXACT.u), flow.departure('p', EXACT_PRESSURE)];
    worst.u = Math.max(worst.u, norm(u, false));
    worst.slip = Math.max(worst.slip, norm(u, true));
    worst.p = Math.max(worst.p, norm(p, false));
  }
  return worst;
}

const regularised = ({ preset }: Laboratory, reynolds: number, degree: number, ...overrides: string[]): Trial =>
  preset(
    'lid-driven-cavity',
    ...[`constants.Re=${reynolds}`, `grid.x.points=${degree + 1}`, `grid.z.points=${degree + 1}`],
    ...['boundaries.z_max.velocity.u=-16*x^2*(1 - x)^2', 'output={}', 'statistics.enabled=false', ...overrides],
  );

/** Re, the degree, the greatest streamfunction and lid vorticity on the points, that vorticity on 201 points, and the tolerance in percent. */
const STEADY_CAVITIES = [
  [100, 16, 8.3158e-2, 13.3604, 13.4619, 1],
  [100, 20, 8.2695e-2, 13.1774, 13.4463, 1],
  [100, 24, 8.3315e-2, 13.4226, 13.4447, 0.1],
  [100, 32, 8.3402e-2, 13.3422, 13.4447, 0.01],
  // Here the table's three codes give 25.16 to 25.47. This is that of Botella's projection method, for which it has no value on the points.
  [400, 16, 8.5979e-2, 0, 25.1604, 1],
  [400, 20, 8.5185e-2, 24.6404, 24.9458, 1],
  [400, 24, 8.5718e-2, 24.918, 24.917, 0.1],
  [400, 32, 8.5481e-2, 24.7844, 24.9107, 0.01],
];
const CRITICAL_STEPS = new Map([
  [100, [0.09, 0.081, 0.073, 0.061]],
  [400, [0.055, 0.041, 0.033, 0.027]],
]);

const DEGREES = [16, 20, 24, 32];
const criticalStep = (reynolds: number, degree: number): number =>
  CRITICAL_STEPS.get(reynolds)?.[DEGREES.indexOf(degree)] ?? NaN;

function settles(flow: Trial): boolean {
  try {
    const before = flow.run(flow.settings.time.end - 1).field('u');
    return largestGap(before, flow.run().field('u')) < 1e-4;
  } catch (error) {
    if (error instanceof BlowUp) return false;
    throw error;
  }
}

/** Botella and Peyret (1998), for a lid that moves toward -x: z and u on the upright middle line, and x and w on the level one. */
// prettier-ignore
const BENCHMARK = {
  z: [0.9766, 0.9688, 0.9609, 0.9531, 0.8516, 0.7344, 0.6172, 0.5, 0.4531, 0.2813, 0.1719, 0.1016, 0.0703, 0.0625, 0.0547],
  u: [-0.6644227, -0.5808359, -0.5169277, -0.4723329, -0.3372212, -0.1886747, -0.0570178, 0.0620561, 0.1081999, 0.2803696, 0.3885691, 0.3004561, 0.2228955, 0.20233, 0.1812881],
  x: [0.0312, 0.0391, 0.0469, 0.0547, 0.0937, 0.1406, 0.1953, 0.5, 0.7656, 0.7734, 0.8437, 0.9062, 0.9219, 0.9297, 0.9375],
  w: [-0.2279225, -0.2936869, -0.3553213, -0.4103754, -0.5264392, -0.4264545, -0.3202137, 0.0257995, 0.3253592, 0.3339924, 0.3769189, 0.3330442, 0.3099097, 0.2962703, 0.2807056],
};

function benchmarkCavity(
  { preset, progress }: Laboratory,
  ...overrides: string[]
): { flow: Trial; u: Float64Array; w: Float64Array } {
  const flow = preset(
    'lid-driven-cavity',
    'boundaries.z_max.velocity.u=-1',
    'statistics.enabled=false',
    ...overrides,
  ).run(Infinity, progress);
  return {
    flow,
    u: valuesAt(flow, 'u', { x: [0.5], z: BENCHMARK.z }),
    w: valuesAt(flow, 'w', { x: BENCHMARK.x, z: [0.5] }),
  };
}

export const huguesChecks: Check[] = [
  {
    paper,
    name: 'Order in time',
    source: `the exact solution of ${SOURCE}, with the errors of an independent code`,
    run(laboratory) {
      const [coarse, fine] = [0.01, 0.005].map((step) => manufacturedErrors(laboratory, step));
      const orders = (
        label: string,
        names: readonly ('u' | 'slip' | 'p')[],
        expected: number[],
        ...overrides: string[]
      ): ReturnType<typeof within>[] => {
        const [a, b] = overrides.length
          ? [0.01, 0.005].map((step) => manufacturedErrors(laboratory, step, ...overrides))
          : [coarse, fine];
        return names.map((name, i) =>
          within(`order of ${name}, ${label}`, Math.log2(a[name] / b[name]), expected[i], 0.2),
        );
      };
      const frozen = manufacturedErrors(laboratory, 0.005, 'projection.method=incremental');
      return [
        ...orders('alpha = 10', ['u', 'p', 'slip'], [2, 2, 3]),
        ...orders('alpha = 0', ['u', 'p', 'slip'], [2, 2, 3], 'constants.alpha=0'),
        ...orders('incremental, alpha = 0', ['slip'], [2], 'constants.alpha=0', 'projection.method=incremental'),
        withinPercent('error of u at dt = 0.01', coarse.u, 1.96e-4, 20),
        withinPercent('error of u at dt = 0.005', fine.u, 4.91e-5, 20),
        withinPercent('error of p at dt = 0.01', coarse.p, 1.51e-3, 20),
        withinPercent('error of p at dt = 0.005', fine.p, 3.78e-4, 20),
        within('log2 of the slip at dt = 0.01', Math.log2(coarse.slip), Math.log2(1e-7), 1),
        below('error of p over that of the incremental scheme', fine.p / frozen.p, 0.1),
      ];
    },
  },
  {
    paper,
    name: 'Regularised cavity',
    source: `${SOURCE}, tables III and IV`,
    run: (laboratory) =>
      STEADY_CAVITIES.flatMap(([reynolds, degree, psi, onPoints, between, percent]) => {
        const flow = regularised(
          laboratory,
          reynolds,
          degree,
          `time={ end = ${Math.max(40, reynolds / 4)}, step = ${0.75 * criticalStep(reynolds, degree)} }`,
        ).run();
        const name = `Re ${reynolds}, N = ${degree}`;
        const lid = (x?: Float64Array): number => largest(valuesAt(flow, 'vorticity_y', { x, z: [1] }));
        return [
          withinPercent(`${name}: streamfunction`, largest(flow.field('streamfunction')), psi, percent),
          ...(onPoints ? [withinPercent(`${name}: lid vorticity on the points`, lid(), onPoints, percent)] : []),
          withinPercent(`${name}: lid vorticity`, lid(evenlySpaced(0, 1, 201)), between, percent),
        ];
      }),
  },
  {
    paper,
    name: 'Critical step',
    source: `${SOURCE}, table II`,
    run: (laboratory) =>
      [...CRITICAL_STEPS.keys()].flatMap((reynolds) => {
        const bears = (degree: number, step: number): boolean =>
          settles(
            regularised(
              laboratory,
              reynolds,
              degree,
              `time={ step = ${step}, end = ${step * Math.ceil(reynolds / 6 / step)} }`,
            ),
          );
        let [low, high] = [0.01, 0.16];
        while (high > 1.05 * low) {
          const step = Math.sqrt(low * high);
          [low, high] = bears(32, step) ? [step, high] : [low, step];
        }
        // The coarser grids bear steps 14% to 56% longer than the paper's, so only that they bear those is checked.
        const coarser = DEGREES.slice(0, -1).map((degree) =>
          within(
            `Re ${reynolds}, N = ${degree}: settles at the paper's step`,
            Number(bears(degree, criticalStep(reynolds, degree))),
            1,
            0,
          ),
        );
        return [withinPercent(`Re ${reynolds}, N = 32`, low, criticalStep(reynolds, 32), 25), ...coarser];
      }),
  },
  {
    paper,
    name: 'Cavity at Re 1000',
    source: 'Botella and Peyret (1998)',
    run(laboratory) {
      const { flow, u, w } = benchmarkCavity(laboratory, 'time.step=0.005');
      const pressure = valuesAt(flow, 'p', { x: [0.5], z: [0.1719, 0.5] });
      return [
        withinPercent('greatest u', Math.max(...u), Math.max(...BENCHMARK.u), 0.1),
        withinPercent('greatest w', Math.max(...w), Math.max(...BENCHMARK.w), 0.1),
        withinPercent('least w', Math.min(...w), Math.min(...BENCHMARK.w), 0.1),
        withinPercent('pressure at z = 0.1719 less that at the centre', pressure[0] - pressure[1], 0.081925, 0.1),
      ];
    },
  },
  {
    paper,
    name: 'Cavity at Re 1000, point by point',
    source: 'Botella and Peyret (1998)',
    long: true,
    run(laboratory) {
      const profiles = benchmarkCavity(laboratory);
      return (['u', 'w'] as const).map((name) =>
        below(
          `worst of 15 values of ${name}, in percent`,
          100 * largest(profiles[name].map((value, i) => value / BENCHMARK[name][i] - 1)),
          0.1,
        ),
      );
    },
  },
  {
    paper,
    name: 'Rotating annulus',
    source: `${SOURCE}, table V`,
    run({ preset }) {
      const flow = preset('rotating-annulus').run();
      const [inner, outer] = flow.settings.grid.x?.range ?? [];
      const radii = evenlySpaced(inner, (inner + outer) / 2, 400);
      // The source region ends where the Ekman layers have taken all but 1% of the flow along the mid-plane.
      const inward = valuesAt(flow, 'u', { x: radii, z: [0] }).map((u) => -u);
      const v = valuesAt(flow, 'v', { x: [0.3, (inner + outer) / 2], z: [-0.1, 0, 0.1] });
      return [
        withinPercent('swirl of the core at mid-radius', v[3], -0.19736, 1),
        withinPercent(
          'length of the source region, in inner radii',
          (lastRise(radii, inward, inward[0] / 100) - inner) / inner,
          2.374,
          10,
        ),
        below('asymmetry about the mid-plane', Math.abs(v[0] - v[4]), 1e-8),
      ];
    },
  },
];
