/** A document laid over its keys: every key that it has or could have, with its value. Forms are drawn from this. */
import { type Family, foreignness } from './families';
import { alternativeFor, defaultOf, isTable, type Key, type KeyPath, type TomlValue } from './keys';
import { valueAt } from './toml';

export interface KeyNode {
  readonly path: KeyPath;
  readonly label: string;
  readonly key: Key;
  /** The key itself, or for `either` the alternative in use. */
  readonly shape: Key;
  /** As written. */
  readonly given?: TomlValue;
  /** What holds if nothing is written: the key's default, or its part of the default of what holds it. */
  readonly fallback?: TomlValue;
  /** Written, but with no place in the form: an unknown key, one of another family, or one of the wrong type. */
  readonly isStray: boolean;
  /** It stands for one of the case's scalars. */
  readonly isPerScalar: boolean;
  readonly children: readonly KeyNode[];
}

export interface TreeContext {
  readonly scalars: readonly string[];
  /** Left out, the keys of every family have their place. */
  readonly family?: Family;
}

export const UNKNOWN_KEY: Key = { kind: 'text', label: 'Unknown key' };

type Slot = Pick<KeyNode, 'label' | 'key'> & { name: string | number; isPerScalar?: boolean };

const namesIn = (value: TomlValue | undefined): string[] => (isTable(value) ? Object.keys(value) : []);

function fits(key: Key, value: TomlValue): boolean {
  if (key.kind === 'table') return isTable(value);
  if (key.kind === 'named') return isTable(value) && namesIn(value).length <= key.most;
  if (key.kind === 'list') return Array.isArray(value) && (!key.parts || key.parts.length === value.length);
  return typeof value !== 'object';
}

function slotsOf(key: Key, value: TomlValue | undefined, scalars: readonly string[]): Slot[] {
  if (key.kind === 'named') return namesIn(value).map((name) => ({ name, label: name, key: key.entry }));
  if (key.kind === 'list') {
    const labels = key.parts ?? (Array.isArray(value) ? value.map(() => key.item.label) : []);
    const item = key.optional && value === undefined ? { ...key.item, optional: true } : key.item;
    return labels.map((label, name) => ({ name, label, key: item }));
  }
  if (key.kind !== 'table' || (value === undefined && key.optional)) return [];
  const slots: Slot[] = Object.entries(key.keys).map(([name, child]) => ({ name, label: child.label, key: child }));
  const add = (names: readonly string[], slot: Omit<Slot, 'name' | 'label'>): void => {
    for (const name of names)
      if (slots.every((other) => other.name !== name)) slots.push({ name, label: name, ...slot });
  };
  if (key.perScalar) add(scalars, { key: key.perScalar, isPerScalar: true });
  add(namesIn(value), { key: UNKNOWN_KEY });
  return slots;
}

export function keyTree(rootKey: Key, root: TomlValue, { scalars, family }: TreeContext): KeyNode {
  function grow(slot: Slot, path: KeyPath, given?: TomlValue, inherited?: TomlValue): KeyNode[] {
    const { key, label, isPerScalar = false } = slot;
    const isForeign = !!foreignness(key, path, family);
    if (isForeign && (given === undefined || JSON.stringify(given) === JSON.stringify(key.default))) return [];
    const fallback = inherited ?? defaultOf(key, family);
    const shape = key.kind === 'either' ? alternativeFor(key.alternatives, given ?? fallback) : key;
    const isStray = key === UNKNOWN_KEY || isForeign || (given !== undefined && !fits(shape, given));
    const children = (isStray ? [] : slotsOf(shape, given ?? fallback, scalars)).flatMap((child) => {
      const passedOn = given === undefined ? valueAt(fallback, [child.name]) : undefined;
      return grow(child, [...path, child.name], valueAt(given, [child.name]), passedOn);
    });
    return [{ path, label, key, shape, given, fallback, isStray, isPerScalar, children }];
  }
  return grow({ name: '', label: rootKey.label, key: rootKey }, [], root)[0];
}

/** The node and all below it, outermost first. */
export const nodesOf = (node: KeyNode): KeyNode[] => [node, ...node.children.flatMap(nodesOf)];

/** The innermost node on the way to `path`. */
export function nodeAt(node: KeyNode, path: KeyPath): KeyNode {
  const child = node.children.find((other) => other.path.at(-1) === path[node.path.length]);
  return child ? nodeAt(child, path) : node;
}

/** What to write for a key that is switched on or added. An empty string leaves a value for the user to give. */
export function exampleOf(key: Key): TomlValue {
  const declared = key.example ?? key.default;
  if (declared !== undefined) return declared;
  if (key.kind === 'either') return exampleOf(key.alternatives[0]);
  if (key.kind === 'list') return (key.parts ?? []).map(() => exampleOf(key.item));
  if (key.kind === 'choice') return key.options[0];
  if (key.kind === 'flag') return false;
  return key.kind === 'table' || key.kind === 'named' ? {} : '';
}
