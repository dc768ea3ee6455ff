/** What /api/fields takes and gives. Free of Node. */
import { type Dataset, valuesOf } from '../../analysis/dataset';
import { type Block, type Extent, perAxis } from '../../analysis/fieldGrid';
import type { ParticleSetEntry } from '../../analysis/tracks';
import type { AxisName } from '../../case/axes';
import { SOLID_FIELD } from '../../case/bodies/body';
import { SURFACE_CONCENTRATION } from '../../physics/phases/fields';
import { PHASE, PHASE_DESCRIPTIONS, SURFACTANT } from '../../physics/phases/keys';
import type { PlaneMap } from '../../case/planeMap';
import { VELOCITY } from '../../physics/term';

export interface SnapshotEntry {
  /** The number of its file. */
  readonly index: number;
  /** Neither is there until the file has been looked at. */
  readonly time?: number;
  readonly problem?: string;
}

export interface AxisEntry {
  readonly name: AxisName;
  /** With the far end, if the axis is periodic. */
  readonly points: readonly number[];
  readonly isPeriodic: boolean;
  /** On the x axis of a grid whose (x, z) plane is bent. */
  readonly map?: PlaneMap<readonly number[]>;
}

export interface FieldEntry {
  readonly name: string;
  readonly description: string;
  readonly isDerived: boolean;
}

/** What a run has to show. The axes and fields are those of its newest sound snapshot, and empty if it has none. */
export interface FieldIndex {
  readonly axes: readonly AxisEntry[];
  readonly fields: readonly FieldEntry[];
  readonly particles?: readonly ParticleSetEntry[];
  readonly snapshots: readonly SnapshotEntry[];
}

export type Cut = NonNullable<Extent['cut']>;

/** The most points along an axis that a view asks for. */
export const DETAIL = {
  low: { slice: 256, volume: 48 },
  medium: { slice: 768, volume: 96 },
  high: { slice: 1536, volume: 256 },
} as const;

/** The most particles that a view marks, and the most that it gives trails. */
export const PARTICLE_DETAIL = {
  low: { marks: 2000, trails: 100 },
  medium: { marks: 10_000, trails: 400 },
  high: { marks: 100_000, trails: 2000 },
} as const;
/** The longest trail, in saved times. */
export const MAX_TRAIL_SAVES = 100;

/** The answer of /block is a dataset of x, y, z and `values`, with the attribute `time`. */
export const blockOf = (dataset: Dataset): Block => ({
  ...perAxis((name) => valuesOf(dataset, name)),
  values: valuesOf(dataset, 'values'),
});

/** The axes that have more than one point. */
export const extendedAxes = ({ axes }: Pick<FieldIndex, 'axes'>): AxisEntry[] =>
  axes.filter(({ points }) => points.length > 1);

export const hasInterface = ({ fields }: Pick<FieldIndex, 'fields'>): boolean =>
  fields.some(({ name, description }) => name === PHASE && description === PHASE_DESCRIPTIONS.get(PHASE));

/** In a plane the surfactant shows the interface by itself. In space the interface is a surface, with room for the flow. */
function sightOfPhases(index: FieldIndex, isSolid: boolean): string | undefined {
  if (!hasInterface(index)) return undefined;
  const wanted = isSolid ? [SURFACE_CONCENTRATION, SURFACTANT, 'u'] : [SURFACTANT, PHASE];
  return wanted.find((field) => index.fields.some(({ name }) => name === field));
}

/** The speed takes three variables to read, so a larger box opens on one. */
const MOST_POINTS_FOR_SPEED = 128 ** 3;

/** What a run shows first: a scalar if it has one, on the three far faces of its box, or just off a wall there. */
export function firstSight(index: FieldIndex): { field: string; cuts: Cut[] } {
  const axes = extendedAxes(index);
  const saved = index.fields.filter(({ isDerived }) => !isDerived).map(({ name }) => name);
  const scalar = saved.find((name) => ![...VELOCITY, 'p', SOLID_FIELD].includes(name));
  const across = ['x', 'y', 'z'].find((name) => !axes.some((axis) => axis.name === name));
  const isPeriodic = axes.every((axis) => axis.isPeriodic);
  const isSmall = axes.reduce((count, { points }) => count * points.length, 1) <= MOST_POINTS_FOR_SPEED;
  const ofFlow = axes.length === 2 ? `vorticity_${across}` : axes.length === 3 && isPeriodic && isSmall ? 'speed' : 'u';
  const cuts = axes.map(({ name, points, isPeriodic }) => {
    const [face, opposite] =
      name === 'y' ? [points[points.length - 1], points[0]] : [points[0], points[points.length - 1]];
    return { axis: name, position: isPeriodic ? face : face + 0.04 * (opposite - face) };
  });
  const field =
    sightOfPhases(index, axes.length === 3) ??
    scalar ??
    (index.fields.some(({ name }) => name === ofFlow) ? ofFlow : saved[0]);
  return { field, cuts: axes.length === 3 ? cuts : [] };
}
