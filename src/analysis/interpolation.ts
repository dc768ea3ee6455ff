/** Multilinear interpolation in a block, on its true coordinates. Outside, the nearest face gives the value. */
import { AXES } from '../case/axes';
import type { SampleGrid } from '../formula/sample';
import type { Block } from './fieldGrid';

export type Point = readonly [x: number, y: number, z: number];

export const pointOf = (part: (index: number) => number): Point => [part(0), part(1), part(2)];
export const between = (from: Point, to: Point, fraction: number): Point =>
  pointOf((i) => from[i] + fraction * (to[i] - from[i]));

/** The least and the greatest corner. */
export const cornersOf = (grid: SampleGrid): [low: Point, high: Point] => [
  pointOf((i) => grid[AXES[i]][0]),
  pointOf((i) => grid[AXES[i]][grid[AXES[i]].length - 1]),
];

export const evenlySpaced = (from: number, to: number, count: number): Float64Array =>
  Float64Array.from({ length: count }, (_, i) => (count > 1 ? from + ((to - from) * i) / (count - 1) : from));

/** The index of a coordinate among ascending points, with the fraction of its cell. */
export function fractionalIndex(points: ArrayLike<number>, at: number): number {
  let low = 0;
  let high = points.length - 1;
  if (at <= points[0]) return 0;
  if (at >= points[high]) return high;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (points[middle] <= at) low = middle;
    else high = middle;
  }
  return low + (at - points[low]) / (points[high] - points[low]);
}

/** A whole index does not touch its neighbour, which may be absent or not finite. */
export function alongLine(values: Float64Array, index: number, offset = 0): number {
  const whole = Math.floor(index);
  const first = values[offset + whole];
  return index > whole ? first + (index - whole) * (values[offset + whole + 1] - first) : first;
}

function inPlane({ x, values }: Block, i: number, j: number, offset: number): number {
  const row = Math.floor(j);
  const first = alongLine(values, i, offset + row * x.length);
  return j > row ? first + (j - row) * (alongLine(values, i, offset + (row + 1) * x.length) - first) : first;
}

export function valueAtIndex(block: Block, i: number, j: number, k: number): number {
  const plane = Math.floor(k);
  const planeSize = block.x.length * block.y.length;
  const first = inPlane(block, i, j, plane * planeSize);
  return k > plane ? first + (k - plane) * (inPlane(block, i, j, (plane + 1) * planeSize) - first) : first;
}

export const valueAtPoint = (block: Block, at: Point): number =>
  valueAtIndex(
    block,
    fractionalIndex(block.x, at[0]),
    fractionalIndex(block.y, at[1]),
    fractionalIndex(block.z, at[2]),
  );

export function resample(block: Block, grid: SampleGrid): Block {
  const [columns, rows, planes] = AXES.map((name) => grid[name].map((at) => fractionalIndex(block[name], at)));
  const values = new Float64Array(columns.length * rows.length * planes.length);
  let n = 0;
  for (const k of planes) for (const j of rows) for (const i of columns) values[n++] = valueAtIndex(block, i, j, k);
  return { ...grid, values };
}
