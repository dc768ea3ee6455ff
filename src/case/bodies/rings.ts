/** Outlines in a plane. A region is what an odd number of its rings enclose. */
import { range } from 'd3-array';

export type Pair = readonly [number, number];
/** A closed line; its last point joins its first. */
export type Ring = readonly Pair[];
export interface Bounds {
  readonly low: Pair;
  readonly high: Pair;
}
export type Segment = readonly [Pair, Pair];

export const pairOf = (part: (i: number) => number): Pair => [part(0), part(1)];
export const between = ([from, to]: Segment, share: number): Pair => pairOf((i) => from[i] + share * (to[i] - from[i]));
export const lengthOfSegment = ([from, to]: Segment): number => Math.hypot(to[0] - from[0], to[1] - from[1]);

export const segmentsOf = (rings: readonly Ring[]): Segment[] =>
  rings.flatMap((ring) => ring.map((point, n): Segment => [point, ring[(n + 1) % ring.length]]));

export const rectangleRing = ({ low, high }: Bounds): Ring => [low, [high[0], low[1]], high, [low[0], high[1]]];

export function boundsOf(points: readonly Pair[]): Bounds {
  return {
    low: pairOf((i) => points.reduce((least, point) => Math.min(least, point[i]), Infinity)),
    high: pairOf((i) => points.reduce((most, point) => Math.max(most, point[i]), -Infinity)),
  };
}

/** The parts within a rectangle (Sutherland and Hodgman 1974). */
export function clipRings(rings: readonly Ring[], { low, high }: Bounds): Ring[] {
  const cut = (ring: Ring, i: number, edge: number, sign: number): Ring =>
    segmentsOf([ring]).flatMap((segment) => {
      const [from, to] = segment.map((point) => sign * (point[i] - edge));
      return [...(from >= 0 ? [segment[0]] : []), ...(from * to < 0 ? [between(segment, from / (from - to))] : [])];
    });
  return rings
    .map((ring) => [0, 1].reduce((kept, i) => cut(cut(kept, i, low[i], 1), i, high[i], -1), ring))
    .filter(({ length }) => length > 2);
}

const BISECTIONS = 24;

/**
 * The outline of where `sample` is positive, by marching squares on a lattice beyond whose edge it is taken not to be.
 * Crossings are found by bisection, so the function may jump.
 */
export function traceRings(
  sample: (first: Float64Array, second: Float64Array) => Float64Array,
  { low, high }: Bounds,
  cells: Pair,
): Ring[] {
  const width = cells[0] + 1;
  const place = (node: number, i: number): number =>
    low[i] + ((high[i] - low[i]) * (i ? Math.floor(node / width) : node % width)) / cells[i];
  const along = (i: number): Float64Array => new Float64Array(width * (cells[1] + 1)).map((_, node) => place(node, i));
  const values = sample(along(0), along(1));
  const isIn = (node: number): boolean =>
    values[node] > 0 && node > width && node < width * cells[1] && (node + 1) % width > 1;

  // An edge that is crossed is named by its two nodes. Each leads to the next, with the region on the left.
  const crossings: Pair[] = [];
  const numbers = new Map<string, number>();
  const crossing = (inner: number, outer: number): number => {
    const name = `${inner} ${outer}`;
    if (!numbers.has(name)) numbers.set(name, crossings.push([inner, outer]) - 1);
    return numbers.get(name) as number;
  };
  const next = new Map<number, number>();
  for (let node = 0; node < width * cells[1]; node++) {
    if (node % width === cells[0]) continue;
    const count = +isIn(node) + +isIn(node + 1) + +isIn(node + width) + +isIn(node + width + 1);
    if (count % 4 === 0) continue;
    const corner = (n: number): number => node + [0, 1, width + 1, width][n % 4];
    for (let n = 0; n < 4; n++) {
      if (!isIn(corner(n)) || isIn(corner(n + 1))) continue;
      let back = n + 2;
      while (!isIn(corner(back))) back++;
      next.set(crossing(corner(n), corner(n + 1)), crossing(corner(back), corner(back - 1)));
    }
  }

  const [inner, outer] = [0, 1].map((end) =>
    [0, 1].map((i) => Float64Array.from(crossings, (ends) => place(ends[end], i))),
  );
  for (let round = 0; round < BISECTIONS && crossings.length; round++) {
    const middle = inner.map((values, i) => values.map((value, n) => (value + outer[i][n]) / 2));
    sample(middle[0], middle[1]).forEach((value, n) => {
      for (const i of [0, 1]) (value > 0 ? inner : outer)[i][n] = middle[i][n];
    });
  }
  return range(crossings.length).flatMap((first) => {
    const ring: Pair[] = [];
    for (let at = first; next.has(at);) {
      ring.push([outer[0][at], outer[1][at]]);
      const from = at;
      at = next.get(from) as number;
      next.delete(from);
    }
    return ring.length ? [ring] : [];
  });
}
