/**
 * A sequence of operations on the fields of a mesh, written once as expressions and then run any number of times.
 *
 * Compiling it drops what nothing uses, refreshes halos where a stencil needs them, gives intermediate fields memory
 * that is reused as soon as it is free, and joins operations on the same plane of z into one pass. Running it is collective.
 */
import { add, dot, type Expression, isZero, lift, multiply, select, type Value } from '../../formula/expression';
import { Pass, View } from '../../kernels/pass';
import { type Assignment, pointwise, read } from '../../kernels/pointwise';
import { compileLines, emitPlaneLines, liesInPlanes, type LineOperator } from './lines';
import type { Mesh } from './mesh';
import { type MeshArray, replacingTaps, shifted, type Tap, tapOf, tapsIn } from './meshArray';

export type MeshAssignment = readonly [target: MeshArray, value: Value];

/** Either part of a pass over the planes, or something that runs by itself. */
interface Step {
  readonly reads: readonly Tap[];
  readonly writes: readonly MeshArray[];
  emit?(pass: Pass): void;
  compile?(): () => void;
}

const unshifted = (array: MeshArray): Tap => ({ array, shift: [0, 0, 0] });

export class MeshProgram {
  private readonly steps: Step[] = [];
  private readonly work = new Set<MeshArray>();

  private constructor(readonly mesh: Mesh) {}

  /** `write` gives the operations. Each call of the result runs them, and returns what `write` returned. */
  static compile<T>(mesh: Mesh, write: (program: MeshProgram) => T): () => T {
    const program = new MeshProgram(mesh);
    const result = write(program);
    const parts = program.build();
    return () => {
      for (const part of parts) part();
      return result;
    };
  }

  /** An array that lasts for one run of the program. */
  workArray(): MeshArray {
    const array = this.mesh.deferred();
    this.work.add(array);
    return array;
  }

  /** Sets every point. All values are those before any target is set; none may read a target at a shifted place. */
  assign(...assignments: readonly MeshAssignment[]): void {
    const [writes, reads] = [assignments.map(([target]) => target), tapsIn(assignments.map(([, value]) => value))];
    if (reads.some(({ array, shift }) => writes.includes(array) && shift.some(Boolean)))
      throw new RangeError('A stencil cannot write to an array that it reads');
    this.pointwise(reads, writes, (bind, place) => assignments.map(([target, value]) => [place(target), bind(value)]));
  }

  /** The value as it is at this point of the program, computed once. */
  stored(value: Value): Expression {
    const tap = tapOf(lift(value));
    if (lift(value).kind === 'constant' || (tap && this.work.has(tap.array) && !tap.shift.some(Boolean)))
      return lift(value);
    const array = this.workArray();
    this.assign([array, value]);
    return array.value;
  }

  /** The sum of weights[n] times the value `first + n` points along an axis. */
  stencil(value: Value, axis: number, first: number, weights: readonly Value[]): Expression {
    const { halo } = this.mesh.axes[axis];
    const ends = [first, first + weights.length - 1];
    const fits = tapsIn([value]).every(({ shift }) => ends.every((end) => Math.abs(shift[axis] + end) <= halo));
    const near = fits ? value : this.stored(value);
    return dot(
      weights,
      weights.map((_, n) => shifted(near, axis, first + n)),
    );
  }

  /** Takes each line of the value along an axis through an operator, into `target`. */
  lines(value: Value, axis: number, operator: LineOperator, target = this.workArray()): Expression {
    const { mesh } = this;
    const tap = tapOf(lift(value));
    const isWhole = tap && tap.array.strides.every(Boolean) && !tap.shift.some(Boolean);
    if (!isWhole) this.assign([target, value]);
    const job = { axis, operator, source: isWhole ? tap.array : target, target };
    this.steps.push({
      reads: [unshifted(job.source)],
      writes: [target],
      ...(liesInPlanes(mesh, axis)
        ? { emit: (pass) => emitPlaneLines(pass, mesh, job) }
        : { compile: () => compileLines(mesh, job) }),
    });
    return target.value;
  }

  /** Plain code between the passes. Name the arrays that it changes, and any work array that it reads. */
  call(action: () => void, ...arrays: readonly MeshArray[]): void {
    this.steps.push({ reads: arrays.map(unshifted), writes: arrays, compile: () => action });
  }

  /** Sums or maxima over the mesh, which each run puts in the result. No count of threads or ranks changes a bit. */
  reduce(operation: 'sum' | 'maximum', values: readonly Value[]): Float64Array {
    const { mesh } = this;
    const { kernels, planes, world } = mesh;
    const [width, neutral] = [2 * kernels.lanes, operation === 'sum' ? 0 : -Number.MAX_VALUE];
    const combine = operation === 'sum' ? (a: number, b: number): number => a + b : Math.max;
    const parts = kernels.allocate(planes.count * values.length * width);
    const inside = mesh.axes[0].isPeriodic ? this.paddingMask() : mesh.profile(0, Array(mesh.size[0]).fill(1));
    const masked = values.map((value) => select(inside, value, neutral));
    this.call(() => parts.fill(neutral));
    this.pointwise(tapsIn(masked), [], (bind) =>
      masked.map((value, n) => [new View(parts, n * width).stepping(0, values.length * width), bind(value), operation]),
    );
    const [byPlane, results] = [new Float64Array(planes.total * values.length), new Float64Array(values.length)];
    this.call(() => {
      byPlane.fill(0);
      for (let n = 0; n < planes.count * values.length; n++) {
        let result = neutral;
        for (let lane = 0; lane < width; lane++) result = combine(result, parts[n * width + lane]);
        byPlane[planes.first * values.length + n] = result;
      }
      world.reduce(byPlane, 'sum');
      results.fill(neutral);
      byPlane.forEach((part, n) => (results[n % values.length] = combine(results[n % values.length], part)));
    });
    return results;
  }

