/**
 * A file of tracks holds every set of particles at one time. A set is a dimension, whose coordinate numbers its
 * particles and has the attribute `release_time`; its variables are `SET:x`, `SET:u` and so on.
 */
import type { AxisName } from '../case/axes';
import { type Dataset, valuesOf } from './dataset';
import { perAxis } from './fieldGrid';

export const trackVariable = (set: string, quantity: string): string => `${set}:${quantity}`;

export interface ParticleSetEntry {
  readonly name: string;
  readonly count: number;
  /** Gaussian particles, which make up a scalar, and are replaced from time to time. */
  readonly isRemeshed?: boolean;
  /** The fields that it has sampled. */
  readonly fields: readonly string[];
}

export interface TrackRequest {
  readonly set: string;
  /** One of the set's fields. */
  readonly field?: string;
  /** How many saved times, up to the present one. */
  readonly saves: number;
  readonly maxParticles: number;
}

/** Some particles of a set at one time. */
export interface Swarm extends Readonly<Record<AxisName, Float64Array>> {
  readonly values?: Float64Array;
}

/** Every nth particle is shown. With n a power of two, the few that have trails are among the many that have marks. */
export const strideFor = (count: number, most: number): number => 2 ** Math.max(0, Math.ceil(Math.log2(count / most)));

export const swarmDataset = (swarm: Swarm): Dataset => ({
  attributes: {},
  variables: Object.entries(swarm).flatMap(([name, values]) =>
    values ? [{ name, dimensions: ['particle'], values }] : [],
  ),
});

export const swarmOf = (dataset: Dataset): Swarm => ({
  ...perAxis((name) => valuesOf(dataset, name)),
  values: dataset.variables.find(({ name }) => name === 'values')?.values,
});

/** A side of the box. A particle that leaves a periodic one comes back through the other end. */
export interface Side {
  readonly low: number;
  readonly length: number;
  readonly isPeriodic: boolean;
}

/** x, y, z and the sampled value. */
export type TrackPoint = readonly number[];

const lapsAt = (point: TrackPoint, sides: readonly Side[]): number[] =>
  sides.map(({ low, length, isPeriodic }, i) => (isPeriodic ? Math.floor((point[i] - low) / length) : 0));

/** Along a missing axis, whose side has no length, a particle is drawn in the plane of the grid. */
export const inBox = (point: TrackPoint, sides: readonly Side[], laps = lapsAt(point, sides)): TrackPoint =>
  point.map((at, i) => (!sides[i] ? at : sides[i].length ? at - laps[i] * sides[i].length : sides[i].low));

/**
 * A track as lines within the box, cut where it crosses a periodic face. Two saved points more than half a side apart
 * say nothing of the way between them, and are not joined.
 */
export function trailsInBox(track: readonly TrackPoint[], sides: readonly Side[]): TrackPoint[][] {
  const lines: TrackPoint[][] = [];
  let laps: number[] = [];
  const begin = (point: TrackPoint): unknown => lines.push([inBox(point, sides, laps)]);
  const extend = (point: TrackPoint): void => {
    const [line, next] = [lines[lines.length - 1], inBox(point, sides, laps)];
    if (sides.some(({ length }, i) => Math.abs(next[i] - line[line.length - 1][i]) > 1e-5 * length)) line.push(next);
  };
  track.forEach((to, n) => {
    const [from, target] = [track[n - 1], lapsAt(to, sides)];
    if (!from || sides.some(({ length }, i) => length && !(Math.abs(to[i] - from[i]) <= length / 2))) {
      laps = target;
      return begin(to);
    }
    const crossings = sides.flatMap(({ low, length }, axis) => {
      const face = low + length * Math.max(laps[axis], target[axis]);
      return laps[axis] === target[axis] ? [] : [{ axis, part: (face - from[axis]) / (to[axis] - from[axis]) }];
    });
    for (const { axis, part } of crossings.sort((a, b) => a.part - b.part)) {
      const onFace = from.map((at, i) => at + part * (to[i] - at));
      extend(onFace);
      laps[axis] = target[axis];
      begin(onFace);
    }
    extend(to);
  });
  return lines.filter(({ length }) => length > 1);
}
