/** The history of chosen horizontal Fourier modes. */
import { lowestWavenumber, meanWeights } from '../../case/axes';
import { abs, add, apply, multiply, subtract } from '../../formula/expression';
import { read } from '../../kernels/pointwise';
import { Columns } from '../../numerics/columns';
import { energyOf } from '../../numerics/complex';
import { ModeTotals } from '../../numerics/totals';
import { VELOCITY } from '../../physics/term';
import { type Discretisation, lazily } from '../spectral/discretisation';

/** A collective function that gives, as history columns, the r.m.s. over the volume of the speed in each wave. */
export function amplitudeReader({ settings, space, basis, flow }: Discretisation): () => [string, number][] {
  const { grid, mode_amplitudes: modes } = settings;
  if (modes.size === 0) return () => [];
  const quadrature = meanWeights(space.columnAxis);
  const totals = new ModeTotals(space);
  const pass = lazily(() =>
    Columns.compile(space, (columns) => {
      const weights = read(columns.perRow(quadrature, (j) => quadrature[j], quadrature.length));
      const values = flow.quantities(columns, VELOCITY).map((column) => columns.valuesOf(basis, column));
      const counts = [grid.x, grid.y].map((axis, i) => multiply(axis ? 1 / lowestWavenumber(axis) : 0, columns.k[i]));
      const assignments = [...modes].map(([name, { waves_x, waves_y }]) => {
        // A wave is a mode and its opposite.
        const [own, opposite] = [1, -1].map((sign) =>
          add(...[waves_x, waves_y].map((waves, i) => abs(subtract(counts[i], sign * waves)))),
        );
        const isChosen = apply('less', apply('min', own, opposite), 0.5);
        return totals.add(columns, `${name}:amplitude`, multiply(isChosen, weights, energyOf(...values)));
      });
      columns.assign([], assignments, quadrature.length);
    }),
  );
  return () => {
    totals.clear();
    pass()();
    return [...totals.totals()].map(([column, energy]) => [column, Math.sqrt(energy)]);
  };
}
