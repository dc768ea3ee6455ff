import fc from 'fast-check';
import { expect, test } from 'vitest';
import { complex, difference, modulus, polynomialProduct, product, sum } from '../../src/numerics/dense/complexNumber';
import { eigenvalues } from '../../src/numerics/dense/eigenvalues';
import {
  combined,
  entry,
  linearSolver,
  multiplied,
  peakOf,
  zeroMatrix,
  zeroVector,
} from '../../src/numerics/dense/matrix';
import { nearestRoot, polynomialRoots } from '../../src/numerics/dense/matrixPolynomial';

const SEEDED = { seed: 7, numRuns: 200 };
const small = fc.integer({ min: -4, max: 4 });
const number = fc.tuple(small, small).map(([re, im]) => complex(re, im));
/** Small integers make zeros, repeated eigenvalues and singular matrices common. */
const matrices = (element) =>
  fc
    .integer({ min: 1, max: 12 })
    .chain((size) =>
      fc
        .array(element, { minLength: size * size, maxLength: size * size })
        .map((values) => matrixOf(size, (i, j) => values[i * size + j])),
    );

function matrixOf(size, at) {
  const matrix = zeroMatrix(size);
  for (let n = 0; n < size * size; n++) ({ re: matrix.re[n], im: matrix.im[n] } = at(Math.floor(n / size), n % size));
  return matrix;
}

function expectSameSet(found, expected, tolerance) {
  expect(found).toHaveLength(expected.length);
  for (const value of expected)
    expect(Math.min(...found.map((other) => modulus(difference(value, other))))).toBeLessThan(tolerance);
}

test('the powers of the eigenvalues sum to the traces of the powers of the matrix', () => {
  const sparse = fc.oneof({ weight: 4, arbitrary: fc.constant(complex(0)) }, number);
  fc.assert(
    fc.property(fc.oneof(matrices(number), matrices(sparse)), (matrix) => {
      const values = eigenvalues(matrix);
      let columns = values.map((_, j) => ({
        ...zeroVector(matrix.size),
        re: Float64Array.from(values, (_, i) => Number(i === j)),
      }));
      let powers = values.map(() => complex(1));
      for (let power = 1; power <= 5; power++) {
        columns = columns.map((column) => multiplied(matrix, column));
        powers = powers.map((value, i) => product(value, values[i]));
        const error = difference(columns.map((column, j) => entry(column, j)).reduce(sum), powers.reduce(sum));
        expect(modulus(error)).toBeLessThan(1e-12 * 15 ** power);
      }
    }),
    SEEDED,
  );
});

test.each([2, 3, 16, 61])('a cyclic permutation of %i has the roots of unity', (size) => {
  const roots = Array.from({ length: size }, (_, n) =>
    complex(Math.cos((2 * Math.PI * n) / size), Math.sin((2 * Math.PI * n) / size)),
  );
  expectSameSet(eigenvalues(matrixOf(size, (i, j) => complex(Number(i === (j + 1) % size)))), roots, 1e-13);
});

test.each([1, 1e-200, 1e200])('a badly scaled circulant times %d has the transform of its first row', (scale) => {
  const row = Array.from({ length: 40 }, (_, n) => complex(scale * Math.cos(n * n), scale / (n + 1)));
  const unit = (i) => 10 ** ((7 * i) % 23);
  const matrix = matrixOf(40, (i, j) => product(row[(40 + j - i) % 40], complex(unit(i) / unit(j))));
  const turn = (n) => complex(Math.cos((Math.PI * n) / 20), Math.sin((Math.PI * n) / 20));
  const exact = row.map((_, k) => row.map((value, n) => product(value, turn(k * n))).reduce(sum));
  expectSameSet(eigenvalues(matrix), exact, 1e-12 * scale);
});

test('a matrix that is not finite is refused', () => {
  expect(() => eigenvalues(matrixOf(3, (i) => complex(i ? 1 : NaN)))).toThrow('not finite');
});

test('a linear solve leaves a residual of round-off, even for a singular matrix', () => {
  fc.assert(
    fc.property(matrices(number), (matrix) => {
      const rightSide = { re: matrix.im.slice(0, matrix.size).fill(1, 0, 1), im: matrix.re.slice(-matrix.size) };
      const x = linearSolver(matrix)(rightSide);
      const residual = combined([complex(1), complex(-1)], [multiplied(matrix, x), rightSide]);
      expect(peakOf(residual)).toBeLessThan(1e-12 * (1 + peakOf(x)));
    }),
    SEEDED,
  );
});

test('a matrix polynomial whose columns differ in degree has just its finite roots', () => {
  const roots = [[complex(0.001, 0.002), complex(2), complex(-1, 3)], [complex(0, -5)]];
  const diagonal = roots.map((some) => polynomialProduct(...some.map(({ re, im }) => [complex(-re, -im), complex(1)])));
  const mixing = [
    [complex(1), complex(2, 1)],
    [complex(0, 3), complex(-1)],
  ];
  const powers = [0, 1, 2, 3].map((power) =>
    matrixOf(2, (i, j) => product(mixing[i][j], diagonal[j][power] ?? complex(0))),
  );
  expectSameSet(polynomialRoots(powers), roots.flat(), 1e-10);
  const { root, vector } = nearestRoot(powers);
  expectSameSet([root], [roots[0][0]], 1e-5);
  expect(modulus(entry(vector, 1))).toBeLessThan(1e-10);
});
