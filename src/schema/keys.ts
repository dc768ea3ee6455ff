/**
 * The vocabulary in which case keys are declared. One declaration gives a key's type, its checks, its form field
 * and its row in the reference. A general validator would give only the first two, and knows nothing of numbers
 * that are formulas or of keys named after the user's scalars.
 */
import type { Expression } from '../formula/expression';
import type { Family } from './families';

export type TomlValue = string | number | boolean | TomlValue[] | TomlTable;
export interface TomlTable {
  [key: string]: TomlValue;
}
export type KeyPath = readonly (string | number)[];

export interface KeyInfo {
  readonly label: string;
  readonly help?: string;
  /** Dimensions in length L and time T: any consistent units will do. */
  readonly unit?: string;
  /** The term's equation, in LaTeX. */
  readonly equation?: string;
  /** Read in place of a missing value. Without it a key is required, unless it is `optional`. */
  readonly default?: TomlValue;
  /** Defaults that differ in some families. */
  readonly defaultIn?: Partial<Record<Family, TomlValue>>;
  readonly optional?: boolean;
  /** What a form writes when the user switches on an optional table or adds an entry. */
  readonly example?: TomlValue;
  /** The solver families in which the key has a meaning; all, if left out. */
  readonly families?: readonly Family[];
}

export interface Bounds {
  readonly integer?: boolean;
  readonly above?: number;
  readonly least?: number;
  readonly most?: number;
}

export type Keys = Readonly<Record<string, Key>>;
export type Shape =
  | ({ readonly kind: 'number' } & Bounds)
  /** With `ofScalars`, the case's scalars are variables too. */
  | { readonly kind: 'formula'; readonly variables: readonly string[]; readonly ofScalars?: boolean }
  | { readonly kind: 'choice'; readonly options: readonly string[] }
  | { readonly kind: 'text' | 'path' | 'flag' }
  /** With `parts`, a list of exactly that many items, which they name. */
  | { readonly kind: 'list'; readonly item: Key; readonly parts?: readonly string[] }
  /** With `perScalar`, the table has one more key for each of the case's scalars. */
  | { readonly kind: 'table'; readonly keys: Keys; readonly perScalar?: Key }
  /** A table whose keys the user names. */
  | { readonly kind: 'named'; readonly entry: Key; readonly most: number }
  /** One of several forms, told apart by their type and by the keys that they hold. */
  | { readonly kind: 'either'; readonly alternatives: readonly Key[] };

declare const result: unique symbol;
/** A key whose checked value has the type `T`. */
export type Key<T = unknown> = KeyInfo & Shape & { readonly [result]?: { value: T } };
export type ValueOf<K> = K extends { readonly [result]?: { value: infer T } } ? T : never;
export type Values<K> = { readonly [Name in keyof K]: ValueOf<K[Name]> };

export const number = (info: KeyInfo & Bounds): Key<number> => ({ kind: 'number', ...info });
export const text = (info: KeyInfo): Key<string> => ({ kind: 'text', ...info });
export const path = (info: KeyInfo): Key<string> => ({ kind: 'path', ...info });
export const flag = (info: KeyInfo): Key<boolean> => ({ kind: 'flag', ...info });
export const formula = (info: KeyInfo, variables: readonly string[] = ['x', 'y', 'z', 't']): Key<Expression> => ({
  kind: 'formula',
  variables,
  ...info,
});
export const formulaOfScalars = (info: KeyInfo): Key<Expression> => ({
  kind: 'formula',
  variables: ['x', 'y', 'z', 't'],
  ofScalars: true,
  ...info,
});
export const choice = <const T extends string>(info: KeyInfo, options: readonly T[]): Key<T> => ({
  kind: 'choice',
  options,
  ...info,
});
export const list = <T>(info: KeyInfo, item: Key<T>, parts?: readonly string[]): Key<readonly T[]> => ({
  kind: 'list',
  item,
  parts,
  ...info,
});
export const vector = (info: KeyInfo): Key<readonly number[]> =>
  list(info, number({ label: info.label, unit: info.unit }), ['x', 'y', 'z']);
export const table = <K extends Keys>(info: KeyInfo, keys: K): Key<Values<K>> => ({ kind: 'table', keys, ...info });
/** A table with a key for each scalar too. Their values are gathered under `scalars`. */
export const tableWithScalars = <K extends Keys, T>(
  info: KeyInfo,
  keys: K,
  perScalar: Key<T>,
): Key<Values<K> & { readonly scalars: ReadonlyMap<string, T> }> => ({ kind: 'table', keys, perScalar, ...info });
export const named = <T>(info: KeyInfo, entry: Key<T>, most: number): Key<ReadonlyMap<string, T>> => ({
  kind: 'named',
  entry,
  most,
  default: {},
  ...info,
});
export const either = <const K extends readonly Key[]>(info: KeyInfo, alternatives: K): Key<ValueOf<K[number]>> => ({
  kind: 'either',
  alternatives,
  ...info,
});
export const optional = <T>(key: Key<T>): Key<T | undefined> => ({ ...key, optional: true });

export const defaultOf = (key: KeyInfo, family: Family | undefined): TomlValue | undefined =>
  (family && key.defaultIn?.[family]) ?? key.default;

export const isTable = (value: unknown): value is TomlTable =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date);

/** A member of a user's table, never one inherited from `Object`. */
export const member = (parent: unknown, name: string): TomlValue | undefined =>
  isTable(parent) && Object.hasOwn(parent, name) ? parent[name] : undefined;

/** The alternative that `value` is meant as: a table goes to the one that knows most of its keys. */
export function alternativeFor(alternatives: readonly Key[], value: unknown): Key {
  const fit = (key: Key): number => {
    if (key.kind !== 'table') return isTable(value) ? -1 : 0;
    return isTable(value) ? Object.keys(value).filter((name) => Object.hasOwn(key.keys, name)).length : -1;
  };
  return alternatives.reduce((best, key) => (fit(key) > fit(best) ? key : best));
}
