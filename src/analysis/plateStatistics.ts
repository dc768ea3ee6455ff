/** Turns means over y and time on an (x, z) grid into the statistics of a flow that develops along x. It depends on no solver. */
import { lagrangeWeights, quadratureWeights, windowStart } from '../case/polynomials';
import { significant } from '../formula/rounding';
import { type Dataset, described, type PlotHints, type Variable } from './dataset';
import { waveGrowth, wavePhases } from './plateWaves';
import type { Quantities } from './runningAverages';

/** The name of the mean of a field, or of a product of two, among the means. */
export const momentKey = (...fields: string[]): string => `plate:${fields.join('*')}`;

const PAIRS = ['uu', 'vv', 'ww', 'uv', 'uw', 'vw'];

/** The means to gather, each as the fields to multiply. `plateStatistics` does without those of `p`. */
export const plateMoments = (scalars: readonly string[]): string[][] => [
  ...['u', 'v', 'w', 'p', ...scalars].map((field) => [field]),
  ...PAIRS.map((pair) => [...pair]),
  ['p', 'p'],
  ...scalars.flatMap((name) => [name, 'u', 'w'].map((other) => [name, other])),
];

export interface Plate {
  readonly x: Float64Array;
  /** Rising. The points need not include the wall or the top. */
  readonly z: Float64Array;
  /** The z of the wall and of the top. */
  readonly range: readonly number[];
  readonly viscosity: number;
  readonly scalars: readonly string[];
  /** By `momentKey`, with x fastest: plain means, not moments about the mean. */
  readonly means: Quantities;
  /** Weights that turn a profile of u into its mean over the range. By default, of fourth order on the points. */
  readonly meanWeights?: ArrayLike<number>;
  /** Likewise, into its slope at the wall. By default, of the cubic through the lowest points and a wall at rest. */
  readonly slopeWeights?: ArrayLike<number>;
  /** The x of the profiles; by default three, spread over the useful range. */
  readonly stations?: readonly number[];
  /** The range of x to which the curves along the plate are cut. */
  readonly useful?: readonly number[];
  /** Thicknesses and coefficients are left out where the top is no free stream. */
  readonly hasFreeStream: boolean;
  /** Of the waves whose means `plateWaves.ts` describes. */
  readonly frequencies?: readonly number[];
}

function defaultMeanWeights({ z, range: [low, high] }: Plate): Float64Array {
  const [below, above] = [z[0] > low, z[z.length - 1] < high];
  const weights = quadratureWeights(Float64Array.of(...(below ? [low] : []), ...z, ...(above ? [high] : [])), 4);
  // The velocity is 0 on the wall, and level at the top.
  if (above) weights[weights.length - 2] += weights[weights.length - 1];
  return weights.subarray(Number(below), Number(below) + z.length);
}

function defaultSlopeWeights({ z, range: [low] }: Plate): Float64Array {
  // The slope of the chord from the wall is extrapolated to the wall.
  const first = Number(z[0] === low);
  const weights = new Float64Array(z.length);
  lagrangeWeights(z.subarray(first, first + 3), low).forEach(
    (weight, j) => (weights[first + j] = weight / (z[first + j] - low)),
  );
  if (first) weights[0] = -weights.reduce((sum, weight) => sum + weight, 0);
  return weights;
}

const weighted = (weights: ArrayLike<number>, values: Float64Array): number =>
  values.reduce((sum, value, j) => sum + weights[j] * value, 0);

/** The height at which a profile first reaches a value, on the cubic through the points about it. */
function heightOf(z: Float64Array, profile: Float64Array, value: number): number {
  const above = profile.findIndex((u) => u >= value);
  if (above < 1) return above ? NaN : z[0];
  const first = windowStart(z.length, above - 1, 4);
  let [low, high] = [z[above - 1], z[above]];
  for (let n = 0; n < 30; n++) {
    const middle = (low + high) / 2;
    const reached = weighted(lagrangeWeights(z.subarray(first, first + 4), middle), profile.subarray(first, first + 4));
    if (reached < value) low = middle;
    else high = middle;
  }
  return low;
}

