/** Eigenvalues and eigenvectors of P(d) x = (P0 + d P1 + d^2 P2 + ...) x = 0. */
import { complex, type ComplexNumber, modulus, quotient } from './complexNumber';
import { eigenvalues } from './eigenvalues';
import {
  combined,
  type ComplexMatrix,
  type ComplexVector,
  conjugated,
  linearSolver,
  multiplied,
  peakOf,
  rowProduct,
  zeroMatrix,
  zeroVector,
} from './matrix';

/** A root this many times farther from 0 than the nearest cannot be told from infinity. */
const FARTHEST_ROOT = 1e12;

/**
 * The finite roots d, most accurate near 0, which must not itself be a root. With m = 1/d and y_j = d^j x,
 *
 *     m y_0 = -P0^-1 (P1 y_0 + P2 y_1 + ...),    m y_j = y_(j-1)
 *
 * is an ordinary eigenproblem. Each unknown gets only as many powers as its columns have, so a singular leading
 * matrix adds few roots at infinity or none.
 */
export function polynomialRoots([constant, ...higher]: readonly ComplexMatrix[]): ComplexNumber[] {
  const { size } = constant;
  const columnOf = (matrix: ComplexMatrix, j: number): ComplexVector => {
    const column = zeroVector(size);
    for (let i = 0; i < size; i++) [column.re[i], column.im[i]] = [matrix.re[i * size + j], matrix.im[i * size + j]];
    return column;
  };
  const unknowns = Array.from({ length: size }, (_, j) => ({ j, power: 0, lower: -1 }));
  for (let n = 0; n < unknowns.length; n++) {
    const { j, power } = unknowns[n];
    if (higher.slice(power + 1).some((matrix) => peakOf(columnOf(matrix, j)) > 0))
      unknowns.push({ j, power: power + 1, lower: n });
  }
  const solve = linearSolver(constant);
  const companion = zeroMatrix(unknowns.length);
  unknowns.forEach(({ j, power, lower }, n) => {
    const { re, im } = solve(columnOf(higher[power], j));
    for (let i = 0; i < size; i++) {
      companion.re[i * companion.size + n] = -re[i];
      companion.im[i * companion.size + n] = -im[i];
    }
    if (power) companion.re[n * companion.size + lower] = 1;
  });
  const reciprocals = eigenvalues(companion);
  const least = Math.max(...reciprocals.map(modulus)) / FARTHEST_ROOT;
  return reciprocals.filter((value) => modulus(value) > least).map((value) => quotient(complex(1), value));
}

/**
 * Inverse iteration for a root near 0, x <- P0^-1 P1 x. It gives the eigenvector, and Newton's estimate of the root.
 * The start is fixed, and has no symmetry that an eigenvector could lack.
 */
export function nearestRoot([constant, linear]: readonly ComplexMatrix[]): {
  root: ComplexNumber;
  vector: ComplexVector;
} {
  const solve = linearSolver(constant);
  let vector = zeroVector(constant.size);
  vector.re.forEach((_, j) => ([vector.re[j], vector.im[j]] = [Math.cos(j * j), Math.sin(j * j)]));
  let root = complex(0);
  for (let pass = 0; pass < 4; pass++) {
    const [next, adjoint] = [solve(multiplied(linear, vector)), conjugated(vector)];
    root = quotient(rowProduct(adjoint, 0, vector), rowProduct(adjoint, 0, combined([complex(-1)], [next])));
    vector = combined([complex(1 / peakOf(next))], [next]);
  }
  return { root, vector };
}
