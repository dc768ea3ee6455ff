/** One-point statistics. With a weight r they are <r f>/<r>: Favre averages for a density, conditional ones for a gate. */
import { AXES } from '../../case/axes';
import { VELOCITY } from '../../physics/term';
import type { Variable } from '../dataset';
import type { NamedField } from './options';
import { result } from './region';
import { centred, moments, type Stream } from './stream';

/** Below this share of a field's peak mean square, a variance is round-off and has no skewness or flatness. */
const ROUND_OFF_VARIANCE = 1e-22;
const SHAPES = ['skewness', 'flatness'];

export const componentOf = (name: string): number => VELOCITY.findIndex((component) => component === name);

/** As in statistics.nc: uw for a stress, and T_flux_z for a flux. */
export function covarianceName(a: string, b: string): string {
  const [i, j] = [componentOf(a), componentOf(b)];
  if (i >= 0 && j >= 0) return i < j ? a + b : b + a;
  if (i >= 0 || j >= 0) return `${i < 0 ? a : b}_flux_${AXES[Math.max(i, j)]}`;
  return a === b ? `${a}_variance` : `${a}_${b}_covariance`;
}

export async function averages(stream: Stream, fields: readonly NamedField[], order: number): Promise<Variable[]> {
  stream.progress.passes = Math.min(order, 2);
  const variables: Variable[] = [];
  const add = (name: string, values: Float64Array, label: string, group: string): unknown =>
    variables.push(result(name, stream.region.dimensions, values, label, { group }));
  const kindOf = ({ name, label }: NamedField): string => (componentOf(name) < 0 ? label : 'velocity');
  const departures = await centred(
    stream,
    fields.map(({ formula }) => formula),
  );
  const meanOf = ({ formula }: NamedField): Float64Array => departures.centres.get(formula) as Float64Array;
  if (stream.where) add('intermittency', departures.meanWeight, 'intermittency', 'Intermittency');
  for (const field of fields) add(`${field.name}_mean`, meanOf(field), `mean ${field.label}`, `Mean ${kindOf(field)}`);
  if (stream.density) add('weight', departures.meanWeight, 'mean density', 'Mean density');
  if (order === 1) return variables;

  const pairs = fields.flatMap((a, i) => fields.slice(i).map((b) => [a, b]));
  const powers = [3, 4].filter((power) => power <= order);
  const repeated = ({ formula }: NamedField, power: number): string[] => new Array(power).fill(formula);
  const moment = await moments(departures, [
    ...pairs.map(([a, b]) => [a.formula, b.formula]),
    ...fields.flatMap((field) => powers.map((power) => repeated(field, power))),
  ]);
  const varianceOf = (field: NamedField): Float64Array => moment(...repeated(field, 2));
  for (const field of fields)
    add(`${field.name}_rms`, varianceOf(field).map(Math.sqrt), `r.m.s. ${field.label}`, `R.m.s. ${kindOf(field)}`);
  for (const [a, b] of pairs) {
    const others = [a, b].filter(({ name }) => componentOf(name) < 0);
    const group = ['Reynolds stresses', `Fluxes of ${others[0]?.label}`, 'Variances and covariances'][others.length];
    add(covarianceName(a.name, b.name), moment(a.formula, b.formula), `covariance of ${a.label} and ${b.label}`, group);
  }
  const velocity = fields.filter(({ name }) => componentOf(name) >= 0).map(varianceOf);
  if (velocity.length === 3) {
    const energy = velocity[0].map((uu, n) => (uu + velocity[1][n] + velocity[2][n]) / 2);
    add('k', energy, 'turbulent kinetic energy', 'Turbulent kinetic energy');
  }
  for (const power of powers) {
    for (const field of fields) {
      const [shape, mean, variance] = [SHAPES[power - 3], meanOf(field), varianceOf(field)];
      const floor =
        ROUND_OFF_VARIANCE * variance.reduce((most, value, n) => Math.max(most, value + mean[n] ** 2 || 0), 0);
      const values = moment(...repeated(field, power)).map((value, n) =>
        variance[n] > floor ? value / variance[n] ** (power / 2) : NaN,
      );
      add(`${field.name}_${shape}`, values, `${shape} of ${field.label}`, shape);
    }
  }
  return variables;
}
