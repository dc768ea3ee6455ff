/** Checks that involve more than one key. They cost nothing, whatever the size of the grid. */
import { isZero } from '../formula/expression';
import { NAME_PATTERN } from '../formula/parse';
import { significant } from '../formula/rounding';
import { terms } from '../physics';
import { eddyDiffusivityOf } from '../physics/eddyDiffusivity';
import type { Term } from '../physics/term';
import type { KeyPath } from '../schema/keys';
import type { Problem } from '../schema/problem';
import {
  AXES,
  DIFFERENCE_ORDERS,
  endPoint,
  hasWalls,
  fastSize,
  highestMode,
  largestPrimeFactor,
  lengthOf,
  presentAxes,
  productPoints,
} from './axes';
import { coarsening, filtering, lids, stretching } from './basisRules';
import { familyOf, rulesOf } from './families';
import { bodyProblems } from './bodies/rules';
import { gaussianProblems } from './gaussians/rules';
import { givenVelocityProblems } from './givenFields';
import { particleProblems } from './particles';
import { perturbationProblems } from './perturbations';
import { plateProblems } from './plateKeys';
import { recordProblems } from './records';
import { phaseProblems, phaseWarnings } from './phaseRules';
import { type Case, MAX_POINTS } from './schema';
import { inflowProblems } from './staggeredRules';
import { TRUE_COORDINATES } from './planeMap';
import { SIDES, wallConditions, walledAxes } from './walls';

export const RESERVED_CONSTANTS = ['x', 'y', 'z', 't', 'pi'];
export const RESERVED_SCALARS = ['x', 'y', 'z', 'u', 'v', 'w', 'p', 'velocity', 'time'];
const MIN_WALL_POINTS = 6;
const MIN_COMPACT_POINTS = 9;
const MAX_WALL_POINTS = 4097;

/** What NetCDF allows in a variable's name, less the signs that would need care in a file or a page. */
const FIELD_NAME = /^\p{L}[\p{L}\p{N}_ .+-]{0,63}(?<! )$/u;

/** Why an entry of `[constants]`, `[scalars]`, `[particles]` or `[probes]` cannot have this name. */
export function nameFault(section: KeyPath[number], name: string): string | undefined {
  if (section === 'constants') {
    if (RESERVED_CONSTANTS.includes(name)) return 'Formulas already use this name. Choose another.';
    return NAME_PATTERN.test(name) ? undefined : 'Use letters, digits and _, and start with a letter.';
  }
  if (section === 'scalars' && RESERVED_SCALARS.includes(name)) return 'This name is taken. Choose another.';
  return FIELD_NAME.test(name)
    ? undefined
    : 'Start with a letter, and use up to 64 letters, digits, spaces and _ . + -';
}

function* names(settings: Case): Iterable<Problem> {
  for (const section of [
    'constants',
    'scalars',
    'particles',
    'probes',
    'planes',
    'towers',
    'bodies',
    'mode_amplitudes',
  ] as const) {
    for (const name of settings[section].keys()) {
      const message = nameFault(section, name);
      if (message) yield { path: [section, name], message };
    }
  }
}

function* mappedNames(settings: Case): Iterable<Problem> {
  for (const name of TRUE_COORDINATES)
    if (settings.scalars.has(name) && rulesOf(settings).planeMap?.(settings))
      yield { path: ['scalars', name], message: 'On this grid the name is that of a coordinate. Choose another.' };
}

