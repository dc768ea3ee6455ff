/** A legend goes where it covers no data, and above the frame if there is no such place. */
import type { Panel } from '../schema';
import type { CurveStyle } from '../styles';
import type { Pen } from './axes';
import { drawTrace, markerRadius, type Trace } from './curves';
import { type Box, clipSegment, contains, padded, type Shape } from './shapes';
import { place, typeset } from './text';

export type Entry = Required<CurveStyle> & { readonly label: string };

/** Lengths in ems of the legend's own type, which is a little smaller than the figure's. */
const TYPE_SCALE = 0.9;
const SAMPLE = 2;
const GAP = { label: 0.45, column: 1, row: 0.25, frame: 0.8 };
/** Shares of the free width and height, in order of preference. */
const SPOTS = {
  'top-right': [1, 0],
  'top-left': [0, 0],
  'bottom-right': [1, 1],
  'bottom-left': [0, 1],
  right: [1, 0.5],
  left: [0, 0.5],
  bottom: [0.5, 1],
  top: [0.5, 0],
} as const;

interface Block {
  readonly width: number;
  readonly height: number;
  draw(x: number, y: number): Shape[];
}

function block(entries: readonly Entry[], columns: number, pen: Pen): Block {
  const size = TYPE_SCALE * pen.fontSize;
  const rows = Math.ceil(entries.length / columns);
  const labels = entries.map(({ label }) => typeset(label));
  const pitch = size * (Math.max(...labels.map(({ ascent, descent }) => ascent + descent)) + GAP.row);
  const starts = [0];
  for (let first = 0; first < entries.length; first += rows) {
    const widest = Math.max(...labels.slice(first, first + rows).map(({ width }) => width));
    starts.push(starts[starts.length - 1] + size * (SAMPLE + GAP.label + widest + GAP.column));
  }
  const draw = (left: number, top: number): Shape[] =>
    entries.flatMap((entry, index) => {
      const [x, y] = [left + starts[Math.floor(index / rows)], top + pitch * ((index % rows) + 0.5)];
      const sample: Trace = {
        lines:
          entry.line === 'none'
            ? []
            : [
                [
                  [x, y],
                  [x + SAMPLE * size, y],
                ],
              ],
        markers: entry.marker === 'none' && entry.line !== 'none' ? [] : [[x + (SAMPLE * size) / 2, y]],
      };
      return [
        ...drawTrace(sample, entry, pen),
        place(entry.label, x + size * (SAMPLE + GAP.label), y, size, { across: 'middle' }),
      ];
    });
  return { width: starts[starts.length - 1] - size * GAP.column, height: rows * pitch, draw };
}

function covers(box: Box, traces: readonly Trace[], pen: Pen): boolean {
  const near = padded(box, 1.5 * markerRadius(pen));
  return traces.some(
    ({ lines, markers }) =>
      markers.some((point) => contains(near, point)) ||
      lines.some((line) => line.some((point, index) => index > 0 && clipSegment(line[index - 1], point, near))),
  );
}

/** The legend inside the frame; undefined if it belongs above. */
export function legendInside(
  entries: readonly Entry[],
  wanted: Panel['legend'],
  traces: readonly Trace[],
  frame: Box,
  pen: Pen,
): Shape[] | undefined {
  if (wanted === 'none' || entries.length === 0) return [];
  if (wanted === 'above') return undefined;
  const room = padded(frame, -GAP.frame * pen.fontSize);
  for (const columns of [1, 2, 3]) {
    const { width, height, draw } = block(entries, columns, pen);
    for (const [across, down] of wanted === 'auto' ? Object.values(SPOTS) : [SPOTS[wanted]]) {
      const [x, y] = [room.x + across * (room.width - width), room.y + down * (room.height - height)];
      const fits = width <= room.width && height <= room.height;
      if (fits && (wanted !== 'auto' || !covers({ x, y, width, height }, traces, pen))) return draw(x, y);
    }
  }
  return undefined;
}

/** In as few rows as fit, ending at the height `bottom`. */
export function legendAbove(entries: readonly Entry[], frame: Box, bottom: number, pen: Pen): Shape[] {
  let columns = entries.length;
  while (columns > 1 && block(entries, columns, pen).width > frame.width) columns--;
  const { width, height, draw } = block(entries, columns, pen);
  return draw(Math.max(0, (frame.width - width) / 2), bottom - height);
}
