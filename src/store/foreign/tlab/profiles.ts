/** The mean profiles and the discrete perturbations of tlab.ini, as formulas (TLab manual 2024, section 2.1). */
import { evaluate, variable } from '../../../formula/expression';
import { parseFormula, scopeOf } from '../../../formula/parse';
import { type CaseDraft, sumOf, term } from '../caseDraft';
import type { Ini } from './ini';

const MAX_MODES = 32;

export interface Profile {
  /** In lower case. */
  readonly kind: string;
  readonly mean: number;
  readonly delta: number;
  readonly thickness: number;
  readonly centre: number;
  /** Between the two layers of a symmetric profile. */
  readonly distance: number;
  readonly slopes: readonly [lower: number, upper: number];
  readonly surface: { readonly delta: number; readonly thickness: number };
}

const twoLayers = (shape: string, sign: '+' | '-') => (s: string, gap: string) =>
  `${shape}(${s} - ${gap}) ${sign} ${shape}(${s} + ${gap})`;
const plain = (shape: string) => (s: string) => `${shape}_profile(${s})`;

/** Of the distance from the centre, and of half the distance between two layers, both in thicknesses. */
const SHAPES: ReadonlyMap<string, (s: string, gap: string, thickness: number) => string> = new Map(
  Object.entries({
    ...Object.fromEntries(
      ['tanh', 'erf', 'linear', 'ekman', 'gaussian', 'bickley', 'parabolic'].map((name) => [name, plain(name)]),
    ),
    erfsurface: plain('erf'),
    erfantisym: plain('erf'),
    gaussiansurface: plain('gaussian'),
    parabolicsurface: plain('parabolic'),
    'ekman cross': plain('ekman_cross'),
    tanhsymmetric: (s: string, gap: string) => `(${twoLayers('tanh_profile', '-')(s, gap)} - 0.5)`,
    tanhantisymmetric: (s: string, gap: string) => `(${twoLayers('tanh_profile', '+')(s, gap)})/2`,
    gaussiansinuous: (s: string, gap: string) => `(${twoLayers('gaussian_profile', '+')(s, gap)})`,
    gaussianvaricose: (s: string, gap: string) => `(${twoLayers('gaussian_profile', '-')(s, gap)})`,
    ekmanp: (s: string, _: string, thickness: number) =>
      `(ekman_profile(${s}) + sqrt(2)*${s}*exp(-2*(${s}/pi)^2)/(${term(Math.abs(thickness))}*pi/2)^3)`,
  }),
);

/** `tag` ends the names of the keys, as in `ThickVelocityX`. `height` is that of the grid. */
export function readProfile(
  ini: Ini,
  section: string,
  tag: string,
  height: number,
  draft: CaseDraft,
  usual = 'none',
): Profile {
  const number = (...prefixes: string[]): number | undefined =>
    ini.entry(section, ...prefixes.map((prefix) => prefix + tag))?.number();
  const kind = ini.word(section, `Profile${tag}`, usual);
  if (kind !== 'none' && !SHAPES.has(kind))
    draft.omit(`profile ${tag}`, `The profile ${kind} of ${tag}: only its mean is used.`);
  const relative = number('YMeanRelative', 'YCoor') ?? 0.5;
  return {
    kind,
    mean: number('Mean', '') ?? 0,
    delta: number('Delta') ?? 0,
    thickness: number('Thick') ?? 0,
    centre: number('YMean') ?? relative * height,
    distance: number('Diam') ?? 0,
    slopes: [number('LowerSlope', 'BottomSlope') ?? 0, number('UpperSlope') ?? 0],
    surface: { delta: number('SurfaceDelta') ?? 0, thickness: number('SurfaceThick') || 1 },
  };
}

/** `waves` is a formula of x and y that is added to the centre or to the thickness. */
export function profileFormula(profile: Profile, waves: { centre?: string; thickness?: string } = {}): string {
  const { kind, mean, delta, thickness, centre, distance, slopes, surface } = profile;
  const offset = sumOf([1, 'z'], [-centre], [waves.centre ? -1 : 0, `(${waves.centre})`]);
  const above = offset === 'z' ? offset : `(${offset})`;
  const scale = waves.thickness ? `(${term(thickness)} + ${waves.thickness})` : term(thickness);
  const shape = SHAPES.get(kind);
  const layer = thickness
    ? shape?.(scale === '1' ? above : `${above}/${scale}`, term(distance / (2 * thickness)), thickness)
    : `sign(${offset})/2`;
  return sumOf(
    [mean],
    [shape ? delta : 0, layer],
    ...(slopes[0] === slopes[1]
      ? [[slopes[0], above] as const]
      : [[slopes[0], `min(${offset}, 0)`] as const, [slopes[1], `max(${offset}, 0)`] as const]),
    [kind === 'erfsurface' ? surface.delta : 0, `(0.5 + erf_profile(z/${term(surface.thickness)}))`],
  );
}

export interface Mode {
  readonly amplitude: number;
  /** Waves in the box and phases in radians, along our x and y. */
  readonly waves: readonly [number, number];
  readonly phases: readonly [number, number];
}

export function readModes(ini: Ini): Mode[] {
  const list = (...names: string[]): number[] => ini.numbers('Discrete', ...names);
  const [alongX, alongZ, phaseX, phaseZ] = [list('ModeX'), list('ModeZ'), list('PhaseX', '2DPhi'), list('PhaseZ')];
  const entry = ini.entry('Discrete', 'Amplitude', '2DAmpl');
  const modes = (entry?.numbers() ?? [])
    .map((amplitude, i): Mode => ({
      amplitude,
      waves: [alongX[i] ?? i + 1, alongZ[i] ?? 0],
      phases: [phaseX[i] ?? 0, -(phaseZ[i] ?? 0)],
    }))
    .filter(({ amplitude }) => amplitude !== 0);
  if (entry && modes.length > MAX_MODES) throw entry.fault(`has more than the limit of ${MAX_MODES} modes`);
  return modes;
}

/** The sum of A cos(kx x + phase) cos(ky y + phase), in a box with these sides. A missing axis has the side 0. */
export function wavesFormula(modes: readonly Mode[], sides: readonly number[]): string {
  const terms = modes.map(({ amplitude, waves, phases }) => {
    const turns = waves.map((count, i) => (sides[i] ? (2 * count) / sides[i] : 0));
    const factors = turns.flatMap((k, i) => (k ? [`cos(${sumOf([k, `pi*${'xy'[i]}`], [phases[i]])})`] : []));
    const size = turns.reduce((product, k, i) => (k ? product : product * Math.cos(phases[i])), amplitude);
    return [size, factors.join('*') || undefined] as const;
  });
  return sumOf(...terms);
}

const COORDINATES = scopeOf({ x: variable('x'), y: variable('y'), z: variable('z') });

/** A formula of x, y and z as a function. */
export function functionOf(formula: string): (z: number, x?: number, y?: number) => number {
  const expression = parseFormula(formula, COORDINATES);
  return (z, x = 0, y = 0) => evaluate(expression, { x, y, z });
}
