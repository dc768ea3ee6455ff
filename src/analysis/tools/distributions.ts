/** Probability densities by volume: a point counts for its share of the region, so a stretched grid adds no bias. */
import { InputError } from '../../schema/problem';
import type { Variable } from '../dataset';
import { badOption, type NamedField } from './options';
import { requireRoom, result } from './region';
import { type Stream, sweep } from './stream';

/** Equal bins. Each holds its lower edge, and the last its upper one too. */
export interface Bins {
  readonly field: NamedField;
  readonly low: number;
  readonly high: number;
  readonly count: number;
}

/** -1 outside, and for what is not a number. */
const binOf = ({ low, high, count }: Bins, value: number): number =>
  value >= low && value <= high ? Math.min(count - 1, Math.floor(((value - low) / (high - low)) * count)) : -1;
const widthOf = ({ low, high, count }: Bins): number => (high - low) / count;

function centresOf(bins: Bins): Variable {
  const centres = new Float64Array(bins.count).map((_, i) => bins.low + (i + 0.5) * widthOf(bins));
  return result(`${bins.field.name}_value`, [`${bins.field.name}_value`], centres, bins.field.label);
}

/** `ranges` gives each field's option and its value. A field without one spans its extremes, found in a pass of their own. */
export async function binsFor(
  streams: () => AsyncIterable<Stream> | Iterable<Stream>,
  fields: readonly NamedField[],
  count: number,
  ranges: readonly (readonly [option: string, range?: readonly number[]])[],
): Promise<Bins[]> {
  for (const [option, range] of ranges)
    if (range && !(range[0] < range[1])) throw badOption(option, 'Give the lower end first.');
  const extremes = fields.map(() => [Infinity, -Infinity]);
  for await (const stream of ranges.every(([, range]) => range) ? [] : streams()) {
    await sweep(
      stream,
      fields.map(({ formula }) => formula),
      ({ values, weights }) =>
        values.forEach((field, i) => {
          let [low, high] = extremes[i];
          for (let n = 0; n < field.length; n++) {
            if (weights?.[n] === 0 || !Number.isFinite(field[n])) continue;
            if (field[n] < low) low = field[n];
            if (field[n] > high) high = field[n];
          }
          extremes[i] = [low, high];
        }),
    );
  }
  return fields.map((field, i) => {
    const [low, high] = ranges[i][1] ?? extremes[i];
    if (low > high) throw new InputError(`No point has a finite ${field.label} and meets the condition.`);
    // A constant field gets bins about its value.
    const margin = high - low > 1e-12 * Math.abs(high) ? 0 : Math.abs(high) / 2 || 0.5;
    return { field, low: low - margin, high: high + margin, count };
  });
}

/** Points outside the bins count in the total, so that the density within them does not depend on the range. */
export async function densities(stream: Stream, all: readonly Bins[]): Promise<Variable[]> {
  const { region } = stream;
  requireRoom(2 * all.length * all[0].count * region.cells, 'Take fewer bins, or a part of the grid.');
  const counts = all.map(({ count }) => new Float64Array(region.cells * count));
  const totals = new Float64Array(region.cells);
  await sweep(
    stream,
    all.map(({ field }) => field.formula),
    ({ values, weights, cells, share }) => {
      for (let n = 0; n < cells.length; n++) totals[cells[n]] += share * (weights?.[n] ?? 1);
      all.forEach((bins, i) => {
        const [field, sums] = [values[i], counts[i]];
        for (let n = 0; n < cells.length; n++) {
          const bin = binOf(bins, field[n]);
          if (bin >= 0) sums[cells[n] * bins.count + bin] += share * (weights?.[n] ?? 1);
        }
      });
    },
  );
  return all.flatMap((bins, i) => {
    const [centres, { name, label }] = [centresOf(bins), bins.field];
    const describe = ([sums, total]: readonly Float64Array[]): Variable[] => {
      const density = sums.map((sum, n) => sum / (total[Math.floor(n / bins.count)] * widthOf(bins)));
      return [result(`${name}_density`, [centres.name], density, `PDF of ${label}`)];
    };
    return [centres, ...region.wholeAndLocal([counts[i], totals], describe)];
  });
}

export async function jointDensity(stream: Stream, [first, second]: readonly Bins[]): Promise<Variable[]> {
  const { shares } = stream.region;
  const joint = new Float64Array(first.count * second.count);
  const [marginal, sums] = [new Float64Array(first.count), new Float64Array(first.count)];
  let total = 0;
  await sweep(stream, [first.field.formula, second.field.formula], ({ values: [a, b], weights, cells, share }) => {
    for (let n = 0; n < cells.length; n++) {
      const weight = share * shares[cells[n]] * (weights?.[n] ?? 1);
      const i = binOf(first, a[n]);
      const j = binOf(second, b[n]);
      total += weight;
      if (i < 0 || weight === 0) continue;
      marginal[i] += weight;
      sums[i] += weight * b[n];
      if (j >= 0) joint[j * first.count + i] += weight;
    }
  });
  const [across, up] = [centresOf(first), centresOf(second)];
  const [a, b, plane] = [first.field.label, second.field.label, [up.name, across.name]];
  const conditional = joint.map((sum, n) => sum / (marginal[n % first.count] * widthOf(second)));
  return [
    across,
    up,
    result(
      'joint_density',
      plane,
      joint.map((sum) => sum / (total * widthOf(first) * widthOf(second))),
      `joint PDF of ${a} and ${b}`,
      { scale: 'log' },
    ),
    result('conditional_density', plane, conditional, `PDF of ${b} given ${a}`, { scale: 'log' }),
    result(
      'conditional_mean',
      [across.name],
      sums.map((sum, i) => sum / marginal[i]),
      `mean ${b} given ${a}`,
    ),
    result(
      'marginal_density',
      [across.name],
      marginal.map((sum) => sum / (total * widthOf(first))),
      `PDF of ${a}`,
    ),
  ];
}
