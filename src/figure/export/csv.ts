/** The plotted numbers, unthinned and in full precision: two columns for each curve, and three for each colour field. */
import Papa from 'papaparse';
import type { Content, PanelContent } from '../content';
import { problemAt } from '../document';
import { panelLetter, plainLabel } from '../labels';

const ROWS_PER_BLOCK = 10_000;

function columnsOf({ panel, curves, field }: PanelContent, index: number): [heading: string, values: Float64Array][] {
  // Each heading starts with its panel's letter, so no user's text can start a spreadsheet formula.
  const heading = (owner: string, quantity: string): string =>
    `(${panelLetter(index)}) ${owner ? `${owner}: ` : ''}${quantity}`.replace(/[\p{Cc};]/gu, ' ');
  const columns = curves.flatMap((curve, number) =>
    (['x', 'y'] as const).map((axis): [string, Float64Array] => [
      heading(plainLabel(curve.label), panel.curves[number][axis]),
      curve[axis],
    ]),
  );
  if (!field) return columns;
  const { x, y, values, names, map } = field;
  const coordinate = (axis: number): Float64Array =>
    values.map((_, n) => {
      const onGrid = [x[n % x.length], y[Math.floor(n / x.length)]] as const;
      return (map?.toTrue(...onGrid) ?? onGrid)[axis];
    });
  return [
    [heading('', names.x), coordinate(0)],
    [heading('', names.y), coordinate(1)],
    [heading('', names.values), values],
    ...columns,
  ];
}

export function toCsv({ panels }: Content): Buffer {
  const columns = panels.flatMap(columnsOf);
  if (columns.length === 0)
    throw problemAt(['panels'], 'The figure has no curve or colour field, so it has no numbers to export.');
  const rows = columns.reduce((most, [, { length }]) => Math.max(most, length), 0);
  const headings = Papa.unparse([columns.map(([heading]) => heading)]);
  // A spreadsheet needs the byte-order mark to read Greek; without Greek, scripts are spared it.
  const blocks = [Buffer.from(`${/[^ -~]/.test(headings) ? '\uFEFF' : ''}${headings}\n`)];
  for (let first = 0; first < rows; first += ROWS_PER_BLOCK) {
    let text = '';
    for (let row = first; row < Math.min(rows, first + ROWS_PER_BLOCK); row++)
      text += `${columns.map(([, values]) => (Number.isFinite(values[row]) ? values[row] : '')).join(',')}\n`;
    blocks.push(Buffer.from(text));
  }
  return Buffer.concat(blocks);
}
