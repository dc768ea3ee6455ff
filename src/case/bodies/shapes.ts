/** Shapes in the frame of their body, and the way from a point to their nearest wall. */
import { range } from 'd3-array';
import { boundsOf, type Pair, type Ring, type Segment, segmentsOf } from './rings';

export interface Shape {
  readonly rings: readonly Ring[];
  /**
   * The distance to the outline, positive within it; `toWall` receives the way there. Beyond the reach for which the
   * shape was made, the distance may be infinite.
   */
  depthAt(first: number, second: number, toWall: Float64Array): number;
}

const CIRCLE_POINTS = 256;

export const circle = (radius: number): Shape => ({
  rings: [
    range(CIRCLE_POINTS)
      .map((n) => (2 * Math.PI * n) / CIRCLE_POINTS)
      .map((angle): Pair => [radius * Math.cos(angle), radius * Math.sin(angle)]),
  ],
  depthAt(first, second, toWall) {
    const distance = Math.sqrt(first * first + second * second);
    toWall[0] = distance ? first * (radius / distance - 1) : radius;
    toWall[1] = distance ? second * (radius / distance - 1) : 0;
    return radius - distance;
  },
});

const MOST_BINS = 64;
const NONE: readonly Segment[] = [];

/** Segments are sorted into square bins, so that a point meets only those within `reach`, and those level with it. */
export function polygons(rings: readonly Ring[], reach: number): Shape {
  const { low, high } = boundsOf(rings.flat());
  const side = Math.max(reach, (high[0] - low[0]) / MOST_BINS, (high[1] - low[1]) / MOST_BINS);
  const binOf = (at: number, i: number): number => Math.floor((at - low[i] + reach) / side);
  const near: Segment[][][] = [];
  const level: Segment[][] = [];
  for (const segment of segmentsOf(rings)) {
    const ends = boundsOf(segment);
    const bins = (i: number, by: number): number[] =>
      range(binOf(ends.low[i] - by, i), binOf(ends.high[i] + by, i) + 1);
    for (const row of bins(1, 0)) (level[row] ??= []).push(segment);
    for (const row of bins(1, reach))
      for (const column of bins(0, reach)) ((near[row] ??= [])[column] ??= []).push(segment);
  }
  return {
    rings,
    depthAt(first, second, toWall) {
      const row = binOf(second, 1);
      let sign = -1;
      for (const segment of level[row] ?? NONE) {
        const from = segment[0];
        const to = segment[1];
        if (from[1] > second === to[1] > second) continue;
        if (first < from[0] + ((second - from[1]) * (to[0] - from[0])) / (to[1] - from[1])) sign = -sign;
      }
      let least = Infinity;
      for (const segment of near[row]?.[binOf(first, 0)] ?? NONE) {
        const a = segment[0][0] - first;
        const b = segment[0][1] - second;
        const run = segment[1][0] - segment[0][0];
        const rise = segment[1][1] - segment[0][1];
        const share = Math.max(0, Math.min(1, -(a * run + b * rise) / (run * run + rise * rise) || 0));
        const squared = (a + share * run) ** 2 + (b + share * rise) ** 2;
        if (squared >= least) continue;
        least = squared;
        toWall[0] = a + share * run;
        toWall[1] = b + share * rise;
      }
      return sign * Math.sqrt(least);
    },
  };
}
