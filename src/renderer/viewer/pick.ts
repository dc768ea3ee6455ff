/** What lies under the pointer. */
import type { Block } from '../../analysis/fieldGrid';
import { between, type Point, pointOf, valueAtPoint } from '../../analysis/interpolation';
import { AXES } from '../../case/axes';
import { fromScene, type Pixel, type Projection } from './camera';
import type { Scene } from './scene';

const RAY_STEPS = 600;

export interface Reading {
  readonly at: Point;
  /** Of the field that gives the colours. */
  readonly value: number;
}

/** The fraction of a ray at which a function first changes its sign, by steps and then by halving. It is not a number outside. */
function crossing(excess: (at: Point) => number, from: Point, to: Point): number {
  const side = (fraction: number): number => {
    const value = excess(between(from, to, fraction));
    return Number.isNaN(value) ? 0 : Math.sign(value) || 1;
  };
  for (let step = 1, before = side(0); step <= RAY_STEPS; before = side(step++ / RAY_STEPS)) {
    let [near, far] = [(step - 1) / RAY_STEPS, step / RAY_STEPS];
    if (before * side(far) >= 0) continue;
    for (let middle; far - near > 1e-12;) {
      middle = (near + far) / 2;
      [near, far] = side(middle) === before ? [middle, far] : [near, middle];
    }
    return near;
  }
  return NaN;
}

/** The nearest point of a slice or the isosurface. */
export function pick({ box, slices, isosurface }: Scene, projection: Projection, pixel: Pixel): Reading | undefined {
  const [from, to] = [1, -1].map((height) => fromScene(box, projection.sceneAt(pixel, height)));
  const isInside = (at: Point): boolean => at.every((part, i) => part >= box.low[i] && part <= box.high[i]);
  const { map } = box;
  const valueAt = (block: Block, at: Point): number => (map ? map.valueAt(block, at) : valueAtPoint(block, at));
  const hits = slices.map(({ cut, block }) => {
    const [axis, position] = [AXES.indexOf(cut.axis), block[cut.axis][0]];
    if (map && cut.axis !== 'y') {
      const fraction = crossing(
        (at) => (isInside(at) ? (map.toGrid(at[0], at[2])?.[axis / 2] ?? NaN) - position : NaN),
        from,
        to,
      );
      return { fraction, block, at: between(from, to, fraction) };
    }
    const fraction = (position - from[axis]) / (to[axis] - from[axis]);
    return { fraction, block, at: pointOf((i) => (i === axis ? position : between(from, to, fraction)[i])) };
  });
  if (isosurface) {
    const fraction = crossing(
      (at) => (isInside(at) ? valueAt(isosurface.block, at) - isosurface.level : NaN),
      from,
      to,
    );
    hits.push({ fraction, block: isosurface.colours, at: between(from, to, fraction) });
  }
  const [nearest] = hits
    .filter(({ at }) => isInside(at) && (!map || map.toGrid(at[0], at[2])))
    .sort((a, b) => a.fraction - b.fraction);
  return nearest && { at: nearest.at, value: valueAt(nearest.block, nearest.at) };
}
