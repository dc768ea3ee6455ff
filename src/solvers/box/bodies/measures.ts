/** What the history says of bodies, from fields on the grid. */
import { range } from 'd3-array';
import { AXES } from '../../../case/axes';
import { between, lengthOfSegment, type Pair, segmentsOf } from '../../../case/bodies/rings';
import { lagrangeWeights } from '../../../case/polynomials';
import { derivative } from '../../../formula/derivative';
import { add, dot } from '../../../formula/expression';
import type { Footprint } from './footprint';

/** The share of each cell that no body covers. */
export function fillFluidShare(share: Float64Array, footprints: readonly Footprint[]): Float64Array {
  share.fill(1);
  for (const { nodes, cover } of footprints)
    nodes.forEach((node, n) => (share[node] = Math.min(share[node], 1 - cover[n])));
  return share;
}

export function halfSquareSum(fields: readonly Float64Array[], weights: Float64Array): number {
  let sum = 0;
  for (const field of fields) for (let n = 0; n < field.length; n++) sum += weights[n] * field[n] * field[n];
  return sum / 2;
}

/** The force along each axis of the plane, and the torque, that accelerate the fluid that stands in for the solid. */
export function inertiaOf(footprint: Footprint, time: number): number[] {
  const { body, cover, places, pose } = footprint;
  const { velocity, plane } = body;
  const accelerations = plane.names
    .map((name) => velocity[AXES.indexOf(name)])
    .map((part) =>
      add(
        derivative(part, 't'),
        dot(
          velocity,
          AXES.map((name) => derivative(part, name)),
        ),
      ),
    );
  const [first, second] = footprint.sample(accelerations, time);
  const totals = [0, 0, 0];
  cover.forEach((share, n) => {
    totals[0] += share * first[n];
    totals[1] += share * second[n];
    totals[2] += share * ((places[0][n] - pose.centre[0]) * second[n] - (places[1][n] - pose.centre[1]) * first[n]);
  });
  return totals.map((total) => total * plane.spacing[0] * plane.spacing[1]);
}

/** Points of the outline, no more than a cell apart, that are in the box and in no other body. */
export function wettedPoints(own: Footprint, all: readonly Footprint[], time: number): Pair[] {
  const { low, high, cell } = own.body.plane;
  const toWall = new Float64Array(2);
  const isWetted = (point: Pair): boolean =>
    point.every((at, i) => at >= low[i] && at < high[i]) &&
    all.every(({ body, pose }) => body === own.body || body.depthAt(pose, ...point, toWall) < -cell);
  return segmentsOf(own.body.ringsAt(time))
    .flatMap((segment) => {
      const count = Math.min(Math.ceil(lengthOfSegment(segment) / cell), 4096);
      return range(count).map((n) => between(segment, (n + 0.5) / count));
    })
    .filter(isWetted);
}

const ABOUT_CELL = Float64Array.of(-1, 0, 1, 2);

/** The largest speed of the fluid past the solid at these points, by bicubic interpolation: a line would miss the curvature of a thin layer. */
export function slipOf(
  footprint: Footprint,
  wetted: readonly Pair[],
  velocity: readonly Float64Array[],
  time: number,
): number {
  const { low, spacing, points } = footprint.body.plane;
  const own = footprint.sample(
    footprint.body.velocity,
    time,
    [0, 1].map((i) => wetted.map((point) => point[i])),
  );
  let largest = 0;
  wetted.forEach((point, n) => {
    const [across, up] = [(point[0] - low[0]) / spacing[0], (point[1] - low[1]) / spacing[1]];
    const [columns, rows] = [across, up].map((at) => lagrangeWeights(ABOUT_CELL, at - Math.floor(at)));
    let squared = 0;
    for (let component = 0; component < 3; component++) {
      let slip = -own[component][n];
      for (let corner = 0; corner < 16; corner++) {
        const i = (Math.floor(across) + ABOUT_CELL[corner & 3] + points[0]) % points[0];
        const j = (Math.floor(up) + ABOUT_CELL[corner >> 2] + points[1]) % points[1];
        slip += columns[corner & 3] * rows[corner >> 2] * velocity[component][j * points[0] + i];
      }
      squared += slip * slip;
    }
    largest = Math.max(largest, squared);
  });
  return Math.sqrt(largest);
}
