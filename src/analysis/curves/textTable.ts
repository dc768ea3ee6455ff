/** Reference tables as people save them. What could be read in two ways is refused, with the line and the cure. */
import { quote } from '../../formula/suggest';
import { InputError } from '../../schema/problem';
import { type Column, MAX_COLUMNS, type Table } from './columns';
import * as cells from './tableCells';
import { columnNames, findHeadings } from './tableHeadings';

const MAX_LINE_LENGTH = 50_000;
const MAX_FOOTER_LINES = 10;
/** With more text than this around them, a few rows of numbers are taken for part of some prose. */
const MAX_TITLE_LINES = 8;
const THOUSANDS = /^[+-]?[1-9]\d{0,2},\d{3}$/;
const GROUPED = /^[+-]?\d{1,3}(?:[.,'’\s]\d{3})+(?:[.,]\d+)?$/;

interface Row {
  readonly line: number;
  readonly text: string;
  readonly cells: readonly string[];
}
type Refuse = (row: Row, message: string) => InputError;

function checkDecimalMarks(rows: readonly Row[], delimiter: cells.Delimiter, refuse: Refuse): void {
  const find = (test: (cell: string) => boolean): { row: Row; cell: string } | undefined => {
    for (const row of rows) for (const cell of row.cells) if (test(cell) && cells.isNumber(cell)) return { row, cell };
    return undefined;
  };
  const comma = find((cell) => cell.includes(','));
  if (!comma) return;
  const point = find((cell) => cell.includes('.'));
  const cure = 'Save the table with one kind of decimal mark and no thousands separators.';
  if (point)
    throw refuse(
      comma.row,
      `${quote(comma.cell)} has a comma, but ${quote(point.cell)} on line ${point.row.line} has a point. ${cure}`,
    );
  if (delimiter !== ';' && !find((cell) => cell.includes(',') && !THOUSANDS.test(cell)))
    throw refuse(
      comma.row,
      `The comma in ${quote(comma.cell)} may mark decimals or thousands. Save the table with decimal points and no thousands separators.`,
    );
}

/** Why a row is not one of the table's, if it is not. */
function faultOf(row: Row, isNumeric: readonly boolean[], delimiter: cells.Delimiter): string | undefined {
  const width = isNumeric.length;
  const bad = row.cells.findIndex((cell, index) => isNumeric[index] && cells.isText(cell));
  if (bad >= 0) {
    const cure = GROUPED.test(row.cells[bad])
      ? 'Save the table without thousands separators.'
      : 'Mend it or start the line with #, and keep one table in a file.';
    return `${quote(row.cells[bad])} in column ${bad + 1} is not a number. ${cure}`;
  }
  const counts = `This row has ${row.cells.length} values where the others have ${width}.`;
  if (row.cells.slice(width).some(Boolean)) return `${counts} Give every row the same columns.`;
  // Between blanks nothing shows which value is missing; a lone number is more likely a count than a row.
  const isShort = row.cells.length < width && (delimiter === ' ' || row.cells.length === 1);
  return isShort ? `${counts} Write NaN for a missing value.` : undefined;
}

/** Which columns hold numbers rather than labels. */
function numericColumns(rows: readonly Row[], width: number): boolean[] {
  const full = rows.filter((row) => row.cells.length === width && row.cells.some(cells.isNumber)).slice(-1000);
  return Array.from({ length: width }, (_, index) => {
    const count = (test: (cell: string) => boolean): number => full.filter((row) => test(row.cells[index])).length;
    return count((cell) => cells.isNumber(cell) || GROUPED.test(cell)) >= count(cells.isText);
  });
}

const lacksTable = (file: string): InputError =>
  new InputError(
    `${file} holds no table. Give rows of numbers, separated by commas, semicolons, tabs or spaces, and start other lines with #.`,
  );

/** The cells of a table as text, before its columns become numbers. */
export interface TextRows {
  readonly headings: readonly string[];
  readonly rows: readonly Row[];
  readonly width: number;
  readonly isNumeric: readonly boolean[];
  readonly notes: string[];
}

export function parseRows(text: string, file: string): TextRows {
  const refuse: Refuse = ({ line }, message) => new InputError(`${file}:${line}: ${message}`);
  const lines = text.split('\n');
  const long = lines.findIndex(({ length }) => length > MAX_LINE_LENGTH);
  if (long >= 0)
    throw new InputError(`${file}:${long + 1}: The line is longer than the limit of ${MAX_LINE_LENGTH} characters.`);
  const filled = lines
    .map((line, index) => ({ line: index + 1, text: line }))
    .filter((row) => /[\p{L}\p{N}]/u.test(row.text) && !cells.COMMENT.test(row.text));
  const delimiter = cells.detectDelimiter(filled.map((row) => row.text));
  const rows = filled.map((row) => ({ ...row, cells: cells.splitLine(row.text, delimiter) }));
  const width = cells.usualWidth(rows.map((row) => row.cells));
  if (width > MAX_COLUMNS) throw new InputError(`${file} has more than the limit of ${MAX_COLUMNS} columns.`);

  const isNumeric = numericColumns(rows, width);
  const fault = (row: Row): string | undefined => faultOf(row, isNumeric, delimiter);
  const hasNumber = (row: Row): boolean => row.cells.some(cells.isNumber);
  const isData = (row: Row): boolean => hasNumber(row) && !fault(row);
  // A row that starts with something like a number is meant as data, so a slip in it must not pass for a title.
  const looksLikeData = (row: Row): boolean =>
    row.cells.length >= width && /^[+-]?\.?\d/.test(row.cells[0]) && hasNumber(row);
  const first = rows.findIndex((row) => isData(row) || looksLikeData(row));
  const last = rows.findLastIndex((row) => isData(row) || (hasNumber(row) && /^\s*[+-]?\.?\d/.test(row.text)));
  const footer = rows.slice(last + 1);
  if (!rows.some(isData) || footer.length > MAX_FOOTER_LINES || (first === last && rows.length > 4))
    throw lacksTable(file);

  const isRepeatedHeading = (row: Row): boolean => first > 0 && row.text === rows[first - 1].text;
  const data = rows.slice(first, last + 1).filter((row) => !isRepeatedHeading(row));
  for (const row of data) {
    const message = fault(row);
    if (message) throw refuse(row, message);
  }
  if (rows.length - data.length > Math.max(MAX_TITLE_LINES, 2 * data.length)) throw lacksTable(file);
  checkDecimalMarks(data, delimiter, refuse);

  const skipped = [...rows.slice(0, first), ...footer].filter((row) => hasNumber(row) && !row.cells.some(cells.isText));
  if (skipped.length > 2) throw refuse(skipped[0], `${fault(skipped[0])}`);
  const notes = [...skipped, ...footer.slice(0, 1)].map(
    (row) => `Line ${row.line} is not a row of the table and was left out: ${quote(row.text.trim())}.`,
  );
  // Headings may be numbers, as in y,100,400. Under a row of words, though, such a row is data with a slip in it.
  const [words, mixed] = [rows[first - 2], rows[first - 1]];
  if (mixed?.cells.length === width && hasNumber(mixed) && fault(mixed)) {
    const isUnderHeadings = words?.cells.length === width && words.cells.every(cells.isText);
    if (isUnderHeadings && 2 * mixed.cells.filter(cells.isNumber).length >= width)
      throw refuse(mixed, `${fault(mixed)}`);
    notes.push(`Line ${mixed.line} has numbers, but was not read as a row: ${quote(mixed.text.trim())}.`);
  }
  const headings = findHeadings(lines.slice(0, data[0].line - 1), delimiter, width);
  return { headings, rows: data, width, isNumeric, notes };
}

export function parseTable(text: string, file: string): Table {
  const { headings, rows, width, isNumeric, notes } = parseRows(text, file);
  const columns = columnNames(headings, width).flatMap((name, index): Column[] => {
    const description = headings[index] || `column ${index + 1}`;
    if (!isNumeric[index]) notes.push(`Column ${index + 1} holds text and was left out.`);
    if (!isNumeric[index]) return [];
    const values = Float64Array.from(rows, (row) => cells.numberIn(row.cells[index] ?? ''));
    const aliases = [`c${index + 1}`, ...(headings[index] ? [headings[index]] : [])];
    return values.every(Number.isNaN) ? [] : [{ name, aliases, description, values }];
  });
  if (columns.length === 0) throw lacksTable(file);
  return { columns, notes };
}
