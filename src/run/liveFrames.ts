import { type Dataset, described } from '../analysis/dataset';
import { nearestIndex, thinned } from '../analysis/fieldGrid';
import { swarmDataset } from '../analysis/tracks';
import { coordinates, presentAxes } from '../case/axes';
import { asAttribute, silhouettesAt } from '../case/bodies/silhouettes';
import { PHASE } from '../physics/phases/keys';
import type { LiveFrame, LiveRequest } from '../store/liveFrame';
import type { Simulation } from './simulation';

const LIVE_PARTICLES = 20_000;
const LIVE_VOLUME_POINTS = 72;

/** A field, cut or whole, and thinned. Collective; it is filled on rank 0. */
function thinnedField({ settings, solver, clock }: Simulation, request: LiveRequest, isWhole = false): Dataset {
  const present = presentAxes(settings.grid).reverse();
  const axes = present.map(({ name, axis }) => {
    const points = coordinates(axis);
    const isCut = !isWhole && present.length === 3 && name === request.axis;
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
  return {
    attributes: {
      step: clock.step,
      time: clock.time,
      field: request.field,
      axis: request.axis,
      position,
      ...asAttribute(silhouettesAt(settings, clock.time)),
    },
    variables: [
      ...shown.map(({ name, points }) => described(name, [name], points, name)),
      { name: request.field, dimensions: shown.map(({ name }) => name), values },
    ],
  };
}

/** Collective. */
export function makeFrame(simulation: Simulation, request: LiveRequest): LiveFrame {
  const { settings, solver, particles, clock } = simulation;
  const slice = thinnedField(simulation, request);
  const whole = (field: string): Dataset =>
    thinnedField(simulation, { ...request, field, maxPoints: LIVE_VOLUME_POINTS }, true);
  const surface = request.withInterface &&
    settings.phase_field && { phases: whole(PHASE), colours: whole(request.field) };
  const swarm = particles.firstSet(clock.time, LIVE_PARTICLES);
  return { slice, ...surface, particles: swarm && swarmDataset(swarm), ...solver.curves(clock.time) };
}