function* axes({ grid, probes }: Case): Iterable<Problem> {
  if (presentAxes(grid).length === 0) yield { path: ['grid'], message: 'Give at least one of the axes x, y and z.' };
  for (const { name, axis } of presentAxes(grid)) {
    const [low, high] = axis.range;
    if (!(lengthOf(axis) > 1e-100 && lengthOf(axis) < 1e100)) {
      yield {
        path: ['grid', name, 'range'],
        message: `Expected a range that rises, by 1e-100 to 1e100, not ${low} to ${high}.`,
      };
    }
    if (axis.basis === 'fourier') continue;
    const least = axis.basis === 'compact6' ? MIN_COMPACT_POINTS : MIN_WALL_POINTS;
    const most = name === 'x' && axis.basis in DIFFERENCE_ORDERS ? MAX_POINTS : MAX_WALL_POINTS;
    if (hasWalls(axis) && (axis.points < least || axis.points > most)) {
      const message = `Use ${least} to ${most} points between walls, not ${axis.points}.`;
      yield { path: ['grid', name, 'points'], message };
    }
    for (const [probe, position] of probes) {
      const at = position[AXES.indexOf(name)];
      if (at < low || at > high)
        yield { path: ['probes', probe], message: `${name} = ${at} lies outside the walls, ${low} to ${high}.` };
    }
  }
}

function* walls(settings: Case): Iterable<Problem> {
  const { grid, fluid, scalars, statistics } = settings;
  if (walledAxes(grid).length === 0) return;
  const message = 'A flow between walls needs a positive value here.';
  // Where the velocity is given, the inflow alone may set a scalar.
  const isNeeded = (field: string): boolean => !settings.given_velocity && isZero(eddyDiffusivityOf(settings, field));
  if (fluid.viscosity === 0 && isNeeded('u')) yield { path: ['fluid', 'viscosity'], message };
  for (const [name, { diffusivity }] of scalars) {
    if (diffusivity === 0 && isNeeded(name)) yield { path: ['scalars', name, 'diffusivity'], message };
    for (const across of walledAxes(grid)) {
      for (const [side, { valueWeight, gradientWeight }] of wallConditions(settings, name, across).entries()) {
        const path = ['boundaries', SIDES[across][side], name];
        if (valueWeight === 0 && gradientWeight === 0) yield { path, message: 'At least one weight must not be zero.' };
      }
    }
  }
  if (!grid.z) return;
  const [low, high] = grid.z.range;
  for (const [index, height] of statistics.spectra_heights.entries()) {
    const path = ['statistics', 'spectra_heights', index];
    if (height < low || height > high)
      yield { path, message: `z = ${height} lies outside the walls, ${low} to ${high}.` };
  }
}

function* driving(settings: Case): Iterable<Problem> {
  if (settings.driving) {
    const { pressure_gradient, bulk_velocity, power } = settings.driving;
    if ([pressure_gradient, bulk_velocity, power].filter((value) => value !== undefined).length !== 1) {
      yield { path: ['driving'], message: 'Give exactly one of pressure_gradient, bulk_velocity and power.' };
    }
  }
  const lowest = Math.min(...presentAxes(settings.grid).map(({ axis }) => (2 * Math.PI) / lengthOf(axis)));
  const { min_wavenumber = 0, max_wavenumber = Infinity } = settings.low_wavenumber_forcing ?? {};
  if (min_wavenumber >= max_wavenumber)
    yield { path: ['low_wavenumber_forcing', 'min_wavenumber'], message: 'This must be below max_wavenumber.' };
  if (max_wavenumber < lowest * (1 - 1e-12)) {
    const message = `No mode is forced: the lowest wavenumber of this box is ${lowest.toPrecision(4)}. Raise it to that.`;
    yield { path: ['low_wavenumber_forcing', 'max_wavenumber'], message };
  }
}

