/** Options as they are typed, on the command line or in the form. */
import type { Scope } from '../../formula/parse';
import { suggest } from '../../formula/suggest';
import type { Keys } from '../../schema/keys';
import { InputError, type Problem } from '../../schema/problem';
import { readKey } from '../../schema/read';
import { ANALYSES, type AnalysisName, type OptionsOf, type Times } from './catalogue';

export type Typed = Readonly<Record<string, string | boolean | undefined>>;

const MAX_FIELDS = 32;
const PLAIN_NAME = /^\p{L}[\p{L}\p{N}_]*$/u;

export const flagOf = (key: string): string => `--${key.replaceAll('_', '-')}`;

/** A refusal of one option. The form shows it under that option's label. */
export const badOption = (key: string, message: string): InputError =>
  new InputError(`${flagOf(key)}: ${message}`, [{ path: [key], message }]);

/** The parts between commas, but for those within brackets. */
export function listed(text: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const sign of text) {
    depth += Number(sign === '(') - Number(sign === ')');
    if (sign === ',' && depth === 0) parts.push('');
    else parts[parts.length - 1] += sign;
  }
  return parts.map((part) => part.trim()).filter(Boolean);
}

/** Numbers may be formulas of the case's constants. */
export function readOptions<Name extends AnalysisName>(name: Name, typed: Typed, constants: Scope): OptionsOf<Name> {
  const keys: Keys = ANALYSES[name].keys;
  for (const key of Object.keys(typed))
    if (!Object.hasOwn(keys, key)) throw badOption(key, `Unknown option. ${suggest(key, Object.keys(keys))}`);
  const entries = Object.entries(keys).map(([option, key]) => {
    const given = typeof typed[option] === 'string' ? typed[option].trim() || undefined : typed[option];
    const items = key.kind === 'list' && typeof given === 'string' ? listed(given) : undefined;
    if (items?.length === 0) throw badOption(option, `The list is empty. ${key.help}`);
    const problems: Problem[] = [];
    const value = readKey(key, items ?? given, [option], { constants, scalars: [], problems, formulas: [] });
    if (problems.length) throw badOption(option, problems[0].message.replace('This key', 'This'));
    return [option, value];
  });
  return Object.fromEntries(entries);
}

/** The flags that give these options. */
export const flagsOf = (typed: Typed): string[] =>
  Object.entries(typed).flatMap(([key, value]) =>
    !value ? [] : value === true ? flagOf(key) : `${flagOf(key)}=${value}`,
  );

/** The indices of the chosen times. Ends are met to single precision, in which some codes save the time. */
export function chooseTimes(times: ArrayLike<number>, { from = -Infinity, to = Infinity, every = 1 }: Times): number[] {
  const within = Array.from(times, (_, index) => index).filter(
    (index) =>
      times[index] + 1e-7 * Math.abs(times[index]) >= from && times[index] - 1e-7 * Math.abs(times[index]) <= to,
  );
  if (within.length === 0) {
    const span = `The run has times from ${times[0]} to ${times[times.length - 1]}.`;
    throw badOption(from > -Infinity ? 'from' : 'to', `Nothing was saved in this interval. ${span}`);
  }
  return within.filter((_, position) => position % every === 0);
}

export interface NamedField {
  /** Its name in a result. */
  readonly name: string;
  readonly formula: string;
  readonly label: string;
}

/** A field keeps its name, `name=formula` gives one, and any other formula is numbered. */
export function nameFields(given: readonly string[] | undefined, saved: readonly string[]): NamedField[] {
  if (given && given.length > MAX_FIELDS) throw badOption('fields', `Give at most ${MAX_FIELDS} fields.`);
  return [...new Set(given ?? saved)].map((text, index) => {
    if (saved.includes(text) || PLAIN_NAME.test(text)) return { name: text, formula: text, label: text };
    const [, name = '', formula] = /^([^=\s]+)\s*=(?!=)\s*(.*)$/s.exec(text) ?? [];
    if (PLAIN_NAME.test(name)) return { name, formula, label: name };
    return { name: `formula${index + 1}`, formula: text, label: text };
  });
}
