/** Passes over a run's snapshots, one at a time and each in slabs, so that memory does not grow with their number. */
import type { AxisName } from '../../case/axes';
import type { Case } from '../../case/schema';
import type { FieldContext } from '../derivedFields';
import type { Block, FieldAxis, Selection } from '../fieldGrid';
import { combinations, product, stridesOf } from '../sampleField';
import { type Region, requireRoom } from './region';

/** A derivative across slabs reads the whole field for each of them, so they are few. */
const MOST_SLABS = 8;
/** Fields with fewer values than this, all together, are taken whole. */
const SLAB_VALUES = 1 << 20;

export interface Frame {
  sample(field: string, selection: Selection): Promise<Block>;
}

/** Snapshots on one grid, in the order of time. */
export interface Frames {
  readonly axes: readonly FieldAxis[];
  readonly times: readonly number[];
  readonly context: FieldContext;
  readonly settings?: Case;
  open<T>(index: number, use: (frame: Frame) => Promise<T>): Promise<T>;
}

export class Progress {
  /** How many times each snapshot will be read. */
  passes = 1;
  private done = 0;

  constructor(
    private readonly snapshots: number,
    private readonly report: (fraction: number) => void = () => undefined,
  ) {}

  advance(snapshots = 1): void {
    this.report(Math.min(1, (this.done += snapshots) / (this.passes * this.snapshots)));
  }
}

export type Reader = (names: readonly string[], frame: Frame, selection: Selection) => Promise<Float64Array[]>;

export const readFormulas: Reader = async (names, frame, selection) => {
  const values = [];
  for (const name of names) values.push((await frame.sample(name, selection)).values);
  return values;
};

export interface Stream {
  readonly frames: Frames;
  readonly region: Region;
  readonly progress: Progress;
  /** Indices of snapshots, with their shares of the mean in time. */
  readonly chosen: readonly { readonly index: number; readonly share: number }[];
  readonly read: Reader;
  /** Formulas by which points are weighted, and without which they do not count. */
  readonly density?: string;
  readonly where?: string;
  /** What is subtracted from a field in each cell. */
  readonly centres?: ReadonlyMap<string, Float64Array>;
}

export interface Slab {
  /** The visitor may overwrite them. */
  readonly values: readonly Float64Array[];
  readonly weights?: Float64Array;
  readonly shape: readonly number[];
  /** The cell of each point. */
  readonly cells: Int32Array;
  /** Of one point in the mean of its cell. */
  readonly share: number;
}

export const equally = (indices: readonly number[]): Stream['chosen'] =>
  indices.map((index) => ({ index, share: 1 / indices.length }));

async function weightsOf(
  { density, where }: Stream,
  frame: Frame,
  selection: Selection,
): Promise<Float64Array | undefined> {
  if (where === undefined) return density === undefined ? undefined : (await frame.sample(density, selection)).values;
  const { values } = await frame.sample(where, selection);
  for (let n = 0; n < values.length; n++) values[n] = values[n] ? 1 : 0;
  return values;
}

function subtract(values: Float64Array, centre: Float64Array | undefined, cells: Int32Array): void {
  if (centre) for (let n = 0; n < values.length; n++) values[n] -= centre[cells[n]];
}

