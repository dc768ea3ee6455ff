/** Judges the grid by how much of each field lies in the shortest waves along each axis. */
import {
  type Axis,
  type AxisName,
  DIFFERENCE_ORDERS,
  endPoint,
  fastSize,
  hasWalls,
  highestMode,
  velocityGrid,
} from '../../case/axes';
import type { Case } from '../../case/schema';
import { isSetDirectly } from '../../case/givenFields';
import type { SparseMatrix } from '../../kernels/linear';
import { Columns } from '../../numerics/columns';
import { energyOf } from '../../numerics/complex';
import { ModeTotals, RowTotals } from '../../numerics/totals';
import { closureOf } from '../../physics/closures';
import { VELOCITY } from '../../physics/term';
import type { Discretisation } from './discretisation';

/**
 * The most that the shortest waves may hold, over the peak. Direct simulations of turbulence commonly fall by three
 * decades or more along a periodic axis. A Chebyshev series has the mean profile in its peak, so it must fall further.
 */
const tailLimit = ({ basis }: Axis): number =>
  basis === 'chebyshev' ? 1e-5 : basis in DIFFERENCE_ORDERS ? 3e-2 : 3e-3;
/** A large-eddy simulation has energy up to its cut-off by design, so only a pile-up counts. */
const modelledLimit = (axis: Axis): number => Math.min(0.3, 100 * tailLimit(axis));
/** A tail with less than this share of the field's whole energy does no harm. */
const NEGLIGIBLE = 1e-7;
const FEWEST_MODES = 4;
/** On points, differences take the place of a spectrum. Both pass a zigzag whole; their ratio is sin^6(kh/2). */
const DIFFERENCES = { tail: [1, -4, 6, -4, 1].map((entry) => entry / 16), peak: [-0.5, 0.5] };

const sum = (values: Float64Array): number => values.reduce((a, b) => a + b, 0);

/** Two modes, since a symmetric flow leaves every other one empty. The constant says nothing of resolution. */
export const endsOf = (spectrum: Float64Array): { tail: number; peak: number } => ({
  tail: spectrum.length < FEWEST_MODES ? 0 : Math.max(...spectrum.subarray(-2)),
  peak: Math.max(...spectrum.subarray(1)),
});

/** A warning, if the tail of a field whose whole energy is `total` shows an axis to be too coarse. */
export function coarsenessWarning(
  settings: Case,
  name: AxisName,
  field: string,
  { tail, peak }: { tail: number; peak: number },
  total: number,
): string | undefined {
  const { grid } = settings;
  const axis = grid[name] as Axis;
  const limit = (closureOf(settings) ? modelledLimit : tailLimit)(axis);
  if (!(tail > limit * peak && tail > NEGLIGIBLE * total)) return undefined;
  const factor = grid.velocity_coarsening;
  const finer = factor * fastSize(Math.ceil((1.5 * (axis.points - endPoint(axis))) / factor)) + endPoint(axis);
  return (
    `The grid is too coarse in ${name}: the shortest waves of ${field} hold ${(tail / peak).toExponential(1)} of its peak energy. ` +
    `Refine ${name}: raise grid.${name}.points from ${axis.points} to ${finer} or more.`
  );
}

/** A collective function that gives a warning for each axis that is too coarse. */
export function resolutionCheck(
  { settings, space, flow }: Discretisation,
  others: readonly [label: string, fields: readonly string[]][] = [],
): () => Map<string, string> {
  const groups = new Map<string, readonly string[]>([
    ['the velocity', VELOCITY],
    ...[...settings.scalars.keys()].map((name) => [name, [name]] as const),
    ...others,
  ]);
  const isDifferenced = space.columnAxis.basis in DIFFERENCE_ORDERS;
  const stencils = Object.entries(isDifferenced ? DIFFERENCES : {}).map(([part, entries]): [string, SparseMatrix] => [
    part,
    Array.from({ length: space.rows }, (_, n) =>
      n + entries.length > space.rows ? [] : entries.map((entry, i) => [n + i, entry]),
    ),
  ]);
  const [byMode, byRow] = [new ModeTotals(space), new RowTotals(space)];
  const pass = Columns.compile(
    space,
    (columns) => {
      for (const [name, names] of groups) {
        const fields = flow.quantities(columns, names);
        const differences = stencils.map(([part, matrix]) =>
          byRow.add(columns, `${part}:${name}`, energyOf(...fields.map((field) => columns.product(matrix, field)))),
        );
        columns.assign(
          [],
          [
            byMode.add(columns, name, energyOf(...fields)),
            byRow.add(columns, name, energyOf(...fields)),
            ...differences,
          ],
        );
      }
    },
    true,
  );

  return () => {
    byMode.clear();
    byRow.clear();
    pass();
    const profiles = byRow.profiles();
    const rowsOf = (name: string): Float64Array => profiles.get(name) as Float64Array;
    const warnings = new Map<string, string>();
    for (const [field, [first]] of groups) {
      if (isSetDirectly(settings, first)) continue;
      const rows = rowsOf(field);
      const grid = settings.scalars.has(field) ? settings.grid : velocityGrid(settings.grid);
      const kept = (name: AxisName, spectrum: Float64Array): Float64Array =>
        hasWalls(grid[name]) ? spectrum : spectrum.subarray(0, highestMode(grid[name] as Axis, grid) + 1);
      const folded =
        space.columnAxis.basis === 'fourier'
          ? rows.slice(0, space.down.highest + 1).map((energy, n) => energy + (n ? rows[rows.length - n] : 0))
          : rows;
      const down = isDifferenced
        ? { tail: sum(rowsOf(`tail:${field}`)), peak: sum(rowsOf(`peak:${field}`)) }
        : endsOf(kept(space.columnName, folded));
      const across = (['fast', 'middle'] as const)
        .filter((role) => space[role].name)
        .map((role) => [space[role].name as AxisName, byMode.along(role, field)] as const)
        .map(([name, spectrum]) => [name, endsOf(kept(name, spectrum))] as const);
      for (const [name, ends] of [...across, [space.columnName, down] as const]) {
        const warning = coarsenessWarning(settings, name, field, ends, sum(rows));
        if (warning && !warnings.has(name)) warnings.set(name, warning);
      }
    }
    return warnings;
  };
}
