import { recurrence, type SparseMatrix } from '../kernels/linear';
import type { Column, Columns } from './columns';

export const entryOf = (matrix: SparseMatrix, row: number, column: number): number =>
  matrix[row].find(([at]) => at === column)?.[1] ?? 0;

/** A tridiagonal matrix that is the same in every lane, factored once. */
export class Tridiagonal {
  /** y_n = pivot_n b_n + forward_n y_(n-1), and then x_n = y_n + backward_n x_(n+1). */
  private readonly sweeps: { pivot: number[]; forward: number[]; backward: number[] } = {
    pivot: [],
    forward: [],
    backward: [],
  };
  private readonly isIdentity: boolean;

  constructor(matrix: SparseMatrix) {
    const { pivot, forward, backward } = this.sweeps;
    matrix.forEach((_, n) => {
      const [below, diagonal, above] = [-1, 0, 1].map((shift) => entryOf(matrix, n, n + shift));
      pivot[n] = 1 / (diagonal + below * (backward[n - 1] ?? 0));
      forward[n] = -below * pivot[n];
      backward[n] = -above * pivot[n];
    });
    this.isIdentity = matrix.every((row, n) => row.length === 1 && pivot[n] === 1);
  }

  /** In place. */
  solve(columns: Columns, column: Column): Column {
    if (this.isIdentity) return column;
    const [scale, forward, backward] = Object.values(this.sweeps).map((values) =>
      columns.perRow(values, (n) => values[n]),
    );
    recurrence(columns.pass, column.rows, 1, { scale, carry: forward }, column.at, column.at);
    recurrence(
      columns.pass,
      column.rows,
      -1,
      { scale: columns.perRow('ones', () => 1), carry: backward },
      column.at,
      column.at,
    );
    return column;
  }

  solveProfile(values: Float64Array): Float64Array {
    const { pivot, forward, backward } = this.sweeps;
    for (let n = 0; n < values.length; n++) values[n] = pivot[n] * values[n] + forward[n] * (values[n - 1] ?? 0);
    for (let n = values.length - 2; n >= 0; n--) values[n] += backward[n] * values[n + 1];
    return values;
  }
}
