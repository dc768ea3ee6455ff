/** The domain in oblique projection: its faces, its grid lines and the places of its labels, in pixels. */
import { thinned } from '../../analysis/fieldGrid';
import { MappedPlane } from '../../analysis/mappedPlane';
import { type AxisName, coordinates, type Grid, lengthOf, presentAxes } from '../../case/axes';
import type { PlaneMap } from '../../case/planeMap';

export type Point = readonly [number, number];

export interface DomainGeometry {
  /** SVG paths. */
  readonly faces: string;
  readonly gridLines: string;
  readonly hiddenEdges: string;
  readonly walls: string;
  /** The faces of the parts that a fringe or a window takes, and the line under the useful length. */
  readonly spent: string;
  readonly usefulLine: string;
  readonly labels: readonly { name: AxisName; at: Point; anchor: 'start' | 'middle' | 'end' }[];
  /** A place on the front face, from its coordinates across and up. */
  readonly onFront: (across: number, up: number) => Point;
  /** False if a side is drawn longer than it is, to be seen. */
  readonly isToScale: boolean;
}

const SHORTEST_SIDE = 0.18;
const PIXELS_PER_LINE = 7;
const MARGIN = { left: 24, right: 24, top: 8, bottom: 22 };

const polyline = (points: readonly Point[]): string =>
  `M${points.map((point) => point.map((c) => c.toFixed(1))).join('L')}`;

export interface Openings {
  /** The range of x that a fringe or a window leaves to the flow. */
  readonly useful?: readonly number[];
  readonly isTopOpen?: boolean;
}

export function domainGeometry(
  grid: Grid,
  width: number,
  height: number,
  { useful, isTopOpen }: Openings = {},
): DomainGeometry {
  const present = presentAxes(grid);
  const longest = Math.max(...present.map(({ axis }) => lengthOf(axis)));
  // The three directions of the drawing: across, into the page and up. The last axis stands up, unless it is a lone x or y.
  const up = present.length > 1 || grid.z ? present.at(-1) : undefined;
  const [across, deep] = present.filter((one) => one !== up) as (typeof up)[];
  const directions = [across, deep, up];
  const sides = directions.map((one) => (one ? Math.max(SHORTEST_SIDE, lengthOf(one.axis) / longest) : SHORTEST_SIDE));
  const [slantRight, slantUp] = deep ? [0.5 * sides[1], 0.36 * sides[1]] : [0, 0];
  const [roomX, roomY] = [width - MARGIN.left - MARGIN.right, height - MARGIN.top - MARGIN.bottom];
  const zoom = Math.min(roomX / (sides[0] + slantRight), roomY / (sides[2] + slantUp));
  const left = (width - zoom * (sides[0] + slantRight)) / 2;
  const bottom = MARGIN.top + (roomY + zoom * (sides[2] + slantUp)) / 2;
  const project = ([a, d, u]: readonly number[]): Point => [
    left + zoom * (a * sides[0] + d * slantRight),
    bottom - zoom * (u * sides[2] + d * slantUp),
  ];

  /** The outline of the cut across `direction` at `fraction` of its side. */
  const cut = (direction: number, fraction: number): Point[] =>
    [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
    ].map((corner) => project(corner.toSpliced(direction, 0, fraction)));
  const closed = (points: Point[]): string => `${polyline(points)}Z`;
  /** Of each cut, the three corners on the faces that are seen: the front, the top and the right. */
  const SEEN = [
    [0, 3, 2],
    [3, 2, 1],
    [0, 1, 2],
  ];

  const gridLines = directions.flatMap((one, direction) => {
    if (!one) return [];
    const pixels = zoom * (direction === 1 ? Math.hypot(slantRight, slantUp) : sides[direction]);
    const lines = Math.min(one.axis.points, Math.ceil(pixels / PIXELS_PER_LINE) + 2);
    return [...coordinates(one.axis, lines)].map((position) => {
      const corners = cut(direction, (position - one.axis.range[0]) / lengthOf(one.axis));
      return polyline(SEEN[direction].map((corner) => corners[corner]));
    });
  });
  const shareAlong = (one: typeof up, at: number): number => (one ? (at - one.axis.range[0]) / lengthOf(one.axis) : 0);
  const offset = ([x, y]: Point, right: number, down: number): Point => [x + right, y + down];
  const places = [
    { at: offset(project([0.5, 0, 0]), 0, useful ? 19 : 16), anchor: 'middle' },
    { at: offset(project([1, 0.5, 0]), 8, 12), anchor: 'start' },
    { at: offset(project([0, 0, 0.5]), -8, 4), anchor: 'end' },
  ] as const;
  const [first, last] = (useful ?? []).map((x) => (grid.x ? (x - grid.x.range[0]) / lengthOf(grid.x) : 0));
  const slab = (from: number, to: number): string => {
    const [near, far] = [cut(0, from), cut(0, to)];
    return from < to ? closed([near[0], far[0], ...(to === 1 ? [far[1]] : [far[3]]), far[2], near[2], near[3]]) : '';
  };
  const below = (fraction: number, down: number): Point => offset(project([fraction, 0, 0]), 0, down);
  return {
    spent: useful ? slab(0, first) + slab(last, 1) : '',
    usefulLine: useful ? polyline([below(first, 2), below(first, 6), below(last, 6), below(last, 2)]) : '',
    faces: [cut(1, 0), cut(2, 1), cut(0, 1)].map(closed).join(''),
    gridLines: gridLines.join(''),
    hiddenEdges: deep
      ? [
          [0, 0, 0],
          [1, 1, 0],
          [0, 1, 1],
        ]
          .map((end) => polyline([project([0, 1, 0]), project(end)]))
          .join('')
      : '',
    walls: directions
      .flatMap((one, direction) =>
        one && one.axis.basis !== 'fourier'
          ? [cut(direction, 0), cut(direction, 1)].slice(0, isTopOpen && direction === 2 ? 1 : 2)
          : [],
      )
      .map(closed)
      .join(''),
    labels: directions.flatMap((one, direction) => (one ? [{ name: one.name, ...places[direction] }] : [])),
    onFront: (a, u) => project([shareAlong(across, a), 0, shareAlong(up, u)]),
    isToScale: present.every(({ axis }) => lengthOf(axis) >= SHORTEST_SIDE * longest),
  };
}

