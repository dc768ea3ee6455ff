/** The values that a key takes in a sweep: typed as a list or a range, or read from a table. */
import { evaluate } from '../../formula/expression';
import { FormulaError, parseFormula, type Scope, scopeOf } from '../../formula/parse';
import { significant } from '../../formula/rounding';
import { quote } from '../../formula/suggest';
import type { TomlValue } from '../../schema/keys';
import { InputError } from '../../schema/problem';
import { formatValue, parseAssignment } from '../../schema/toml';
import { isMissing, isNumber, numberIn } from '../curves/tableCells';
import { parseRows } from '../curves/textTable';

export const MAX_MEMBERS = 1000;
const MAX_TYPED_LENGTH = 100_000;

/** A key, or a constant by its bare name, with its values. */
export interface Variation {
  readonly key: string;
  readonly values: readonly TomlValue[];
}

/** NaN unless the value is a number, or a formula of the constants. */
export function numberOf(value: TomlValue, constants: Scope = scopeOf({})): number {
  try {
    return typeof value === 'number'
      ? value
      : typeof value === 'string'
        ? evaluate(parseFormula(value, constants))
        : NaN;
  } catch (error) {
    if (error instanceof FormulaError) return NaN;
    throw error;
  }
}

export const valueText = (value: TomlValue): string => (typeof value === 'string' ? value : formatValue(value));

/** Commas within brackets or quotes part nothing. */
export function splitList(text: string): string[] {
  const items = [''];
  let depth = 0;
  for (const [token] of text.matchAll(/"(?:[^"\\]|\\.)*"|[^]/g)) {
    depth += Number('([{'.includes(token)) - Number(')]}'.includes(token));
    if (token === ',' && depth === 0) items.push('');
    else items[items.length - 1] += token;
  }
  return items.map((item) => item.trim());
}

function rangeOf(item: string): number[] {
  const [ends, typedCount = '', spacing = 'linear', ...rest] = item.split(':').map((part) => part.trim());
  const [from, to, ...more] = ends.split('..').map((end) => numberOf(end));
  if (
    !Number.isFinite(from + to) ||
    ends.includes('...') ||
    more.length ||
    rest.length ||
    !/^(linear|log)$/.test(spacing)
  )
    throw new InputError(`${quote(item)} is no range. Write FROM..TO:COUNT, or FROM..TO:COUNT:log.`);
  const count = Number(typedCount);
  if (!Number.isInteger(count) || count < 2 || count > MAX_MEMBERS)
    throw new InputError(`The range ${quote(item)} needs a count of values from 2 to ${MAX_MEMBERS}, as in ${ends}:5.`);
  if (spacing === 'log' && !(to / from > 0 && Number.isFinite(to / from)))
    throw new InputError(`The logarithmic range ${quote(item)} cannot reach or cross zero.`);
  return Array.from({ length: count }, (_, i) => {
    if (i === 0 || i === count - 1) return i ? to : from;
    const share = i / (count - 1);
    const value = spacing === 'log' ? from * (to / from) ** share : from + (to - from) * share;
    // Round-off would give 0.30000000000000004, 31.999999999999996 points, or 1e-17 for zero.
    return spacing !== 'log' && Math.abs(value) < 1e-14 * Math.abs(from) ? 0 : significant(value, 13);
  });
}

/** Values and ranges, parted by commas. A value is read as by `--set`. */
export function parseValues(text: string): TomlValue[] {
  if (text.length > MAX_TYPED_LENGTH)
    throw new InputError(`The values are longer than ${MAX_TYPED_LENGTH} characters.`);
  const values: TomlValue[] = [];
  for (const item of splitList(text)) {
    if (!item) throw new InputError(`A value is missing in ${quote(text)}. Write 1, 2, 5 or a range such as 1..5:3.`);
    if (/^0\d+$/.test(item))
      throw new InputError(`Write ${quote(text)} with decimal points and no thousands separators.`);
    const isRange = /^[^"/][^"]*?\.\.(?!\/)|^[-+\d.e]+:[-+\d.e:]+$/.test(item);
    values.push(...(isRange ? rangeOf(item) : [parseAssignment(`value=${item}`).value]));
    if (values.length > MAX_MEMBERS) throw new InputError(`A sweep has at most ${MAX_MEMBERS} members.`);
  }
  return values;
}

/** `KEY=VALUES`, or `KEY,KEY=VALUES` for keys that take the same values together. */
export function parseVariations(text: string): Variation[] {
  const [, keys, typed] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (!keys?.trim()) throw new InputError(`Expected KEY=VALUES, such as Re=100,200,400, not ${quote(text)}.`);
  const values = parseValues(typed);
  return splitList(keys).map((key) => ({ key, values }));
}

/** A table has a key at the head of each column, and a member in each row. No row is passed over. */
export function tableVariations(text: string, file: string): Variation[] {
  const { headings, rows, width, notes } = parseRows(text, file);
  if (notes.length) throw new InputError(`${file}: ${notes[0]} Mend that line, or start it with #.`);
  return Array.from({ length: width }, (_, column) => column).flatMap((column) => {
    const key = headings[column];
    if (!key && rows.every(({ cells }) => !cells[column])) return [];
    if (!key) throw new InputError(`${file}: column ${column + 1} has no heading. Name its key or constant above it.`);
    const values = rows.map(({ line, cells }) => {
      const cell = cells[column] ?? '';
      // "none" is a choice of some keys.
      if (isMissing(cell) && cell !== 'none')
        throw new InputError(`${file}:${line}: ${key} has no value. Give one in every row.`);
      if (/^(true|false)$/i.test(cell)) return cell.toLowerCase() === 'true';
      return isNumber(cell) ? numberIn(cell) : parseAssignment(`value=${cell}`).value;
    });
    return [{ key, values }];
  });
}
