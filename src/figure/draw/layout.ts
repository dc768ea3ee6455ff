/** Panels in a grid of the figure's exact width. Frames line up, and each margin is as wide as its text needs. */
import { quote } from '../../formula/suggest';
import { InputError } from '../../schema/problem';
import type { Content } from '../content';
import { problemAt } from '../document';
import { panelLetter } from '../labels';
import type { Pen } from './axes';
import { type PanelDrawing, type PanelPainter, panelPainter } from './panel';
import { type Drawing, POINTS_PER_INCH, POINTS_PER_MM, type Shape } from './shapes';
import { missingCharacters, place, typeset } from './text';

export const LEAST_PRINT_DPI = 300;
/** In ems. */
const GUTTER = { column: 1.1, row: 0.7, edge: 0.15 };
const LEAST_FRAME = 3;
const LETTER_HEIGHT = 1.45;
/** Ticks depend on the size of the frame, and that on the ticks' labels. Margins only grow, so this settles. */
const MOST_PASSES = 8;
/** Below this width in mm, panels are stacked unless the figure says otherwise. */
const TWO_COLUMN_WIDTH = 110;

const NO_ROOM =
  'The labels leave no room for the panels. Widen the figure, or use fewer columns, shorter labels or smaller type.';

interface Cell {
  readonly row: number;
  readonly first: number;
  readonly last: number;
  readonly hasBar: boolean;
  readonly paint: PanelPainter;
}

function cellsOf({ panels }: Content, columns: number, pen: Pen): Cell[] {
  let [row, next] = [0, 0];
  return panels.map((content) => {
    const span = Math.min(content.panel.span, columns);
    if (next + span > columns) [row, next] = [row + 1, 0];
    next += span;
    return { row, first: next - span, last: next - 1, hasBar: !!content.field, paint: panelPainter(content, pen) };
  });
}

/** Draws each panel at the width that the margins leave, and widens the margins until all text fits. */
function fitColumns(
  cells: readonly Cell[],
  columns: number,
  width: number,
  size: number,
): { x: number; margin: number; drawn: PanelDrawing }[] {
  const [left, right, offsets] = [0, 0, 0].map((start) => new Array<number>(columns).fill(start));
  // A colour bar takes its room from its own panel, unless all panels that end in that column have one.
  const sharesMargin = cells.map(
    ({ hasBar, last }) => !hasBar || cells.every((other) => other.last !== last || other.hasBar),
  );
  const overhangs = cells.map(() => 0);
  const insetOf = (row: number): number =>
    Math.max(0, ...cells.map((cell, index) => (cell.row === row ? overhangs[index] - right[cell.last] : 0)));
  for (let pass = 1; ; pass++) {
    const taken =
      [...left, ...right].reduce((a, b) => a + b) + size * (2 * GUTTER.edge + (columns - 1) * GUTTER.column);
    const frameWidth = (width - taken) / columns;
    const starts = [size * GUTTER.edge + left[0]];
    for (let i = 1; i < columns; i++)
      starts.push(starts[i - 1] + frameWidth + right[i - 1] + size * GUTTER.column + left[i]);
    const placed = cells.map(({ row, first, last, paint }, index) => {
      const room = starts[last] + frameWidth - starts[first] - (sharesMargin[index] ? 0 : insetOf(row));
      if (room < LEAST_FRAME * size) throw problemAt(['width'], NO_ROOM);
      try {
        return {
          x: starts[first],
          margin: left[first],
          drawn: paint(room, offsets[first]),
        };
      } catch (error) {
        throw error instanceof InputError ? problemAt(['panels', index], error.message) : error;
      }
    });
    let hasGrown = false;
    const widen = (margins: number[], column: number, needed: number): void => {
      hasGrown ||= needed > margins[column] + 0.01;
      margins[column] = Math.max(margins[column], needed);
    };
    placed.forEach(({ drawn: { bounds, frame, labelOffset } }, index) => {
      widen(left, cells[index].first, -bounds.x);
      const overhang = bounds.x + bounds.width - frame.width;
      if (sharesMargin[index]) widen(right, cells[index].last, overhang);
      else widen(overhangs, index, overhang);
      widen(offsets, cells[index].first, labelOffset);
    });
    if (!hasGrown || pass === MOST_PASSES) return placed;
  }
}

function noteFlaws(shapes: readonly Shape[], { notes, panels }: Content, index: number, frameWidth: number): void {
  const name = `Panel (${panelLetter(index)})`;
  const missing = new Set(shapes.flatMap((shape) => (shape.kind === 'text' ? missingCharacters(shape.label) : [])));
  if (missing.size) notes.add(`${name}: the font has no ${quote([...missing].join(''))}. Change the label.`);
  const dpi = Math.round(((panels[index].picture?.width ?? Infinity) * POINTS_PER_INCH) / frameWidth);
  if (dpi < LEAST_PRINT_DPI)
    notes.add(`${name}: the picture has ${dpi} dpi at this size. Journals ask for ${LEAST_PRINT_DPI}.`);
}

/** `dpi` is that of the colour fields. */
export function layOut(content: Content, dpi: number): Drawing {
  const { figure, panels } = content;
  const size = figure.font_size;
  const width = figure.width * POINTS_PER_MM;
  const columns = figure.columns ?? (panels.length > 1 && figure.width >= TWO_COLUMN_WIDTH ? 2 : 1);
  const cells = cellsOf(content, columns, { fontSize: size, lineWidth: figure.line_width, dpi });
  const placed = fitColumns(cells, columns, width, size);
  const hasLetters = figure.letters && panels.length > 1;

  const groups: Drawing['groups'][number][] = [];
  let bottom = size * (GUTTER.edge - GUTTER.row);
  for (const row of new Set(cells.map((cell) => cell.row))) {
    const members = placed
      .map((member, index) => ({ ...member, index }))
      .filter(({ index }) => cells[index].row === row);
    const above = Math.max(hasLetters ? LETTER_HEIGHT * size : 0, ...members.map(({ drawn }) => -drawn.bounds.y));
    const y = bottom + size * GUTTER.row + above;
    for (const { x, margin, drawn, index } of members) {
      const shapes = drawn.shapes();
      const letter = `($${panelLetter(index)}$)`;
      if (hasLetters) shapes.push(place(letter, -margin, size * (typeset(letter).ascent - LETTER_HEIGHT), size));
      noteFlaws(shapes, content, index, drawn.frame.width);
      groups.push({ ...drawn.frame, x, y, shapes });
    }
    bottom = y + Math.max(...members.map(({ drawn: { bounds } }) => bounds.y + bounds.height));
  }
  return { width, height: bottom + size * GUTTER.edge, groups };
}
