/**
 * Scalars on a finer grid than the velocity (Winters et al. 2004, section 6e). All fields share one set of modes; the
 * velocity keeps only the longer waves, and its terms are formed on a grid that is just fine enough for those.
 */
import { AXES, highestWavenumber, productPoints, velocityGrid } from '../../case/axes';
import { abs, apply, multiply, select, type Value } from '../../formula/expression';
import { type Column, Columns } from '../../numerics/columns';
import type { Complex } from '../../numerics/complex';
import { GridTransform } from '../../numerics/gridTransform';
import type { ModeSpace } from '../../numerics/modeSpace';
import { type Discretisation, gridSize } from './discretisation';

/** A coarse transform leaves the other modes unwritten, so they are replaced, not multiplied by 0. */
export function longWaves({ space, k }: Columns, { re, im }: Complex): Complex {
  const grid = velocityGrid(space.grid);
  const isKept: Value = multiply(
    ...AXES.map((name, i) => apply('lessOrEqual', abs(k[i]), highestWavenumber(grid[name], grid) * (1 + 1e-12))),
  );
  return { re: select(isKept, re, 0), im: select(isKept, im, 0) };
}

export class CoarseTransform extends GridTransform {
  constructor({ space, basis }: Discretisation) {
    const grid = velocityGrid(space.grid);
    super(
      space,
      basis,
      gridSize(space, (axis, name) => productPoints(grid[name] ?? axis, grid)),
      'own arrays',
    );
  }

  override put(columns: Columns, index: number, column: Column, isOdd?: boolean): void {
    columns.pass.scope(() => super.put(columns, index, columns.evaluate([longWaves(columns, column)])[0], isOdd));
  }

  override take(columns: Columns, index: number, target?: Column, isOdd?: boolean): Column {
    const modes = super.take(columns, index, target, isOdd);
    columns.assign([[modes, longWaves(columns, modes)]]);
    return modes;
  }
}

/** Removes from the start what the velocity's grid cannot hold. */
export function coarsenVelocity(space: ModeSpace, arrays: readonly Float64Array[]): void {
  if (velocityGrid(space.grid) === space.grid) return;
  Columns.compile(space, (columns) =>
    columns.assign(arrays.map((array) => [columns.of(array), longWaves(columns, columns.of(array))])),
  )();
}
