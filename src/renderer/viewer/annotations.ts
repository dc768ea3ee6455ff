/** The outline, axes, colour bar and caption of a view. They are drawn in 2-D, so they are sharp at any size. */
import { ticks, tickStep } from 'd3-array';
import { between, type Point, pointOf } from '../../analysis/interpolation';
import { AXES } from '../../case/axes';
import { formatNumber } from '../../case/scales';
import { colourStops, type ValueRange } from '../../figure/colourMaps';
import { type Box, fromScene, MARGINS, type Pixel, type Projection } from './camera';
import type { Scene } from './scene';

type Pen = CanvasRenderingContext2D;
type Corners = Pick<Box, 'low' | 'high'>;

const TICK_LENGTH = 4;
const FONT = '12px system-ui, sans-serif';
const NAME_FONT = 'italic 14px system-ui, sans-serif';

export function stroke(pen: Pen, from: Pixel, to: Pixel): void {
  pen.beginPath();
  pen.moveTo(...from);
  pen.lineTo(...to);
  pen.stroke();
}

function write(pen: Pen, text: string, [left, top]: Pixel, align: CanvasTextAlign, font = FONT, room = Infinity): void {
  Object.assign(pen, { font, textAlign: align, textBaseline: 'middle' });
  let shown = text.slice(0, 300);
  while (shown.length > 2 && pen.measureText(shown).width > room) shown = `${shown.slice(0, -2)}…`;
  pen.fillText(shown, left, top);
}

const typeset = (value: number, digits?: number): string => formatNumber(value, digits).replace(/^-/, '−');

/** The significant digits that tell apart values of a range that are `step` apart. */
export const digitsToTell = ([low, high]: ValueRange, step: number): number =>
  Math.max(2, Math.min(16, Math.ceil(Math.log10(Math.max(-low, high) / step)) + 2));

/** Round values in a range, as fractions of it. */
function labelledTicks(low: number, high: number, count: number): [fraction: number, label: string][] {
  const digits = digitsToTell([low, high], tickStep(low, high, count));
  const slack = 1e-9 * (high - low);
  return ticks(low - slack, high + slack, count).map((value) => [(value - low) / (high - low), typeset(value, digits)]);
}

/** Face on, the box ends at the margins as a plot does, however far the view is zoomed. */
export function visibleCorners(projection: Projection): Corners {
  const { box, middle, room, toward } = projection;
  if (!projection.isFaceOn) return box;
  const [a, b] = [-1, 1].map((sign) =>
    fromScene(box, projection.sceneAt([middle[0] + sign * room[0], middle[1] + sign * room[1]])),
  );
  const within = (at: number, i: number): number => Math.max(box.low[i], Math.min(box.high[i], at));
  return {
    low: pointOf((i) => (toward[i] ? box.low[i] : within(Math.min(a[i], b[i]), i))),
    high: pointOf((i) => (toward[i] ? box.high[i] : within(Math.max(a[i], b[i]), i))),
  };
}

/** The four edges along an axis. One is in front of all that is inside if a face at it is turned to the viewer. */
function edgesAlong(
  axis: number,
  { low, high }: Corners,
  toward: Point,
): { from: Point; to: Point; isFront: boolean }[] {
  const others = [(axis + 1) % 3, (axis + 2) % 3];
  return [0, 1, 2, 3].map((bits) => {
    const isHigh = (i: number): boolean => !!(bits & (i === others[0] ? 1 : 2));
    const end = (corner: Point): Point => pointOf((i) => (i === axis ? corner : isHigh(i) ? high : low)[i]);
    return { from: end(low), to: end(high), isFront: others.some((i) => (isHigh(i) ? toward[i] : -toward[i]) > 0) };
  });
}

export function drawOutline(pen: Pen, projection: Projection, side: 'front' | 'back'): void {
  const corners = visibleCorners(projection);
  pen.save();
  pen.globalAlpha = projection.isFaceOn ? 1 : 0.45;
  for (const axis of [0, 1, 2])
    for (const { from, to, isFront } of edgesAlong(axis, corners, projection.toward))
      if (isFront === (side === 'front')) stroke(pen, projection.pixelOf(from), projection.pixelOf(to));
  pen.restore();
}

/** The true walls of a mapped plane, at the end of y that is nearer to the viewer or further. */
export function drawWalls(pen: Pen, projection: Projection, side: 'front' | 'back'): void {
  const { map, low, high } = projection.box;
  const y = (projection.toward[1] > 0 === (side === 'front') ? high : low)[1];
  pen.beginPath();
  for (const [x, z] of map?.outline() ?? []) pen.lineTo(...projection.pixelOf([x, y, z]));
  pen.stroke();
}

