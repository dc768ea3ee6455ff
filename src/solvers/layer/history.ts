/** The columns of a layer's history. */
import { lengthOf, meanWeights } from '../../case/axes';
import { isPhaseScalar } from '../../case/phases';
import { multiply, subtract, type Value } from '../../formula/expression';
import { sparseRow } from '../../kernels/linear';
import { read } from '../../kernels/pointwise';
import { weighted } from '../../numerics/boundedBasis';
import { Columns } from '../../numerics/columns';
import { type Complex, correlation, energyOf, plus } from '../../numerics/complex';
import { ModeTotals } from '../../numerics/totals';
import { applied } from '../../numerics/wallConditions';
import { backgroundAt } from '../../physics/background';
import { VELOCITY } from '../../physics/term';
import { extraDampingRate } from '../spectral/damping';
import type { Discretisation } from '../spectral/discretisation';
import { VORTICITY } from '../spectral/explicitTerms';
import { drivingDirection } from './driving';
import { horizontalDivergence, type LayerState } from './layerState';
import { wallUnits } from './wallUnits';

/** A collective function that gives the volume means of squares, by quadrature on the product grid's heights. */
function squareMeans(discretisation: Discretisation, state: LayerState): () => Map<string, number> {
  const { space, settings, products } = discretisation;
  const { basis } = state;
  const points = products.size.column;
  const quadrature = meanWeights(space.columnAxis, points);
  const atWalls = [0, 1].flatMap((order) => [0, 1].map((side) => sparseRow(basis.wallWeights(side, order))));
  const totals = new ModeTotals(space);
  const pass = Columns.compile(space, (columns) => {
    const weights = read(columns.perRow(quadrature, (j) => quadrature[j], points));
    const addSquares = (modes: readonly Complex[], factors: Readonly<Record<string, Value>>): void =>
      columns.pass.scope(() => {
        const values = columns.evaluate(modes).map((column) => columns.valuesOf(basis, column, points));
        columns.assign(
          [],
          Object.entries(factors).map(([name, factor]) =>
            totals.add(columns, name, multiply(factor, weights, energyOf(...values))),
          ),
          points,
        );
      });
    const [u, v, w, ...others] = state.quantities(columns, [...VELOCITY, ...VORTICITY, ...settings.scalars.keys()]);
    addSquares([u, v, w], { speed: 1, damping: extraDampingRate(settings, 'u', columns) });
    addSquares(others.slice(0, 3), { vorticity: 1 });
    addSquares([plus(horizontalDivergence(columns, u, v), basis.derivative(columns, w))], { divergence: 1 });
    [...settings.scalars.keys()].forEach((name, i) => addSquares([others[3 + i]], { [`square:${name}`]: 1 }));
    const [bottom, top, bottomSlope, topSlope] = applied(columns, atWalls, w);
    const blowing: Value = subtract(correlation(top, topSlope), correlation(bottom, bottomSlope));
    columns.assign([], [totals.add(columns, 'blowing', blowing)], 1);
  });
  return () => {
    totals.clear();
    pass();
    return totals.totals();
  };
}

export function historyReader(discretisation: Discretisation, state: LayerState): () => Map<string, number> {
  const { settings, space } = discretisation;
  const { basis } = state;
  const { viscosity } = settings.fluid;
  const height = lengthOf(space.columnAxis);
  const direction = drivingDirection(settings);
  const squares = squareMeans(discretisation, state);
  const [values, slopes] = [0, 1].map((order) => [0, 1].map((side) => basis.wallWeights(side, order)));
  const along = ([x, y]: readonly number[]): number => x * direction[0] + y * direction[1];
  const scalars = [...settings.scalars].map(([name, scalar]) => ({
    name,
    diffusivity: scalar.diffusivity,
    background: backgroundAt(scalar, settings.grid, space.columnAxis.range),
  }));

  return () => {
    const means = squares();
    const mean = (name: string): number => means.get(name) as number;
    const flow = space.meanColumn(state.omega);
    const shear = slopes.map((weights) => flow.map((column) => weighted(weights, column)));
    const { frictionVelocity, reynolds } = wallUnits(settings, shear);
    const row = new Map([
      ['kinetic_energy', mean('speed') / 2],
      // 2 S:S and the squared vorticity have the same mean, but for a term at walls that blow.
      ['dissipation', viscosity * (mean('vorticity') + (4 * mean('blowing')) / height) + mean('damping')],
      ['divergence', Math.sqrt(mean('divergence'))],
      ['enstrophy', mean('vorticity') / 2],
      ['bulk_velocity', along(flow.map((column) => weighted(basis.meanWeights, column)))],
      ['wall_stress_bottom', viscosity * along(shear[0])],
      ['wall_stress_top', -viscosity * along(shear[1])],
      ['friction_velocity', frictionVelocity],
      ['re_tau', reynolds],
    ]);
    for (const { name, diffusivity, background } of scalars) {
      const [profile] = space.meanColumn(state.scalars.get(name) as Float64Array);
      const gradients = slopes.map((weights, side) => weighted(weights, profile) + background.slopes[side]);
      const [bottom, top] = values.map((weights) => weighted(weights, profile));
      const rise = top - bottom + (background.values[1] - background.values[0]);
      const average = weighted(basis.meanWeights, profile);
      row.set(`${name}_mean`, average);
      row.set(`${name}_variance`, Math.max(0, mean(`square:${name}`) - average ** 2));
      if (isPhaseScalar(settings, name)) continue;
      row.set(`${name}_flux_bottom`, -diffusivity * gradients[0]);
      row.set(`${name}_flux_top`, -diffusivity * gradients[1]);
      // The mean wall flux over that of conduction; 0 where the walls do not differ.
      const differ = Math.abs(rise) > 1e-10 * Math.sqrt(mean(`square:${name}`));
      row.set(`${name}_nusselt`, differ ? ((gradients[0] + gradients[1]) * height) / (2 * rise) : 0);
    }
    return row;
  };
}
