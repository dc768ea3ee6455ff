/** The heated, rotating spherical shell: Chebyshev in latitude and differences in radius. */
import { evenlySpaced } from '../analysis/interpolation';
import { coordinates } from '../case/axes';
import { below, type Check, type Comparison, type Laboratory, within, withinPercent } from './check';
import { largest, largestGap, valuesAt } from './planeValues';
import { formulaLines, type Trial } from './trial';

const paper = 'macaraeg-1986';
const NEWTON = 'an independent Chebyshev solution by Newton iteration';

/** Each of the paper's cases has ten times the gravity and the rotation of the one before. */
const shell = ({ preset }: Laboratory, number: number, ...overrides: string[]): Trial =>
  preset(
    'spherical-shell',
    `constants.g=${9.8 * 10 ** (number - 2)}`,
    `constants.Omega=${10 ** (number - 4)}`,
    'statistics.enabled=false',
    ...overrides,
  );
/** The paper counts the latitudes of half the range. Its radial points are 8 times closer at the spheres than midway. */
const paperMesh = (latitudes: number, radii: number): string[] => [
  `grid.x.points=${2 * latitudes + 1}`,
  `grid.z.points=${radii}`,
  'grid.z.stretch.tanh=1.7',
];

const NORTH = { x: evenlySpaced(Math.PI / 4, Math.PI / 2, 201), z: evenlySpaced(5, 6, 201) };
const atEquator = (flow: Trial): number => valuesAt(flow, 'T', { x: [Math.PI / 2], z: [5.5] })[0];

/** The case, the power of gravity, and the extremes of the streamfunction, the zonal and the southward wind; T at the equator; the tolerance in percent. */
const STEADY_STATES = [
  [1, 0, 5.689e-4, -1.4e-6, 1.281e-6, 3.624e-4, 0.50241, 1],
  [1, 5, 8.832e-4, -2.178e-6, 2.038e-6, 5.798e-4, 0.4958, 1],
  [2, 0, 4.705e-3, -1.189e-4, 1.057e-4, 3.003e-3, 0.41179, 1],
  [2, 5, 6.658e-3, -1.724e-4, 1.54e-4, 4.39e-3, 0.36641, 1],
  [3, 0, 1.816e-2, -5.313e-3, 4.31e-3, 1.174e-2, 0.1225, 2],
  [4, 0, 2.48e-2, -8.62e-2, 4.57e-2, 2.59e-2, 0.066, 5],
];
const nameOf = (number: number, power: number): string => `case ${['I', 'II', 'III', 'IV'][number - 1]}, n = ${power}`;

function extremes(name: string, flow: Trial, expected: readonly number[], percent: number): Comparison[] {
  const most = (field: string, sign = 1): number =>
    sign * valuesAt(flow, field, NORTH).reduce((peak, value) => Math.max(peak, sign * value), 0);
  const measured = {
    streamfunction: most('streamfunction'),
    easterly: most('v', -1),
    westerly: most('v'),
    'southward wind': most('u'),
  };
  return Object.entries(measured).map(([what, value], i) =>
    withinPercent(`${name}: ${what}`, value, expected[i], percent),
  );
}

function steadyState(flow: Trial, [number, power, ...expected]: readonly number[]): Comparison[] {
  const name = nameOf(number, power);
  return [
    ...extremes(name, flow, expected, expected[5]),
    within(`${name}: T at the equator`, atEquator(flow), expected[4], 0.005),
    within(
      `${name}: sign of the southward wind aloft`,
      Math.sign(valuesAt(flow, 'u', { x: [1.2], z: [5.9] })[0]),
      -1,
      0,
    ),
  ];
}

function steadiness(flow: Trial): Comparison[] {
  const cone = (Math.sin(Math.PI / 4) * (6 ** 2 - 5 ** 2)) / 2;
  const areas = { bottom: 25 * Math.SQRT2, top: -36 * Math.SQRT2, left: cone, right: -cone };
  const gains = Object.entries(areas).map(([wall, area]) => area * flow.value(`T_flux_${wall}`));
  const [heatIn, heatOut] = [1, -1].map((sign) => gains.reduce((sum, gain) => sum + Math.max(0, sign * gain), 0));
  let change = 0;
  let before = flow.field('u');
  flow.run(Infinity, () => {
    const after = flow.field('u');
    [change, before] = [Math.max(change, largestGap(after, before) / largest(after)), after];
  });
  return [
    withinPercent('case IV: heat out over heat in', heatOut / heatIn, 1, 5),
    below(
      'case IV: divergence over vorticity',
      flow.value('divergence') / Math.sqrt(2 * flow.value('enstrophy')),
      1e-4,
    ),
    below('case IV: relative change in a step, over the last 100 s', change, 1e-6),
  ];
}

/** The paper's unknowns on the latitudes of its coarsest mesh. */
function unknownsOf(flow: Trial, x: Float64Array): Record<string, Float64Array> {
  const z = coordinates(flow.settings.grid.z);
  const moment = (field: string): Float64Array =>
    valuesAt(flow, field, { x }).map((value, n) => value * z[Math.floor(n / x.length)] * Math.sin(x[n % x.length]));
  return {
    xi: moment('vorticity_y'),
    psi: valuesAt(flow, 'streamfunction', { x }),
    omega: moment('v'),
    T: valuesAt(flow, 'T', { x }),
  };
}

