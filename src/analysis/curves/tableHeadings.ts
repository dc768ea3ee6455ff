/** The names of a text table's columns, from the lines above its numbers. */
import { formulaFunctions } from '../../formula/functions';
import { type Delimiter, isText, splitLine } from './tableCells';

const MAX_HEADING_LENGTH = 100;
const UNIT = /^(?:[[(].*[\])]|[-1]?|(?:[mck]?m|m?s|kg|Pa|Hz|1)\^?\d?(?:\/(?:[mck]?m|s)\^?\d?)*)$/;

/** The nearest line with a word for each column. Rules, rows of units and Tecplot's ZONE lines are passed over. */
export function findHeadings(above: readonly string[], delimiter: Delimiter, width: number): string[] {
  for (const line of above.toReversed()) {
    if (!/\p{L}/u.test(line) || /^\s*zone\b/i.test(line)) continue;
    const text = line.replace(/^\s*(?:[#%!]+|\/\/)|#+\s*$/g, '').replace(/^\s*(?:variables|columns)\s*[=:]/i, '');
    const ways = [
      splitLine(text, delimiter),
      text.trim().split(/\s+-\s+/),
      text.trim().split(/\s{2,}/),
      splitLine(text.trim(), ','),
      splitLine(text, ' '),
    ];
    const cells = ways.find((way) => way.length >= width && way.slice(width).every((cell) => !cell));
    if (cells?.every((cell) => UNIT.test(cell)) && cells.some((cell) => cell.length > 1 || !isText(cell))) continue;
    return cells?.map((cell) => cell.slice(0, MAX_HEADING_LENGTH)) ?? [];
  }
  return [];
}

/** A name that a formula can use: y+ gives y_plus, -uv' gives minus_uv, and "Time (s)" gives Time. */
function identifier(heading: string): string {
  const name = heading
    .replace(/(?<=\S)\s+[[(].*[\])]$/, '')
    .replace(/^-/, 'minus_')
    .replaceAll('+', '_plus_')
    .replace(/[^\p{L}\p{N}]+/gu, '_')
    .replace(/^_|_$/g, '');
  return /^\p{L}/u.test(name) && !/^c\d+$/.test(name) && !formulaFunctions.has(name) ? name : '';
}

/** A distinct name for each column: c1, c2, ... where the heading gives none, and p, p_2, ... where one repeats. */
export function columnNames(headings: readonly string[], width: number): string[] {
  const names = new Set<string>();
  for (let index = 0; index < width; index++) {
    const base = identifier(headings[index] ?? '') || `c${index + 1}`;
    let name = base;
    for (let repeat = 2; names.has(name); repeat++) name = `${base}_${repeat}`;
    names.add(name);
  }
  return [...names];
}
