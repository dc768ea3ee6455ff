/** Spectra of the departures from the mean: one-sided and per unit wavenumber, with mode 0 and the Nyquist mode. */
import type { Variable } from '../dataset';
import type { FieldAxis } from '../fieldGrid';
import { combinations, product, stridesOf } from '../sampleField';
import { asComplex, type ComplexArray, modeIn, type Transform } from './arrayFourier';
import type { NamedField } from './options';
import { result } from './region';
import { centred, type Stream, sweep } from './stream';

export interface TwoPoint {
  readonly stream: Stream;
  readonly along: readonly FieldAxis[];
  readonly transform: Transform;
}

export const sizesOf = (axes: readonly FieldAxis[]): number[] => axes.map(({ points }) => points.length);
export const wavenumberStep = ({ period = NaN }: FieldAxis): number => (2 * Math.PI) / period;

/** In each cell, <conj(a_k) b_k> for every mode, in the order of the transform. Its sum is <a'b'>. */
export interface ModeProducts {
  readonly aa: Float64Array;
  readonly bb: Float64Array;
  readonly ab?: ComplexArray;
}

export async function modeProducts(
  { stream, along, transform }: TwoPoint,
  a: string,
  b?: string,
): Promise<ModeProducts> {
  const { axes, cells: cellCount } = stream.region;
  const [modes, strides] = [product(sizesOf(along)), stridesOf(sizesOf(along))];
  const allocate = (): Float64Array => new Float64Array(cellCount * modes);
  const aa = allocate();
  const [bb, ab] = b === undefined ? [aa, undefined] : [allocate(), asComplex(allocate())];
  const names = b === undefined ? [a] : [a, b];
  await sweep(
    await centred(stream, names),
    names,
    ({ values, shape, cells, share }) => {
      const parts = values.map(asComplex);
      for (const part of parts) for (const axis of along) transform(part, shape, axes.indexOf(axis));
      const mode = combinations(
        axes.map((axis, d) => Array.from({ length: shape[d] }, (_, i) => i * (strides[along.indexOf(axis)] ?? 0))),
      );
      const [f, g = f] = parts;
      const scale = share / modes;
      for (let n = 0; n < cells.length; n++) {
        const at = cells[n] * modes + mode[n];
        aa[at] += scale * (f.re[n] * f.re[n] + f.im[n] * f.im[n]);
        if (!ab) continue;
        bb[at] += scale * (g.re[n] * g.re[n] + g.im[n] * g.im[n]);
        ab.re[at] += scale * (f.re[n] * g.re[n] + f.im[n] * g.im[n]);
        ab.im[at] += scale * (f.re[n] * g.im[n] - f.im[n] * g.re[n]);
      }
    },
    along.map(({ name }) => name),
  );
  return { aa, bb, ab };
}

/** A way to gather modes into bins. */
interface Binning {
  readonly prefix: string;
  readonly coordinates: readonly Variable[];
  readonly binOfMode: Int32Array;
  /** The extent of a bin in wavenumber. */
  readonly measure: number;
}

const wavenumbers = (name: string, count: number, step: number): Variable =>
  result(
    name,
    [name],
    new Float64Array(count).map((_, i) => i * step),
    name,
    { scale: 'log' },
  );

/** Modes k and -k together, along each axis. */
function folding(along: readonly FieldAxis[]): Binning {
  const counts = sizesOf(along).map((size) => (size >> 1) + 1);
  const strides = stridesOf(counts);
  return {
    prefix: '',
    coordinates: along.map((axis, d) => wavenumbers(`k${axis.name}`, counts[d], wavenumberStep(axis))),
    binOfMode: combinations(
      along.map(({ points }, d) => Array.from(points, (_, i) => Math.abs(modeIn(i, points.length)) * strides[d])),
    ),
    measure: product(along.map(wavenumberStep)),
  };
}

/** |k|^2 of every mode, in the order of the transform. */
export const squaredWavenumbers = (along: readonly FieldAxis[]): Float64Array =>
  along.reduce((outer, axis) => {
    const inner = axis.points.map((_, i) => (modeIn(i, axis.points.length) * wavenumberStep(axis)) ** 2);
    return new Float64Array(outer.length * inner.length).map(
      (_, n) => outer[Math.floor(n / inner.length)] + inner[n % inner.length],
    );
  }, Float64Array.of(0));

