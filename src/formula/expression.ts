/**
 * Arithmetic as data. Users' formulas and the solvers' equations are both `Expression` trees, which are
 * sampled in TypeScript or compiled for the pointwise kernel. The constructors fold constants, so a term
 * whose coefficient is zero costs nothing.
 */
import { erf, erfc } from './errorFunction';

/** The meaning of every primitive. Comparisons give 1 or 0. */
export const operations = {
  add: (a: number, b: number) => a + b,
  subtract: (a: number, b: number) => a - b,
  multiply: (a: number, b: number) => a * b,
  divide: (a: number, b: number) => a / b,
  negate: (a: number) => -a,
  abs: Math.abs,
  sqrt: Math.sqrt,
  exp: Math.exp,
  min: (a: number, b: number) => Math.min(a, b),
  max: (a: number, b: number) => Math.max(a, b),
  less: (a: number, b: number) => Number(a < b),
  lessOrEqual: (a: number, b: number) => Number(a <= b),
  equal: (a: number, b: number) => Number(a === b),
  select: (condition: number, a: number, b: number) => (condition !== 0 ? a : b),
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
  asinh: Math.asinh,
  acosh: Math.acosh,
  atanh: Math.atanh,
  log: Math.log,
  cbrt: Math.cbrt,
  floor: Math.floor,
  erf,
  erfc,
  atan2: Math.atan2,
  power: Math.pow,
} as const;

export type Operation = keyof typeof operations;
/** A function of two numbers that no formula gives, such as a table. The kernels cannot run it, so it is always sampled. */
export interface Lookup {
  at(first: number, second: number): number;
  /** The derivative by the first (0) or the second (1) argument. */
  slope(argument: number): Lookup;
}
export interface Constant {
  readonly kind: 'constant';
  readonly value: number;
  /** In the first operand of a lookup. */
  readonly table?: Lookup;
}
export interface Variable {
  readonly kind: 'variable';
  readonly name: string;
}
export interface Application {
  readonly kind: Operation | 'lookup';
  readonly operands: readonly Expression[];
}
export type Expression = Constant | Variable | Application;
export type Value = Expression | number;

export const constant = (value: number): Constant => ({ kind: 'constant', value });
export const variable = (name: string): Variable => ({ kind: 'variable', name });
export const lift = (value: Value): Expression => (typeof value === 'number' ? constant(value) : value);

export function isConstant(value: Value, expected: number): boolean {
  const expression = lift(value);
  return expression.kind === 'constant' && expression.value === expected;
}
export const isZero = (value: Value): boolean => isConstant(value, 0);

export const tableOf = ([holder]: readonly Expression[]): Lookup => (holder as Constant).table as Lookup;

export function meaningOf({ kind, operands }: Application): (...values: number[]) => number {
  if (kind !== 'lookup') return operations[kind];
  const table = tableOf(operands);
  return (_, first, second) => table.at(first, second);
}

const negated = (expression: Expression): Expression | undefined =>
  expression.kind === 'negate' ? expression.operands[0] : undefined;

/** Identities that drop zeros and ones, and move signs outward until a sum absorbs them. */
function simplify(kind: Application['kind'], [a, b, c]: Expression[]): Expression | undefined {
  const [minusA, minusB] = [negated(a), b && negated(b)];
  switch (kind) {
    case 'add':
      if (isZero(a)) return b;
      if (isZero(b)) return a;
      return minusB ? subtract(a, minusB) : minusA && subtract(b, minusA);
    case 'subtract':
      if (isZero(b)) return a;
      if (isZero(a)) return negate(b);
      return minusB ? add(a, minusB) : minusA && negate(add(minusA, b));
    case 'multiply':
      if (isZero(a) || isZero(b)) return constant(0);
      if (isConstant(a, 1)) return b;
      if (isConstant(b, 1)) return a;
      if (isConstant(a, -1)) return negate(b);
      if (isConstant(b, -1)) return negate(a);
      return minusA ? negate(multiply(minusA, b)) : minusB && negate(multiply(a, minusB));
    case 'divide':
      return isConstant(b, 1) ? a : undefined;
    case 'negate':
      return a.kind === 'subtract' ? subtract(a.operands[1], a.operands[0]) : minusA;
    case 'select':
      return a.kind === 'constant' ? (a.value !== 0 ? b : c) : undefined;
    case 'power':
      if (isConstant(b, 1)) return a;
      if (isConstant(b, 2)) return square(a);
      if (isConstant(b, 3)) return multiply(square(a), a);
      return isConstant(b, 4) ? square(square(a)) : undefined;
    default:
      return undefined;
  }
}

