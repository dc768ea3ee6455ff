/** What the form does to case text. Each edit keeps the user's comments, and the keys that depend on the one edited. */
import { NAME_PATTERN, renameInFormula } from '../formula/parse';
import { alternativeFor, type KeyPath, type TomlValue } from '../schema/keys';
import { InputError } from '../schema/problem';
import { editToml, parseToml, renameTomlKey, valueAt } from '../schema/toml';
import { exampleOf, type KeyNode, keyTree, nodeAt, nodesOf } from '../schema/tree';
import { outlineOf } from './check';
import { keyFamilyOf } from './families';
import { nameFault } from './rules';
import { caseKey } from './schema';

/** The keys of a case, which may be faulty in any way but its TOML syntax. */
export function caseTree(text: string, families: 'own' | 'all' = 'own'): KeyNode {
  const root = parseToml(text);
  const { scalars, grid } = outlineOf(root);
  return keyTree(caseKey, root, {
    scalars,
    family: families === 'all' ? undefined : grid ? keyFamilyOf(grid, root) : 'box',
  });
}

export function setKey(text: string, path: KeyPath, value: TomlValue): string {
  const holder = nodeAt(caseTree(text), path.slice(0, -1));
  // Part of a list or of an alternative means nothing without the rest.
  const needsRest = holder.given === undefined && ['list', 'either'].includes(holder.key.kind);
  return editToml(
    needsRest ? editToml(text, holder.path, holder.fallback ?? exampleOf(holder.key)) : text,
    path,
    value,
  );
}

/** Empties a field, so that its default holds. A required key stays, with its comment, to be filled in again. */
export function clearKey(text: string, path: KeyPath): string {
  const tree = caseTree(text);
  const [node, holder] = [nodeAt(tree, path), nodeAt(tree, path.slice(0, -1))];
  if (node.given === undefined) return text;
  const isLastFilled = holder.children.every((part) => part === node || part.given === '');
  if (holder.key.kind === 'list' && holder.key.optional && holder.key.parts && isLastFilled)
    return editToml(text, holder.path, undefined);
  if (holder.shape.kind === 'list') return editToml(text, path, valueAt(holder.fallback, path.slice(-1)) ?? '');
  if (node.fallback === undefined && !node.key.optional) return editToml(text, path, '');
  const cleared = editToml(text, path, undefined);
  const changesKind =
    holder.key.kind === 'either' &&
    alternativeFor(holder.key.alternatives, valueAt(parseToml(cleared), holder.path)) !== holder.shape;
  return changesKind ? editToml(text, path, node.fallback ?? '') : cleared;
}

/** The initial value, forcing and wall conditions of the scalar declared at `path`, in any family. */
function dependentKeys(text: string, [section, name, ...rest]: KeyPath): KeyPath[] {
  if (section !== 'scalars' || name === undefined || rest.length) return [];
  return nodesOf(keyTree(caseKey, parseToml(text), { scalars: [String(name)] }))
    .filter((node) => node.isPerScalar && node.given !== undefined)
    .map((node) => node.path);
}

export const removeKey = (text: string, path: KeyPath): string =>
  [path, ...dependentKeys(text, path)].reduce((rest, doomed) => editToml(rest, doomed, undefined), text);

function requireFreeName(text: string, section: KeyPath, name: string): void {
  const isTaken = valueAt(parseToml(text), [...section, name]) !== undefined;
  const fault = isTaken ? 'This name is in use. Choose another.' : nameFault(section[0], name);
  if (fault) throw new InputError(fault);
}

/** Adds a constant, a scalar or a probe. */
export function addEntry(text: string, section: KeyPath, name: string): string {
  const { shape } = nodeAt(caseTree(text), section);
  requireFreeName(text, section, name);
  return shape.kind === 'named' ? editToml(text, [...section, name], exampleOf(shape.entry)) : text;
}

function renameConstant(text: string, from: string, to: string): string {
  return nodesOf(caseTree(text, 'all')).reduce((edited, { shape, given, path }) => {
    if (typeof given !== 'string' || (shape.kind !== 'number' && shape.kind !== 'formula')) return edited;
    const variables = shape.kind === 'formula' ? shape.variables : [];
    const renamed = variables.includes(from) ? given : renameInFormula(given, from, to);
    if (renamed === given) return edited;
    if (variables.includes(to))
      throw new InputError(`${to} has its own meaning in ${shape.label}. Choose another name.`);
    return editToml(edited, path, renamed);
  }, text);
}

function renameScalarInFormulas(text: string, from: string, to: string): string {
  return nodesOf(caseTree(text, 'all')).reduce((edited, { shape, given, path }) => {
    if (typeof given !== 'string' || shape.kind !== 'formula' || !shape.ofScalars) return edited;
    const renamed = shape.variables.includes(from) ? given : renameInFormula(given, from, to);
    if (renamed === given) return edited;
    if (!NAME_PATTERN.test(to))
      throw new InputError(`${shape.label} uses this scalar, so use only letters, digits and _.`);
    return editToml(edited, path, renamed);
  }, text);
}

/** Renames a constant in every formula, a scalar in every table and formula, or a probe. */
export function renameEntry(text: string, path: KeyPath, name: string): string {
  const [section, old] = [path.slice(0, -1), String(path.at(-1))];
  if (name === old) return text;
  requireFreeName(text, section, name);
  const inFormulas = { constants: renameConstant, scalars: renameScalarInFormulas }[String(section[0])];
  return [path, ...dependentKeys(text, path)].reduce(
    (edited, key) => renameTomlKey(editToml(edited, [...key.slice(0, -1), name], undefined), key, name),
    inFormulas?.(text, old, name) ?? text,
  );
}

/** Changes each file name in the case, as when it is saved in another folder. */
export function movePaths(text: string, move: (path: string) => string): string {
  return nodesOf(caseTree(text)).reduce(
    (edited, { shape, given, path }) =>
      shape.kind === 'path' && typeof given === 'string' && given ? editToml(edited, path, move(given)) : edited,
    text,
  );
}
