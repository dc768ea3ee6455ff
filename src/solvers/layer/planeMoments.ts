/**
 * Means over each plane z = constant, at one instant. Fluctuations are departures from those means. Products of
 * gradients come from the modes (Parseval); the rest from the dealiased grid, where triple products are exact.
 */
import type { Quantities } from '../../analysis/runningAverages';
import { productPoints } from '../../case/axes';
import { add, divide, type Expression, multiply, square, subtract, type Value } from '../../formula/expression';
import { Columns } from '../../numerics/columns';
import { type Complex, correlation, differentiated, energyOf } from '../../numerics/complex';
import type { AxisValues } from '../../numerics/gridTile';
import { GridTransform } from '../../numerics/gridTransform';
import { ModeTotals, RowTotals } from '../../numerics/totals';
import { terms } from '../../physics';
import { advection } from '../../physics/advection';
import { COMPONENTS } from '../../physics/closures/tensor';
import { twoPhases } from '../../physics/phases';
import { VELOCITY } from '../../physics/term';
import { dampingRate, diffusivities } from '../spectral/damping';
import { type Discretisation, gridSize } from '../spectral/discretisation';
import { binder, ExplicitTerms } from '../spectral/explicitTerms';
import type { Pressure } from '../spectral/fieldOutput';
import type { LayerState } from './layerState';

/** The name of a sampled quantity. No field's name has a colon. */
export const key = (...parts: string[]): string => parts.join(':');

export function momentSampler(
  discretisation: Discretisation,
  state: LayerState,
  pressure: Pressure,
): (time: number) => Quantities {
  const { settings, space } = discretisation;
  const { basis } = state;
  const scalars = [...settings.scalars.keys()];
  const fields = [...VELOCITY, 'p', ...scalars];
  const { points } = space.columnAxis;
  const heights = settings.statistics.spectra_heights;
  const grid = new GridTransform(space, basis, {
    ...gridSize(space, (axis) => productPoints(axis, settings.grid)),
    column: points,
  });
  const [byRow, byMode] = [new RowTotals(space, points), new ModeTotals(space)];
  const interpolate = basis.interpolator(heights);

  const columnPass = Columns.compile(
    space,
    (columns) => {
      const { k, isMean } = columns;
      const alongWalls = divide(dampingRate(settings, 'u', columns), diffusivities(settings, 'u').vertical);
      const p = pressure.modes(columns);
      const modes = state.quantities(columns, [...VELOCITY, ...scalars]).toSpliced(3, 0, p);
      modes.forEach((column, i) => grid.put(columns, i, column));
      const values = modes.map((column) => columns.valuesOf(basis, column));
      const slopes = modes.map((column) => columns.valuesOf(basis, basis.derivative(columns, column)));
      const gradient = (i: number, axis: number): Complex =>
        axis === 2 ? slopes[i] : differentiated(k[axis], values[i]);
      const fluctuating = (value: Value): Expression => multiply(subtract(1, isMean), value);
      const gradientProduct = (i: number, j: number): Expression =>
        fluctuating(add(multiply(alongWalls, correlation(values[i], values[j])), correlation(slopes[i], slopes[j])));
      const sums: [string, Value][] = [
        ...fields.map((name, i): [string, Value] => [key('mean', name), multiply(isMean, values[i].re)]),
        ...COMPONENTS.flatMap(({ i, j, name }): [string, Value][] => [
          [key('gradients', name), gradientProduct(i, j)],
          [
            key('strain', name),
            fluctuating(add(correlation(values[3], gradient(i, j)), correlation(values[3], gradient(j, i)))),
          ],
        ]),
      ];
      columns.assign(
        [],
        sums.map(([name, value]) => byRow.add(columns, name, value)),
        points,
      );
      if (heights.length === 0) return;
      modes.forEach((column, i) => {
        const at = interpolate(columns, column);
        columns.assign(
          [],
          heights.map((_, h) => byMode.add(columns, key(fields[i], `${h}`), fluctuating(energyOf(at(h))))),
          1,
        );
      });
    },
    true,
  );

  let means: AxisValues[] = [];
  const moments = new Map<string, () => Float64Array>();
  const gridPass = grid.compile({
    inputs: fields.length,
    compute(tile) {
      means = fields.map(() => tile.along('z'));
      const f = tile.inputs.map((input, i) => subtract(input, means[i].expression));
      const bodyTerms = new ExplicitTerms(
        settings,
        { hydrostaticPart: () => 0, formula: (formula) => tile.formula(formula) },
        terms.filter((term) => term !== advection && term !== twoPhases),
      );
      const force = VELOCITY.map((name) => binder(fields, tile.inputs)(bodyTerms.sources.get(name) ?? 0));
      const measure = (name: string, value: Value): unknown => moments.set(name, tile.planeMean(value));
      fields.forEach((name, i) => {
        measure(key('second', name), square(f[i]));
        measure(key('third', name), multiply(square(f[i]), f[i]));
        measure(key('fourth', name), square(square(f[i])));
        if (i >= 3) VELOCITY.forEach((component, j) => measure(key('flux', name, component), multiply(f[i], f[j])));
      });
      for (const { i, j, name } of COMPONENTS) {
        measure(key('stress', name), multiply(f[i], f[j]));
        measure(key('triple', name), multiply(f[i], f[j], f[2]));
        measure(key('work', name), add(multiply(f[i], force[j]), multiply(f[j], force[i])));
      }
      return [];
    },
  });

  return (time) => {
    byRow.clear();
    byMode.clear();
    pressure.prepare(time);
    columnPass();
    const sample = byRow.profiles();
    const profile = (...parts: string[]): Float64Array => sample.get(key(...parts)) as Float64Array;
    fields.forEach((name, i) => means[i].set(profile('mean', name)));
    gridPass(time);
    for (const [name, mean] of moments) sample.set(name, mean());

    // These two involve the mean flow of the instant, so they are formed before the average in time.
    const shear = VELOCITY.map((name) => basis.differentiateProfile(profile('mean', name)));
    const withW = (i: number): Float64Array => profile('stress', `${VELOCITY[i]}w`);
    for (const { i, j, name } of COMPONENTS) {
      sample.set(
        key('production', name),
        withW(i).map((stress, n) => -stress * shear[j][n] - withW(j)[n] * shear[i][n]),
      );
      sample.set(
        key('carried', name),
        profile('stress', name).map((stress, n) => stress * profile('mean', 'w')[n]),
      );
    }
    for (const role of (['fast', 'middle'] as const).filter((which) => heights.length && space[which].name)) {
      for (const name of fields) {
        sample.set(
          key('spectrum', role, name),
          Float64Array.from(heights.flatMap((_, h) => [...byMode.along(role, key(name, `${h}`))])),
        );
      }
    }
    return sample;
  };
}
