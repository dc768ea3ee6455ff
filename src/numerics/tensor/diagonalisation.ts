/** The eigenvectors of an operator along an axis, with its boundary conditions eliminated (Haidvogel and Zang 1979). */
import { EigenvalueDecomposition, inverse, Matrix } from 'ml-matrix';

/**
 * Both transforms keep the length of a line. The slot of an end that has a condition holds the condition's right side,
 * before and after `forward`, which also moves its effect on the equation into the modes. `backward` gives the whole line.
 */
export interface Diagonalised {
  readonly forward: Matrix;
  readonly backward: Matrix;
  /** The real parts of the eigenvalues, by slot; not a number in the slot of a condition. */
  readonly eigenvalues: Float64Array;
  /** If some eigenvalues are complex pairs a ± ib: what the operator has beside its diagonal, [[0, b], [-b, 0]] for each. */
  readonly coupling?: Matrix;
}

/** The row that a line is multiplied by to give the right side of the condition; none where the equation itself holds. */
export type EndRow = readonly number[] | undefined;

interface Eigensystem {
  readonly matrix: Matrix;
  readonly vectors: Matrix;
  readonly inverse: Matrix;
  readonly values: Matrix;
}

function areAlike(a: Matrix, b: Matrix): boolean {
  if (a.rows !== b.rows) return false;
  for (let i = 0; i < a.rows; i++)
    for (let j = 0; j < a.rows; j++)
      if (Math.abs(a.get(i, j) - b.get(i, j)) > 1e-14 * Math.abs(a.get(i, i))) return false;
  return true;
}

/** Operators that differ by a factor, as those of a velocity and a temperature do, share the cost of their eigenvectors. */
export class Diagonaliser {
  private readonly known: Eigensystem[] = [];

  private eigensystem(given: Matrix): Eigensystem {
    const scale = Math.max(given.max(), -given.min()) || 1;
    const matrix = Matrix.div(given, scale);
    let found = this.known.find((other) => areAlike(other.matrix, matrix));
    if (!found) {
      const { eigenvectorMatrix: vectors, diagonalMatrix: values } = new EigenvalueDecomposition(matrix);
      this.known.push((found = { matrix, vectors, inverse: inverse(vectors), values }));
    }
    return { ...found, values: Matrix.mul(found.values, scale) };
  }

  diagonalise(operator: Matrix, ends: readonly EndRow[]): Diagonalised {
    const count = operator.rows;
    const given = [0, count - 1].filter((_, side) => ends[side]);
    const free = [...Array(count).keys()].filter((j) => !given.includes(j));
    // The ends follow from the free points and the right sides.
    const whole = Matrix.eye(count);
    if (given.length) {
      const conditions = new Matrix(ends.filter((row) => !!row) as number[][]);
      const byData = inverse(conditions.subMatrixColumn(given));
      const byPoints = byData.mmul(conditions).neg();
      given.forEach((j, k) => byPoints.setColumn(j, byData.getColumn(k)));
      given.forEach((j, k) => whole.setRow(j, byPoints.getRow(k)));
    }
    const reduced = operator.mmul(whole);
    const system = this.eigensystem(reduced.selection(free, free));
    const embedded = (block: Matrix, rest = Matrix.eye(count)): Matrix => rest.setSubMatrix(block, free[0], free[0]);
    const lift = Matrix.eye(count);
    for (const j of given) for (const i of free) lift.set(i, j, reduced.get(i, j));
    const eigenvalues = new Float64Array(count).fill(NaN);
    eigenvalues.set(system.values.diag(), free[0]);
    const coupling = Matrix.sub(system.values, Matrix.diag(system.values.diag()));
    return {
      forward: embedded(system.inverse).mmul(lift),
      backward: whole.mmul(embedded(system.vectors)),
      eigenvalues,
      coupling: coupling.max() > 0 ? embedded(coupling, new Matrix(count, count)) : undefined,
    };
  }
}
