import { subgridFields } from '../physics/closures';
import { PHASE_DESCRIPTIONS } from '../physics/phases/keys';
import { isStratifiedField, stratifiedFields } from '../physics/stratifiedFields';
import { VELOCITY } from '../physics/term';
import { DENSITY_FIELDS } from './density';
import { isPhaseScalar } from './phases';
import { hasBodies, SOLID_FIELD } from './bodies/body';
import { hasStreamfunction, STREAMFUNCTION } from './enclosureGrid';
import { familyOf } from './families';
import type { Case } from './schema';

/** The fields that the solver itself has. */
export const savedFieldNames = (settings: Case): string[] => [
  ...VELOCITY,
  'p',
  ...(settings.variable_density ? DENSITY_FIELDS : []),
  ...settings.scalars.keys(),
  ...(hasBodies(settings) ? [SOLID_FIELD] : []),
  ...(familyOf(settings) === 'enclosure' && hasStreamfunction(settings) ? [STREAMFUNCTION] : []),
];

const DESCRIPTIONS = new Map(
  Object.entries({
    u: 'x velocity',
    v: 'y velocity',
    w: 'z velocity',
    p: 'static pressure over density',
    solid: 'share of the cell in a body',
  }),
);

/** The variables of a snapshot, each with its description. */
export const snapshotFields = (settings: Case): Map<string, string> =>
  new Map([
    ...savedFieldNames(settings).map(
      (name) => [name, (isPhaseScalar(settings, name) ? PHASE_DESCRIPTIONS : DESCRIPTIONS).get(name) ?? name] as const,
    ),
    ...subgridFields(settings),
  ]);

const DERIVED_FIELDS = ['speed', 'vorticity', 'vorticity_x', 'vorticity_y', 'vorticity_z'] as const;

/** Whether a running solver can show a field that the viewer derives. */
export const isDerivedLive = (name: string): boolean =>
  DERIVED_FIELDS.some((live) => live === name) || isStratifiedField(name);

/** What a running solver can show. A scalar hides a derived field of the same name. */
export const liveFieldNames = (settings: Case): string[] => [
  ...new Set([...snapshotFields(settings).keys(), ...DERIVED_FIELDS, ...stratifiedFields(settings).keys()]),
];
