/** Symbolic derivatives of expressions. Steps and comparisons count as flat. */
import {
  add,
  type Application,
  apply,
  constant,
  divide,
  type Expression,
  fold,
  isZero,
  lookup,
  multiply,
  negate,
  select,
  square,
  subtract,
  tableOf,
  type Value,
} from './expression';

/** The derivative of f(a, b, c), from its operands, their derivatives, and f itself. */
type Rule = (operands: readonly Expression[], slopes: readonly Expression[], f: Expression) => Value;

const chain =
  (outer: (a: Expression, f: Expression) => Value): Rule =>
  ([a], [da], f) =>
    multiply(outer(a, f), da);
const flat: Rule = () => 0;
const overRoot = (value: Value): Expression => divide(1, apply('sqrt', value));
const bell = (a: Expression): Expression => multiply(2 / Math.sqrt(Math.PI), apply('exp', negate(square(a))));

const RULES: Readonly<Record<Application['kind'], Rule>> = {
  add: (_, [da, db]) => add(da, db),
  subtract: (_, [da, db]) => subtract(da, db),
  multiply: ([a, b], [da, db]) => add(multiply(da, b), multiply(a, db)),
  divide: ([, b], [da, db], f) => divide(subtract(da, multiply(f, db)), b),
  negate: (_, [da]) => negate(da),
  abs: chain((a) => subtract(apply('less', 0, a), apply('less', a, 0))),
  sqrt: chain((_, f) => divide(0.5, f)),
  exp: chain((_, f) => f),
  min: ([a, b], [da, db]) => select(apply('less', a, b), da, db),
  max: ([a, b], [da, db]) => select(apply('less', a, b), db, da),
  less: flat,
  lessOrEqual: flat,
  equal: flat,
  floor: flat,
  select: ([condition], [, da, db]) => (isZero(da) && isZero(db) ? 0 : select(condition, da, db)),
  sin: chain((a) => apply('cos', a)),
  cos: chain((a) => negate(apply('sin', a))),
  tan: chain((_, f) => add(1, square(f))),
  asin: chain((a) => overRoot(subtract(1, square(a)))),
  acos: chain((a) => negate(overRoot(subtract(1, square(a))))),
  atan: chain((a) => divide(1, add(1, square(a)))),
  sinh: chain((a) => apply('cosh', a)),
  cosh: chain((a) => apply('sinh', a)),
  tanh: chain((_, f) => subtract(1, square(f))),
  asinh: chain((a) => overRoot(add(square(a), 1))),
  acosh: chain((a) => overRoot(subtract(square(a), 1))),
  atanh: chain((a) => divide(1, subtract(1, square(a)))),
  log: chain((a) => divide(1, a)),
  cbrt: chain((_, f) => divide(1 / 3, square(f))),
  erf: chain(bell),
  erfc: chain((a) => negate(bell(a))),
  atan2: ([a, b], [da, db]) => divide(subtract(multiply(da, b), multiply(a, db)), add(square(a), square(b))),
  power: ([a, b], [da, db], f) =>
    add(multiply(b, apply('power', a, subtract(b, 1)), da), multiply(f, apply('log', a), db)),
  lookup: (operands, [, ...slopes]) =>
    add(
      ...slopes.map((slope, i) =>
        isZero(slope) ? 0 : multiply(lookup(tableOf(operands).slope(i), operands[1], operands[2]), slope),
      ),
    ),
};

export function derivative(expression: Expression, name: string): Expression {
  return fold<Expression>(
    (leaf) => constant(Number(leaf.kind === 'variable' && leaf.name === name)),
    (node, slopes) => (slopes.every(isZero) ? constant(0) : add(RULES[node.kind](node.operands, slopes, node))),
  )(expression);
}

/** Along x, y and z. */
export const gradientOf = (expression: Expression): Expression[] =>
  ['x', 'y', 'z'].map((name) => derivative(expression, name));

/** The second derivatives along x, y and z, whose sum is the Laplacian. */
export const curvaturesOf = (expression: Expression): Expression[] =>
  ['x', 'y', 'z'].map((name) => derivative(derivative(expression, name), name));
