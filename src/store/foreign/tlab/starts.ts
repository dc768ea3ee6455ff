/** The first fields of a TLab run, and the wall conditions, which hold whatever those have at the walls. */
import { coordinates, lengthOf } from '../../../case/axes';
import { significant } from '../../../formula/rounding';
import { type CaseDraft, sumOf, term, tidy } from '../caseDraft';
import type { Ini } from './ini';
import { geostrophicWind, type Step, type TlabInput } from './input';
import { functionOf, type Profile, profileFormula, readModes, readProfile, wavesFormula } from './profiles';

const SIDES = [
  ['z_min', 'Jmin'],
  ['z_max', 'Jmax'],
] as const;

/** TLab's spectra are of the frequency k/2π. */
function spectrumOf(ini: Ini): string {
  const peak = ini.entry('Broadband', 'f0')?.positive() ?? 1;
  const ratio = `k/(${term(2 * peak)}*pi)`;
  const kind = ini.word('Broadband', 'Spectrum', 'quartic');
  const spread = (ini.numbers('Broadband', 'Sigma')[0] || peak / 6) / peak;
  ini.ignore(/^\[broadband\] distribution$/);
  if (kind === 'uniform') return '1';
  if (kind === 'gaussian') return `gaussian_profile((${ratio} - 1)/${term(spread)})`;
  return kind === 'quadratic' ? `(${ratio})^2*exp(-2*${ratio})` : `(${ratio})^4*exp(-2*(${ratio})^2)`;
}

const seedOf = (ini: Ini): number => Math.abs(Math.round(ini.number('Broadband', 'Seed', 1))) % 2 ** 32;

/** What confines a perturbation in z. It is centred on the mean profile unless it says otherwise. */
function shapeOf({ ini, height }: TlabInput, tag: string, mean: Profile, draft: CaseDraft): string {
  const shape = readProfile(ini, 'IniFields', tag, height, draft, 'gaussiansurface');
  const isPlaced = ini.entry('IniFields', `YMeanRelative${tag}`, `YCoor${tag}`, `YMean${tag}`);
  const thickness = shape.thickness || mean.thickness || height / 8;
  return profileFormula({ ...shape, mean: 0, delta: 1, thickness, centre: (isPlaced ? shape : mean).centre });
}

const RANDOM = 'The random start has the same spectrum, shape and peak, from other random numbers.';

export const velocityStart: Step = (input, draft) => {
  const { ini, height } = input;
  const [along, normal, across] = ['X', 'Y', 'Z'].map((axis) =>
    readProfile(ini, 'Flow', `Velocity${axis}`, height, draft),
  );
  const spiral = { ...along, kind: 'ekman cross', mean: -across.mean, slopes: [0, 0] } as const;
  const opposite = {
    ...across,
    mean: -across.mean,
    delta: -across.delta,
    slopes: [-across.slopes[0], -across.slopes[1]],
  } as const;
  const [u, v] = [along, along.kind.startsWith('ekman') ? spiral : opposite].map((profile) => profileFormula(profile));
  const angle = geostrophicWind(ini)?.angle ?? 0;
  const mixed = (ofU: number, ofV: number): string => sumOf([ofU, `(${u})`], [ofV, `(${v})`]);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const formulas = { u: angle ? mixed(cos, -sin) : u, v: angle ? mixed(sin, cos) : v };
  for (const [name, formula] of Object.entries(formulas)) if (formula !== '0') draft.set(['initial', name], formula);
  if (profileFormula(normal) !== '0') draft.omit('VelocityY', 'The mean vertical velocity (VelocityY).');

  const kind = ini.word('IniFields', 'Velocity');
  ini.ignore(/^\[inifields\] forcedilatation$/);
  if (kind === 'none') return ini.ignore(/^\[inifields\] \w+(inik|normalizek)$|^\[inifields\] normalizek$/);
  const [shape, peak] = [shapeOf(input, 'IniK', along, draft), ini.number('IniFields', 'NormalizeK', -1)];
  if (kind.endsWith('broadband')) {
    draft.set('start.broadband', {
      spectrum: spectrumOf(ini),
      shape,
      peak_energy: peak < 0 ? 0.01 : peak,
      seed: seedOf(ini),
    });
    draft.omit('random', peak < 0 ? 'The random start has no NormalizeK: its peak energy is set to 0.01.' : RANDOM);
  } else if (kind.endsWith('discrete')) {
    const degrees = (phase: number): number => tidy((phase * 180) / Math.PI);
    const modes = readModes(ini).map(({ amplitude, waves, phases }) => ({
      amplitude,
      waves_x: waves[0],
      waves_y: input.axes.y.points > 1 ? waves[1] : 0,
      phase_x: degrees(phases[0]),
      phase_y: degrees(phases[1]),
    }));
    if (modes.length) draft.set('start.discrete', { shape, modes });
    if (peak >= 0)
      draft.omit('NormalizeK', 'The discrete modes keep their amplitudes, and are not scaled to NormalizeK.');
  } else draft.omit('velocity start', `The perturbation of the velocity, ${kind}.`);
};

