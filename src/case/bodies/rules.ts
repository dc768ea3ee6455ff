/** What can be wrong with bodies. */
import { range } from 'd3-array';
import { significant } from '../../formula/rounding';
import type { KeyPath } from '../../schema/keys';
import type { Problem } from '../../schema/problem';
import { presentAxes } from '../axes';
import { familyOf } from '../families';
import { keysInUse } from '../givenFields';
import type { Case } from '../schema';
import { bodiesOf, type Body, hasBodies, MARGIN, methodOf, placed, type Pose, SOLID_FIELD } from './body';
import { between, boundsOf, lengthOfSegment, type Pair, pairOf, segmentsOf } from './rings';

const SHAPES = ['radius', 'size', 'vertices', 'formula'] as const;
export const MAX_VERTICES = 10_000;
/** In cells: a solid this thick holds a grid point across it, however it is turned. */
const LEAST_THICKNESS = 1.5;
/** The share of an outline that may be thinner, as sharp corners are. */
const THIN_SHARE = 1 / 3;
const SURVEYED_TIMES = 1000;
const ROUND_OFF = 1e-6;

/** Checks that cost nothing. */
export function* bodyProblems(settings: Case): Iterable<Problem> {
  if (!hasBodies(settings)) return;
  const { grid, bodies, scalars } = settings;
  const [axes, { margin }] = [presentAxes(grid), methodOf(settings)];
  const key = bodies.size ? ['bodies'] : ['immersed_boundary', 'margin'];
  if (familyOf(settings) !== 'box') return yield { path: key, message: 'Bodies need one fluid of constant density.' };
  if (axes.length !== 2 || axes.some(({ axis }) => axis.basis !== 'fourier' || axis.points < 8))
    return yield { path: key, message: 'Bodies need a grid of two Fourier axes, each of 8 points or more.' };
  const rivals: KeyPath[] = keysInUse(settings, [['given_velocity'], ['energy_budget'], ['phase_field']]);
  if (grid.velocity_coarsening > 1) rivals.push(['grid', 'velocity_coarsening']);
  for (const path of rivals) yield { path, message: 'This does not work with bodies. Remove one of the two.' };
  if (scalars.has(SOLID_FIELD))
    yield { path: ['scalars', SOLID_FIELD], message: 'The bodies are saved under this name. Choose another.' };
  const widest = Math.min(...axes.map(({ axis }) => axis.points)) / 4;
  if (margin && (margin < 1 || margin > widest))
    yield { path: ['immersed_boundary', 'margin'], message: `Give 0, or 1 to ${widest} cells, not ${margin}.` };
  for (const [name, body] of bodies) {
    const path = ['bodies', name];
    if (margin && name === MARGIN) yield { path, message: 'The solid margin has this name. Choose another.' };
    if (SHAPES.filter((shape) => body[shape] !== undefined).length !== 1)
      yield { path, message: 'Give exactly one of radius, size, vertices and formula.' };
    const corners = body.vertices?.length ?? 3;
    if (corners < 3 || corners > MAX_VERTICES)
      yield { path: [...path, 'vertices'], message: `Give 3 to ${MAX_VERTICES} corners, not ${corners}.` };
  }
}

/**
 * How a body lies outside the box, if it does. It is not wrapped round, so along each axis it must fit or else span the
 * box, as a wall does. A formula that stays in place is simply cut off.
 */
export function escapeOf(body: Body, pose: Pose): string | undefined {
  const { names, low, high, cell } = body.plane;
  if (!Number.isFinite(pose.centre[0] + pose.centre[1] + pose.cos))
    return 'has a position or an angle that is not finite';
  if (body.settings.formula && !body.isMoving) return undefined;
  const extent = boundsOf(body.shape.rings.flatMap((ring) => ring.map((point) => placed(pose, point))));
  for (const i of [0, 1]) {
    const [under, over] = [(low[i] - extent.low[i]) / cell, (extent.high[i] - high[i]) / cell];
    if (Math.max(under, over) <= ROUND_OFF || Math.min(under, over) >= -ROUND_OFF) continue;
    return `leaves the box through ${names[i]} = ${significant(under > over ? low[i] : high[i], 6)}`;
  }
  return undefined;
}

function thinness(body: Body): string | undefined {
  const { low, high, cell } = body.plane;
  const [pose, toWall] = [body.poseAt(0), new Float64Array(2)];
  const isSolid = (point: Pair): boolean => {
    const [a, b] = pairOf((i) => point[i] - (high[i] - low[i]) * Math.floor((point[i] - low[i]) / (high[i] - low[i])));
    return body.depthAt(pose, a, b, toWall) >= -ROUND_OFF * cell;
  };
  let [whole, thin] = [0, 0];
  for (const segment of segmentsOf(body.ringsAt(0))) {
    const length = lengthOfSegment(segment);
    const normal = pairOf((i) => ((i ? 1 : -1) * (segment[1][1 - i] - segment[0][1 - i])) / length);
    const count = Math.min(Math.ceil(length / cell), 1000);
    for (const point of range(count).map((n) => between(segment, (n + 0.5) / count))) {
      if (point.some((at, i) => at < low[i] - ROUND_OFF * cell || at > high[i] + ROUND_OFF * cell)) continue;
      const isThick = (side: number): boolean =>
        [1 / 3, 2 / 3, 1].every((share) =>
          isSolid(pairOf((i) => point[i] + side * share * LEAST_THICKNESS * cell * normal[i])),
        );
      whole += length / count;
      if (!isThick(1) && !isThick(-1)) thin += length / count;
    }
  }
  if (whole === 0)
    return 'No part of its outline lies in the box, or it is thinner than the grid. Check its shape and position.';
  return thin > THIN_SHARE * whole
    ? `It is thinner than the grid can hold, along ${Math.round((100 * thin) / whole)}% of its outline. Make it at least ${significant(LEAST_THICKNESS * cell, 3)} thick (${LEAST_THICKNESS} cells), or refine the grid.`
    : undefined;
}

function faultOf(body: Body, end: number): string | undefined {
  for (const n of range(body.isMoving ? SURVEYED_TIMES + 1 : 1)) {
    const time = (end * n) / SURVEYED_TIMES;
    const escape = escapeOf(body, body.poseAt(time));
    if (escape && n)
      return `It ${escape} by t = ${significant(time, 4)}. Change its motion, widen the box, or end sooner.`;
    if (escape) return `It ${escape}. Move it inside, or make it span the box.`;
  }
  return thinness(body);
}

/** Checks that trace each outline and follow it through the run. */
export const bodyGeometryProblems = (settings: Case): Problem[] =>
  (hasBodies(settings) ? bodiesOf(settings) : []).flatMap((body) => {
    const message = settings.bodies.has(body.name) && faultOf(body, settings.time.end);
    return message ? [{ path: ['bodies', body.name], message }] : [];
  });
