/** The right sides of the wall conditions, as horizontal modes. */
import { wallConditions } from '../../case/walls';
import {
  abs,
  apply,
  constant,
  dependsOn,
  evaluate,
  type Expression,
  multiply,
  select,
  variable,
  variablesOf,
} from '../../formula/expression';
import { UNTRANSFORMED } from '../../numerics/columnBasis';
import { Columns } from '../../numerics/columns';
import type { Complex } from '../../numerics/complex';
import { GridTransform } from '../../numerics/gridTransform';
import { VELOCITY } from '../../physics/term';
import type { Discretisation } from '../spectral/discretisation';

export class WallValues {
  readonly formulas: readonly Expression[];
  private readonly fields = new Map<string, { formulas: Expression[]; modes?: Float64Array }>();
  private readonly unsteady: ((time: number) => void)[] = [];

  private readonly peakSpeeds: (() => number)[] = [];

  constructor({ settings, space, saved }: Discretisation) {
    // A grid of two planes is the two walls. It has its own arrays: the shared ones are in use during a stage.
    const walls = new GridTransform(space, UNTRANSFORMED, { ...saved.size, column: 2 }, 'own arrays');
    const isTop = apply('less', space.columnAxis.range[0], variable('z'));
    for (const field of [...VELOCITY, ...settings.scalars.keys()]) {
      const conditions = wallConditions(settings, field);
      const formulas = conditions.map(({ equals }) => equals);
      const speeds = conditions.map(({ valueWeight, equals }) => abs(multiply(valueWeight, equals)));
      const isTangential = field === 'u' || field === 'v';
      const modes = variablesOf(...formulas).length ? space.allocate(2) : undefined;
      this.fields.set(field, { formulas, modes });
      if (!modes) {
        if (isTangential) this.peakSpeeds.push(...speeds.map((speed) => () => evaluate(speed)));
        continue;
      }
      const sample = walls.compile({
        compute: (tile) => {
          const onWalls = ([bottom, top]: Expression[]): Expression => tile.formula(select(isTop, top, bottom));
          if (isTangential) this.peakSpeeds.push(tile.maximum(onWalls(speeds)));
          return [onWalls(formulas)];
        },
      });
      const transform = Columns.compile(space, (columns) => walls.take(columns, 0, columns.of(modes, 2)));
      const update = (time: number): void => {
        sample(time);
        transform();
      };
      update(0);
      if (formulas.some((formula) => dependsOn(formula, 't'))) this.unsteady.push(update);
    }
    this.formulas = [...this.fields.values()].flatMap(({ formulas }) => formulas);
  }

  /** Collective. */
  setTime(time: number): void {
    for (const update of this.unsteady) update(time);
  }

  /** Collective. The fastest that a wall slides at the start; from the first step on, the fluid beside it shows that. */
  startingSpeed(): number {
    this.setTime(0);
    return Math.max(0, ...this.peakSpeeds.map((peak) => peak()));
  }

  /** The array behind `at`, with a row for each wall; none if the values are plain numbers. */
  modesOf(field: string): Float64Array | undefined {
    return this.fields.get(field)?.modes;
  }

  /** At the bottom and at the top. */
  at(columns: Columns, field: string): Complex[] {
    const { formulas = [], modes } = this.fields.get(field) ?? {};
    return formulas.map((value, side) =>
      modes ? columns.row(columns.of(modes, 2), side) : { re: multiply(value, columns.isMean), im: constant(0) },
    );
  }
}
