/**
 * Builds a pass: a list of kernel instructions that runs once for each task, on as many threads as there are.
 * Every operand's reach is checked here, once, so that the kernels need check nothing.
 */
import { HEADER } from './header';
import type { Kernels } from './kernels';

/** Numbered as in native/kernels/interpreter.h. */
const INSTRUCTIONS = [
  'loop',
  'fourier',
  'cosine',
  'sine',
  'copyLines',
  'bandedFactor',
  'bandedSolve',
  'pack',
  'unpack',
  'copyRows',
  'gather',
  'pointwise',
  'recurrence',
  'continuedFraction',
  'matrix',
  'denseProduct',
] as const;
export type Instruction = (typeof INSTRUCTIONS)[number];

/** The task is level 0; loops within it are levels 1 and 2. */
const LEVELS = 3;
const CACHE_LINE = 8;
/** With fewer vector operations than this, waking another thread costs more than it saves. */
const PARALLEL_WORK = 20_000;

/** A place in an array, or in a thread's scratch space, that may move with the task and the loops. Counts doubles. */
export class View {
  constructor(
    readonly array: Float64Array | 'scratch',
    readonly offset = 0,
    readonly strides: readonly number[] = [0, 0, 0],
  ) {}

  at(offset: number): View {
    return new View(this.array, this.offset + offset, this.strides);
  }

  /** Moves by `stride` more with each count of a level. */
  stepping(level: number, stride: number): View {
    return new View(this.array, this.offset, this.strides.with(level, this.strides[level] + stride));
  }

  equals(other: View): boolean {
    return (
      this.array === other.array &&
      this.offset === other.offset &&
      this.strides.every((stride, i) => stride === other.strides[i])
    );
  }
}

/** The real and imaginary parts of complex data, or any two columns that are treated alike. */
export interface Pair {
  readonly re: View;
  readonly im: View;
}

export const roundUp = (value: number, multiple: number): number => Math.ceil(value / multiple) * multiple;

const constantsOf = new WeakMap<Kernels, Map<unknown, View>>();

export class Pass {
  readonly lanes: number;
  private readonly instructions: number[] = [];
  private readonly tables: number[] = [];
  private readonly tableStarts = new Map<string, number>();
  /** Places in `instructions` that hold the start of a table, which moves when the header is known. */
  private readonly tableUses: number[] = [];
  private readonly arrays: Float64Array[] = [];
  private readonly counts: number[];
  private made = new Map<string, unknown>();
  private scratchTop = 0;
  private scratchPeak = 0;
  private work = 0;

  constructor(
    readonly kernels: Kernels,
    tasks: number,
  ) {
    this.lanes = kernels.lanes;
    this.counts = [tasks];
  }

  /** Space that belongs to the running task, with unknown content, until the enclosing `scope` ends. */
  scratch(length: number): View {
    const view = new View('scratch', this.scratchTop);
    this.scratchTop += roundUp(length, CACHE_LINE);
    this.scratchPeak = Math.max(this.scratchPeak, this.scratchTop);
    return view;
  }

  /** Frees the scratch space that `body` takes, so that what follows finds it in the cache. */
  scope(body: () => void): void {
    const [top, made] = [this.scratchTop, new Map(this.made)];
    body();
    [this.scratchTop, this.made] = [top, made];
  }

  /** What `make` emits and returns, only once while its scratch space lasts. */
  once<T>(key: string, make: () => T): T {
    const value = this.made.has(key) ? (this.made.get(key) as T) : make();
    this.made.set(key, value);
    return value;
  }

  /** Read-only numbers, made once for each key and shared by all passes. */
  constants(key: unknown, make: () => ArrayLike<number>): View {
    const known = constantsOf.get(this.kernels) ?? new Map<unknown, View>();
    constantsOf.set(this.kernels, known);
    let view = known.get(key);
    if (!view) {
      const values = make();
      const array = this.kernels.allocate(values.length);
      array.set(values);
      known.set(key, (view = new View(array)));
    }
    return view;
  }

  loop(count: number, body: (level: number) => void): void {
    if (this.counts.length === LEVELS) throw new RangeError('Loops are nested too deeply');
    this.emit('loop', 0, () => {
      this.integers(count);
      this.counts.push(count);
      this.scope(() => body(this.counts.length - 1));
      this.counts.pop();
    });
  }

  /** Appends an instruction of about `work` vector operations, whose arguments `write` gives in order. */
  emit(instruction: Instruction, work: number, write: () => void): void {
    const start = this.instructions.length;
    this.instructions.push(INSTRUCTIONS.indexOf(instruction), 0);
    write();
    this.instructions[start + 1] = this.instructions.length - start;
    this.work += this.counts.reduce((total, count) => total * count, work);
  }

  integers(...values: number[]): void {
    for (const value of values) {
      if ((value | 0) !== value) throw new RangeError(`${value} is not a 32-bit integer`);
      this.instructions.push(value);
    }
  }

  table(values: readonly number[]): void {
    const key = values.join();
    if (!this.tableStarts.has(key)) {
      this.tableStarts.set(key, this.tables.length);
      for (const value of values) this.tables.push(value);
    }
    this.tableUses.push(this.instructions.length);
    this.integers(this.tableStarts.get(key) as number);
  }

  /** The number of counts of a level. */
  countAt(level: number): number {
    return this.counts[level];
  }

  /** An operand of which the kernel touches `reach` doubles. */
  address({ array, offset, strides }: View, reach: number): void {
    if (array !== 'scratch' && !(array instanceof Float64Array)) throw new TypeError('A pass works on Float64Arrays');
    if (strides.slice(this.counts.length).some(Boolean))
      throw new RangeError('An operand moves with a loop that has ended');
    const moves = this.counts.map((count, level) => (count - 1) * strides[level]);
    const first = moves.reduce((sum, move) => sum + Math.min(move, 0), offset);
    const end = moves.reduce((sum, move) => sum + Math.max(move, 0), offset + reach);
    const length = array === 'scratch' ? this.scratchTop : array.length;
    if (!this.counts.includes(0) && !(first >= 0 && end <= length)) {
      throw new RangeError(`An operand reaches from ${first} to ${end} in an array of ${length}`);
    }
    if (array !== 'scratch' && !this.arrays.includes(array)) this.arrays.push(array);
    this.integers(array === 'scratch' ? 0 : this.arrays.indexOf(array) + 1, offset, ...strides);
  }

  pair({ re, im }: Pair, reach: number): void {
    this.address(re, reach);
    this.address(im, reach);
  }

  build(): () => void {
    const { arrays, tables, instructions } = this;
    const tablesStart = HEADER.length + 1 + arrays.length;
    const start = tablesStart + tables.length;
    const code = new Int32Array(start + instructions.length);
    code.set([
      start,
      code.length,
      this.counts[0],
      this.scratchPeak + CACHE_LINE,
      arrays.length + 1,
      0,
      ...arrays.map(({ length }) => length),
    ]);
    code.set(tables, tablesStart);
    code.set(instructions, start);
    for (const use of this.tableUses) code[start + use] += tablesStart;
    return this.kernels.link(code, arrays, this.counts[0] > 1 && this.work > PARALLEL_WORK);
  }
}
