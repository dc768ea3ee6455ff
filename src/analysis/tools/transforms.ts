/** Analyses that turn a snapshot into another: filters, crops and new grids. */
import { coordinates } from '../../case/axes';
import { InputError } from '../../schema/problem';
import type { Dataset } from '../dataset';
import type { FieldAxis } from '../fieldGrid';
import { alongLine, evenlySpaced } from '../interpolation';
import { product, stridesOf } from '../sampleField';
import { valuesAt } from '../sweep/fieldDifference';
import { asComplex, modeIn, type Transform } from './arrayFourier';
import type { OptionsOf } from './catalogue';
import { badOption, nameFields } from './options';
import { coordinateOf, periodicAxes, Region, requireRoom, result } from './region';
import { sizesOf, wavenumberStep } from './spectra';
import type { Frames, Progress } from './stream';

/** The fields are read on `region`, and `apply` takes each to `axes`. */
export interface FieldMap {
  readonly region: Region;
  readonly axes: readonly FieldAxis[];
  apply(values: Float64Array): Float64Array;
}

/**
 * Gains along one axis, of h = k width/2 (Pope 2000, table 13.2). The Helmholtz filter, 1/(1 + |k|^2 width^2/24), is no
 * product of such gains; it has the second moment of the box and the Gaussian.
 */
const GAINS = {
  box: (h: number) => (h ? Math.sin(h) / h : 1),
  gaussian: (h: number) => Math.exp((-h * h) / 6),
  sharp: (h: number) => Number(Math.abs(h) < (Math.PI / 2) * (1 - 1e-12)),
  helmholtz: (h: number) => (h * h) / 6,
};

export function filtering({ axes }: Frames, options: OptionsOf<'filter'>, transform: Transform): FieldMap {
  const { width, shape, keep } = options;
  const along = periodicAxes(
    axes,
    options.along ?? axes.filter(({ period }) => period).map(({ name }) => name),
    'along',
    'A filter',
  );
  const [sizes, strides, isSum] = [sizesOf(axes), stridesOf(sizesOf(axes)), shape === 'helmholtz'];
  const factors = along.map((axis) => ({
    stride: strides[axes.indexOf(axis)],
    gains: axis.points.map((_, i, { length }) => GAINS[shape]((modeIn(i, length) * wavenumberStep(axis) * width) / 2)),
  }));
  function apply(values: Float64Array): Float64Array {
    const modes = asComplex(values);
    const count = product(sizesOf(along));
    for (const axis of along) transform(modes, sizes, axes.indexOf(axis));
    for (let n = 0; n < values.length; n++) {
      let gain = 1;
      for (const { stride, gains } of factors) {
        const factor = gains[Math.floor(n / stride) % gains.length];
        gain = isSum ? gain + factor : gain * factor;
      }
      if (isSum) gain = 1 / gain;
      if (keep === 'small') gain = 1 - gain;
      modes.re[n] *= gain / count;
      modes.im[n] *= gain / count;
    }
    for (const axis of along) transform(modes, sizes, axes.indexOf(axis), 'inverse');
    return values;
  }
  return { region: new Region(axes), axes, apply };
}

export function cropping({ axes, context }: Frames, options: OptionsOf<'crop'>): FieldMap {
  const region = new Region(axes, [], options, context.constants);
  if (region.cells === 1) throw new InputError('The crop leaves a single point. Give a range a:b along some axis.');
  return { region, axes: region.kept.filter(({ points }) => points.length > 1), apply: (values) => values };
}

function remeshed(axis: FieldAxis, count: number, uniform: boolean): FieldAxis {
  const { name, points, period, basis } = axis;
  const [first, last] = [points[0], points[points.length - 1]];
  if (period)
    return { ...axis, points: coordinates({ basis: 'fourier', points: count, range: [first, first + period] }) };
  if (uniform) return { name, basis: 'differences', points: evenlySpaced(first, last, count) };
  if (basis === 'chebyshev') return { ...axis, points: coordinates({ basis, points: count, range: [first, last] }) };
  return { ...axis, points: evenlySpaced(0, points.length - 1, count).map((index) => alongLine(points, index)) };
}

export function remeshing({ axes }: Frames, { points, uniform }: OptionsOf<'remesh'>): FieldMap {
  const names = axes.map(({ name }) => name).reverse();
  if (points.length !== axes.length) throw badOption('points', `Give one count for each of ${names.join(', ')}.`);
  const targets = axes.map((axis) => remeshed(axis, points[names.indexOf(axis.name)], uniform));
  // The axes are interpolated in turn, so an array on the way may have the larger count of each.
  requireRoom(
    product(axes.map((axis, d) => Math.max(axis.points.length, targets[d].points.length))),
    'Take fewer points.',
  );
  const positions = targets.map((axis) => [...axis.points]);
  return { region: new Region(axes), axes: targets, apply: (values) => valuesAt({ axes, values }, positions) };
}

/** The new snapshot. */
export function mapSnapshot(
  frames: Frames,
  index: number,
  map: FieldMap,
  progress: Progress,
  fields?: readonly string[],
): Promise<Dataset> {
  return frames.open(index, async (frame) => {
    const variables = map.axes.map(coordinateOf);
    const dimensions = map.axes.map(({ name }) => name);
    const named = nameFields(fields, frames.context.fields);
    for (const { name, formula, label } of named) {
      const { values } = await frame.sample(formula, map.region.selection);
      variables.push(result(name, dimensions, map.apply(values), label));
      progress.advance(1 / named.length);
    }
    return { attributes: { time: frames.times[index], ...map.region.positions }, variables };
  });
}
