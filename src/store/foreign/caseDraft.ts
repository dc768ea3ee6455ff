/** A case in the making from another code's input, with the list of what it leaves out. */
import { type Axis, coordinates } from '../../case/axes';
import { checkCase } from '../../case/check';
import { significant } from '../../formula/rounding';
import { isTable, type TomlTable, type TomlValue } from '../../schema/keys';
import { formatKey, formatPath } from '../../schema/problem';
import { formatValue } from '../../schema/toml';

/** One part of a conversion. A later step may change what an earlier one has set. */
export type ConversionStep<Input> = (input: Input, draft: CaseDraft) => void;

const MAX_SEGMENTS = 1000;
const MAX_OMISSIONS = 200;
const FIRST_TABLES = ['constants', 'grid', 'fluid', 'scalars', 'boundaries', 'initial', 'start'];
const LAST_TABLES = ['time', 'output', 'statistics'];
/** Each of their members gets a heading of its own. */
const TABLES_OF_TABLES = ['scalars', 'boundaries', 'start', 'sponges', 'particles'];

/** Without the round-off of the arithmetic that gave it. */
export const tidy = (value: number): number => significant(value, 15) + 0;

/** A number as a part of a formula. */
export const term = (value: number): string => (value < 0 ? `(${tidy(value)})` : String(tidy(value)));

/** A formula for the sum of some formulas, each times its factor. */
export function sumOf(...terms: readonly (readonly [factor: number, formula?: string])[]): string {
  const parts = terms
    .filter(([factor]) => tidy(factor) !== 0)
    .map(([factor, formula], i) => {
      const size = tidy(Math.abs(factor));
      const product = formula === undefined ? size : size === 1 ? formula : `${size}*${formula}`;
      return i ? `${factor < 0 ? '-' : '+'} ${product}` : `${factor < 0 ? '-' : ''}${product}`;
    });
  return parts.join(' ') || '0';
}

/** From the axes of SIMSON and TLab, whose y is normal to the wall, to ours: a quarter turn about x. */
export const turned = ([x = 0, y = 0, z = 0]: readonly number[]): number[] => [x, -z, y].map(tidy);

/** The key of an axis. Points that no formula describes are given cell by cell. */
export function axisKey(axis: Axis): TomlTable {
  const { basis, points, nodes } = axis;
  const key = { basis, points, range: axis.range.map(tidy) };
  const slack = 1e-9 * (axis.range[1] - axis.range[0]);
  if (!nodes || coordinates(key).every((at, i) => Math.abs(at - nodes[i]) <= slack)) return key;
  const most = Math.ceil((points - 1) / MAX_SEGMENTS);
  const segments = Array.from({ length: Math.ceil((points - 1) / most) }, (_, i) => {
    const cells = Math.min(most, points - 1 - i * most);
    return { length: significant(nodes[i * most + cells] - nodes[i * most], 12), cells };
  });
  return { ...key, stretch: { segments } };
}

const assignments = (table: TomlTable): string[] =>
  Object.entries(table).map(([name, value]) => `${formatKey(name)} = ${formatValue(value)}`);

function sections(path: readonly string[], table: TomlTable): string[] {
  if (path.length === 1 && TABLES_OF_TABLES.includes(path[0]) && Object.values(table).every(isTable))
    return Object.entries(table).flatMap(([name, inner]) => sections([...path, name], inner as TomlTable));
  return ['', `[${formatPath(path)}]`, ...assignments(table)];
}

export class CaseDraft {
  /** A snapshot of the other code from which the case starts. */
  startFile?: string;
  private readonly root: TomlTable = Object.create(null);
  private readonly omitted = new Map<string, string>();

  /** `source` names the code. */
  constructor(readonly source: string) {}

  private parentOf(key: string | readonly string[]): [TomlTable, string] {
    const path = typeof key === 'string' ? key.split('.') : key;
    const parent = path.slice(0, -1).reduce((table, name) => {
      if (!isTable(table[name])) table[name] = Object.create(null);
      return table[name] as TomlTable;
    }, this.root);
    return [parent, path[path.length - 1]];
  }

  /** Sets a key such as `time.end`, or removes it. A formula that is a plain number is written as one. */
  set(key: string | readonly string[], value: TomlValue | undefined): void {
    const [parent, name] = this.parentOf(key);
    if (value === undefined) Reflect.deleteProperty(parent, name);
    else parent[name] = typeof value === 'string' && String(Number(value)) === value ? Number(value) : value;
  }

  get(key: string): TomlValue | undefined {
    return key.split('.').reduce<TomlValue | undefined>((at, name) => (isTable(at) ? at[name] : undefined), this.root);
  }

  /** Lists something that the case lacks, or has in another way. */
  omit(topic: string, sentence: string): void {
    this.omitted.set(topic, sentence);
  }

  omits(topic: string): boolean {
    return this.omitted.has(topic);
  }

  /** Takes back an omission, for a step that carries its topic over after all. */
  carry(topic: string): void {
    this.omitted.delete(topic);
  }

  apply<Input>(steps: readonly ConversionStep<Input>[], input: Input): this {
    for (const step of steps) step(input, this);
    return this;
  }

  private body(): string {
    const rank = (name: string): number =>
      FIRST_TABLES.includes(name) ? FIRST_TABLES.indexOf(name) - FIRST_TABLES.length : LAST_TABLES.indexOf(name) + 1;
    const entries = Object.entries(this.root).sort(([a], [b]) => rank(a) - rank(b));
    const plain = assignments(Object.fromEntries(entries.filter(([, value]) => !isTable(value))));
    const tables = entries.flatMap(([name, value]) =>
      isTable(value) && Object.keys(value).length ? sections([name], value) : [],
    );
    return `${[...plain, ...tables].join('\n')}\n`;
  }

  /** `startPath` is where the case will find its `startFile`. The list ends with whatever keeps the case from running. */
  finish(startPath = this.startFile): { text: string; omissions: string[] } {
    if (startPath !== undefined) this.set('start.field', { path: startPath });
    const body = this.body();
    const { problems } = checkCase(body, { sampleFormulas: false });
    const listed = [...this.omitted.values()];
    const omissions = [
      ...listed.slice(0, MAX_OMISSIONS),
      ...(listed.length > MAX_OMISSIONS ? [`And ${listed.length - MAX_OMISSIONS} more.`] : []),
      ...problems.map(({ path, message }) => `Before it can run, mend ${formatPath(path) || 'the case'}: ${message}`),
    ].map((sentence) => sentence.replace(/[\p{Cc}\u2028\u2029]/gu, ' ').slice(0, 500));
    const heading = `Converted from ${this.source}.${omissions.length ? ' Not carried over:' : ''}`;
    const comments = [heading, ...omissions.map((sentence) => `- ${sentence}`)].map((line) => `# ${line}\n`);
    return { text: `${comments.join('')}\n${body}`, omissions };
  }
}