/** Walls that keep an exact solution, which is also the start. */
const exactCase = (
  geometry: string,
  x: string,
  z: string,
  velocity: Record<string, string>,
  heat: string,
  sides: readonly string[],
): string => `
  grid.geometry = "${geometry}"
  grid.x = { basis = "chebyshev", points = 21, range = [${x}] }
  grid.z = { basis = "chebyshev", points = 14, range = [${z}] }
  fluid.viscosity = 0.5
  scalars.T.diffusivity = 1
  time = { end = 2, step = 0.005 }
  [initial]\n${formulaLines({ ...velocity, T: heat })}
  ${sides.map((side) => `[boundaries.${side}]\nT.value = "${heat}"\n[boundaries.${side}.velocity]\n${formulaLines(velocity)}`).join('\n')}`;

export const macaraegChecks: Check[] = [
  {
    paper,
    name: 'Convergence in latitude',
    source: 'Macaraeg (1986), table II',
    run(laboratory) {
      const flows = [8, 16, 32, 64].map((latitudes) =>
        shell(laboratory, 4, ...paperMesh(latitudes, 12), 'time={ end = 300, step = 0.0625 }').run(),
      );
      // With 1 K across the shell, the equatorial jet needs more latitudes than the paper's flow, whose heating is not given.
      const [coarse, middle, fine] = [0, 1, 2].map((pair) => {
        const x = coordinates(flows[pair].settings.grid.x).filter((at) => at <= Math.PI / 2);
        const [a, b] = [unknownsOf(flows[pair], x), unknownsOf(flows[pair + 1], x)];
        return Object.keys(a).map((name) => ({
          name,
          gap: Math.hypot(...a[name].map((value, n) => value - b[name][n])) / a[name].length / largest(b[name]),
        }));
      });
      return coarse.flatMap(({ name, gap }, i) => [
        below(`${name}: 8 against 16 latitudes`, gap, 2e-2),
        below(`${name}: 32 against 64, over 16 against 32`, fine[i].gap / middle[i].gap, 0.1),
      ]);
    },
  },
  {
    paper,
    name: 'Steady states',
    source: NEWTON,
    run: (laboratory) =>
      STEADY_STATES.slice(0, -1).flatMap((row) =>
        steadyState(shell(laboratory, row[0], `constants.n=${row[1]}`, 'time.end=1400').run(), row),
      ),
  },
  {
    paper,
    name: 'Fastest rotation',
    source: `${NEWTON}; the criteria of Macaraeg (1986)`,
    run(laboratory) {
      // The slip on the walls follows the step, so only a fixed one gives a state that does not change.
      const flow = shell(laboratory, 4, 'time={ end = 1400, step = 0.04 }');
      return [...steadiness(flow.run(1300)), ...steadyState(flow, STEADY_STATES[STEADY_STATES.length - 1])];
    },
  },
  {
    paper,
    name: "The paper's mesh",
    source: NEWTON,
    run: (laboratory) =>
      [STEADY_STATES[0], STEADY_STATES[2]].flatMap(([number, power, ...expected]) =>
        extremes(nameOf(number, power), shell(laboratory, number, ...paperMesh(8, 10)).run(), expected, 15),
      ),
  },
  {
    paper,
    name: 'Operators',
    source: 'exact solutions; for conduction, an independent Chebyshev solution',
    run(laboratory) {
      const all = ['z_min', 'z_max', 'x_max', 'x_min'];
      const inShell = (velocity: Record<string, string>, heat: string, ...overrides: string[]): Trial =>
        laboratory.trial(exactCase('spherical', '0.5, 2', '1, 1.6', velocity, heat, all), ...overrides).run();
      const hill = { u: '(2 - 4*z^2)*sin(x)', w: '2*(z^2 - 1)*cos(x)' };
      const aboutAxis = { u: '-2*x*z', w: '2*z^2 + 4*x^2 - 2' };
      const faint = 1e-9;
      const still = shell(laboratory, 1, 'constants.g=0').run();
      return [
        below(
          'D2 (r s)^2 = 0 and lap (r cos) = 0',
          inShell({ v: 'z*sin(x)' }, 'z*cos(x)').error({ u: '0', v: 'z*sin(x)', w: '0', T: 'z*cos(x)' }),
          1e-9,
        ),
        below(
          'D2 (r^4 s^2) = 10 (r s)^2',
          inShell({ v: `${faint}*z^3*sin(x)` }, '0', `forcing.v=-5*${faint}*z*sin(x)`).error({
            v: `${faint}*z^3*sin(x)`,
          }) / faint,
          1e-9,
        ),
        below("Hill's vortex", inShell(hill, '0').error(hill), 1e-9),
        below(
          "Hill's vortex, from pole to pole",
          laboratory
            .trial(exactCase('spherical', '0, "pi"', '1, 1.6', hill, '0', all.slice(0, 2)))
            .run()
            .error(hill),
          1e-9,
        ),
        below(
          "Hill's vortex in a cylinder",
          laboratory
            .trial(exactCase('cylindrical', '0, 1', '-0.5, 1', aboutAxis, '0', all.slice(0, 3)))
            .run()
            .error(aboutAxis),
          1e-9,
        ),
        below('speed without gravity', largest(still.field('speed')), 1e-14),
        within('conduction at the equator', atEquator(still), 0.51428, 5e-4),
        within('conduction at 3π/8', valuesAt(still, 'T', { x: [(3 * Math.PI) / 8], z: [5.5] })[0], 0.04846, 5e-4),
      ];
    },
  },
];