export function apply(kind: Application['kind'], ...values: Value[]): Expression {
  const operands = values.map(lift);
  if (operands.every((operand) => operand.kind === 'constant')) {
    return constant(meaningOf({ kind, operands })(...operands.map((operand) => operand.value)));
  }
  return simplify(kind, operands) ?? { kind, operands };
}

export const add = (...terms: Value[]): Expression =>
  terms.reduce<Expression>((sum, term) => apply('add', sum, term), constant(0));
export const multiply = (...factors: Value[]): Expression =>
  factors.reduce<Expression>((product, factor) => apply('multiply', product, factor), constant(1));
export const subtract = (a: Value, b: Value): Expression => apply('subtract', a, b);
export const divide = (a: Value, b: Value): Expression => apply('divide', a, b);
export const negate = (a: Value): Expression => apply('negate', a);
export const square = (a: Value): Expression => apply('multiply', a, a);
export const abs = (a: Value): Expression => apply('abs', a);
export const select = (condition: Value, a: Value, b: Value): Expression => apply('select', condition, a, b);
export const lookup = (table: Lookup, first: Value, second: Value = 0): Expression =>
  apply('lookup', { kind: 'constant', value: NaN, table }, first, second);
export const dot = (a: readonly Value[], b: readonly Value[]): Expression =>
  add(...a.map((component, i) => multiply(component, b[i])));
export const cross = (a: readonly Value[], b: readonly Value[]): Expression[] =>
  [0, 1, 2].map((i) => subtract(multiply(a[(i + 1) % 3], b[(i + 2) % 3]), multiply(a[(i + 2) % 3], b[(i + 1) % 3])));

/** Folds a tree from its leaves up. A shared node is visited once, so the cost is linear in the distinct nodes. */
export function fold<T>(
  leaf: (node: Constant | Variable) => T,
  branch: (node: Application, operands: T[]) => T,
): (expression: Expression) => T {
  const known = new Map<Expression, T>();
  const visit = (node: Expression): T => {
    if (!known.has(node)) known.set(node, 'operands' in node ? branch(node, node.operands.map(visit)) : leaf(node));
    return known.get(node) as T;
  };
  return visit;
}

/** The distinct variables of the expressions, in order of first use. */
export function variablesOf(...expressions: Expression[]): Variable[] {
  const found: Variable[] = [];
  const visit = fold<unknown>(
    (node) => node.kind === 'variable' && found.push(node),
    () => undefined,
  );
  for (const expression of expressions) visit(expression);
  return found;
}

export const dependsOn = (expression: Expression, name: string): boolean =>
  variablesOf(expression).some((found) => found.name === name);

export function substitute(expression: Expression, values: Readonly<Record<string, Value>>): Expression {
  return fold<Expression>(
    (node) => (node.kind === 'variable' && Object.hasOwn(values, node.name) ? lift(values[node.name]) : node),
    (node, operands) => apply(node.kind, ...operands),
  )(expression);
}

/** The value at one point. Every variable must be given. */
export function evaluate(expression: Expression, values: Readonly<Record<string, number>> = {}): number {
  const result = substitute(expression, values);
  if (result.kind !== 'constant') throw new Error(`No value for ${variablesOf(result)[0].name}`);
  return result.value;
}
