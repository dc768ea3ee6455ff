/** Bodies as they are drawn. They travel with a slice, as JSON in its attribute `bodies`. */
import { AXES } from '../axes';
import type { Case } from '../schema';
import { bodiesOf, type Body, hasBodies } from './body';
import { clipRings, rectangleRing, type Ring } from './rings';
import { bodyProblems } from './rules';

export interface Silhouettes {
  /** The two axes, as 0, 1 or 2. */
  readonly axes: readonly number[];
  /** Each is what an odd number of its rings enclose. */
  readonly solids: readonly (readonly Ring[])[];
}

/** On every colour map, and on light and dark pages. */
export const SOLID_COLOURS = { fill: '#9aa0a8', edge: '#33373d' };

/** Tracing a formula takes a while, and a viewer asks for one case again and again. */
let last: { key: unknown; bodies: Body[] } | undefined;

/** Cases with the same `key` must be the same. One whose bodies are faulty has none to draw. */
export function silhouettesAt(
  settings: Case | undefined,
  time: number,
  key: unknown = settings,
): Silhouettes | undefined {
  if (!settings || !hasBodies(settings) || [...bodyProblems(settings)].length) return undefined;
  if (!last || last.key !== key) last = { key, bodies: bodiesOf(settings) };
  return {
    axes: last.bodies[0].plane.names.map((name) => AXES.indexOf(name)),
    solids: last.bodies.map((body) => [
      ...(body.side < 0 ? [rectangleRing(body.plane)] : []),
      ...clipRings(body.ringsAt(time), body.plane),
    ]),
  };
}

export const asAttribute = (silhouettes?: Silhouettes): { bodies?: string } =>
  silhouettes ? { bodies: JSON.stringify(silhouettes) } : {};

export const silhouettesIn = ({ bodies }: { readonly bodies?: unknown }): Silhouettes | undefined =>
  typeof bodies === 'string' ? JSON.parse(bodies) : undefined;

/** As an SVG path, to be filled by the even-odd rule. */
export const pathOf = (rings: readonly Ring[], place: (first: number, second: number) => readonly number[]): string =>
  rings
    .map(
      (ring) =>
        `M${ring
          .map((point) =>
            place(...point)
              .map((at) => at.toFixed(2))
              .join(' '),
          )
          .join('L')}Z`,
    )
    .join('');
