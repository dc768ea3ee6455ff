/** A drawing as a flat list of shapes, which each export writes in its own format. Lengths are in points; y runs down. */

export const POINTS_PER_INCH = 72;
export const POINTS_PER_MM = POINTS_PER_INCH / 25.4;
export const INK = '#000000';

export type Point = readonly [x: number, y: number];
export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** Characters of the font on one baseline. Lengths are in ems of the label. */
export interface Run {
  readonly text: string;
  readonly x: number;
  readonly y: number;
  readonly size: number;
}

/** A label, set from the left end of its baseline. Lengths are in ems. */
export interface Typeset {
  readonly source: string;
  readonly runs: readonly Run[];
  /** Filled SVG paths. */
  readonly outlines: readonly string[];
  readonly width: number;
  readonly ascent: number;
  readonly descent: number;
}

export interface PathShape {
  readonly kind: 'path';
  readonly path: string;
  readonly fill?: string;
  /** Fills what an odd number of its closed lines enclose. */
  readonly isEvenOdd?: boolean;
  readonly stroke?: string;
  readonly width?: number;
  readonly dashes?: readonly number[];
}

export interface TextShape {
  readonly kind: 'text';
  readonly label: Typeset;
  /** The left end of the baseline. */
  readonly x: number;
  readonly y: number;
  readonly size: number;
  /** Read from below upward. */
  readonly isTurned: boolean;
}

export type Shape = PathShape | TextShape | ({ readonly kind: 'image'; readonly png: Uint8Array } & Box);

export interface Drawing {
  readonly width: number;
  readonly height: number;
  /** One for each panel: its frame, from whose corner its shapes are measured. */
  readonly groups: readonly (Box & { readonly shapes: readonly Shape[] })[];
}

export const rounded = (length: number): number => Math.round(length * 1000) / 1000;
export const polyline = (points: readonly Point[]): string =>
  points.map(([x, y], index) => `${index ? 'L' : 'M'}${rounded(x)} ${rounded(y)}`).join('');
export const rectangle = ({ x, y, width, height }: Box): string =>
  `${polyline([
    [x, y],
    [x + width, y],
    [x + width, y + height],
    [x, y + height],
  ])}Z`;

export function boxOf({ label: { width, ascent, descent }, x, y, size, isTurned }: TextShape): Box {
  const [along, across] = [size * width, size * (ascent + descent)];
  return isTurned
    ? { x: x - size * ascent, y: y - along, width: across, height: along }
    : { x, y: y - size * ascent, width: along, height: across };
}

/** The box that holds `frame` and all the text. */
export function boundsOf(frame: Box, shapes: readonly Shape[]): Box {
  const boxes = [frame, ...shapes.flatMap((shape) => (shape.kind === 'text' ? [boxOf(shape)] : []))];
  const [x, y] = [Math.min(...boxes.map((box) => box.x)), Math.min(...boxes.map((box) => box.y))];
  const width = Math.max(...boxes.map((box) => box.x + box.width)) - x;
  return { x, y, width, height: Math.max(...boxes.map((box) => box.y + box.height)) - y };
}

/** The part of a segment inside a box, by the method of Liang and Barsky (1984). Ends that are inside come back as they are. */
export function clipSegment(from: Point, to: Point, { x, y, width, height }: Box): [Point, Point] | undefined {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  let [enter, leave] = [0, 1];
  const sides = [
    [-dx, from[0] - x],
    [dx, x + width - from[0]],
    [-dy, from[1] - y],
    [dy, y + height - from[1]],
  ];
  for (const [outward, room] of sides) {
    if (outward === 0 && room < 0) return undefined;
    if (outward < 0) enter = Math.max(enter, room / outward);
    if (outward > 0) leave = Math.min(leave, room / outward);
  }
  const at = (share: number): Point => [from[0] + share * dx, from[1] + share * dy];
  return enter <= leave ? [enter === 0 ? from : at(enter), leave === 1 ? to : at(leave)] : undefined;
}

export const contains = ({ x, y, width, height }: Box, [px, py]: Point): boolean =>
  px >= x && px <= x + width && py >= y && py <= y + height;
export const padded = ({ x, y, width, height }: Box, by: number): Box => ({
  x: x - by,
  y: y - by,
  width: width + 2 * by,
  height: height + 2 * by,
});
