/** A sweep as TOML text, and back. */
import { refusal } from '../../case/check';
import { scopeOf } from '../../formula/parse';
import { isTable, type KeyPath, list, number, optional, path, table, text, type TomlValue } from '../../schema/keys';
import { formatKey, InputError, type Problem } from '../../schema/problem';
import { readKey } from '../../schema/read';
import { formatValue, locate, parseToml } from '../../schema/toml';
import type { SweepPlan } from './plan';
import { parseValues, type Variation } from './values';

export const SWEEP_FORMAT = 1;

const sweepKey = table(
  { label: 'Sweep' },
  {
    format: number({ label: 'Format', integer: true, least: 1, default: SWEEP_FORMAT }),
    case: path({ label: 'Case', help: 'Give a case file or a preset.' }),
    set: list({ label: 'Changes', default: [] }, text({ label: 'KEY=VALUE' })),
    converge: optional(text({ label: 'Refined key' })),
    results: list({ label: 'Results', default: [] }, text({ label: 'Result' })),
    mean_from: optional(number({ label: 'Start of means', least: 0 })),
    threads: number({ label: 'Threads', integer: true, least: 1, most: 1024, default: 1 }),
    /** Its keys are the case's, so it is read apart. Here it only lends its name to suggestions. */
    vary: optional(text({ label: 'Vary' })),
  },
);

export interface SweepFile {
  readonly plan: SweepPlan;
  /** A file, relative to the sweep file, or a preset. */
  readonly case: string;
  readonly set: readonly string[];
}

/** TOML reads `time.step = ...` as a table within a table. */
function entriesOf(value: TomlValue, at: KeyPath = []): [KeyPath, TomlValue][] {
  return isTable(value)
    ? Object.entries(value).flatMap(([name, item]) => entriesOf(item, [...at, name]))
    : [[at, value]];
}

export function parseSweep(content: string, file: string, readTable: (path: string) => Variation[]): SweepFile {
  const refuse = (...problems: Problem[]): InputError => refusal(file, locate(content, problems));
  function variationsAt(at: KeyPath, key: string, value: TomlValue): Variation[] {
    if (key === 'table' && typeof value === 'string') return readTable(value);
    try {
      if (Array.isArray(value) ? value.length : typeof value === 'string')
        return [{ key, values: Array.isArray(value) ? value : parseValues(String(value)) }];
      throw new InputError('Give a list such as [1, 2, 5], or a range in quotes such as "1..5:3".');
    } catch (error) {
      throw error instanceof InputError ? refuse({ path: at, message: error.message }) : error;
    }
  }

  let root;
  try {
    root = parseToml(content);
  } catch (error) {
    throw error instanceof InputError ? refusal(file, error.problems) : error;
  }
  const { vary, ...rest } = root;
  if (typeof rest.format === 'number' && rest.format > SWEEP_FORMAT)
    throw refuse({
      path: ['format'],
      message: `The sweep has format ${rest.format}, from a newer Whorl. Update Whorl to open it.`,
    });
  const problems: Problem[] = [];
  const read = readKey(sweepKey, rest, [], { constants: scopeOf({}), scalars: [], problems, formulas: [] });
  if (!Array.isArray(vary) || !vary.every((group) => isTable(group) && entriesOf(group).length))
    problems.push({
      path: ['vary'],
      message: 'Put each key to vary, or keys that go together, under a line [[vary]].',
    });
  if (problems.length) throw refuse(...problems);
  const groups = (vary as TomlValue[]).map((group, index) =>
    entriesOf(group).flatMap(([at, value]) => variationsAt(['vary', index, ...at], at.join('.'), value)),
  );
  const { converge, results, mean_from: meanFrom, threads } = read;
  return { plan: { groups, converge, results, meanFrom, threads }, case: read.case, set: read.set };
}

/** Ranges and tables are written out, so that the file depends on nothing but its case. */
export function formatSweep({ groups, converge, results, meanFrom, threads }: SweepPlan, caseFile: string): string {
  const lines = (entries: [string, unknown][]): string =>
    entries
      .map(([key, value]) => (value === undefined ? '' : `${formatKey(key)} = ${formatValue(value as TomlValue)}\n`))
      .join('');
  const head = { format: SWEEP_FORMAT, case: caseFile, threads, converge, results, mean_from: meanFrom };
  const sections = groups.map((group) => `\n[[vary]]\n${lines(group.map(({ key, values }) => [key, values]))}`);
  return lines(Object.entries(head)) + sections.join('');
}
