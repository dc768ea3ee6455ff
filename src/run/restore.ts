/** Finding the last good checkpoint, and loading it. */
import { type Communicator, replicated } from '../numerics/communicator';
import { InputError } from '../schema/problem';
import { type CheckpointHeader, listCheckpoints, type OpenCheckpoint, openCheckpoint } from '../store/checkpoint';
import type { RunDirectory } from '../store/runDirectory';
import type { OutputMark } from '../store/runWriter';
import { AVERAGE_PREFIX, layoutOf, type Progress } from './recorder';
import type { Simulation } from './simulation';

export type StoredProgress = Progress & OutputMark;

export function lastGoodCheckpoint(directory: RunDirectory): {
  good?: OpenCheckpoint<StoredProgress>;
  damaged: string[];
} {
  const damaged: string[] = [];
  for (const path of listCheckpoints(directory)) {
    const good = openCheckpoint<StoredProgress>(path);
    if (good) return { good, damaged };
    damaged.push(path);
  }
  return { damaged };
}

/** Collective; `fill` is rank 0's. */
export function restore(
  simulation: Simulation,
  { progress, arrays }: CheckpointHeader<StoredProgress>,
  fill: (piece: Float64Array) => void,
  communicator: Communicator,
): void {
  const { settings, solver, particles, averages } = simulation;
  const mismatch = new InputError(
    'The grid, the scalars or the particles in case.toml are not those of the checkpoint. Undo that edit, or start a new run from a snapshot with [start.field].',
  );
  if (progress.layout !== layoutOf(settings)) throw mismatch;
  if (settings.time.end < progress.clock.time) {
    throw new InputError(
      `time.end: the run has already reached t = ${progress.clock.time}. Give a later end, not ${settings.time.end}.`,
    );
  }
  for (const { name, length } of arrays) {
    const carried = particles.state.get(name);
    let target = carried ? replicated(carried, communicator) : solver.state.get(name);
    if (name.startsWith(AVERAGE_PREFIX)) {
      const mean = new Float64Array(length);
      averages.means.set(name.slice(AVERAGE_PREFIX.length), mean);
      target = replicated(mean, communicator);
    }
    if (target?.length !== length) throw mismatch;
    target.scatter(fill);
  }
  simulation.clock = progress.clock;
  averages.window = progress.window;
  // Moving the start of the statistics past their first sample begins them afresh.
  if (settings.statistics.start > progress.window.start) averages.clear();
}
