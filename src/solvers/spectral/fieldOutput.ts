/** Fields on the case's grid, and at probes. */
import { AXES, type AxisName } from '../../case/axes';
import { savedFieldNames } from '../../case/fieldNames';
import type { Case } from '../../case/schema';
import { add, apply, type Expression, square } from '../../formula/expression';
import { type Column, Columns } from '../../numerics/columns';
import type { SpreadArray } from '../../numerics/communicator';
import { curlOf, givenComponents } from '../../physics/givenVelocity';
import { stratifiedFields } from '../../physics/stratifiedFields';
import { VELOCITY } from '../../physics/term';
import { type Discretisation, lazily } from './discretisation';
import { binder, gradientQuantities, quantitiesIn, quantity, VORTICITY } from './explicitTerms';

export interface Pressure {
  /** Forms the products that `modes` reads. */
  prepare(time: number): void;
  /** Static pressure over density, with zero mean. */
  modes(columns: Columns): Column;
}

const magnitude = (names: readonly string[]): Expression =>
  apply('sqrt', add(...names.map((name) => square(quantity(name)))));
export const DERIVED = new Map<string, Expression>([
  ['speed', magnitude(VELOCITY)],
  ['vorticity', magnitude(VORTICITY)],
  ...AXES.map((axis, i): [string, Expression] => [`vorticity_${axis}`, quantity(VORTICITY[i])]),
]);

/** A saved or derived field, in terms of quantities. */
export function fieldExpression(
  settings: Case,
  name: string,
  formula: (expression: Expression) => Expression,
): Expression {
  if (savedFieldNames(settings).includes(name)) return quantity(name);
  const gradient = (field: string): Expression[] => gradientQuantities(settings, field);
  return (
    stratifiedFields(settings).get(name)?.build({ field: quantity, gradient, formula }) ??
    DERIVED.get(name) ??
    quantity(name)
  );
}

export class FieldOutput {
  private readonly compiled = new Map<string, ((time: number) => void)[]>();

  constructor(
    private readonly discretisation: Discretisation,
    private readonly pressure: Pressure,
    /** A family's own fields, as expressions of its quantities. */
    private readonly own: ReadonlyMap<string, Expression> = new Map(),
  ) {}

  private compile(name: string): ((time: number) => void)[] {
    const { discretisation } = this;
    const { space, saved, buffer, settings } = discretisation;
    const ofState = (formula: (expression: Expression) => Expression): Expression =>
      this.own.get(name) ?? fieldExpression(settings, name, formula);
    const given = givenComponents(settings);
    const expressionOf = (formula: (expression: Expression) => Expression): Expression =>
      given
        ? binder([...VELOCITY, ...VORTICITY], [...given, ...curlOf(given)].map(formula))(ofState(formula))
        : ofState(formula);
    const inputs = quantitiesIn([expressionOf((formula) => formula)]);
    return [
      Columns.compile(space, (columns) =>
        name === 'p'
          ? saved.put(columns, 0, this.pressure.modes(columns))
          : discretisation.putQuantities(columns, saved, inputs),
      ),
      saved.compile({
        inputs: inputs.length,
        target: buffer.values,
        compute: (tile) => [binder(inputs, tile.inputs)(expressionOf((formula) => tile.formula(formula)))],
      }),
    ];
  }

  /** Uses the work arrays. */
  field(name: string, time: number): SpreadArray {
    const { subgrid, buffer } = this.discretisation;
    if (subgrid?.fields.has(name)) {
      subgrid.writeField(name);
      return buffer;
    }
    const passes = this.compiled.get(name) ?? this.compile(name);
    this.compiled.set(name, passes);
    if (name === 'p') this.pressure.prepare(time);
    for (const pass of passes) pass(time);
    return buffer;
  }
}

/** A function that gives the velocity and the scalars at each probe, as history columns, by summing their series. */
export function probeReader(
  { settings, space, basis, flow }: Discretisation,
  others: readonly string[] = [],
): () => [string, number][] {
  const probes = [...settings.probes];
  const fields = [...VELOCITY, ...settings.scalars.keys(), ...others];
  const rows = probes.length * fields.length;
  if (rows === 0) return () => [];
  const along = (position: readonly number[], name?: AxisName): number => (name ? position[AXES.indexOf(name)] : 0);
  const samples = Array.from({ length: rows }, () => space.allocate(1));
  const interpolate = basis.interpolator(probes.map(([, position]) => along(position, space.columnName)));
  const pass = lazily(() =>
    Columns.compile(space, (columns) =>
      flow.quantities(columns, fields).forEach((column, f) => {
        const at = interpolate(columns, column, flow.isOdd(fields[f]));
        columns.assign(probes.map((_, p) => [columns.of(samples[p * fields.length + f], 1), at(p)]));
      }),
    ),
  );
  return () => {
    pass()();
    const sums = new Float64Array(rows);
    space.forEachColumn((column) => {
      const at = space.indexOf(column, 1);
      probes.forEach(([, position], p) => {
        const phase =
          space.fast.phase(column.fast, along(position, space.fast.name)) +
          space.middle.phase(column.middle, along(position, space.middle.name));
        const [cos, sin] = [column.weight * Math.cos(phase), column.weight * Math.sin(phase)];
        for (let i = p * fields.length; i < (p + 1) * fields.length; i++)
          sums[i] += cos * samples[i][at] - sin * samples[i][at + space.lanes];
      });
    });
    space.world.reduce(sums, 'sum');
    return probes.flatMap(([probe], p) =>
      fields.map((field, f): [string, number] => [`${probe}:${field}`, sums[p * fields.length + f]]),
    );
  };
}
