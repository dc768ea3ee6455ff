/** What can be shown of a snapshot: its fields, their first derivatives, the fields derived here, and formulas of all. */
import { AXES, type AxisName } from '../case/axes';
import { TRUE_COORDINATES } from '../case/planeMap';
import {
  add,
  apply,
  cross,
  divide,
  dot,
  type Expression,
  lift,
  multiply,
  select,
  square,
  subtract,
  type Value,
  variable,
} from '../formula/expression';
import { FormulaError, parseFormula, type Scope } from '../formula/parse';
import { quote } from '../formula/suggest';
import { type Geometry, isCurved, metricOf, velocityGradient } from '../physics/geometry';
import type { StratifiedField } from '../physics/stratifiedFields';
import { VELOCITY } from '../physics/term';
import { InputError } from '../schema/problem';

type Tensor = readonly (readonly Expression[])[];

interface Flow {
  readonly velocity: readonly Expression[];
  /** gradient[i][j] is du_i/dx_j. */
  readonly gradient: Tensor;
  readonly viscosity?: number;
}

const tensor = (entry: (i: number, j: number) => Expression): Tensor =>
  [0, 1, 2].map((i) => [0, 1, 2].map((j) => entry(i, j)));
const trace = (a: Tensor): Expression => add(a[0][0], a[1][1], a[2][2]);
const symmetricPart = (a: Tensor): Tensor => tensor((i, j) => multiply(0.5, add(a[i][j], a[j][i])));
const squared = (a: Tensor): Tensor => tensor((i, j) => add(...a[i].map((entry, k) => multiply(entry, a[k][j]))));
const sumOfSquares = (values: readonly Expression[]): Expression => add(...values.map(square));
const magnitude = (vector: readonly Expression[]): Expression => apply('sqrt', sumOfSquares(vector));
const curl = ({ gradient }: Flow, i: number): Expression =>
  subtract(gradient[(i + 2) % 3][(i + 1) % 3], gradient[(i + 1) % 3][(i + 2) % 3]);

/** The middle root of the characteristic cubic of a symmetric tensor, in trigonometric form (Smith 1961). */
function middleEigenvalue(a: Tensor): Expression {
  const mean = divide(trace(a), 3);
  const deviator = tensor((i, j) => (i === j ? subtract(a[i][j], mean) : a[i][j]));
  const size = apply('sqrt', divide(sumOfSquares(deviator.flat()), 6));
  const unit = tensor((i, j) => divide(deviator[i][j], size));
  const cosine = apply('max', -1, apply('min', 1, multiply(0.5, dot(unit[0], cross(unit[1], unit[2])))));
  const angle = divide(subtract(apply('acos', cosine), 2 * Math.PI), 3);
  return add(mean, select(size, multiply(2, size, apply('cos', angle)), 0));
}

function dissipation({ gradient, viscosity }: Flow): Expression {
  if (viscosity === undefined) throw new FormulaError('The dissipation needs fluid.viscosity in case.toml.');
  return multiply(2 * viscosity, sumOfSquares(symmetricPart(gradient).flat()));
}

/** With A the velocity gradient, and S and W its symmetric and antisymmetric parts. */
export const DERIVED: ReadonlyMap<string, { description: string; build(flow: Flow): Expression }> = new Map([
  ['speed', { description: 'magnitude of the velocity', build: (flow: Flow) => magnitude(flow.velocity) }],
  [
    'vorticity',
    { description: 'magnitude of the vorticity', build: (flow) => magnitude(AXES.map((_, i) => curl(flow, i))) },
  ],
  ...AXES.map(
    (name, i) =>
      [`vorticity_${name}`, { description: `${name} vorticity`, build: (flow: Flow) => curl(flow, i) }] as const,
  ),
  // Q = (|W|^2 - |S|^2)/2 = -tr(A^2)/2 (Hunt, Wray and Moin 1988).
  ['Q', { description: 'Q criterion', build: (flow) => multiply(-0.5, trace(squared(flow.gradient))) }],
  // The middle eigenvalue of S^2 + W^2, which is the symmetric part of A^2 (Jeong and Hussain 1995).
  [
    'lambda2',
    { description: 'λ₂ criterion', build: (flow) => middleEigenvalue(symmetricPart(squared(flow.gradient))) },
  ],
  ['dissipation', { description: 'viscous dissipation rate', build: dissipation }],
  ['divergence', { description: 'divergence of the velocity', build: (flow) => trace(flow.gradient) }],
]);

