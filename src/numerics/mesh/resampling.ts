/** Interpolation between tensor-product grids, one axis after another, in plain loops. */
import { type Axis, coordinates } from '../../case/axes';
import { type SparseMatrix, sparseRow } from '../../kernels/linear';
import { seriesStencil } from '../stencils';

/** From the points of an axis to other positions, by its own series or by local polynomials. Its own points are kept exactly. */
export function resamplingMatrix(axis: Axis | undefined, positions: ArrayLike<number>): SparseMatrix {
  const own = coordinates(axis);
  const [stencil, weights, at] = [
    seriesStencil(axis, own.length),
    new Float64Array(own.length),
    Float64Array.from(positions),
  ];
  const roundOff = 1e-12 * (own[own.length - 1] - own[0]);
  return Array.from(at, (position, n) => {
    const same = own.findIndex((point) => Math.abs(point - position) <= roundOff);
    if (same >= 0) return [[same, 1]];
    stencil.weigh(at, n, weights, 0);
    return sparseRow(weights);
  });
}

/** A bounded axis through any rising points. */
export const axisThrough = (nodes: Float64Array): Axis => ({
  basis: 'compact6',
  points: nodes.length,
  range: [nodes[0], nodes[nodes.length - 1]],
  nodes,
});

/** Resamples a plane whose rows are `rowLength` long. */
export function resamplePlane(
  values: Float64Array,
  rowLength: number,
  alongRows: SparseMatrix,
  acrossRows: SparseMatrix,
): Float64Array {
  const [result, line] = [new Float64Array(alongRows.length * acrossRows.length), new Float64Array(rowLength)];
  acrossRows.forEach((entries, row) => {
    line.fill(0);
    for (const [from, weight] of entries)
      for (let i = 0; i < rowLength; i++) line[i] += weight * values[from * rowLength + i];
    alongRows.forEach((along, i) => {
      for (const entry of along) result[row * alongRows.length + i] += entry[1] * line[entry[0]];
    });
  });
  return result;
}

/**
 * Turns a reader of a field's consecutive planes, of `shape` along x and y, into one of the resampled field's.
 * It holds only the planes that are still to be used.
 */
export function resamplingReader(
  read: (piece: Float64Array) => void,
  shape: readonly number[],
  [alongX, alongY, alongZ]: readonly SparseMatrix[],
): (piece: Float64Array) => void {
  const [given, held] = [new Float64Array(shape[0] * shape[1]), new Map<number, Float64Array>()];
  const length = alongX.length * alongY.length;
  let [planesRead, next] = [0, 0];
  return (piece) => {
    piece.fill(0);
    for (let start = 0; start < piece.length; start += length, next++) {
      for (const [plane, weight] of alongZ[next]) {
        for (; planesRead <= plane; planesRead++) {
          read(given);
          held.set(planesRead, resamplePlane(given, shape[0], alongX, alongY));
        }
        held.get(plane)?.forEach((value, n) => (piece[start + n] += weight * value));
      }
      const lowest = alongZ.slice(next + 1).reduce((least, row) => Math.min(least, row[0]?.[0] ?? least), Infinity);
      for (const plane of held.keys()) if (plane < lowest) held.delete(plane);
    }
  };
}
