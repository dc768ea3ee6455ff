/** Judges the grid by how far the spectrum along each axis has fallen at its end. */
import { type AxisName, fastSize } from '../../case/axes';
import { Columns } from '../../numerics/columns';
import { energyOf } from '../../numerics/complex';
import { ModeTotals, RowTotals } from '../../numerics/totals';
import { VELOCITY } from '../../physics/term';
import type { Discretisation } from './discretisation';

/**
 * The most that the last modes may hold, over the peak. Direct simulations of turbulence commonly fall by three
 * decades or more along a periodic axis. A Chebyshev series has the mean profile in its peak, so it must fall further.
 */
const TAIL_LIMIT = { fourier: 3e-3, chebyshev: 1e-6 };
/** A tail with less than this share of the field's whole energy does no harm. */
const NEGLIGIBLE = 1e-7;
const FEWEST_MODES = 4;

/** Collective. For the velocity and each scalar, the sum of |coefficient|^2 by mode number along each axis. */
export type AxisSpectra = Map<string, Map<AxisName, Float64Array>>;

export function axisSpectraReader({ settings, space, flow }: Discretisation): () => AxisSpectra {
  const groups = new Map([
    ['velocity', [...VELOCITY] as string[]],
    ...[...settings.scalars.keys()].map((name): [string, string[]] => [name, [name]]),
  ]);
  const [byMode, byRow] = [new ModeTotals(space), new RowTotals(space)];
  const pass = Columns.compile(
    space,
    (columns) => {
      for (const [name, fields] of groups) {
        const energy = energyOf(...flow.quantities(columns, fields));
        columns.assign([], [byMode.add(columns, name, energy), byRow.add(columns, name, energy)]);
      }
    },
    true,
  );
  return () => {
    byMode.clear();
    byRow.clear();
    pass();
    const spectra: AxisSpectra = new Map();
    for (const [name, rows] of byRow.profiles()) {
      const highest = (rows.length - 1) / 2;
      const down =
        space.columnAxis.basis === 'fourier'
          ? rows.slice(0, highest + 1).map((energy, n) => energy + (n ? rows[rows.length - n] : 0))
          : rows;
      const across = (['fast', 'middle'] as const).flatMap((role) => {
        const axis = space[role].name;
        return axis ? [[axis, byMode.along(role, name)] as const] : [];
      });
      spectra.set(name, new Map([...across, [space.columnName, down]]));
    }
    return spectra;
  };
}

export function resolutionWarnings({ settings }: Discretisation, spectra: AxisSpectra): Map<string, string> {
  const warnings = new Map<string, string>();
  for (const [field, byAxis] of spectra) {
    for (const [name, spectrum] of byAxis) {
      const axis = settings.grid[name];
      if (!axis || warnings.has(name) || spectrum.length < FEWEST_MODES) continue;
      // Two modes, since a symmetric flow leaves every other one empty. The constant says nothing of resolution.
      const tail = Math.max(...spectrum.subarray(-2));
      const ratio = tail / Math.max(...spectrum.subarray(1));
      const ends = axis.basis === 'chebyshev' ? 1 : 0;
      if (!(ratio > TAIL_LIMIT[axis.basis] && tail > NEGLIGIBLE * spectrum.reduce((a, b) => a + b))) continue;
      warnings.set(
        name,
        `The grid is too coarse in ${name}: the last modes of ${field === 'velocity' ? 'the velocity' : field} hold ${ratio.toExponential(1)} of its peak energy. ` +
          `Refine ${name}: raise grid.${name}.points from ${axis.points} to ${fastSize(Math.ceil(1.5 * (axis.points - ends))) + ends} or more.`,
      );
    }
  }
  return warnings;
}
