/** One run less another, which is interpolated to its points at the order of its basis. */
import { significant } from '../../formula/rounding';
import type { Dataset, Variable } from '../dataset';
import { type FieldAxis, nearestIndex } from '../fieldGrid';
import { extentOf, valuesAt } from '../sweep/fieldDifference';
import type { OptionsOf } from './catalogue';
import { badOption, chooseTimes, nameFields } from './options';
import { Region, result } from './region';
import { type Frames, Progress } from './stream';

/** Some codes save their times and grids in single precision. */
const TOLERANCE = 1e-6;
const NORMS = { rms: 'r.m.s. difference', largest: 'largest difference', relative: 'relative difference' };

function requireCover(axes: readonly FieldAxis[], others: readonly FieldAxis[]): void {
  const namesOf = (list: readonly FieldAxis[]): string =>
    list
      .map(({ name }) => name)
      .reverse()
      .join(', ');
  if (namesOf(axes) !== namesOf(others))
    throw badOption('other', `Its axes are ${namesOf(others)}, and this run's are ${namesOf(axes)}.`);
  axes.forEach(({ name, points }, d) => {
    const [low, extent] = [others[d].points[0], extentOf(others[d])];
    if (points[0] < low - TOLERANCE * extent || points[points.length - 1] > low + (1 + TOLERANCE) * extent)
      throw badOption(
        'other',
        `It spans ${name} from ${significant(low, 6)} to ${significant(low + extent, 6)} only. Crop this run, or swap the two.`,
      );
  });
}

export async function difference(
  frames: Frames,
  other: Frames,
  options: OptionsOf<'difference'>,
  report?: (fraction: number) => void,
): Promise<Dataset> {
  requireCover(frames.axes, other.axes);
  const otherTimes = Float64Array.from(other.times);
  const pairs = chooseTimes(frames.times, options).flatMap((index) => {
    const time = frames.times[index];
    const partner = nearestIndex(otherTimes, options.other_time ?? time);
    const isMatch =
      options.other_time !== undefined || Math.abs(otherTimes[partner] - time) <= TOLERANCE * Math.abs(time);
    return isMatch ? [{ index, partner, time }] : [];
  });
  if (pairs.length === 0)
    throw badOption('other_time', 'The runs have no snapshot at the same time. Give a time of the other run.');
  const fields = nameFields(
    options.fields,
    frames.context.fields.filter((name) => other.context.fields.includes(name)),
  );
  if (fields.length === 0) throw badOption('other', 'The runs have no field in common.');
  const [region, otherRegion] = [new Region(frames.axes), new Region(other.axes)];
  const positions = frames.axes.map(({ points }) => [...points]);
  const isSameGrid = `${positions}` === `${other.axes.map(({ points }) => points)}`;
  const progress = new Progress(pairs.length * fields.length, report);
  const [norms, last]: Variable[][] = [[], []];
  for (const { name, formula, label } of fields) {
    const [rms, largest, relative] = Object.keys(NORMS).map(() => new Float64Array(pairs.length));
    for (const [row, { index, partner }] of pairs.entries()) {
      const { values } = await frames.open(index, (frame) => frame.sample(formula, region.selection));
      const given = (await other.open(partner, (frame) => frame.sample(formula, otherRegion.selection))).values;
      const reference = isSameGrid ? given : valuesAt({ axes: other.axes, values: given }, positions);
      let [squares, size, most] = [0, 0, 0];
      for (let n = 0; n < values.length; n++) {
        values[n] -= reference[n];
        squares += region.shares[n] * values[n] ** 2;
        size += region.shares[n] * reference[n] ** 2;
        most = Math.max(most, Math.abs(values[n]));
      }
      [rms[row], largest[row], relative[row]] = [Math.sqrt(squares), most, squares && Math.sqrt(squares / size)];
      if (row === pairs.length - 1)
        last.push(result(`${name}_difference`, region.dimensions, values, `difference in ${label}`));
      progress.advance();
    }
    Object.entries(NORMS).forEach(([norm, group], i) =>
      norms.push(
        result(`${name}_difference_${norm}`, ['time'], [rms, largest, relative][i], `${group} in ${label}`, { group }),
      ),
    );
  }
  const times = Float64Array.from(pairs, ({ time }) => time);
  return {
    attributes: { snapshots: times.length, time_start: times[0], time_end: times[times.length - 1] },
    variables: [result('time', ['time'], times, 'time'), ...norms, ...region.coordinates, ...last],
  };
}