/** Rings or shells out to the corners, as wide as the coarsest spacing of wavenumbers, so that none is empty. */
function shells(along: readonly FieldAxis[]): Binning {
  const step = Math.max(...along.map(wavenumberStep));
  const binOfMode = new Int32Array(squaredWavenumbers(along).map((squared) => Math.round(Math.sqrt(squared) / step)));
  const count = binOfMode.reduce((most, bin) => Math.max(most, bin)) + 1;
  return { prefix: 'radial_', coordinates: [wavenumbers('k', count, step)], binOfMode, measure: step };
}

function binned(
  values: Float64Array,
  { coordinates, binOfMode, measure }: Binning,
  sign?: ArrayLike<number>,
): Float64Array {
  const [bins, modes] = [product(coordinates.map((coordinate) => coordinate.values.length)), binOfMode.length];
  const sums = new Float64Array((values.length / modes) * bins);
  for (let n = 0, row = 0; n < values.length; row += bins)
    for (let mode = 0; mode < modes; mode++)
      sums[row + binOfMode[mode]] += ((sign?.[mode] ?? 1) * values[n++]) / measure;
  return sums;
}

/** The spectrum times each of its wavenumbers. */
function premultiplied(values: Float64Array, coordinates: readonly Variable[]): Float64Array {
  const strides = stridesOf(coordinates.map((coordinate) => coordinate.values.length));
  return values.map((value, n) =>
    coordinates.reduce((total, { values: k }, d) => total * k[Math.floor(n / strides[d]) % k.length], value),
  );
}

/** The sum of each cell's row. */
export function rowSums(values: Float64Array, rows: number): Float64Array {
  const length = values.length / rows;
  return new Float64Array(rows).map((_, row) =>
    values.subarray(row * length, (row + 1) * length).reduce((a, b) => a + b),
  );
}

export async function spectra(
  setup: TwoPoint,
  fields: readonly NamedField[],
  partner?: NamedField,
): Promise<Variable[]> {
  const { along, stream } = setup;
  const { region } = stream;
  stream.progress.passes = 2 * fields.length;
  const binnings = [...(along.length < 3 ? [folding(along)] : []), ...(along.length > 1 ? [shells(along)] : [])];
  const variables = binnings.flatMap(({ coordinates }) => coordinates);
  for (const field of fields) {
    const { aa, bb, ab } = await modeProducts(setup, field.formula, partner?.formula);
    const [name, label] = partner
      ? [`${field.name}_${partner.name}`, `${field.label} and ${partner.label}`]
      : [field.name, field.label];
    const [kind, total] = partner ? ['cospectrum', 'covariance'] : ['spectrum', 'variance'];
    for (const binning of binnings) {
      const { prefix, coordinates } = binning;
      const dimensions = coordinates.map((coordinate) => coordinate.name);
      const named = (part: string, words: string, values: Float64Array, isLog = false): Variable => {
        const group = `${prefix.replace('_', ' ')}${words}`;
        return result(`${name}_${prefix}${part}`, dimensions, values, `${group} of ${label}`, {
          group,
          ...(isLog && { scale: 'log' }),
        });
      };
      const sums = [binned(ab?.re ?? aa, binning)];
      if (ab && along.length === 1) {
        const signs = along[0].points.map((_, i, { length }) => Math.sign(modeIn(i, length)));
        sums.push(binned(ab.im, binning, signs), binned(aa, binning), binned(bb, binning));
      }
      const describe = ([power, quadrature, first, second]: readonly Float64Array[]): Variable[] => [
        named(kind, kind, power, !partner),
        named('premultiplied', `premultiplied ${kind}`, premultiplied(power, coordinates)),
        ...(quadrature
          ? [
              named('quadrature', 'quadrature spectrum', quadrature),
              named(
                'coherence',
                'squared coherence',
                power.map((co, n) => (co ** 2 + quadrature[n] ** 2) / (first[n] * second[n])),
              ),
              named(
                'phase',
                'phase',
                power.map((co, n) => Math.atan2(quadrature[n], co)),
              ),
            ]
          : []),
      ];
      variables.push(...region.wholeAndLocal(sums, describe));
    }
    const describe = ([sum]: readonly Float64Array[]): Variable[] => [
      result(`${name}_${total}`, [], sum, `${total} of ${label}`, { group: total }),
    ];
    variables.push(...region.wholeAndLocal([rowSums(ab?.re ?? aa, region.cells)], describe));
  }
  return variables;
}
