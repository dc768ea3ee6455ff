/** Linear algebra down columns: `rows` consecutive vectors, in which each lane is a system of its own. */
import type { Pair, Pass, View } from './pass';

/** Row n looks back to row n - gap, and the sweep starts from the end that has nothing to look back to. */
export type Gap = 1 | 2 | -1 | -2;

/** target_n = scale_n source_n + carry_n target_(n-gap). The target may be the source. */
export function recurrence(
  pass: Pass,
  rows: number,
  gap: Gap,
  { scale, carry }: { scale: View; carry: View },
  source: Pair,
  target: Pair,
): void {
  pass.emit('recurrence', 4 * rows, () => {
    pass.integers(rows, gap);
    for (const pair of [{ re: scale, im: carry }, source, target]) pass.pair(pair, rows * pass.lanes);
  });
}

/** target_n = 1/(diagonal_n - coupling_n target_(n-gap)): the reciprocal pivots of a tridiagonal matrix. */
export function continuedFraction(
  pass: Pass,
  rows: number,
  gap: Gap,
  diagonal: View,
  coupling: View,
  target: View,
): void {
  pass.emit('continuedFraction', 8 * rows, () => {
    pass.integers(rows, gap);
    for (const view of [coupling, diagonal, target]) pass.address(view, rows * pass.lanes);
  });
}

function writeBanded(pass: Pass, rows: number, halfWidth: number, matrix: View): void {
  if (![1, 2, 3].includes(halfWidth)) throw new RangeError('A banded matrix has three, five or seven diagonals');
  pass.integers(rows, halfWidth);
  pass.address(matrix, (2 * halfWidth + 1) * rows * pass.lanes);
}

/** Factors, in place and without pivoting, a matrix given as its 2 halfWidth + 1 diagonals from the lowest up, each a column by row. */
export function bandedFactor(pass: Pass, rows: number, halfWidth: number, matrix: View): void {
  pass.emit('bandedFactor', 12 * rows, () => writeBanded(pass, rows, halfWidth, matrix));
}

/** The target may be the source. */
export function bandedSolve(
  pass: Pass,
  rows: number,
  halfWidth: number,
  factors: View,
  source: Pair,
  target: Pair,
): void {
  pass.emit('bandedSolve', 8 * rows, () => {
    writeBanded(pass, rows, halfWidth, factors);
    for (const pair of [source, target]) pass.pair(pair, rows * pass.lanes);
  });
}

/** Each row lists its entries as [column, value]. Keep a matrix and pass it again: it is stored once. */
export type SparseMatrix = readonly (readonly (readonly [number, number])[])[];

export const sparseRow = (values: ArrayLike<number>): SparseMatrix[number] =>
  Array.from(values, (value, column) => [column, value] as const).filter(([, value]) => value !== 0);

/** target = matrix source, the same matrix in every lane. The two must not overlap. */
export function applyMatrix(pass: Pass, matrix: SparseMatrix, source: Pair, target: Pair): void {
  const entries = matrix.flat();
  if (!entries.every(([column]) => Number.isInteger(column) && column >= 0))
    throw new RangeError('Columns are counted from 0');
  pass.emit('matrix', 2 * entries.length, () => {
    let end = 0;
    pass.integers(matrix.length);
    pass.table(matrix.map((row) => (end += row.length)));
    pass.table(entries.map(([column]) => column * pass.lanes));
    pass.address(
      pass.constants(matrix, () => entries.map(([, value]) => value)),
      entries.length,
    );
    pass.pair(source, entries.reduce((rows, [column]) => Math.max(rows, column + 1), 0) * pass.lanes);
    pass.pair(target, matrix.length * pass.lanes);
  });
}
