/** The right sides of the wall conditions, as horizontal modes. */
import { hasFreeStream, type WallCondition, wallConditions } from '../../case/walls';
import {
  abs,
  apply,
  constant,
  dependsOn,
  evaluate,
  type Expression,
  multiply,
  select,
  subtract,
  variable,
  variablesOf,
} from '../../formula/expression';
import { UNTRANSFORMED } from '../../numerics/columnBasis';
import { Columns } from '../../numerics/columns';
import { type Complex, plus, scaled } from '../../numerics/complex';
import { GridTransform } from '../../numerics/gridTransform';
import { VELOCITY } from '../../physics/term';
import type { Discretisation } from '../spectral/discretisation';
import { wavenumberOf } from './conditions';

/** The name of what a field decays toward above a free stream. No scalar's name starts with a space. */
const outer = (field: string): string => ` outer ${field}`;

export class WallValues {
  readonly formulas: readonly Expression[];
  private readonly fields = new Map<string, { formulas: Expression[]; modes?: Float64Array }>();
  private readonly unsteady: ((time: number) => void)[] = [];

  private readonly peakSpeeds: (() => number)[] = [];

  /** Through a free stream, the mean of w leaves as it enters: this share of the bottom's is the top's target. */
  private readonly meanOutflow?: number;

  constructor({ settings, space, saved }: Discretisation) {
    if (hasFreeStream(settings)) this.meanOutflow = wallConditions(settings, 'w')[1].valueWeight;
    const all = [...VELOCITY, ...settings.scalars.keys()].flatMap((field): [string, WallCondition[]][] => {
      const conditions = wallConditions(settings, field);
      const [, { decaysToward }] = conditions;
      const values = [constant(0), decaysToward].map((equals = constant(0)) => ({
        valueWeight: 0,
        gradientWeight: 0,
        equals,
      }));
      return decaysToward
        ? [
            [field, conditions],
            [outer(field), values],
          ]
        : [[field, conditions]];
    });
    // A grid of two planes is the two walls. It has its own arrays: the shared ones are in use during a stage.
    const walls = new GridTransform(space, UNTRANSFORMED, { ...saved.size, column: 2 }, 'own arrays');
    const isTop = apply('less', space.columnAxis.range[0], variable('z'));
    for (const [field, conditions] of all) {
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
    const [bottom, given] = this.given(columns, field);
    const [, beyond] = this.given(columns, outer(field));
    const top = beyond ? plus(given, scaled(wavenumberOf(columns), beyond)) : given;
    if (field !== 'w' || this.meanOutflow === undefined) return [bottom, top];
    return [
      bottom,
      plus(scaled(subtract(1, columns.isMean), top), scaled(multiply(this.meanOutflow, columns.isMean), bottom)),
    ];
  }

  private given(columns: Columns, field: string): Complex[] {
    const { formulas = [], modes } = this.fields.get(field) ?? {};
    return formulas.map((value, side) =>
      modes ? columns.row(columns.of(modes, 2), side) : { re: multiply(value, columns.isMean), im: constant(0) },
    );
  }
}
