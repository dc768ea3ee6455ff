/** The cells of a text table: how a line splits, and what counts as a number. */
import Papa from 'papaparse';

/** In order of preference. A space stands for any run of blanks. */
export const DELIMITERS = [';', '\t', ',', '|', ' '] as const;
export type Delimiter = (typeof DELIMITERS)[number];

/** Fortran writes D for E, and leaves the letter out before an exponent of three digits. */
const NUMBER = /^[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[ed][+-]?\d+)?$|^[+-]?\d*\.\d+[+-]\d{3}$/i;
const MISSING = /^(?:|[-–—?]+|\*+|[+-]?(?:nan|inf|infinity)|n\/?a|null|none|#n\/a|#[a-z/0]+[!?])$/i;
export const COMMENT = /^\s*"?(?:#(?!N\/A|[A-Z/0]+[!?])|%|!|\/\/)/;

export const isNumber = (cell: string): boolean => NUMBER.test(cell) && !cell.endsWith(',');
export const isMissing = (cell: string): boolean => MISSING.test(cell);
export const isText = (cell: string): boolean => !isNumber(cell) && !isMissing(cell);

/** NaN for anything but a finite number. */
export function numberIn(cell: string): number {
  if (!isNumber(cell)) return NaN;
  const value = Number(cell.replace(',', '.').replace(/d|(?<=\d)(?=[+-])/i, 'e'));
  return Number.isFinite(value) ? value : NaN;
}

export function splitLine(line: string, delimiter: Delimiter): string[] {
  const text = line
    .normalize('NFKC')
    .replaceAll('−', '-')
    .replace(/(?<=\d)\s+(?:[#!]\s|#[a-z]{2}|%\s+[a-z]|\/\/).*/, '');
  if (delimiter === ' ') {
    // In fixed-width output a minus sign may take the blank between two numbers.
    const spaced = text.replace(/(?<=\d[ed][+-]\d{2,3})(?=-\d*\.\d)/gi, ' ');
    return (spaced.match(/"[^"]*"|\S+/g) ?? []).map((cell) => cell.replace(/^"(.*)"$/, '$1'));
  }
  const cells = text.includes('"') ? Papa.parse<string[]>(text, { delimiter }).data[0] : text.split(delimiter);
  return cells.map((cell) => cell.trim().replace(/^"(.*)"$/, '$1'));
}

/** The commonest number of cells among the rows that hold a number; the greater of two that tie. */
export function usualWidth(rows: readonly (readonly string[])[]): number {
  const counts = new Map<number, number>();
  for (const row of rows) if (row.some(isNumber)) counts.set(row.length, (counts.get(row.length) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0]).at(0)?.[0] ?? 0;
}

/** The delimiter that gives the most numbers, and the least text, in rows of one width. */
export function detectDelimiter(lines: readonly string[]): Delimiter {
  const stride = Math.ceil(lines.length / 400);
  const sample = lines.filter((_, index) => index % stride === 0);
  const scores = DELIMITERS.map((delimiter) => {
    const rows = sample.map((line) => splitLine(line, delimiter));
    const width = usualWidth(rows);
    const cells = rows.filter((row) => row.length === width && row.some(isNumber)).flat();
    return width ? cells.filter(isNumber).length - cells.filter(isText).length / 2 : -Infinity;
  });
  return DELIMITERS[scores.indexOf(Math.max(...scores))];
}
