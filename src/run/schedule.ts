/** When outputs fall due, and how steps are fitted to land on them. */
import type { Case } from '../case/schema';
import { significant } from '../formula/rounding';
import type { StepLimits } from '../solvers/solver';

/** Times that differ by less than this fraction differ by round-off only. */
const ROUND_OFF = 1e-13;
/** A fixed step divides an interval if it does so to within this fraction of itself. */
const DIVIDES = 1e-6;
/** An adaptive step is evened out over this many steps before an output, so that no sliver is left. */
const LANDING_STEPS = 4;

/** count times interval, without the round-off that turns 3 x 0.1 into 0.30000000000000004. */
export function multiple(count: number, interval: number): number {
  const product = count * interval;
  const short = significant(product, 12);
  return Math.abs(short - product) <= 2 * Number.EPSILON * product ? short : product;
}

const intervalsPassed = (time: number, interval: number): number => Math.floor((time * (1 + ROUND_OFF)) / interval);

/** Whether the step that ended at `time` arrived at a multiple of `interval`. */
export const isMultiple = (time: number, interval: number): boolean =>
  time - intervalsPassed(time, interval) * interval <= ROUND_OFF * time;

const isAhead = (at: number, time: number): boolean => at > time * (1 + ROUND_OFF);

/** The scalars whose release time the step between these times has reached. */
export const releasedScalars = ({ scalars }: Case, from: number, to: number): string[] =>
  [...scalars].flatMap(([name, { release_time: at }]) => (isAhead(at, from) && !isAhead(at, to) ? [name] : []));

/** The next time at which something must be written or released. An output that only round-off parts from the end is the end. */
export function nextStop({ time: { end }, output, particles, scalars }: Case, time: number): number {
  const remeshings = [...scalars.values()].map((scalar) => scalar.gaussian_particles?.remesh_every);
  const intervals = [output.fields_every, output.history_every, output.tracks_every, ...remeshings].filter(
    (interval) => interval !== undefined,
  );
  const releases = [...particles.values(), ...scalars.values()]
    .map((set) => set.release_time)
    .filter((at) => isAhead(at, time));
  const next = Math.min(
    ...releases,
    ...intervals.map((interval) => multiple(intervalsPassed(time, interval) + 1, interval)),
  );
  return next * (1 + ROUND_OFF) >= end ? end : next;
}

/** The next step, and the time at which it ends. */
export function planStep(settings: Case, time: number, limits: StepLimits): { step: number; arrival: number } {
  const { step: fixed, cfl, max_step = Infinity } = settings.time;
  const wanted = fixed ?? Math.min(cfl * limits.stable, limits.accurate, max_step);
  const stop = nextStop(settings, time);
  const remaining = stop - time;
  const count = Math.max(1, Math.ceil(remaining / wanted - (fixed ? DIVIDES : 1e-12)));
  const keepsLength = fixed ? Math.abs(remaining / fixed - count) < DIVIDES : count > LANDING_STEPS;
  const step = keepsLength ? wanted : remaining / count;
  if (count === 1) return { step, arrival: stop };
  // Whole steps are counted, not summed, so that the times do not drift.
  return {
    step,
    arrival: step === fixed && isMultiple(time, fixed) ? multiple(Math.round(time / fixed) + 1, fixed) : time + step,
  };
}
