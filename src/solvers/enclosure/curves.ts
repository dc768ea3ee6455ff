/** Profiles along the middle lines, and the statistics of the (x, z) plane. Both are means over y. */
import { Matrix } from 'ml-matrix';
import { type Dataset, described, type Variable } from '../../analysis/dataset';
import type { Quantities } from '../../analysis/runningAverages';
import { AXES, coordinates } from '../../case/axes';
import type { Case } from '../../case/schema';
import { interpolationFrom } from '../../numerics/tensor/axisOperators';
import { appliedAlong } from '../../numerics/tensor/matrices';
import { VELOCITY } from '../../physics/term';
import type { Output } from './output';

/** A variance below this share of the squared mean is lost in the subtraction. */
const ROUND_OFF = 1e-12;

const fieldsOf = ({ scalars }: Case): string[] => [...VELOCITY, 'p', ...scalars.keys()];
const kindOf = (field: string): string => (VELOCITY.some((name) => name === field) ? 'velocity' : field);
const planeAxes = ({ grid }: Case): ('z' | 'x')[] => (['z', 'x'] as const).filter((name) => grid[name]);
const coordinatesOf = (settings: Case): Variable[] =>
  planeAxes(settings).map((name) => described(name, [name], coordinates(settings.grid[name]), name));
const meanOf = (count: number): Matrix => Matrix.ones(1, count).div(count);

export function midlineProfiles(output: Output, time: number): Dataset {
  const { settings } = output.mesh;
  const middles = AXES.map((name) => {
    const axis = settings.grid[name];
    if (!axis || axis.basis === 'fourier') return axis && meanOf(axis.points);
    return interpolationFrom(axis, [(axis.range[0] + axis.range[1]) / 2]);
  });
  const profiles = planeAxes(settings).flatMap((name) =>
    fieldsOf(settings).map((field) => {
      const values = appliedAlong(
        middles.with(AXES.indexOf(name), undefined),
        output.field(field, time),
        output.counts,
      );
      return described(`${field}_along_${name}`, [name], values, field, {
        group: `Middle line along ${name}: ${kindOf(field)}`,
      });
    }),
  );
  return { attributes: {}, variables: [...coordinatesOf(settings), ...profiles] };
}

/** Each is the name of a covariance, its two fields and its group. */
function pairsOf(settings: Case): string[][] {
  const stresses = VELOCITY.flatMap((a, i) => VELOCITY.slice(i).map((b) => [a + b, a, b, 'Reynolds stresses']));
  const fluxes = [...settings.scalars.keys()].flatMap((name) =>
    VELOCITY.map((u, i) => [`${name}_flux_${AXES[i]}`, name, u, `Fluxes of ${name}`]),
  );
  return [...stresses, ...fluxes];
}

export function sampleMoments(output: Output, time: number): Quantities {
  const [{ settings }, [columns, rows, planes]] = [output.mesh, output.counts];
  const fields = new Map(fieldsOf(settings).map((name) => [name, output.field(name, time).slice()]));
  const meanProduct = (...names: string[]): [string, Float64Array] => {
    const [[a, b], mean] = [names.map((name) => fields.get(name)), new Float64Array(columns * planes)];
    for (let k = 0, n = 0; a && k < planes; k++)
      for (let j = 0; j < rows; j++)
        for (let i = k * columns; i < (k + 1) * columns; i++, n++) mean[i] += (b ? a[n] * b[n] : a[n]) / rows;
    return [names.join(':'), mean];
  };
  const squares = ['p', ...settings.scalars.keys()].map((name) => meanProduct(name, name));
  return new Map([
    ...[...fields.keys()].map((name) => meanProduct(name)),
    ...squares,
    ...pairsOf(settings).map(([, a, b]) => meanProduct(a, b)),
  ]);
}

export function describeMeans(settings: Case, means: Quantities): Dataset {
  const dimensions = planeAxes(settings);
  const mean = (name: string): Float64Array => means.get(name) as Float64Array;
  const covariance = (a: string, b: string): Float64Array =>
    mean(`${a}:${b}`).map((product, n) => product - mean(a)[n] * mean(b)[n]);
  const moments = fieldsOf(settings).flatMap((name) => {
    const rms = covariance(name, name).map((variance, n) =>
      variance > ROUND_OFF * mean(name)[n] ** 2 ? Math.sqrt(variance) : 0,
    );
    return [
      described(`${name}_mean`, dimensions, mean(name), `mean ${name}`, { group: `Mean ${kindOf(name)}` }),
      described(`${name}_rms`, dimensions, rms, `r.m.s. ${name}`, { group: `R.m.s. ${kindOf(name)}` }),
    ];
  });
  const covariances = pairsOf(settings).map(([name, a, b, group]) =>
    described(name, dimensions, covariance(a, b), name, { group }),
  );
  return { attributes: {}, variables: [...coordinatesOf(settings), ...moments, ...covariances] };
}
