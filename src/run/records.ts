/**
 * Saves planes and towers. Rows gather in memory until they fill a file, whose length depends on the case alone. A file
 * that is not yet full is written whole from time to time, so a resume finds there all the rows before its checkpoint.
 */
import { join } from 'node:path';
import { type Dataset, described, type Variable } from '../analysis/dataset';
import { nearestIndex } from '../analysis/fieldGrid';
import { combinations, stridesOf } from '../analysis/sampleField';
import { coordinates, type Grid, presentAxes } from '../case/axes';
import { type RecordPlan, recordPlans } from '../case/records';
import { InputError } from '../schema/problem';
import type { InflowHost } from '../solvers/inflow/inflow';
import { numberedFile } from '../store/runDirectory';
import type { RunWriter } from '../store/runWriter';
import type { Clock, Simulation } from './simulation';

/** A file has at most this many rows, and this many values unless one row has more. */
const FILE = { rows: 1024, values: 1 << 20 };

/** The axes of a staggered field are named after it, as `z:w`. */
const ownAxes = (axes: readonly Variable[], field: string, host: InflowHost): Variable[] =>
  axes.map(({ name }) =>
    described(`${name}:${field}`, [`${name}:${field}`], host.pointsOf(field)[name as 'y' | 'z'], name),
  );

class RecordFiles {
  /** Of its points in a field, ascending. */
  readonly offsets: Int32Array;
  private readonly folder: string;
  /** By field. */
  private readonly axes: Map<string, Variable[]>;
  private readonly positions: Record<string, number> = {};
  private readonly capacity: number;
  /** `time`, `step` and the fields. */
  private readonly columns: Map<string, Float64Array>;
  private index = 0;
  private rows = 0;
  private isSaved = true;

  constructor(
    readonly plan: RecordPlan,
    grid: Grid,
    private readonly writer: RunWriter,
    host?: InflowHost,
  ) {
    const axes: Variable[] = [];
    this.folder = join(plan.kind, plan.name);
    const present = presentAxes(grid).reverse();
    const strides = stridesOf(present.map(({ axis }) => axis.points));
    const offsets = present.map(({ name, axis }, d) => {
      const [points, position] = [coordinates(axis), plan.cuts[name]];
      const indices = position === undefined ? [...points.keys()] : [nearestIndex(points, position)];
      if (position !== undefined) this.positions[name] = plan.isStaggered ? position : points[indices[0]];
      else
        axes.push({
          name,
          dimensions: [name],
          values: points,
          attributes: { long_name: name, basis: axis.basis },
        });
      return indices.map((index) => index * strides[d]);
    });
    this.offsets = combinations(offsets);
    this.capacity = Math.min(FILE.rows, Math.ceil(FILE.values / (this.offsets.length * plan.fields.length)));
    this.axes = new Map(plan.fields.map((name) => [name, plan.isStaggered && host ? ownAxes(axes, name, host) : axes]));
    const sizes = [
      1,
      1,
      ...[...this.axes.values()].map((own) => own.reduce((size, { values }) => size * values.length, 1)),
    ];
    this.columns = new Map(
      ['time', 'step', ...plan.fields].map((name, i) => [name, new Float64Array(this.capacity * sizes[i])]),
    );
  }

  private column(name: string): Float64Array {
    return this.columns.get(name) as Float64Array;
  }

  /** Takes back the rows from `step` on, and goes on in the last file if that has room and is of this plan. */
  rewind(step: number): void {
    for (const index of this.writer.directory.numbered(this.folder).reverse()) {
      const saved = this.readBack(index);
      const steps = saved?.get('step');
      const rows = steps?.filter((at) => at < step).length;
      if (rows === 0 || step === 0) {
        this.writer.remove(numberedFile(this.folder, index));
        continue;
      }
      const fits = ([name, { length }]: [string, Float64Array]): boolean =>
        saved?.get(name)?.length === (length / this.capacity) * (steps?.length ?? 0);
      const hasRoom = rows !== undefined && rows < this.capacity && [...this.columns].every(fits);
      [this.index, this.rows, this.isSaved] = hasRoom ? [index, rows, false] : [index + 1, 0, true];
      for (const [name, values] of this.columns)
        values.set(saved?.get(name)?.subarray(0, (this.rows * values.length) / this.capacity) ?? []);
      return;
    }
  }

