/** Evaluates a field on chosen grid points. Saved fields pass through in slabs, and only the parts that are needed. */
import { variablesOf } from '../formula/expression';
import { planeSampler } from '../formula/sample';
import { InputError } from '../schema/problem';
import type { FieldRecipe, Ingredient } from './derivedFields';
import { type Block, type FieldAxis, selectedCoordinates, type Selection } from './fieldGrid';
import { addStencils, derivativeStencils, type Stencil } from './gridDerivative';

/** A slab has about this many values, and so does the work between two pauses. */
const SLAB_VALUES = 1 << 19;
/** The most values that the ingredients of one field may have together: 1.6 GB. */
const MAX_HELD_VALUES = 2e8;

export type Span = readonly [from: number, to: number];

export interface FieldSource {
  /** In the order of storage, the slowest first. */
  readonly axes: readonly FieldAxis[];
  read(field: string, spans: readonly Span[]): Float64Array;
  /** Awaited between pieces of work. It may throw to give the work up. */
  pause(): Promise<void>;
}

/** The offsets, in storage order, of all combinations of one offset from each list. */
export function combinations(lists: readonly (readonly number[])[]): Int32Array {
  return lists.reduce<Int32Array>((outer, inner) => {
    const offsets = new Int32Array(outer.length * inner.length);
    for (let i = 0, n = 0; i < outer.length; i++)
      for (let j = 0; j < inner.length; j++) offsets[n++] = outer[i] + inner[j];
    return offsets;
  }, Int32Array.of(0));
}

export const product = (sizes: readonly number[]): number => sizes.reduce((a, b) => a * b, 1);
export const stridesOf = (sizes: readonly number[]): number[] => sizes.map((_, d) => product(sizes.slice(d + 1)));

/** The indices that are read along one axis, ascending. */
function neededIndices(wanted: readonly number[], stencils: readonly Stencil[] = []): number[] {
  const needed = new Set(wanted);
  const spans = new Map(stencils.map(({ first, weights }) => [first, weights.length]));
  for (const [first, length] of spans) for (let j = 0; j < length; j++) needed.add(first + j);
  return [...needed].sort((a, b) => a - b);
}

/** Runs of consecutive indices, none longer than `most`. */
function slabsOf(indices: readonly number[], most: number): Span[] {
  const slabs: [number, number][] = [];
  for (const index of indices) {
    const last = slabs.at(-1);
    if (last && last[1] === index && index - last[0] < most) last[1]++;
    else slabs.push([index, index + 1]);
  }
  return slabs;
}

/** Fills the arrays of one saved field and its derivatives in a single pass over it. */
async function gather(
  source: FieldSource,
  field: string,
  selection: Selection,
  outputs: readonly (Ingredient & { values: Float64Array })[],
): Promise<void> {
  const { axes } = source;
  const wanted = axes.map(({ name, points }) => selection[name].map((index) => index % points.length));
  const stencils = axes.map((axis, d) =>
    outputs.some(({ along }) => along === axis.name) ? derivativeStencils(axis, wanted[d]) : undefined,
  );
  const [planes, ...others] = wanted.map((indices, d) => neededIndices(indices, stencils[d]));
  const inner = others.map((indices): Span => [indices[0], indices[indices.length - 1] + 1]);
  const innerSizes = inner.map(([from, to]) => to - from);
  const strides = stridesOf([0, ...innerSizes]);
  const outputStrides = stridesOf(wanted.map(({ length }) => length));

  for (const slab of slabsOf(planes, Math.max(1, SLAB_VALUES / product(innerSizes)))) {
    await source.pause();
    const spans = [slab, ...inner];
    const held = source.read(field, spans);
    const places = wanted.map((indices, d) =>
      indices.flatMap((index, place) => (index >= spans[d][0] && index < spans[d][1] ? [place] : [])),
    );
    for (const { along, values } of outputs) {
      const d = axes.findIndex(({ name }) => name === along);
      const offsets = (offsetOf: (place: number, e: number) => number): Int32Array =>
        combinations(places.map((list, e) => (e === d ? [0] : list.map((place) => offsetOf(place, e)))));
      const sources = offsets((place, e) => (wanted[e][place] - spans[e][0]) * strides[e]);
      const targets = offsets((place, e) => place * outputStrides[e]);
      if (d < 0) {
        for (let n = 0; n < sources.length; n++) values[targets[n]] = held[sources[n]];
        continue;
      }
      const lines = { values: held, starts: sources, stride: strides[d] };
      addStencils(stencils[d] ?? [], lines, ...spans[d], { values, starts: targets, stride: outputStrides[d] });
      await source.pause();
    }
  }
}

export async function sampleField(source: FieldSource, recipe: FieldRecipe, selection: Selection): Promise<Block> {
  const grid = selectedCoordinates(source.axes, selection);
  const planeSize = grid.x.length * grid.y.length;
  const size = planeSize * grid.z.length;
  const names = new Set(variablesOf(recipe.expression).map(({ name }) => name));
  const used = [...recipe.ingredients].filter(([name]) => names.has(name));
  if (size * (used.length + 1) > MAX_HELD_VALUES)
    throw new InputError('This field needs too much memory at this resolution. Choose fewer points.');
  const held = new Map(used.map(([name, ingredient]) => [name, { ...ingredient, values: new Float64Array(size) }]));
  for (const field of new Set(used.map(([, ingredient]) => ingredient.field))) {
    const outputs = [...held.values()].filter((output) => output.field === field);
    await gather(source, field, selection, outputs);
  }
  const plain = recipe.expression.kind === 'variable' && held.get(recipe.expression.name);
  if (plain) return { ...grid, values: plain.values };

  // The sampler keeps an array for each node of the expression, so it is given bands of rows, not whole planes.
  const values = new Float64Array(size);
  const bandRows = Math.ceil(2 ** 14 / grid.x.length);
  for (let row = 0, sincePause = 0; row < grid.y.length; row += bandRows) {
    const y = grid.y.subarray(row, row + bandRows);
    const startOf = (plane: number): number => plane * planeSize + row * grid.x.length;
    const sample = planeSampler(
      recipe.expression,
      { ...grid, y },
      (name, plane) => held.get(name)?.values.subarray(startOf(plane), startOf(plane) + y.length * grid.x.length) ?? [],
    );
    for (let plane = 0; plane < grid.z.length; plane++) {
      values.set(sample(plane), startOf(plane));
      if ((sincePause += y.length * grid.x.length) < 2 ** 14) continue;
      sincePause = 0;
      await source.pause();
    }
  }
  return { ...grid, values };
}
