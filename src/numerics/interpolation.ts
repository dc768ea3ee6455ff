import { type Axis, coordinates } from '../case/axes';
import { lagrangeWeights, windowStart } from '../case/polynomials';
import { type SparseMatrix, sparseRow } from '../kernels/linear';

const LOCAL_POINTS = 6;

/** From the points of a bounded axis to other positions: by its polynomial if it is Chebyshev, and else by local polynomials. */
export function interpolationMatrix(
  axis: Axis,
  positions: ArrayLike<number>,
  localPoints = LOCAL_POINTS,
): SparseMatrix {
  const z = coordinates(axis);
  const last = z.length - 1;
  return Array.from(positions, (at) => {
    const index = Math.max(
      0,
      z.findLastIndex((node) => node <= at),
    );
    if (z[index] === at) return [[index, 1]];
    if (axis.basis === 'chebyshev') {
      // The barycentric formula (Berrut and Trefethen 2004).
      const terms = z.map((node, j) => ((j % 2 ? -1 : 1) * (j === 0 || j === last ? 0.5 : 1)) / (at - node));
      const total = terms.reduce((a, b) => a + b);
      return sparseRow(terms.map((term) => term / total));
    }
    const width = Math.min(localPoints, z.length);
    const first = windowStart(z.length, index, width);
    return Array.from(
      lagrangeWeights(z.subarray(first, first + width), at),
      (weight, j) => [first + j, weight] as const,
    );
  });
}

/** The plain product, for single profiles. */
export const timesProfile = (matrix: SparseMatrix, values: ArrayLike<number>): Float64Array =>
  Float64Array.from(matrix, (row) => row.reduce((sum, [column, entry]) => sum + entry * values[column], 0));