/** Each axis is labelled on the edge that lies furthest down, or if it is upright, furthest left. */
export function drawAxes(pen: Pen, projection: Projection): void {
  const corners = visibleCorners(projection);
  AXES.forEach((name, axis) => {
    const edges = edgesAlong(axis, corners, projection.toward);
    const [start, end] = [projection.pixelOf(edges[0].from), projection.pixelOf(edges[0].to)];
    const length = Math.hypot(end[0] - start[0], end[1] - start[1]);
    if (length < 16) return;
    const [across, down] = [(end[0] - start[0]) / length, (end[1] - start[1]) / length];
    const sign = Math.abs(across) > 1e-6 ? Math.sign(across) : Math.sign(down);
    const outward = [-sign * down, sign * across];
    const outside = (at: Point, distance: number): Pixel => {
      const [left, top] = projection.pixelOf(at);
      return [left + distance * outward[0], top + distance * outward[1]];
    };
    const reach = ({ from }: { from: Point }): number =>
      projection.pixelOf(from).reduce((sum, part, i) => sum + part * outward[i], 0);
    const { from, to } = edges.reduce((best, edge) => (reach(edge) > reach(best) ? edge : best));
    pen.font = FONT;
    let depth = 0;
    for (const [fraction, label] of labelledTicks(from[axis], to[axis], Math.max(2, length / 70))) {
      const at = between(from, to, fraction);
      const half = (Math.abs(outward[0]) * pen.measureText(label).width + Math.abs(outward[1]) * 12) / 2;
      depth = Math.max(depth, 2 * half);
      stroke(pen, outside(at, 0), outside(at, TICK_LENGTH));
      write(pen, label, outside(at, TICK_LENGTH + 4 + half), 'center');
    }
    write(pen, name, outside(between(from, to, 0.5), TICK_LENGTH + depth + 16), 'center', NAME_FONT);
  });
}

/** The left side of the colour bar. Nothing else is drawn beyond it. */
export const colourBarLeft = ({ middle, reach, room, isFaceOn }: Projection): number =>
  Math.round(middle[0] + Math.min(room[0], reach[0] * (isFaceOn ? 1 : 1.2)) + 22);

export function drawColourBar(pen: Pen, projection: Projection, { colourMap, range, field }: Scene): void {
  const half = Math.min(projection.room[1], Math.max(40, projection.reach[1] * (projection.isFaceOn ? 1 : 0.7)));
  const [left, top, bottom, width] = [
    colourBarLeft(projection),
    projection.middle[1] - half,
    projection.middle[1] + half,
    12,
  ];
  pen.save();
  const gradient = pen.createLinearGradient(0, bottom, 0, top);
  for (const [fraction, colour] of colourStops(colourMap, 65)) gradient.addColorStop(fraction, colour);
  pen.fillStyle = gradient;
  pen.fillRect(left, top, width, 2 * half);
  pen.restore();
  pen.strokeRect(left, top, width, 2 * half);
  for (const [fraction, label] of labelledTicks(...range, Math.max(3, half / 35))) {
    const level = bottom - 2 * half * fraction;
    stroke(pen, [left + width, level], [left + width + TICK_LENGTH, level]);
    write(pen, label, [left + width + TICK_LENGTH + 3, level], 'left');
  }
  // A name too long to start at the bar ends at the edge of the picture.
  pen.font = NAME_FONT;
  const fits = pen.measureText(field).width < projection.width - left - 6;
  write(
    pen,
    field,
    [fits ? left : projection.width - 6, top - 17],
    fits ? 'left' : 'right',
    NAME_FONT,
    projection.width / 3,
  );
}

/** The time, and what the picture cannot say by itself. */
export function captionOf({ time, slices, isosurface, arrows, box }: Scene): string {
  const cuts = slices.filter(({ cut }) => box.low[AXES.indexOf(cut.axis)] < box.high[AXES.indexOf(cut.axis)]);
  return [
    ...(time === undefined ? [] : [`t = ${typeset(time, 6)}`]),
    ...cuts.map(({ cut, block }) => `${cut.axis} = ${typeset(block[cut.axis][0], 4)}`),
    ...(isosurface ? [`${isosurface.field} = ${typeset(isosurface.level, 4)}`] : []),
    ...(arrows ? [`longest arrow ${typeset(arrows.longest)}`] : []),
  ].join(',  ');
}

export function drawCaption(pen: Pen, projection: Projection, scene: Scene): void {
  const { middle, reach, room, isFaceOn } = projection;
  const at: Pixel = isFaceOn ? [middle[0] - reach[0], middle[1] - reach[1] - 17] : [14, MARGINS.top / 2];
  write(pen, captionOf(scene), at, 'left', FONT, middle[0] + room[0] - at[0]);
}
