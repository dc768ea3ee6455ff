import { isStratifiedField, stratifiedFields } from '../physics/stratifiedFields';
import { VELOCITY } from '../physics/term';
import { DENSITY_FIELDS } from './density';
import type { Case } from './schema';

/** The variables of a snapshot. */
export const savedFieldNames = (settings: Case): string[] => [
  ...VELOCITY,
  'p',
  ...(settings.variable_density ? DENSITY_FIELDS : []),
  ...settings.scalars.keys(),
];

const DERIVED_FIELDS = ['speed', 'vorticity', 'vorticity_x', 'vorticity_y', 'vorticity_z'] as const;

/** Whether a running solver can show a field that the viewer derives. */
export const isDerivedLive = (name: string): boolean =>
  DERIVED_FIELDS.some((live) => live === name) || isStratifiedField(name);

/** What a running solver can show. A scalar hides a derived field of the same name. */
export const liveFieldNames = (settings: Case): string[] => [
  ...new Set([...savedFieldNames(settings), ...DERIVED_FIELDS, ...stratifiedFields(settings).keys()]),
];