function* starts(settings: Case): Iterable<Problem> {
  const { grid, start } = settings;
  if (start.field?.path === '')
    yield { path: ['start', 'field', 'path'], message: 'Name a snapshot or a run directory.' };
  if (start.turbulent && !(grid.x && grid.y))
    yield { path: ['start', 'turbulent'], message: 'Turbulence needs all three axes.' };
  if (start.turbulent && wallConditions(settings, 'u').every(({ valueWeight }) => valueWeight === 0)) {
    yield { path: ['start', 'turbulent'], message: 'This start needs at least one no-slip wall.' };
  }
  if (start.noise && familyOf(settings) === 'layer' && !grid.x && !grid.y) {
    yield { path: ['start', 'noise'], message: 'Noise has no horizontal mean, so it needs an x or a y axis.' };
  }
  if (!start.mode) return;
  if (start.mode.kx === 0 && start.mode.ky === 0)
    yield { path: ['start', 'mode'], message: 'Give kx or ky a value other than 0.' };
  for (const [key, axis] of [
    ['kx', grid.x],
    ['ky', grid.y],
  ] as const) {
    const [wavenumber, path] = [start.mode[key], ['start', 'mode', key]];
    const waves = axis ? (wavenumber * lengthOf(axis)) / (2 * Math.PI) : 0;
    if (!axis && wavenumber !== 0) yield { path, message: `The grid has no ${key[1]} axis, so this must be 0.` };
    if (axis && (Math.abs(waves - Math.round(waves)) > 1e-6 || Math.abs(Math.round(waves)) > highestMode(axis, grid))) {
      const message = `The box holds ${significant(waves, 7)} such waves. It must be a whole number up to ${highestMode(axis, grid)}.`;
      yield { path, message };
    }
  }
}

const MAX_STEPS = 1e12;
const MAX_SNAPSHOTS = 1e6;

function* schedule({ time, output }: Case): Iterable<Problem> {
  const intervals = [
    [['time', 'step'], time.step, MAX_STEPS, 'steps'],
    [['time', 'max_step'], time.max_step, MAX_STEPS, 'steps'],
    [['output', 'history_every'], output.history_every, MAX_STEPS, 'rows'],
    [['output', 'fields_every'], output.fields_every, MAX_SNAPSHOTS - 2, 'snapshots'],
    [['output', 'tracks_every'], output.tracks_every, MAX_SNAPSHOTS - 2, 'files of tracks'],
  ] as const;
  for (const [path, interval, most, what] of intervals) {
    if (interval && time.end / interval > most) {
      yield { path, message: `This asks for more than ${most.toExponential(0)} ${what}. Lengthen it, or end sooner.` };
    }
  }
}

export function ruleProblems(settings: Case): Problem[] {
  const problems = [
    names,
    axes,
    stretching,
    lids,
    filtering,
    coarsening,
    walls,
    driving,
    starts,
    schedule,
    particleProblems,
    plateProblems,
    inflowProblems,
    recordProblems,
    givenVelocityProblems,
    bodyProblems,
    gaussianProblems,
  ].flatMap((rule) => [...rule(settings)]);
  // A term may rely on a sound grid.
  return problems.length
    ? problems
    : [
        ...(rulesOf(settings).problems?.(settings) ?? []),
        ...(terms as readonly Term[]).flatMap((term) => [...(term.problems?.(settings) ?? [])]),
        ...perturbationProblems(settings),
        ...phaseProblems(settings),
        ...mappedNames(settings),
      ];
}

function slowSizes(settings: Case): Problem[] {
  const { grid } = settings;
  if (familyOf(settings) === 'enclosure') return [];
  return presentAxes(grid).flatMap(({ name, axis }) => {
    if (axis.basis in DIFFERENCE_ORDERS) return [];
    const ends = endPoint(axis);
    const factor = largestPrimeFactor(productPoints(axis, grid) - ends);
    const better = fastSize(axis.points - ends) + ends;
    const message = `Transforms of this size are slow (a prime factor of ${factor}). ${better} points would be faster.`;
    return factor > 31 ? [{ path: ['grid', name, 'points'], message }] : [];
  });
}

export const ruleWarnings = (settings: Case): Problem[] => [
  ...slowSizes(settings),
  ...phaseWarnings(settings),
  ...(rulesOf(settings).warnings?.(settings) ?? []),
  ...(terms as readonly Term[]).flatMap((term) => [...(term.warnings?.(settings) ?? [])]),
];
