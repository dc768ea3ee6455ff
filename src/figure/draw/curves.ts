/** Lines and markers. */
import { type CurveStyle, DASHES } from '../styles';
import type { Pen } from './axes';
import { type Box, clipSegment, contains, padded, type PathShape, type Point, polyline, rounded } from './shapes';

/** What a curve puts inside the frame. */
export interface Trace {
  readonly lines: readonly (readonly Point[])[];
  readonly markers: readonly Point[];
}

/** Points on the frame count as inside it, whatever the round-off. */
const SLACK = 1e-3;

/** A missing point breaks the line. */
export function traceOf(
  points: readonly (Point | undefined)[],
  { line, marker }: Required<CurveStyle>,
  frame: Box,
): Trace {
  const box = padded(frame, SLACK);
  const lines: Point[][] = [];
  points.forEach((to, index) => {
    const from = points[index - 1];
    const part = line !== 'none' && from && to && clipSegment(from, to, box);
    if (!part) return;
    const last = lines.at(-1);
    if (last?.at(-1) === part[0]) last.push(part[1]);
    else lines.push(part);
  });
  // A point with no neighbour makes no line, so it gets a dot.
  const isMarked = (index: number): boolean =>
    marker !== 'none' || line === 'none' || (!points[index - 1] && !points[index + 1]);
  return {
    lines,
    markers: points.filter((point, index): point is Point => !!point && isMarked(index) && contains(box, point)),
  };
}

export const markerRadius = ({ fontSize }: Pen): number => 0.19 * fontSize;

/** Corners at which the shapes look equal in size to a circle of radius 1. */
const CORNERS: Record<'square' | 'triangle' | 'diamond', Point[]> = {
  square: [
    [-0.9, -0.9],
    [0.9, -0.9],
    [0.9, 0.9],
    [-0.9, 0.9],
  ],
  triangle: [
    [0, -1.3],
    [1.15, 0.7],
    [-1.15, 0.7],
  ],
  diamond: [
    [0, -1.25],
    [1.1, 0],
    [0, 1.25],
    [-1.1, 0],
  ],
};

function markerPath(marker: Required<CurveStyle>['marker'], [x, y]: Point, radius: number): string {
  const through = (corners: Point[]): string => polyline(corners.map(([dx, dy]) => [x + radius * dx, y + radius * dy]));
  if (marker === 'cross')
    return (
      through([
        [-0.9, -0.9],
        [0.9, 0.9],
      ]) +
      through([
        [-0.9, 0.9],
        [0.9, -0.9],
      ])
    );
  if (marker !== 'circle' && marker !== 'dot' && marker !== 'none') return `${through(CORNERS[marker])}Z`;
  const r = rounded(marker === 'circle' ? radius : 0.6 * radius);
  return `M${rounded(x - r)} ${rounded(y)}a${r} ${r} 0 0 0 ${2 * r} 0a${r} ${r} 0 0 0 ${-2 * r} 0Z`;
}

export function drawTrace(
  { lines, markers }: Trace,
  { colour, line, marker }: Required<CurveStyle>,
  pen: Pen,
): PathShape[] {
  const width = pen.lineWidth;
  const dashes = line === 'none' ? [] : DASHES[line].map((length) => length * width);
  const paint = marker === 'dot' || marker === 'none' ? { fill: colour } : { stroke: colour, width: 0.65 * width };
  const shapes: PathShape[] = [
    { kind: 'path', path: lines.map(polyline).join(''), stroke: colour, width, dashes },
    { kind: 'path', path: markers.map((point) => markerPath(marker, point, markerRadius(pen))).join(''), ...paint },
  ];
  return shapes.filter(({ path }) => path);
}