  /** A damaged file is left as it is. */
  private readBack(index: number): Map<string, Float64Array> | undefined {
    try {
      const { variables } = this.writer.readDataset(numberedFile(this.folder, index));
      return new Map(variables.map(({ name, values }) => [name, values]));
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  /** The place for a field's next row. */
  row(field: string): Float64Array {
    const size = this.column(field).length / this.capacity;
    return this.column(field).subarray(this.rows * size, (this.rows + 1) * size);
  }

  /** Takes its points from the consecutive pieces of a field. */
  taker(field: string): (piece: Float64Array) => void {
    const row = this.row(field);
    let [start, next] = [0, 0];
    return (piece) => {
      for (; this.offsets[next] < start + piece.length; next++) row[next] = piece[this.offsets[next] - start];
      start += piece.length;
    };
  }

  endRow({ time, step }: Clock): void {
    [this.column('time')[this.rows], this.column('step')[this.rows], this.isSaved] = [time, step, false];
    if (++this.rows < this.capacity) return;
    this.save();
    [this.index, this.rows] = [this.index + 1, 0];
  }

  save(): void {
    if (this.isSaved) return;
    const filled = (name: string): Float64Array =>
      this.column(name).subarray(0, (this.rows * this.column(name).length) / this.capacity);
    const dataset: Dataset = {
      attributes: this.positions,
      variables: [
        ...['time', 'step'].map((name) => described(name, ['time'], filled(name), name)),
        ...new Set([...this.axes.values()].flat()),
        ...[...this.axes].map(([name, axes]) => ({
          name,
          dimensions: ['time', ...axes.map((axis) => axis.name)],
          values: filled(name),
          attributes: { long_name: name },
        })),
      ],
    };
    this.writer.writeDataset(numberedFile(this.folder, this.index), dataset);
    this.isSaved = true;
  }
}

/** Every rank makes each call; only rank 0 has files. */
export class Records {
  private readonly plans: readonly RecordPlan[];
  private readonly files: readonly RecordFiles[];
  private lastStep?: number;

  constructor(
    private readonly simulation: Simulation,
    writer: RunWriter | undefined,
  ) {
    this.plans = recordPlans(simulation.settings);
    this.files = writer
      ? this.plans.map((plan) => new RecordFiles(plan, simulation.settings.grid, writer, simulation.solver.planes))
      : [];
  }

  /** Adds the rows of the present step, once. */
  take(): void {
    const { solver, clock } = this.simulation;
    if (this.plans.length === 0 || this.lastStep === clock.step) return;
    if (this.lastStep === undefined) for (const files of this.files) files.rewind(clock.step);
    this.lastStep = clock.step;
    const due = this.plans.filter(({ everySteps, start }) => clock.step % everySteps === 0 && clock.time >= start);
    const open = this.files.filter(({ plan }) => due.includes(plan));
    for (const plan of due.filter(({ isStaggered }) => isStaggered)) {
      const files = open.find((own) => own.plan === plan);
      for (const field of plan.fields)
        solver.planes?.sample(field, plan.cuts.x ?? 0, files?.row(field) ?? new Float64Array(0));
    }
    for (const field of new Set(due.flatMap(({ fields, isStaggered }) => (isStaggered ? [] : fields)))) {
      const takers = open
        .filter(({ plan }) => !plan.isStaggered && plan.fields.includes(field))
        .map((files) => files.taker(field));
      solver.field(field, clock.time).gather((piece) => takers.forEach((take) => take(piece)));
    }
    for (const files of open) files.endRow(clock);
  }

  save(): void {
    for (const files of this.files) files.save();
  }
}
