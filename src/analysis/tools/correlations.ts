/** R(r) = <a'(x) b'(x + r)>/(a_rms b_rms): the inverse transform of the products of modes. */
import type { Variable } from '../dataset';
import { combinations, stridesOf } from '../sampleField';
import { asComplex } from './arrayFourier';
import { badOption, type NamedField } from './options';
import { result } from './region';
import { modeProducts, rowSums, sizesOf, type TwoPoint } from './spectra';

/** The area under the straight lines through R, from r = 0 to its first zero, or else to its end. */
function integralScale(correlation: Float64Array, spacing: number): number {
  let area = 0;
  for (let i = 1; i < correlation.length; i++) {
    const [before, after] = [correlation[i - 1], correlation[i]];
    if (after <= 0) return spacing * (area + before ** 2 / (2 * (before - after)));
    area += (before + after) / 2;
  }
  return spacing * area;
}

export async function correlations(
  setup: TwoPoint,
  fields: readonly NamedField[],
  partner?: NamedField,
): Promise<Variable[]> {
  const { along, stream, transform } = setup;
  const { region } = stream;
  if (along.length > 2) throw badOption('along', 'Give one axis or two.');
  stream.progress.passes = 2 * fields.length;
  const isEven = !partner && along.length === 1;
  const [sizes, spacings] = [sizesOf(along), along.map(({ period = NaN, points }) => period / points.length)];
  const lags = sizes.map((size) => {
    const half = size >> 1;
    return Array.from({ length: (isEven ? half : 2 * half) + 1 }, (_, i) => (isEven ? i : i - half));
  });
  const variables = along.map(({ name }, d) =>
    result(
      `r${name}`,
      [`r${name}`],
      Float64Array.from(lags[d], (lag) => lag * spacings[d]),
      `separation in ${name}`,
    ),
  );
  const dimensions = variables.map(({ name }) => name);
  const shape = [region.cells, ...sizes];
  const indices = [[...region.shares.keys()], ...lags.map((list, d) => list.map((lag) => (lag + sizes[d]) % sizes[d]))];
  const places = combinations(indices.map((list, d) => list.map((index) => index * stridesOf(shape)[d])));
  const row = places.length / region.cells;

  for (const field of fields) {
    const { aa, bb, ab = asComplex(aa) } = await modeProducts(setup, field.formula, partner?.formula);
    const variances = [aa, bb].map((modes) => rowSums(modes, region.cells));
    sizes.forEach((_, d) => transform(ab, shape, d + 1, 'inverse'));
    const [name, label] = partner
      ? [`${field.name}_${partner.name}`, `${field.label} and ${partner.label}`]
      : [field.name, field.label];
    const describe = ([covariance, first, second]: readonly Float64Array[]): Variable[] => {
      const values = covariance.map(
        (value, n) => value / Math.sqrt(first[Math.floor(n / row)] * second[Math.floor(n / row)]),
      );
      const correlation = result(`${name}_correlation`, dimensions, values, `correlation of ${label}`, {
        group: 'correlation',
      });
      if (!isEven) return [correlation];
      const scales = first.map((_, cell) => integralScale(values.subarray(cell * row, (cell + 1) * row), spacings[0]));
      return [
        correlation,
        result(`${name}_integral_scale`, [], scales, `integral scale of ${label}`, { group: 'integral scale' }),
      ];
    };
    variables.push(
      ...region.wholeAndLocal(
        [new Float64Array(places.length).map((_, n) => ab.re[places[n]]), ...variances],
        describe,
      ),
    );
  }
  return variables;
}
