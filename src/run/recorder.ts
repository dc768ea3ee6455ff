/** Writes a simulation's outputs. Every rank makes each call; only rank 0 has a writer. */
import { type Attributes, described, type Variable } from '../analysis/dataset';
import type { AveragingWindow } from '../analysis/runningAverages';
import { coordinates, presentAxes } from '../case/axes';
import { rulesOf } from '../case/families';
import { snapshotFields } from '../case/fieldNames';
import { TRUE_COORDINATES } from '../case/planeMap';
import type { Case } from '../case/schema';
import { VERSION } from '../kernels/installation';
import { type Communicator, replicated, type SpreadArray } from '../numerics/communicator';
import { CURVE_KINDS } from '../solvers/solver';
import type { StreamedVariable } from '../store/netcdfWriter';
import { seriesFile, STATISTICS_FILE } from '../store/runDirectory';
import type { RunWriter } from '../store/runWriter';
import { Records } from './records';
import { isMultiple } from './schedule';
import type { Clock, Simulation } from './simulation';

/** How often a run with sparse history looks for fields that are no longer finite. */
const HEALTH_CHECK_STEPS = 25;
export const AVERAGE_PREFIX = 'average/';

/** What a checkpoint holds beside its arrays. */
export interface Progress {
  readonly clock: Clock;
  readonly window: AveragingWindow;
  readonly layout: string;
  /** The last step for which each output exists. */
  readonly written: { history: number; snapshot: number; tracks?: number };
}

/** The parts of a case that give the arrays of a checkpoint their meaning. */
export const layoutOf = ({ grid, scalars, particles }: Case): string =>
  JSON.stringify([
    presentAxes(grid).map(({ name, axis }) => [name, axis.basis, axis.points]),
    grid.dealias,
    [...scalars.keys()],
    ...[...particles].map(([name, { inertia }]) => [name, !!inertia]),
  ]);

const discard = (): void => undefined;

export class Recorder {
  written: Progress['written'] = { history: -1, snapshot: -1 };
  readonly records: Records;

  constructor(
    private readonly simulation: Simulation,
    private readonly communicator: Communicator,
    private readonly writer: RunWriter | undefined,
  ) {
    this.records = new Records(simulation, writer);
  }

  /** Writes what the schedule asks for at the present time, or everything. Returns whether it saved fields. */
  record(everything = false): boolean {
    const { clock, settings, isFinished } = this.simulation;
    const isDue = (output: keyof Progress['written'], scheduled: boolean): boolean =>
      (this.written[output] ?? -1) < clock.step && (scheduled || everything || isFinished || clock.step === 0);
    const { history_every, fields_every, tracks_every } = settings.output;
    const history = isDue('history', !history_every || isMultiple(clock.time, history_every));
    const snapshot = isDue('snapshot', !!fields_every && isMultiple(clock.time, fields_every));
    const tracks =
      (settings.particles.size > 0 || !!this.simulation.solver.describeParticles) &&
      isDue('tracks', snapshot || (!!tracks_every && isMultiple(clock.time, tracks_every)));
    if (history || snapshot || tracks || clock.step % HEALTH_CHECK_STEPS === 0) {
      const row = this.simulation.measure();
      if (history) this.writer?.appendHistory(row);
    }
    if (history) this.written.history = clock.step;
    this.records.take();
    if (tracks) this.saveTracks();
    if (snapshot) this.saveSnapshot();
    return snapshot;
  }

  private stamp(): Attributes {
    const { clock, settings } = this.simulation;
    return { time: clock.time, step: clock.step, title: settings.title, source: `Whorl ${VERSION}` };
  }

  private saveTracks(): void {
    const { particles, solver, clock } = this.simulation;
    const variables = [...particles.describe(clock.time), ...(solver.describeParticles?.() ?? [])];
    const dataset = { attributes: this.stamp(), variables };
    this.writer?.writeDataset(seriesFile('tracks', this.writer.tracks++), dataset);
    this.written.tracks = clock.step;
  }

  private saveSnapshot(): void {
    const { solver, settings, clock } = this.simulation;
    const axes = presentAxes(settings.grid).reverse();
    const map = rulesOf(settings).planeMap?.(settings);
    const { geometry } = settings.grid;
    const mapping: Attributes = map ? { coordinates: TRUE_COORDINATES.join(' ') } : {};
    const truePoints = (map ? [map.trueX, map.trueZ] : []).map((values, i) =>
      described(TRUE_COORDINATES[i], ['z', 'x'], values, `Cartesian ${'xz'[i]}`),
    );
    const fields = [...snapshotFields(settings)].map(([name, description]): StreamedVariable => ({
      name,
      dimensions: axes.map((axis) => axis.name),
      attributes: { long_name: description, ...mapping },
      gather: (take) => solver.field(name, clock.time).gather(take),
    }));
    const points = axes.map(({ name, axis }): Variable => ({
      ...described(name, [name], coordinates(axis), name),
      attributes: { long_name: name, basis: axis.basis },
    }));
    const curves = solver.curves(clock.time);
    const { writer } = this;
    if (writer) {
      for (const kind of CURVE_KINDS) {
        const dataset = curves[kind];
        if (dataset)
          writer.writeDataset(seriesFile(kind, writer.snapshots), {
            ...dataset,
            attributes: { ...this.stamp(), ...dataset.attributes },
          });
      }
      writer.writeDataset(seriesFile('fields', writer.snapshots), {
        attributes: { ...this.stamp(), ...mapping, ...(geometry && { geometry }) },
        variables: [...points, ...truePoints, ...fields],
      });
      writer.snapshots++;
    } else {
      for (const field of fields) field.gather(discard);
    }
    this.written.snapshot = clock.step;
  }

  /** With the rows of planes and towers that are still in memory. */
  saveStatistics(): void {
    this.records.save();
    const statistics = this.simulation.statistics();
    if (statistics) this.writer?.writeDataset(STATISTICS_FILE, statistics);
  }

  saveCheckpoint(): void {
    const { clock, averages, solver, particles, settings } = this.simulation;
    this.simulation.measure();
    this.records.save();
    const arrays = new Map<string, SpreadArray>(solver.state);
    for (const [name, values] of particles.state) arrays.set(name, replicated(values, this.communicator));
    for (const [name, mean] of averages.means) arrays.set(AVERAGE_PREFIX + name, replicated(mean, this.communicator));
    const progress: Progress = { clock, window: averages.window, layout: layoutOf(settings), written: this.written };
    if (this.writer) this.writer.writeCheckpoint(clock.step, progress, arrays);
    else for (const array of arrays.values()) array.gather(discard);
  }
}