/** Means, r.m.s. values and covariances on the whole grid, by their names in the file. */
function centralMoments({ means, scalars }: Plate): Map<string, { values: Float64Array; label: string }> {
  const found = new Map<string, { values: Float64Array; label: string }>();
  const get = (...fields: string[]): Float64Array => means.get(momentKey(...fields)) as Float64Array;
  const covariance = (a: string, b: string): Float64Array => {
    const [first, second] = [get(a), get(b)];
    return get(a, b).map((value, n) => value - first[n] * second[n]);
  };
  for (const field of ['u', 'v', 'w', 'p', ...scalars].filter((name) => means.has(momentKey(name)))) {
    found.set(`${field}_mean`, { values: get(field), label: `mean ${field}` });
    const values = covariance(field, field).map((variance) => Math.sqrt(Math.max(0, variance)));
    found.set(`${field}_rms`, { values, label: `r.m.s. ${field}` });
  }
  for (const pair of PAIRS) found.set(pair, { values: covariance(pair[0], pair[1]), label: pair });
  for (const name of scalars) {
    for (const [axis, component] of Object.entries({ x: 'u', z: 'w' }))
      found.set(`${name}_flux_${axis}`, {
        values: covariance(name, component),
        label: `flux of ${name} along ${axis}`,
      });
  }
  return found;
}

type Curve = readonly [name: string, label: string, hints?: PlotHints];
const THICKNESSES = { group: 'Thicknesses' };
const AT_WALL: readonly Curve[] = [
  ['wall_stress', 'wall stress'],
  ['friction_velocity', 'friction velocity'],
];
const OF_LAYER: readonly Curve[] = [
  ['skin_friction', 'skin friction coefficient'],
  ['displacement_thickness', 'displacement', THICKNESSES],
  ['momentum_thickness', 'momentum', THICKNESSES],
  ['thickness_99', '99% of the free stream', THICKNESSES],
  ['shape_factor', 'shape factor'],
  ['re_theta', 'Re_θ', { group: 'Reynolds numbers' }],
  ['re_delta_star', 'Re_δ*', { group: 'Reynolds numbers' }],
  ['re_tau', 'Re_τ', { group: 'Reynolds numbers' }],
  ['free_stream_velocity', 'free-stream velocity'],
];

/** A function that gives the integrals of a profile of u. The free stream is its last value. */
function integrator(plate: Plate): (u: Float64Array) => Record<string, number> {
  const { z, range, viscosity } = plate;
  const { meanWeights = defaultMeanWeights(plate), slopeWeights = defaultSlopeWeights(plate) } = plate;
  const height = range[1] - range[0];
  return (u) => {
    const [stress, outer] = [viscosity * weighted(slopeWeights, u), u[u.length - 1]];
    const ratio = u.map((value) => value / outer);
    const deficit = ratio.map((value) => value * (1 - value));
    const [displacement, momentum] = [
      height * (1 - weighted(meanWeights, ratio)),
      height * weighted(meanWeights, deficit),
    ];
    const [thickness, friction] = [heightOf(z, ratio, 0.99) - range[0], Math.sqrt(Math.abs(stress))];
    return {
      wall_stress: stress,
      friction_velocity: friction,
      skin_friction: (2 * stress) / outer ** 2,
      displacement_thickness: displacement,
      momentum_thickness: momentum,
      thickness_99: thickness,
      shape_factor: displacement / momentum,
      re_theta: (outer * momentum) / viscosity,
      re_delta_star: (outer * displacement) / viscosity,
      re_tau: (friction * thickness) / viscosity,
      free_stream_velocity: outer,
    };
  };
}