const PERTURBED: Readonly<Record<string, string>> = { layer: 'value', plane: 'position', delta: 'thickness' };

export const scalarStarts: Step = (input, draft) => {
  const { ini, axes, height, schmidt } = input;
  if (!schmidt.length) return ini.ignore(/^\[scalar\]|^\[boundaryconditions\] scalar/);
  const kind = ini.word('IniFields', 'Scalar');
  const [, part, form] = /^(layer|plane|delta)(discrete|broadband)$/.exec(kind) ?? [];
  if (kind !== 'none' && !form) draft.omit('scalar start', `The perturbation of the scalars, ${kind}.`);
  const sides = [axes.x, axes.y].map((axis) => (axis.points > 1 ? lengthOf(axis) : 0));
  const waves = form === 'discrete' ? wavesFormula(readModes(ini), sides) : '0';
  const sizes = form === 'broadband' ? ini.numbers('IniFields', 'NormalizeS') : [];
  schmidt.forEach((_, i) => {
    const name = `s${i + 1}`;
    const profile = readProfile(ini, 'Scalar', `Scalar${i + 1}`, height, draft);
    const shape = part === 'layer' ? shapeOf(input, 'IniS', profile, draft) : undefined;
    const moved = waves === '0' || shape ? {} : { [part === 'plane' ? 'centre' : 'thickness']: waves };
    const added = shape && waves !== '0' ? ` + (${waves})*(${shape})` : '';
    draft.set(['initial', name], profileFormula(profile, moved) + added);
    const size = sizes[i] ?? sizes[0];
    if (form !== 'broadband') return;
    if (!(size > 0)) return draft.omit('scalar start', 'The random perturbation of a scalar that has no NormalizeS.');
    draft.set(['scalars', name, 'perturbation'], {
      of: PERTURBED[part],
      amplitude: part === 'delta' ? tidy(size / Math.abs(profile.thickness || 1)) : size,
      spectrum: spectrumOf(ini),
      ...(shape ? { shape } : { centre: tidy(profile.centre) }),
      seed: seedOf(ini),
    });
    draft.omit('random', RANDOM);
  });
};

/** A slope at a wall below this share of the steepest is the tail of a profile, and is meant as 0. */
const TAIL = 0.01;

/** What a field's initial formula has on a wall: its value, which may vary along the wall, and its slope. */
function onWall(
  { axes, height }: TlabInput,
  draft: CaseDraft,
  name: string,
  side: number,
): { value: number | string; slope: number } {
  const formula = String(draft.get(`initial.${name}`) ?? 0);
  const [field, heights, step] = [functionOf(formula), coordinates(axes.z), 1e-6 * height];
  const slopeAt = (z: number): number => (field(z + step) - field(z - step)) / (2 * step);
  const largest = (of: (z: number) => number): number =>
    heights.reduce((most, z) => Math.max(most, Math.abs(of(z))), 0);
  const [z, resolution] = [axes.z.range[side], 10 ** (Math.ceil(Math.log10(largest(field) || 1)) - 8)];
  const elsewhere = [0.137, 0.419].map((share) => field(z, share * lengthOf(axes.x), share * lengthOf(axes.y)));
  const isUniform = elsewhere.every((value) => Math.abs(value - field(z)) < resolution);
  return {
    value: isUniform ? tidy(Math.round(field(z) / resolution) * resolution) : formula,
    slope: Math.abs(slopeAt(z)) > TAIL * largest(slopeAt) ? significant(slopeAt(z), 6) : 0,
  };
}

export const walls: Step = (input, draft) => {
  const { ini, axes, schmidt } = input;
  if (axes.z.basis === 'fourier' || axes.z.points === 1) return ini.ignore(/^\[boundaryconditions\]/);
  SIDES.forEach(([ours, theirs], side) => {
    const choice = (name: string, ...choices: string[]): string =>
      ini.choice('BoundaryConditions', name + theirs, [...choices, 'none']);
    const [u, v] = ['u', 'v'].map((name) => onWall(input, draft, name, side));
    const held = u.value || v.value ? { u: u.value, v: v.value } : 'no-slip';
    const stressed = u.slope || v.slope ? { stress_x: `${u.slope}/Re`, stress_y: `${v.slope}/Re` } : 'free-slip';
    const isHeld = choice('Velocity', 'freeslip', 'noslip') === 'noslip';
    draft.set(['boundaries', ours, 'velocity'], isHeld ? held : stressed);
    for (let n = 1; n <= schmidt.length; n++) {
      const { value, slope } = onWall(input, draft, `s${n}`, side);
      const isGiven = choice(`Scalar${n}`, 'neumann', 'neumman', 'dirichlet') === 'dirichlet';
      draft.set(['boundaries', ours, `s${n}`], isGiven ? { value } : { gradient: slope });
    }
  });
};
