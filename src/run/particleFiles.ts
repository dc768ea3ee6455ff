/** Sets of particles that start from a table of positions. */
import type { Column } from '../analysis/curves/columns';
import { parseTable } from '../analysis/curves/textTable';
import { AXES, type Grid, presentAxes } from '../case/axes';
import type { ParticleSettings } from '../case/particleKeys';
import { countFault, placeFault } from '../case/particles';
import { InputError } from '../schema/problem';
import { readText } from '../store/files';

const MAX_FILE_BYTES = 64e6;

/**
 * The columns of x, y and z: by their headings, or else the last three, since a label may come first. A table of fewer
 * columns has one for each axis of the grid.
 */
function positionColumns(columns: readonly Column[], grid: Grid, path: string): (Column | undefined)[] {
  const axes = presentAxes(grid).map(({ name }) => name);
  const headed = AXES.map((axis) => columns.find(({ name }) => name.toLowerCase().split('_')[0] === axis));
  if (axes.every((axis) => headed[AXES.indexOf(axis)])) return headed;
  if (!headed.some(Boolean)) {
    if (columns.length === 3 || columns.length === 4) return columns.slice(-3);
    if (columns.length === axes.length) return AXES.map((axis) => columns[axes.indexOf(axis)]);
  }
  throw new InputError(`${path}: cannot tell which columns are the positions. Head them ${axes.join(', ')}.`);
}

export function readPositions(
  path: string,
  grid: Grid,
  set: ParticleSettings,
): { positions: number[][]; notes: string[] } {
  const { columns, notes } = parseTable(readText(path, MAX_FILE_BYTES), path);
  const chosen = positionColumns(columns, grid, path);
  const tooMany = countFault(columns[0].values.length, set);
  if (tooMany) throw new InputError(`${path}: ${tooMany}`);
  const positions = Array.from(columns[0].values, (_, row) =>
    AXES.map((axis, i) => {
      const at = chosen[i]?.values[row] ?? 0;
      const fault = Number.isNaN(at) ? `${axis} is missing. Fill it in.` : placeFault(axis, at, grid, set);
      if (fault) throw new InputError(`${path}, row ${row + 1} of the table: ${fault}`);
      return at;
    }),
  );
  return { positions, notes: notes.map((note) => `${path}: ${note}`) };
}
