/** Fields that no equation on the grid advances, and the keys that would have no effect on them. */
import { isZero } from '../formula/expression';
import { VELOCITY } from '../physics/term';
import type { KeyPath } from '../schema/keys';
import type { Problem } from '../schema/problem';
import type { Case } from './schema';

export const isSetDirectly = (settings: Case, field: string): boolean =>
  !!(settings.scalars.has(field) ? settings.scalars.get(field)?.gaussian_particles : settings.given_velocity);

/** Whether a key holds anything but zeros and empty tables. */
export function isInUse(value: unknown): boolean {
  if (typeof value !== 'object' || !value) return !!value;
  if ('kind' in value && (value.kind === 'constant' || 'operands' in value)) return !isZero(value as never);
  return (value instanceof Map ? [...value.values()] : Object.values(value)).some(isInUse);
}

/** The paths, among these, of the keys that a case uses. */
export const keysInUse = (settings: Case, paths: readonly KeyPath[]): KeyPath[] =>
  paths.filter((path) =>
    isInUse(
      path.reduce<unknown>(
        (parent, name) => (parent instanceof Map ? parent.get(name) : Object(parent)[name]),
        settings,
      ),
    ),
  );

const OF_MOMENTUM = [
  ...VELOCITY.flatMap((name) => [`initial.${name}`, `forcing.${name}`]),
  ...['random', 'noise', 'broadband'].map((name) => `start.${name}`),
  ...['rotation', 'coriolis_parameter', 'latitude', 'hold_mean_flow'].map((name) => `fluid.${name}`),
  ...['low_wavenumber_forcing', 'wave_forcing', 'wave_maker', 'buoyancy_function', 'energy_budget', 'les'],
].map((path) => path.split('.'));

export function* givenVelocityProblems(settings: Case): Iterable<Problem> {
  if (!settings.given_velocity) return;
  const buoyancies = [...settings.scalars.keys()].map((name) => ['scalars', name, 'buoyancy']);
  const message = 'This acts on the velocity, which given_velocity sets. Remove one of the two.';
  for (const path of keysInUse(settings, [...OF_MOMENTUM, ...buoyancies])) yield { path, message };
  if (settings.grid.velocity_coarsening > 1) yield { path: ['grid', 'velocity_coarsening'], message };
}