  /** Means along y, as sections. Each is a value for later operations too, and lasts until the next run. */
  spanMeans(values: readonly Value[]): MeshArray[] {
    const means = values.map(() => this.mesh.section());
    this.call(() => means.forEach((mean) => mean.values.fill(0)), ...means);
    this.assign(
      ...means.map((mean, n): MeshAssignment => [mean, add(mean.value, multiply(1 / this.mesh.size[1], values[n]))]),
    );
    return means;
  }

  /** The mean over each plane of z, with these weights along x. */
  planeMean(value: Value, weights: ArrayLike<number>): Expression {
    if (isZero(value)) return lift(value);
    const { mesh } = this;
    const [[section], column, means] = [this.spanMeans([value]), mesh.column(), new Float64Array(mesh.size[2])];
    this.call(() => {
      means.fill(0);
      mesh.forSlice(section, 1, 0, (at, n) => {
        const weight = weights[n % mesh.size[0]];
        if (weight) means[Math.floor(n / mesh.size[0])] += weight * section.values[at];
      });
      mesh.world.reduce(means, 'sum');
      mesh.fill(column, (_, __, k) => means[k]);
    }, column);
    return column.value;
  }

  /** 1 at the points of a periodic row, and 0 in its halos. */
  private paddingMask(): Expression {
    const mask = this.mesh.sheet();
    this.mesh.forSlice(mask, 2, this.mesh.planes.first, (at) => (mask.values[at] = 1));
    return mask.value;
  }

  private pointwise(
    reads: readonly Tap[],
    writes: readonly MeshArray[],
    assignments: (bind: (value: Value) => Expression, place: (array: MeshArray) => View) => Assignment[],
  ): void {
    const { rowLength, size } = this.mesh;
    const emitAt = (pass: Pass, length: number, level?: number): void => {
      const viewOf = ({ array, shift }: Tap): View =>
        level ? array.view(shift).stepping(level, array.strides[1]) : array.view(shift);
      const bind = replacingTaps((tap) => read(viewOf(tap), tap.array.strides[0] ? 'each' : 'one'));
      pointwise(
        pass,
        length,
        assignments(bind, (array) => viewOf(unshifted(array))),
      );
    };
    // Unless a section is among the arrays, a plane is one long row.
    const byRows = [...reads.map(({ array }) => array), ...writes].some(({ strides }) => strides[0] && !strides[1]);
    this.steps.push({
      reads,
      writes,
      emit: (pass) =>
        byRows ? pass.loop(size[1], (level) => emitAt(pass, rowLength, level)) : emitAt(pass, rowLength * size[1]),
    });
  }

  /** Without the steps that write only work arrays which nothing reads. */
  private neededSteps(): Step[] {
    const wanted = new Set<MeshArray>();
    const isNeeded = ({ reads, writes }: Step): boolean => {
      if (writes.length && writes.every((array) => this.work.has(array) && !wanted.has(array))) return false;
      for (const { array } of reads) wanted.add(array);
      return true;
    };
    return this.steps.toReversed().filter(isNeeded).reverse();
  }

  private *withHalos(steps: readonly Step[]): Iterable<Step> {
    const { mesh } = this;
    const fresh = new Set<MeshArray>();
    for (const step of steps) {
      for (const { array, shift } of step.reads) {
        if (shift.some((by, axis) => Math.abs(by) > mesh.axes[axis].halo))
          throw new RangeError(`A stencil reaches ${shift}, beyond the halo`);
        const leaves = shift.some((by, axis) => by && (axis === 2 || mesh.axes[axis].isPeriodic));
        if (!leaves || array.hasOwnHalos || fresh.has(array)) continue;
        yield { reads: [unshifted(array)], writes: [], compile: () => () => mesh.refresh(array) };
        fresh.add(array);
      }
      for (const array of step.writes) fresh.delete(array);
      yield step;
    }
  }

  private allocate(steps: readonly Step[]): void {
    const used = steps.map(({ reads, writes }) =>
      [...reads.map(({ array }) => array), ...writes].filter((array) => this.work.has(array)),
    );
    const lastUse = new Map(used.flatMap((arrays, n) => arrays.map((array) => [array, n] as const)));
    const holders: MeshArray[] = [];
    used.forEach((arrays, n) => {
      for (const array of arrays) {
        if (holders.includes(array)) continue;
        const free = holders.findIndex((holder) => (lastUse.get(holder) as number) < n);
        const slot = free < 0 ? holders.length : free;
        holders[slot] = array;
        array.values = this.mesh.workValues(slot);
      }
    });
  }

  private build(): (() => void)[] {
    const steps = [...this.withHalos(this.neededSteps())];
    this.allocate(steps);
    const parts: (() => void)[] = [];
    let open: { pass: Pass; readAcross: Set<Float64Array> } | undefined;
    const close = (): void => {
      if (open) parts.push(open.pass.build());
      open = undefined;
    };
    for (const { reads, writes, emit, compile } of steps) {
      // The tasks of neighbouring planes may not yet have read what this step is to overwrite.
      if (compile || writes.some(({ values }) => open?.readAcross.has(values))) close();
      if (compile) parts.push(compile());
      if (!emit) continue;
      open ??= { pass: new Pass(this.mesh.kernels, this.mesh.planes.count), readAcross: new Set() };
      emit(open.pass);
      for (const { array, shift } of reads) if (shift[2]) open.readAcross.add(array.values);
    }
    close();
    return parts;
  }
}