/** Profiles at the points nearest to the stations: against z, and each against a z+ of its own. */
function stationProfiles(
  plate: Plate,
  column: (name: string, i: number) => Float64Array,
  useful: readonly number[],
): Variable[] {
  const { x, z, range, viscosity, scalars } = plate;
  const stations = plate.stations?.length
    ? plate.stations
    : [0.25, 0.5, 0.75].map((share) => useful[0] + share * (useful[1] - useful[0]));
  const nearest = stations.map((at) =>
    x.reduce((best, point, i) => (Math.abs(point - at) < Math.abs(x[best] - at) ? i : best), 0),
  );
  const integrals = integrator(plate);
  const profiles = [
    ...['u_mean', 'v_mean', 'u_rms', 'v_rms', 'w_rms', 'uw'],
    ...scalars.flatMap((name) => [`${name}_mean`, `${name}_rms`]),
  ];
  const titleOf = (name: string): string =>
    name
      .replace(/(.*)_mean$/, 'Mean $1')
      .replace(/(.*)_rms$/, 'R.m.s. $1')
      .replace(/^uw$/, 'Reynolds stress uw');
  const inWallUnits = nearest.flatMap((i, station) => {
    const { friction_velocity: friction } = integrals(column('u_mean', i));
    if (!(friction > 0)) return [];
    const height = `z_plus_${station + 1}`;
    return [
      described(
        height,
        [height],
        z.map((at) => ((at - range[0]) * friction) / viscosity),
        'z+',
        { scale: 'log' },
      ),
      ...profiles
        .slice(0, 6)
        .filter((name) => name !== 'v_mean')
        .map((name) =>
          described(
            `${name}_plus_${station + 1}`,
            [height],
            column(name, i).map((value) => value / friction ** (name === 'uw' ? 2 : 1)),
            `${name.replace('_mean', '').replace('_rms', ' r.m.s.')}+, x = ${significant(x[i], 4)}`,
            { group: `${titleOf(name)}, wall units` },
          ),
        ),
    ];
  });
  return [
    described(
      'station',
      ['station'],
      nearest.map((i) => x[i]),
      'x',
    ),
    ...profiles.map((name) =>
      described(
        `${name}_profile`,
        ['station', 'z'],
        nearest.flatMap((i) => [...column(name, i)]),
        titleOf(name).toLowerCase(),
        { group: `${titleOf(name)} at the stations` },
      ),
    ),
    ...inWallUnits,
  ];
}

export function plateStatistics(plate: Plate): Dataset {
  const { x, z, frequencies = [] } = plate;
  const useful = plate.useful ?? [x[0], x[x.length - 1]];
  const moments = centralMoments(plate);
  const columnOf = (values: Float64Array, i: number): Float64Array => z.map((_, j) => values[j * x.length + i]);
  const column = (name: string, i: number): Float64Array => columnOf(moments.get(name)?.values as Float64Array, i);
  const isUseful = (i: number): boolean => x[i] >= useful[0] && x[i] <= useful[1];
  const along = ([name, label, hints]: Curve, value: (i: number) => number): Variable =>
    described(
      name,
      ['x'],
      x.map((_, i) => (isUseful(i) ? value(i) : NaN)),
      label,
      hints,
    );

  const integrate = integrator(plate);
  const integrals = Array.from(x, (_, i) => integrate(column('u_mean', i)));
  const peaks = ['u', 'v', 'w'].map((field) =>
    along([`${field}_rms_peak`, `r.m.s. ${field}`, { group: 'Peak fluctuations', scale: 'log' }], (i) =>
      Math.max(...column(`${field}_rms`, i)),
    ),
  );
  const waves = frequencies.flatMap((frequency, index) => {
    const { amplitude, growthRate, wavenumber } = waveGrowth(x, z.length, wavePhases(plate.means, index));
    const curve = (name: string, hints: PlotHints, values: Float64Array): Variable =>
      along(
        [`wave_${name}_${index + 1}`, `${name.replace('_', ' ')}, ω = ${significant(frequency, 4)}`, hints],
        (i) => values[i],
      );
    return [
      curve('amplitude', { group: 'Wave amplitude', scale: 'log' }, amplitude),
      curve('growth_rate', { group: 'Wave growth rate' }, growthRate),
      curve('wavenumber', { group: 'Wavenumber' }, wavenumber),
    ];
  });
  return {
    attributes: { useful_start: useful[0], useful_end: useful[1] },
    variables: [
      described('x', ['x'], x, 'x'),
      described('z', ['z'], z, 'z'),
      ...[...(plate.hasFreeStream ? OF_LAYER : []), ...AT_WALL].map((curve) =>
        along(curve, (i) => integrals[i][curve[0]]),
      ),
      ...peaks,
      ...waves,
      ...stationProfiles(plate, column, useful),
      ...[...moments].map(([name, { values, label }]) => described(name, ['z', 'x'], values, label)),
    ],
  };
}
