/** Text as Fortran reads and writes it. */
import { MAX_COLUMNS } from '../../analysis/curves/columns';
import { quote } from '../../formula/suggest';
import { InputError } from '../../schema/problem';
import { readText } from '../files';

export const MAX_INPUT_BYTES = 1e6;
const MAX_OUTPUT_BYTES = 256e6;

/** The exponent may have a D for its E, or with three digits no letter; a literal may end in its kind. */
const NUMBER = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:[edq]([+-]?\d+)|([+-]\d+))?(?:_\w+)?$/i;

/** NaN for anything but a finite number. */
export function fortranNumber(word: string): number {
  const [, mantissa, lettered, bare] = NUMBER.exec(word.replaceAll('−', '-')) ?? [];
  const value = Number(`${mantissa}e${lettered ?? bare ?? 0}`);
  return Number.isFinite(value) ? value : NaN;
}

export const inputLines = (path: string): string[] => readText(path, MAX_INPUT_BYTES).split('\n');
export const outputLines = (path: string): string[] => readText(path, MAX_OUTPUT_BYTES).split('\n');

export const wordsOf = (line: string): string[] => line.match(/\S+/g) ?? [];

/** A value of an input file, and its place for messages. */
export class Entry {
  constructor(
    readonly text: string,
    /** `file:line: name`. */
    private readonly place: string,
  ) {}

  fault(cure: string): InputError {
    return new InputError(`${this.place}: ${quote(this.text)} ${cure}.`);
  }

  number(word = this.text): number {
    const value = fortranNumber(word);
    if (Number.isNaN(value))
      throw this.fault(/^[+-]?\d+,\d/.test(word) ? 'is not a number. Write a point for the comma' : 'is not a number');
    return value;
  }

  positive(): number {
    if (this.number() <= 0) throw this.fault('must be above 0');
    return this.number();
  }

  whole(least = -Infinity, most = Infinity): number {
    const value = this.number();
    if (!Number.isInteger(value)) throw this.fault('must be a whole number');
    if (value < least || value > most)
      throw this.fault(most < Infinity ? `must be from ${least} to ${most}` : `must be at least ${least}`);
    return value;
  }

  /** Separated by commas or blanks. 3*0.5 stands for three values. */
  numbers(): number[] {
    return (this.text.match(/[^\s,]+/g) ?? []).flatMap((word) => {
      const [, count = '1', value = word] = /^(\d{1,2})\*(.+)/.exec(word) ?? [];
      return new Array<number>(Number(count)).fill(this.number(value));
    });
  }
}

/** The numbers of a line that begins with one. What overflowed its field, or is not finite, is NaN. */
export function numbersIn(line: string): number[] | undefined {
  const words = wordsOf(line.replace(/(?<=\d[ed][+-]\d{2,3})(?=-\d*\.\d)/gi, ' '));
  return words.length <= MAX_COLUMNS && !Number.isNaN(fortranNumber(words[0] ?? ''))
    ? words.map(fortranNumber)
    : undefined;
}

/** The rows that are as long as the first. A last line without its end may be cut short, and is left out. */
export function rowsIn(lines: readonly string[]): number[][] {
  const rows = lines.slice(0, -1).flatMap((line) => [numbersIn(line)].filter((row) => row !== undefined));
  return rows.filter(({ length }) => length === rows[0].length);
}

/** A name that a formula can use. */
export const plainName = (heading: string): string => heading.replace(/\W+/g, '_').replace(/^_|_$/g, '');

/** history.csv from the rows of a log. Where a restart has gone back in time, the later rows replace the earlier. */
export function historyText(path: string, headings: readonly string[], rows: readonly (readonly number[])[]): string {
  const time = headings.indexOf('time');
  const kept: (readonly number[])[] = [];
  for (const row of rows.filter((one) => Number.isFinite(one[time]))) {
    while (kept.length && kept[kept.length - 1][time] >= row[time]) kept.pop();
    kept.push(row);
  }
  if (!kept.length) throw new InputError(`${path} has no row of numbers.`);
  const names = kept[0].map((_, i) => {
    const name = headings[i] || 'column';
    return headings.indexOf(name) === i ? name : `${name}_${i + 1}`;
  });
  return [names, ...kept].map((row) => `${row.join(',')}\n`).join('');
}
