/** Small helpers on real dense matrices. */
import { Matrix } from 'ml-matrix';
import type { SparseMatrix } from '../../kernels/linear';

export function tabulated(rows: number, columns: number, entry: (row: number, column: number) => number): Matrix {
  const matrix = new Matrix(rows, columns);
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) matrix.set(i, j, entry(i, j));
  return matrix;
}

export function denseOf(sparse: SparseMatrix, columns: number): Matrix {
  const matrix = new Matrix(sparse.length, columns);
  sparse.forEach((row, i) => row.forEach(([j, value]) => matrix.set(i, j, value)));
  return matrix;
}

export const scaledRows = (factors: ArrayLike<number>, matrix: Matrix): Matrix =>
  tabulated(matrix.rows, matrix.columns, (i, j) => factors[i] * matrix.get(i, j));

export const isIdentity = (matrix: Matrix): boolean =>
  matrix.isSquare() && matrix.to1DArray().every((entry, n) => entry === Number(n % (matrix.columns + 1) === 0));

/** The weights that give, from values at `nodes`, a derivative of their polynomial at a point (Fornberg 1988). */
export function derivativeWeights(nodes: ArrayLike<number>, at: number, order: number): Float64Array {
  return Float64Array.from(nodes, (node, j) => {
    // The derivatives at the point of a cardinal function, which gains one linear factor at a time.
    const derivatives = Float64Array.from({ length: order + 1 }, (_, m) => Number(m === 0));
    for (let k = 0; k < nodes.length; k++) {
      for (let m = order; m >= 0 && k !== j; m--)
        derivatives[m] = ((at - nodes[k]) * derivatives[m] + (m && m * derivatives[m - 1])) / (node - nodes[k]);
    }
    return derivatives[order];
  });
}

/** Applies a matrix, where there is one, along x, y and z of values with x fastest. For work outside the step. */
export function appliedAlong(
  matrices: readonly (Matrix | undefined)[],
  values: Float64Array,
  counts: readonly number[],
): Float64Array {
  let [present, inner] = [values, 1];
  matrices.forEach((matrix, axis) => {
    if (matrix) {
      const outer = present.length / inner / counts[axis];
      const next = new Float64Array(inner * matrix.rows * outer);
      for (let line = 0; line < outer; line++)
        for (let i = 0; i < matrix.rows; i++)
          for (let j = 0; j < matrix.columns; j++) {
            const entry = matrix.get(i, j);
            const to = (line * matrix.rows + i) * inner;
            const from = (line * matrix.columns + j) * inner;
            if (entry) for (let n = 0; n < inner; n++) next[to + n] += entry * present[from + n];
          }
      present = next;
    }
    inner *= matrix?.rows ?? counts[axis];
  });
  return present;
}
