/** TOML text: reading it, finding a key's line, and changing a value while keeping the user's comments and layout. */
import { parse, TomlError } from 'smol-toml';
import { type AST, parseTOML } from 'toml-eslint-parser';
import { quote } from '../formula/suggest';
import { isTable, type KeyPath, member, type TomlTable, type TomlValue } from './keys';
import { formatKey, formatPath, InputError, type Problem } from './problem';

export const MAX_TOML_LENGTH = 1 << 20;
const MAX_DEPTH = 16;

const refuse = (problem: Problem): InputError => new InputError(problem.message, [problem]);

function cureFor(line: string): string {
  if (/[“”‘’]/.test(line)) return 'Use straight quotes ("), not typographic ones.';
  if (line.includes('\u00a0')) return 'Replace the non-breaking space with a plain one.';
  if (/=\s*-?\d+,\d+\s*(#|$)/.test(line)) return 'Write decimals with a point.';
  if (/=\s*-?(\.\d+|\d+\.)\s*(#|$)/.test(line)) return 'Write a digit on each side of the decimal point.';
  return 'Text and formulas go in double quotes, and each key appears once.';
}

export function parseToml(text: string): TomlTable {
  if (text.length > MAX_TOML_LENGTH) throw refuse({ path: [], message: 'The file is larger than the limit of 1 MiB.' });
  try {
    return parse(text, { maxDepth: MAX_DEPTH }) as TomlTable;
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const line = text.split('\n')[error.line - 1] ?? '';
    const cause = error.message.split('\n')[0].replace('Invalid TOML document: ', '');
    throw refuse({
      path: [],
      line: error.line,
      message: `Not valid TOML (${cause}) in ${quote(line.trim())}. ${cureFor(line)}`,
    });
  }
}

export function formatValue(value: TomlValue): string {
  if (typeof value === 'string') return JSON.stringify(value).replaceAll('\x7f', '\\u007f');
  if (Array.isArray(value)) return `[${value.map(formatValue).join(', ')}]`;
  if (value instanceof Date) return value.toISOString();
  if (isTable(value)) {
    const members = Object.entries(value).map(([name, item]) => `${formatKey(name)} = ${formatValue(item)}`);
    return members.length ? `{ ${members.join(', ')} }` : '{}';
  }
  if (typeof value === 'number' && !Number.isFinite(value))
    return Number.isNaN(value) ? 'nan' : value > 0 ? 'inf' : '-inf';
  if (Object.is(value, -0)) return '-0.0';
  // TOML reads a long run of digits as a 64-bit integer, which a double need not be.
  return typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : String(value);
}

export function valueAt(root: TomlValue | undefined, path: KeyPath): TomlValue | undefined {
  return path.reduce<TomlValue | undefined>(
    (parent, part) => (Array.isArray(parent) ? parent[Number(part)] : member(parent, String(part))),
    root,
  );
}

/** A copy of `root` with `value` at `path`, or with nothing there. */
function withValue(root: TomlValue | undefined, path: KeyPath, value: TomlValue | undefined): TomlValue | undefined {
  if (path.length === 0) return value;
  const child = withValue(valueAt(root, [path[0]]), path.slice(1), value);
  if (Array.isArray(root)) {
    const index = Number(path[0]);
    if (!Number.isInteger(index) || index > root.length)
      throw refuse({ path, message: `The list has no item ${path[0]}.` });
    return root.toSpliced(index, 1, ...(child === undefined ? [] : [child]));
  }
  const members = new Map(Object.entries(isTable(root) ? root : {}));
  if (child === undefined) members.delete(String(path[0]));
  else members.set(String(path[0]), child);
  return Object.fromEntries(members);
}

/** A `[header]` or a `key = value` line. */
interface Statement {
  readonly path: KeyPath;
  readonly node: AST.TOMLTable | AST.TOMLKeyValue;
  /** The path of the header that it stands under. */
  readonly section: KeyPath;
}

const keyNames = (key: AST.TOMLKey): string[] => key.keys.map((part) => ('name' in part ? part.name : part.value));
export const startsWith = (path: KeyPath, prefix: KeyPath): boolean => prefix.every((part, i) => part === path[i]);

function statementsOf(text: string): Statement[] {
  const entry = (node: AST.TOMLKeyValue, section: KeyPath): Statement => ({
    path: [...section, ...keyNames(node.key)],
    node,
    section,
  });
  return parseTOML(text, { tomlVersion: '1.1' }).body[0].body.flatMap((node): Statement[] => {
    if (node.type === 'TOMLKeyValue') return [entry(node, [])];
    const section = node.resolvedKey;
    return [{ path: section, node, section }, ...node.body.map((child) => entry(child, section))];
  });
}

/** A value as it is written, with the key before it unless it is an item of a list. */
interface Piece {
  readonly path: KeyPath;
  readonly node: AST.TOMLContentNode;
  readonly key?: AST.TOMLKey;
}

/** A value and all the values inside it, outermost first. */
function piecesOf(node: AST.TOMLContentNode, path: KeyPath, key?: AST.TOMLKey): Piece[] {
  const items = node.type === 'TOMLArray' ? node.elements : [];
  const members = node.type === 'TOMLInlineTable' ? node.body : [];
  return [
    { path, node, key },
    ...items.flatMap((item, index) => piecesOf(item, [...path, index])),
    ...members.flatMap((entry) => piecesOf(entry.value, [...path, ...keyNames(entry.key)], entry.key)),
  ];
}

/** Gives each problem the line of its key, or of the nearest table that holds it. */
export function locate(text: string, problems: readonly Problem[]): Problem[] {
  if (problems.length === 0) return [];
  const statements = statementsOf(text);
  return problems.map((problem) => {
    const holders = statements.filter(({ path }) => startsWith(problem.path, path));
    const inside = problem.path.length ? statements.find(({ path }) => startsWith(path, problem.path)) : undefined;
    const nearest = inside ?? holders.sort((a, b) => b.path.length - a.path.length).at(0);
    return { ...problem, line: problem.line ?? nearest?.node.loc.start.line };
  });
}

const splice = (text: string, from: number, to: number, insert: string): string =>
  text.slice(0, from) + insert + text.slice(to);
const lineStart = (text: string, position: number): number => (position ? text.lastIndexOf('\n', position - 1) + 1 : 0);
const lineEnd = (text: string, position: number): number => text.indexOf('\n', position) + 1;
const endOf = ({ node }: Statement): number => (node.type === 'TOMLTable' ? node.key : node).range[1];

function remove(text: string, path: KeyPath): string {
  const doomed = statementsOf(text).filter((statement) => startsWith(statement.path, path));
  return doomed.reduceRight((rest, statement) => {
    const [from, to] = [lineStart(rest, statement.node.range[0]), lineEnd(rest, endOf(statement))];
    const ownsBlankLine = statement.node.type === 'TOMLTable' && rest.slice(from - 2, from) === '\n\n';
    return splice(rest, ownsBlankLine ? from - 1 : from, to, '');
  }, text);
}

/** Adds a key that is not there: after its siblings, or under a new header at the end. */
function insert(text: string, path: KeyPath, value: TomlValue): string {
  const parent = path.slice(0, -1);
  const statements = statementsOf(text);
  const sibling = statements.findLast(
    (other) => startsWith(other.path, parent) && other.section.length <= parent.length,
  );
  const appended = (header: KeyPath, members: [string, TomlValue][]): string =>
    `${text}${text.endsWith('\n\n') || !text ? '' : '\n'}[${formatPath(header)}]\n` +
    members.map(([name, item]) => `${formatKey(name)} = ${formatValue(item)}\n`).join('');
  if (isTable(value) && (!sibling || parent.length === 0)) return appended(path, Object.entries(value));
  if (!sibling && parent.length) return appended(parent, [[String(path.at(-1)), value]]);
  const position = sibling ? lineEnd(text, endOf(sibling)) : 0;
  return splice(
    text,
    position,
    position,
    `${formatPath(path.slice(sibling?.section.length))} = ${formatValue(value)}\n`,
  );
}

/** The text with the key at `path` set to `value`, or removed. All else stays as the user wrote it. */
export function editToml(original: string, path: KeyPath, value: TomlValue | undefined): string {
  const text = original === '' || original.endsWith('\n') ? original : `${original}\n`;
  const root = parseToml(text);
  if (value === undefined && valueAt(root, path) === undefined) return original;
  const holder = statementsOf(text).find((found) => found.node.type === 'TOMLKeyValue' && startsWith(path, found.path));
  if (holder?.node.type === 'TOMLKeyValue') {
    const held = piecesOf(holder.node.value, holder.path).findLast(
      (piece) => startsWith(path, piece.path) && (value !== undefined || piece.path.length < path.length),
    );
    const changed = held && withValue(valueAt(root, held.path), path.slice(held.path.length), value);
    if (held && changed !== undefined) return splice(text, ...held.node.range, formatValue(changed));
  }
  const cleared = remove(text, path);
  return value === undefined ? cleared : insert(cleared, path, value);
}

/** The text with the last name of `path` changed wherever it is written. The new name must be free. */
export function renameTomlKey(text: string, path: KeyPath, name: string): string {
  const written = statementsOf(text).flatMap(({ path: whole, node }): Omit<Piece, 'node'>[] =>
    node.type === 'TOMLTable' ? [{ path: whole, key: node.key }] : piecesOf(node.value, whole, node.key),
  );
  return written.reduceRight((rest, { path: whole, key }) => {
    const part = startsWith(whole, path) && key?.keys[key.keys.length - 1 - (whole.length - path.length)];
    return part ? splice(rest, ...part.range, formatKey(name)) : rest;
  }, text);
}

/** Reads `KEY=VALUE`. A value that is not TOML is taken as text, so that `time.end=2*pi` needs no quotes. */
export function parseAssignment(assignment: string): { path: KeyPath; value: TomlValue } {
  const match = /^\s*((?:"[^"]*"|[^="])+?)\s*=(.*)$/s.exec(assignment);
  const parts = match?.[1].match(/"[^"]*"|\[\d+\]|[^.[\]\s]+/g);
  if (!match || !parts || parts.length > MAX_DEPTH)
    throw new InputError(`Expected KEY=VALUE, not ${quote(assignment)}.`);
  const path = parts.map((part) => (part.startsWith('[') ? Number(part.slice(1, -1)) : part.replaceAll('"', '')));
  const typed = match[2].trim();
  try {
    return { path, value: typed.includes('\n') ? typed : parseToml(`value = ${typed}`).value };
  } catch {
    return { path, value: typed };
  }
}
