import {
  add,
  apply,
  divide,
  type Expression,
  multiply,
  negate,
  type Operation,
  select,
  square,
  subtract,
} from './expression';
import { PROFILES } from './profiles';
import { smoothStep } from './smoothStep';

export interface FormulaFunction {
  /** The least and the greatest number of arguments. */
  readonly arity: readonly [number, number];
  build(...values: Expression[]): Expression;
}

const exactly = (count: number, build: FormulaFunction['build']): FormulaFunction => ({ arity: [count, count], build });
const primitive = (operation: Operation, count = 1): FormulaFunction =>
  exactly(count, (...values) => apply(operation, ...values));
const extreme = (operation: 'min' | 'max'): FormulaFunction => ({
  arity: [2, 16],
  build: (...values) => values.reduce((a, b) => apply(operation, a, b)),
});
const sign = (a: Expression): Expression => subtract(apply('less', 0, a), apply('less', a, 0));

const SAME_NAME = [
  ...['sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'sinh', 'cosh', 'tanh', 'asinh', 'acosh', 'atanh'],
  ...['exp', 'log', 'sqrt', 'cbrt', 'abs', 'floor', 'erf', 'erfc'],
] as Operation[];

/** The functions that a formula may call. */
export const formulaFunctions: ReadonlyMap<string, FormulaFunction> = new Map([
  ...SAME_NAME.map((name): [string, FormulaFunction] => [name, primitive(name)]),
  ['ln', primitive('log')],
  ['log10', exactly(1, (a) => divide(apply('log', a), Math.LN10))],
  ['log2', exactly(1, (a) => divide(apply('log', a), Math.LN2))],
  ['sech', exactly(1, (a) => divide(1, apply('cosh', a)))],
  ['sign', exactly(1, sign)],
  ['heaviside', exactly(1, (a) => multiply(0.5, add(1, sign(a))))],
  ['smooth_step', exactly(1, smoothStep)],
  ['ceil', exactly(1, (a) => negate(apply('floor', negate(a))))],
  ['round', exactly(1, (a) => apply('floor', add(a, 0.5)))],
  ['atan2', primitive('atan2', 2)],
  ['pow', primitive('power', 2)],
  ['hypot', exactly(2, (a, b) => apply('sqrt', add(square(a), square(b))))],
  ['mod', exactly(2, (a, b) => subtract(a, multiply(b, apply('floor', divide(a, b)))))],
  ['min', extreme('min')],
  ['max', extreme('max')],
  ['if', exactly(3, select)],
  ...Object.entries(PROFILES).map(([name, build]): [string, FormulaFunction] => [name, exactly(1, build)]),
]);
