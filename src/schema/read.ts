/** Checks TOML values against their keys, and turns them into numbers, expressions and maps. */
import { constant, evaluate, type Expression, variable } from '../formula/expression';
import { FormulaError, parseFormula, type Scope } from '../formula/parse';
import { significant } from '../formula/rounding';
import { scalarVariable } from '../formula/scalarVariables';
import { quote, suggest } from '../formula/suggest';
import { alternativeFor, type Bounds, defaultOf, isTable, type Key, type KeyPath, member, type Shape } from './keys';
import { type Family, foreignness } from './families';
import type { Problem } from './problem';

const MAX_LIST_LENGTH = 1000;
const MAX_TEXT_LENGTH = 4000;

export interface Reading {
  readonly constants: Scope;
  readonly scalars: readonly string[];
  /** Unknown while the grid itself is faulty. */
  readonly family?: Family;
  /** Filled as the reading goes. */
  readonly problems: Problem[];
  readonly formulas: { path: KeyPath; expression: Expression }[];
}

class Refusal extends Error {}

function describe(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'number') return String(significant(value, 11));
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (value instanceof Date) return 'a date';
  return isTable(value) ? 'a table' : String(value);
}

const expected = (what: string, value: unknown): Refusal => new Refusal(`Expected ${what}, not ${describe(value)}.`);

function readFormula(
  value: unknown,
  variables: readonly string[],
  { constants }: Reading,
  scalars: readonly string[] = [],
): Expression {
  if (typeof value !== 'number' && typeof value !== 'string') throw expected('a number or a formula in quotes', value);
  const scope: Scope = {
    names: [...variables, ...scalars, ...constants.names],
    value(name) {
      if (!scalars.includes(name)) return variables.includes(name) ? variable(name) : constants.value(name);
      if ([...variables, ...constants.names, 'pi'].includes(name))
        throw new Refusal(`${quote(name)} could mean the scalar or something else here. Rename the scalar.`);
      return scalarVariable(name);
    },
  };
  const expression = typeof value === 'number' ? constant(value) : parseFormula(value, scope);
  if (expression.kind === 'constant' && !Number.isFinite(expression.value)) {
    throw new Refusal(`${describe(value)} is not finite. Give a finite number.`);
  }
  return expression;
}

function readNumber(value: unknown, { integer, above, least, most }: Bounds, reading: Reading): number {
  let result = evaluate(readFormula(value, [], reading));
  if (integer) {
    if (Math.abs(result - Math.round(result)) > 1e-9) throw expected('a whole number', result);
    result = Math.round(result);
  }
  if (above !== undefined && result <= above)
    throw expected(above ? `more than ${above}` : 'a positive number', result);
  if (least !== undefined && result < least)
    throw expected(least ? `at least ${least}` : 'zero or a positive number', result);
  if (most !== undefined && result > most) throw expected(`at most ${most}`, result);
  return result;
}

function readTable(key: Extract<Shape, { kind: 'table' }>, value: unknown, path: KeyPath, reading: Reading): unknown {
  const { keys, perScalar } = key;
  const known = [...Object.keys(keys), ...(perScalar ? reading.scalars : [])];
  if (!isTable(value)) throw expected(`a table with the keys ${known.join(', ')}`, value);
  for (const name of Object.keys(value).filter((given) => !known.includes(given))) {
    reading.problems.push({ path: [...path, name], message: `Unknown key. ${suggest(name, known)}` });
  }
  const child = (name: string, childKey: Key): [string, unknown] => [
    name,
    readKey(childKey, member(value, name), [...path, name], reading),
  ];
  const result = Object.fromEntries(Object.entries(keys).map(([name, childKey]) => child(name, childKey)));
  return perScalar ? { ...result, scalars: new Map(reading.scalars.map((name) => child(name, perScalar))) } : result;
}

function readShape(key: Key, value: unknown, path: KeyPath, reading: Reading): unknown {
  switch (key.kind) {
    case 'number':
      return readNumber(value, key, reading);
    case 'formula': {
      const expression = readFormula(value, key.variables, reading, key.ofScalars ? reading.scalars : []);
      if (expression.kind !== 'constant') reading.formulas.push({ path, expression });
      return expression;
    }
    case 'choice':
      if (typeof value !== 'string') throw expected(`one of ${key.options.map(quote).join(', ')}`, value);
      if (!key.options.includes(value))
        throw new Refusal(`Unknown choice ${quote(value)}. ${suggest(value, key.options)}`);
      return value;
    case 'text':
    case 'path':
      if (typeof value !== 'string') throw expected('text in quotes', value);
      if (value.length > MAX_TEXT_LENGTH) throw new Refusal(`The text is longer than ${MAX_TEXT_LENGTH} characters.`);
      return value;
    case 'flag':
      if (typeof value !== 'boolean') throw expected('true or false', value);
      return value;
    case 'list':
      if (!Array.isArray(value) || (key.parts && value.length !== key.parts.length)) {
        throw expected(key.parts ? `a list [${key.parts.join(', ')}]` : 'a list', value);
      }
      if (value.length > MAX_LIST_LENGTH) throw expected(`at most ${MAX_LIST_LENGTH} items`, value);
      return value.map((item, index) => readKey(key.item, item, [...path, index], reading));
    case 'table':
      return readTable(key, value, path, reading);
    case 'named': {
      if (!isTable(value)) throw expected('a table', value);
      const entries = Object.entries(value);
      if (entries.length > key.most) throw expected(`at most ${key.most} entries`, entries.length);
      return new Map(entries.map(([name, entry]) => [name, readKey(key.entry, entry, [...path, name], reading)]));
    }
    case 'either':
      return readShape(alternativeFor(key.alternatives, value), value, path, reading);
  }
}

/** The checked value. It is whole only if the reading has gained no problems. */
export function readKey<T>(key: Key<T>, given: unknown, path: KeyPath, reading: Reading): T {
  const value = given ?? defaultOf(key, reading.family);
  try {
    if (value === undefined) {
      if (key.optional) return undefined as T;
      throw new Refusal(`This key is required. ${key.help ?? ''}`.trim());
    }
    const isSet = JSON.stringify(value) !== JSON.stringify(key.default);
    const foreign = isSet && foreignness(key, path, reading.family);
    if (foreign) throw new Refusal(foreign);
    return readShape(key, value, path, reading) as T;
  } catch (error) {
    if (!(error instanceof Refusal || error instanceof FormulaError)) throw error;
    reading.problems.push({ path, message: error.message });
    return undefined as T;
  }
}
