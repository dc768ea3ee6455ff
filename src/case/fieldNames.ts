import { VELOCITY } from '../physics/term';
import type { Case } from './schema';

/** The variables of a snapshot. */
export const savedFieldNames = (settings: Case): string[] => [...VELOCITY, 'p', ...settings.scalars.keys()];

export const DERIVED_FIELDS = ['speed', 'vorticity', 'vorticity_x', 'vorticity_y', 'vorticity_z'] as const;

/** What a running solver can show. A scalar hides a derived field of the same name. */
export const liveFieldNames = (settings: Case): string[] => [
  ...new Set([...savedFieldNames(settings), ...DERIVED_FIELDS]),
];
