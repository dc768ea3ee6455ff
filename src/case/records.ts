/** Planes and towers: parts of the grid that a run saves at its steps. */
import { suggest } from '../formula/suggest';
import { VELOCITY } from '../physics/term';
import type { Problem } from '../schema/problem';
import { type AxisName, presentAxes } from './axes';
import { liveFieldNames, savedFieldNames } from './fieldNames';
import type { Case } from './schema';

export const RECORD_KINDS = ['planes', 'towers'] as const;
export type RecordKind = (typeof RECORD_KINDS)[number];

export interface RecordPlan {
  readonly kind: RecordKind;
  readonly name: string;
  /** Along these axes only the grid point nearest to the position is saved. */
  readonly cuts: Partial<Record<AxisName, number>>;
  readonly fields: readonly string[];
  readonly everySteps: number;
  readonly start: number;
  /** On the points at which the solver holds each field. */
  readonly isStaggered?: boolean;
}

export function recordPlans({ planes, towers, scalars }: Case): RecordPlan[] {
  const common = ({
    fields,
    every_steps,
    start,
  }: {
    fields: readonly string[];
    every_steps: number;
    start: number;
  }): Pick<RecordPlan, 'fields' | 'everySteps' | 'start'> => ({
    fields: fields.length ? [...new Set(fields)] : [...VELOCITY, ...scalars.keys()],
    everySteps: every_steps,
    start,
  });
  return [
    ...[...planes].map(([name, plane]): RecordPlan => ({
      kind: 'planes',
      name,
      cuts: { [plane.axis]: plane.position },
      ...common(plane),
      isStaggered: plane.staggered,
    })),
    ...[...towers].map(([name, tower]): RecordPlan => ({
      kind: 'towers',
      name,
      cuts: { x: tower.x, y: tower.y },
      ...common(tower),
    })),
  ];
}

export function* recordProblems(settings: Case): Iterable<Problem> {
  const { grid, planes } = settings;
  for (const { kind, name, cuts, fields, isStaggered } of recordPlans(settings)) {
    const at = (message: string, ...key: string[]): Problem => ({ path: [kind, name, ...key], message });
    const [known, axes] = [liveFieldNames(settings), presentAxes(grid)];
    if (kind === 'towers' && planes.has(name)) yield at('A plane has this name. Choose another.');
    if (kind === 'towers' && !grid.z) yield at('A tower stands along z, which the grid lacks. Use a plane or a probe.');
    if (kind === 'planes' && (axes.length < 2 || !axes.some((axis) => axis.name in cuts)))
      yield at('A plane cuts one axis of a grid that has two or three. Choose another axis, or use a probe.', 'axis');
    for (const { name: along, axis } of axes) {
      const [position = axis.range[0], [low, high]] = [cuts[along], axis.range];
      if (position < low || position > high)
        yield at(
          `${along} = ${position} lies outside the grid, ${low} to ${high}.`,
          kind === 'planes' ? 'position' : along,
        );
    }
    if (
      isStaggered &&
      !('x' in cuts && fields.every((field) => field !== 'p' && savedFieldNames(settings).includes(field)))
    )
      yield at('This is for the velocity and the scalars on a plane across x.', 'staggered');
    for (const field of fields) {
      if (!known.includes(field)) yield at(`The run has no field ${field}. ${suggest(field, known)}`, 'fields');
      else if (field === 'step') yield at('The steps are saved under the name "step". Rename the scalar.', 'fields');
    }
  }
}

/** What all the records take at each step, on average. */
export const recordBytesPerStep = (settings: Case): number =>
  recordPlans(settings).reduce((sum, { cuts, fields, everySteps }) => {
    const points = presentAxes(settings.grid).reduce(
      (count, { name, axis }) => count * (name in cuts ? 1 : axis.points),
      1,
    );
    return sum + (8 * points * fields.length) / everySteps;
  }, 0);