/** The (x, z) plane of a bent grid, in its true shape. */
export function mappedGeometry(map: PlaneMap, width: number, height: number): DomainGeometry {
  const plane = new MappedPlane(map);
  const sides = plane.extents.map(([low, high]) => high - low);
  const drawn = sides.map((side) => Math.max(side, SHORTEST_SIDE * Math.max(...sides)));
  const room = [width - MARGIN.left - MARGIN.right, height - MARGIN.top - MARGIN.bottom];
  const zoom = Math.min(room[0] / drawn[0], room[1] / drawn[1]);
  const project = (at: Point): Point => {
    const [right, up] = at.map((part, i) => zoom * drawn[i] * ((part - plane.extents[i][0]) / sides[i] - 0.5));
    return [width / 2 + right, MARGIN.top + room[1] / 2 - up];
  };
  const line = (points: Point[]): Point[] => points.map((at) => project(plane.toTrue(...at)));
  const alongX = (z: number): Point[] => line([...plane.x].map((x) => [x, z]));
  const alongZ = (x: number): Point[] => line([...plane.z].map((z) => [x, z]));
  const spaced = (points: Float64Array, crossing: Point[]): number[] => {
    const pixels = crossing
      .slice(1)
      .reduce((sum, [x, y], i) => sum + Math.hypot(x - crossing[i][0], y - crossing[i][1]), 0);
    return thinned(points.length, Math.ceil(pixels / PIXELS_PER_LINE) + 2).map((i) => points[i]);
  };
  const lines = [
    ...spaced(plane.x, alongX(plane.z[0])).map(alongZ),
    ...spaced(plane.z, alongZ(plane.x[0])).map(alongX),
  ];
  const outline = `${polyline(plane.outline().map(project))}Z`;
  return {
    faces: '',
    gridLines: lines.map(polyline).join(''),
    hiddenEdges: '',
    walls: outline,
    spent: '',
    usefulLine: '',
    onFront: (x, z) => project([x, z]),
    labels: [],
    isToScale: drawn.every((side, i) => side === sides[i]),
  };
}
