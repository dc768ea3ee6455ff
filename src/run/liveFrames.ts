import { described } from '../analysis/dataset';
import { coordinates, presentAxes } from '../case/axes';
import type { LiveFrame, LiveRequest } from '../store/liveFrame';
import type { Simulation } from './simulation';

/** At most `most` indices of 0 .. count - 1, evenly spread, with both ends. */
export function thinned(count: number, most: number): number[] {
  const kept = Math.min(count, most);
  return Array.from({ length: kept }, (_, i) => (kept > 1 ? Math.round((i * (count - 1)) / (kept - 1)) : 0));
}

export const nearestIndex = (values: Float64Array, position: number): number =>
  values.reduce((best, value, i) => (Math.abs(value - position) < Math.abs(values[best] - position) ? i : best), 0);

/** Collective. The slice is filled on rank 0. */
export function makeFrame({ settings, solver, clock }: Simulation, request: LiveRequest): LiveFrame {
  const present = presentAxes(settings.grid).reverse();
  const axes = present.map(({ name, axis }) => {
    const points = coordinates(axis);
    const isCut = present.length === 3 && name === request.axis;
    const kept = isCut ? [nearestIndex(points, request.position)] : thinned(axis.points, request.maxPoints);
    return { name, isCut, kept, size: axis.points, points: kept.map((i) => points[i]) };
  });
  const wanted = axes.reduce(
    (outer, { size, kept }) => outer.flatMap((offset) => kept.map((i) => offset * size + i)),
    [0],
  );
  const values = new Float64Array(wanted.length);
  let [start, next] = [0, 0];
  solver.field(request.field, clock.time).gather((piece) => {
    for (; wanted[next] < start + piece.length; next++) values[next] = piece[wanted[next] - start];
    start += piece.length;
  });
  const shown = axes.filter(({ isCut }) => !isCut);
  const position = axes.find(({ isCut }) => isCut)?.points[0] ?? 0;
  const slice = {
    attributes: { step: clock.step, time: clock.time, field: request.field, axis: request.axis, position },
    variables: [
      ...shown.map(({ name, points }) => described(name, [name], points, name)),
      { name: request.field, dimensions: shown.map(({ name }) => name), values },
    ],
  };
  return { slice, ...solver.curves(clock.time) };
}