/** No slab cuts the axes in `whole`. */
export async function sweep(
  stream: Stream,
  names: readonly string[],
  visit: (slab: Slab) => void,
  whole: readonly AxisName[] = [],
): Promise<void> {
  const { axes, selection, kept, cells: cellCount } = stream.region;
  const sizes = axes.map(({ name }) => selection[name].length);
  const cut = axes.findIndex(({ name }, d) => !whole.includes(name) && sizes[d] > 1);
  const count = Math.min(sizes[cut] ?? 1, MOST_SLABS, Math.ceil((product(sizes) * names.length) / SLAB_VALUES));
  const strides = stridesOf(kept.map(({ points }) => points.length));
  const offsets = axes.map(({ name }) =>
    selection[name].map((_, i) => i * (strides[kept.findIndex((axis) => axis.name === name)] ?? 0)),
  );
  for (const { index, share } of stream.chosen) {
    await stream.frames.open(index, async (frame) => {
      for (let slab = 0; slab < count; slab++) {
        const part = (all: readonly number[], d: number): readonly number[] =>
          d === cut
            ? all.slice(Math.floor((slab * all.length) / count), Math.floor(((slab + 1) * all.length) / count))
            : all;
        const points = {
          ...selection,
          ...Object.fromEntries(axes.map(({ name }, d) => [name, part(selection[name], d)])),
        };
        const cells = combinations(offsets.map(part));
        const values = await stream.read(names, frame, points);
        names.forEach((name, i) => subtract(values[i], stream.centres?.get(name), cells));
        const [weights, shape] = [await weightsOf(stream, frame, points), axes.map(({ name }) => points[name].length)];
        visit({ values, weights, shape, cells, share: (share * cellCount) / product(sizes) });
        stream.progress.advance(1 / count);
      }
    });
  }
}

/** Adds the product of `factors` at each point to its cell. `run` points in a row share a cell. */
function addProduct(
  sums: Float64Array,
  factors: readonly Float64Array[],
  { cells, share }: Slab,
  run: number,
  work: Float64Array,
): void {
  let first = factors.length > 1 ? factors[0] : work.fill(1);
  for (const factor of factors.slice(1, -1)) {
    for (let n = 0; n < work.length; n++) work[n] = first[n] * factor[n];
    first = work;
  }
  const last = factors.at(-1) ?? first;
  for (let start = 0; start < cells.length; start += run) {
    let sum = 0;
    for (let n = start; n < start + run; n++) sum += first[n] * last[n];
    sums[cells[start]] += share * sum;
  }
}

/** The mean in each cell of a product of fields. That of no field is the mean weight, by which the others are divided. */
export type Moments = (...factors: string[]) => Float64Array;

/** The means of these products, in one pass. */
export async function moments(stream: Stream, products: readonly (readonly string[])[]): Promise<Moments> {
  const { axes, over, cells } = stream.region;
  const keyOf = (factors: readonly string[]): string => JSON.stringify(factors.toSorted());
  const wanted = new Map([[], ...products].map((factors) => [keyOf(factors), factors]));
  requireRoom(wanted.size * cells, 'Ask for fewer fields or moments, or average over more axes.');
  const sums = new Map([...wanted.keys()].map((key) => [key, new Float64Array(cells)]));
  const sumOf = (key: string): Float64Array => sums.get(key) as Float64Array;
  const names = [...new Set(products.flat())];
  await sweep(stream, names, (slab) => {
    const run = product(slab.shape.slice(axes.findLastIndex(({ name }) => !over.includes(name)) + 1));
    const work = new Float64Array(slab.cells.length);
    for (const [key, factors] of wanted) {
      const values = factors.map((name) => slab.values[names.indexOf(name)]);
      addProduct(sumOf(key), slab.weights ? [slab.weights, ...values] : values, slab, run, work);
    }
  });
  const weight = sumOf(keyOf([]));
  for (const sum of sums.values()) if (sum !== weight) for (let n = 0; n < cells; n++) sum[n] /= weight[n];
  return (...factors) => sumOf(keyOf(factors));
}

export interface Centred extends Stream {
  readonly centres: ReadonlyMap<string, Float64Array>;
  readonly meanWeight: Float64Array;
}

/** The stream of departures from the means, which take a pass of their own: a large mean then costs no digits. */
export async function centred(stream: Stream, names: readonly string[]): Promise<Centred> {
  const mean = await moments(
    stream,
    names.map((name) => [name]),
  );
  return { ...stream, centres: new Map(names.map((name) => [name, mean(name)])), meanWeight: mean() };
}