export interface FieldContext {
  /** The names of the saved fields. */
  readonly fields: readonly string[];
  /** The axes along which they vary. */
  readonly axes: readonly AxisName[];
  readonly time: number;
  readonly constants: Scope;
  readonly viscosity?: number;
  readonly geometry?: Geometry;
  /** Whether the source has true_x and true_z, less the grid's own x and z. */
  readonly isMapped?: boolean;
  /** The derived fields that come from the case, if it is sound. */
  readonly stratified?: ReadonlyMap<string, StratifiedField>;
}

/** A saved field, or its derivative along an axis. */
export interface Ingredient {
  readonly field: string;
  readonly along?: AxisName;
}

/** An expression of x, y, z and of variables that `ingredients` explains. */
export interface FieldRecipe {
  readonly expression: Expression;
  readonly ingredients: ReadonlyMap<string, Ingredient>;
}

/** A saved field hides any other name, and a constant of the case hides none. */
export function fieldRecipe(text: string, context: FieldContext): FieldRecipe {
  const { fields, axes, time, constants, viscosity, geometry, isMapped, stratified = [] } = context;
  const shifts: readonly string[] = isMapped ? TRUE_COORDINATES : [];
  const ingredients = new Map<string, Ingredient>();
  const ingredient = (field: string, along?: AxisName): Expression => {
    if (!fields.includes(field) && !shifts.includes(field)) throw new FormulaError(`The snapshot has no ${field}.`);
    if (along && !axes.includes(along)) return lift(0);
    const name = `${along ?? ''}:${field}`;
    ingredients.set(name, { field, along });
    return variable(name);
  };
  const metric = metricOf(geometry);
  /** By distance: along the grid's own directions in a curved geometry, and otherwise along Cartesian ones. */
  const gradient = (name: string): Expression[] => {
    const [byX, byY, byZ] = AXES.map((along) => ingredient(name, along));
    if (!isMapped || isCurved(geometry)) return [divide(byX, metric.scale), byY, byZ];
    const [[a, b], [c, d]] = shifts.map((shift, i) =>
      (['x', 'z'] as const).map((along, j) => add(ingredient(shift, along), Number(i === j))),
    );
    const area = subtract(multiply(a, d), multiply(b, c));
    return [
      divide(subtract(multiply(d, byX), multiply(c, byZ)), area),
      byY,
      divide(subtract(multiply(a, byZ), multiply(b, byX)), area),
    ];
  };
  const flow = (): Flow => {
    const [velocity, slopes] = [VELOCITY.map((name) => ingredient(name)), VELOCITY.map(gradient)];
    return {
      velocity,
      gradient: isCurved(geometry) ? velocityGradient(velocity, slopes, metric, (part) => part) : slopes,
      viscosity,
    };
  };

  const meanings = new Map<string, () => Value>();
  for (const name of constants.names) meanings.set(name, () => constants.value(name));
  for (const name of AXES) meanings.set(name, () => variable(name));
  shifts.forEach((name, i) => meanings.set(name, () => add(ingredient(name), variable('xz'[i]))));
  meanings.set('t', () => time);
  for (const [name, { build }] of DERIVED) meanings.set(name, () => build(flow()));
  for (const [name, { build }] of stratified)
    meanings.set(name, () => build({ field: (field) => ingredient(field), gradient, formula: (formula) => formula }));
  for (const name of fields) AXES.forEach((along, i) => meanings.set(`d${name}_d${along}`, () => gradient(name)[i]));
  for (const name of fields) meanings.set(name, () => ingredient(name));

  // Each name is built once, so that a formula that repeats it shares its nodes.
  const built = new Map<string, Value>();
  const value = (name: string): Value => {
    built.set(name, built.get(name) ?? meanings.get(name)?.() ?? NaN);
    return built.get(name) as Value;
  };
  try {
    const expression = meanings.has(text)
      ? lift(value(text))
      : parseFormula(text, { names: [...meanings.keys()], value });
    return { expression, ingredients };
  } catch (error) {
    throw error instanceof FormulaError ? new InputError(`Cannot show ${quote(text)}. ${error.message}`) : error;
  }
}
