/** Operators for the lines of a mesh: banded systems, and the transforms that make differences diagonal. */
import { add, multiply, subtract, type Value } from '../../formula/expression';
import { denseProduct } from '../../kernels/dense';
import type { Kernels } from '../../kernels/kernels';
import { applyMatrix, bandedFactor, bandedSolve, type SparseMatrix } from '../../kernels/linear';
import { Pass, View } from '../../kernels/pass';
import { pointwise, read } from '../../kernels/pointwise';
import { copyLines, evenlySpaced, fourier, interleaved, type Lines, unitRoot } from '../../kernels/transforms';
import { between, type DifferenceOperator } from '../compactSchemes';
import type { LineOperator } from './lines';

/** Scratch for two columns of consecutive vectors, as the kernels of linear algebra take them. */
export const scratchLines = (pass: Pass, rows: number): Lines => ({
  re: pass.scratch(rows * pass.lanes),
  im: pass.scratch(rows * pass.lanes),
  offsets: evenlySpaced(rows, pass.lanes),
});

export function gathered(pass: Pass, source: Lines): Lines {
  const columns = scratchLines(pass, source.offsets.length);
  copyLines(pass, source, columns);
  return columns;
}

/** A column of numbers that are the same in every lane. */
export const rowConstants = (pass: Pass, values: readonly number[]): View =>
  pass.constants(`rows ${values}`, () => values.flatMap((value) => Array<number>(pass.lanes).fill(value)));

const picked = (lines: Lines, rows: readonly number[]): Lines => ({
  ...lines,
  offsets: rows.map((row) => lines.offsets[row]),
});

export const isIdentity = (matrix: SparseMatrix): boolean =>
  matrix.every((row, n) => row.length === 1 && row[0][0] === n && row[0][1] === 1);
export const halfWidthOf = (matrix: SparseMatrix): number =>
  matrix.reduce((widest, row, n) => Math.max(widest, ...row.map(([column]) => Math.abs(column - n))), 0);

/** A weighted sum of matrices of up to seven diagonals, the same for every line, solved without pivoting. */
export class BandedSystem {
  /** Call it before a solve, and again when a weight, which may be a `Parameter`, has changed. */
  readonly factor: () => void;
  private readonly factors: View;
  private readonly rows: number;
  private readonly halfWidth: number;

  constructor(kernels: Kernels, parts: readonly (readonly [weight: Value, matrix: SparseMatrix])[]) {
    const { lanes } = kernels;
    const rows = (this.rows = parts[0][1].length);
    const halfWidth = (this.halfWidth = Math.max(1, ...parts.map(([, matrix]) => halfWidthOf(matrix))));
    const length = (2 * halfWidth + 1) * rows * lanes;
    const terms = parts.map(([weight, matrix]) => {
      const diagonals = kernels.allocate(length);
      matrix.forEach((row, n) => {
        for (const [column, entry] of row) {
          const at = ((column - n + halfWidth) * rows + n) * lanes;
          diagonals.fill(diagonals[at] + entry, at, at + lanes);
        }
      });
      return multiply(weight, read(new View(diagonals)));
    });
    this.factors = new View(kernels.allocate(length));
    const pass = new Pass(kernels, 1);
    pointwise(pass, length, [[this.factors, add(...terms)]]);
    bandedFactor(pass, rows, halfWidth, this.factors);
    this.factor = pass.build();
  }

  /** Solves for `right` times the source. */
  solver(right: SparseMatrix): LineOperator {
    return (pass, source, target) => {
      const given = gathered(pass, source);
      const result = isIdentity(right) ? given : scratchLines(pass, this.rows);
      if (result !== given) applyMatrix(pass, right, given, result);
      bandedSolve(pass, this.rows, this.halfWidth, this.factors, result, result);
      copyLines(pass, result, target);
    };
  }
}

/** A compact scheme: left target = right source. */
export function compactLines(kernels: Kernels, { left, right }: DifferenceOperator): LineOperator {
  const system = new BandedSystem(kernels, [[1, left]]);
  system.factor();
  return system.solver(right);
}

/**
 * On a periodic axis, multiplies the wave exp(2 pi i m j/n) by `symbol(m)`, given as [real, imaginary] for
 * 0 <= m <= n/2. Any scheme, compact or spectral, is such a product.
 */
export const periodicLines =
  (symbol: (mode: number) => readonly [number, number]): LineOperator =>
  (pass, source, target) => {
    const n = source.offsets.length;
    const [real, imaginary] = [0, 1].map((part) => {
      const sign = (m: number): number => (part ? Math.sign(n - 2 * m) : 1);
      const factors = between(0, n - 1).map((m) => (sign(m) * symbol(Math.min(m, n - m))[part]) / n);
      return factors.some(Boolean) ? read(rowConstants(pass, factors)) : 0;
    });
    const modes = scratchLines(pass, n);
    const [re, im] = [read(modes.re), read(modes.im)];
    fourier(pass, 'forward', source, modes);
    pointwise(pass, n * pass.lanes, [
      [modes.re, subtract(multiply(real, re), multiply(imaginary, im))],
      [modes.im, add(multiply(real, im), multiply(imaginary, re))],
    ]);
    fourier(pass, 'inverse', modes, target);
  };

/**
 * Between a periodic line and its real waves: rows m and n - m are the amplitudes of the cosine and of the sine of
 * mode m. Forward and then inverse is the identity.
 */
export const waveLines =
  (direction: 'forward' | 'inverse'): LineOperator =>
  (pass, source, target) => {
    const n = source.offsets.length;
    const isSine = (m: number): boolean => 2 * m > n;
    const weight = direction === 'forward' ? 1 / n : 0.5;
    const butterflies = between(0, n - 1).map((m): SparseMatrix[number] =>
      (2 * m) % n === 0
        ? [[m, direction === 'forward' ? weight : 1]]
        : [
            [n - m, weight],
            [m, isSine(m) ? -weight : weight],
          ],
    );
    // The two lines are transformed as one complex line, so each one's sines come out in the other's part.
    const [cosines, sines] = [false, true].map((wanted) => between(0, n - 1).filter((m) => isSine(m) === wanted));
    const copyWaves = (from: Lines, to: Lines): void => {
      copyLines(pass, picked(from, cosines), picked(to, cosines));
      if (sines.length) copyLines(pass, picked(from, sines), picked({ ...to, re: to.im, im: to.re }, sines));
    };
    const [first, second] = [scratchLines(pass, n), scratchLines(pass, n)];
    if (direction === 'forward') fourier(pass, direction, source, first);
    else copyWaves(source, first);
    applyMatrix(pass, butterflies, first, second);
    if (direction === 'forward') copyWaves(second, target);
    else fourier(pass, direction, second, target);
  };

/**
 * Between values at the centres of n even cells and the amplitudes of cos(pi m (j + 1/2)/n), on one Fourier transform
 * of length n (Makhoul 1980). Both are the rows from `first` on; the others are left as they are in the target.
 * Forward and then inverse is the identity.
 */
export const cellCosineLines =
  (direction: 'forward' | 'inverse', first: number, n: number): LineOperator =>
  (pass, source, target) => {
    const isForward = direction === 'forward';
    const modes = between(0, n - 1);
    const inOrder = modes.map((m) => first + m);
    const evenThenOdd = modes.map((j) => first + (2 * j < n ? 2 * j : 2 * (n - j) - 1));
    const [cos, sin] = [0, 1].map((part) => {
      const factors = modes.map((m) => unitRoot(m, 4 * n)[part] * (isForward ? 0.5 / n : 1));
      return read(rowConstants(pass, factors));
    });
    const [ahead, back] = [scratchLines(pass, n), scratchLines(pass, n)];
    if (isForward) fourier(pass, direction, picked(source, evenThenOdd), ahead);
    else copyLines(pass, picked(source, inOrder), ahead);
    const reversed = modes.map((m) => (m ? ahead.offsets[n - m] : isForward ? 0 : -1));
    copyLines(pass, { ...ahead, offsets: reversed }, back);
    const [a, b, c, d] = [ahead.re, ahead.im, back.re, back.im].map((view) => read(view));
    // With W = exp(-i pi m/2n): forward, X_m = (W V_m + V_-m/W)/2; and inverse, V_m = (X_m - i X_(n-m))/W.
    const [re, im] = isForward
      ? [
          add(multiply(cos, add(a, c)), multiply(sin, subtract(b, d))),
          subtract(multiply(cos, add(b, d)), multiply(sin, subtract(a, c))),
        ]
      : [
          subtract(multiply(cos, add(a, d)), multiply(sin, subtract(b, c))),
          add(multiply(cos, subtract(b, c)), multiply(sin, add(a, d))),
        ];
    pointwise(pass, n * pass.lanes, [
      [ahead.re, re],
      [ahead.im, im],
    ]);
    if (isForward) copyLines(pass, ahead, picked(target, inOrder));
    else fourier(pass, direction, ahead, picked(target, evenThenOdd));
  };

/** A square matrix, given by rows, that acts on the points from `first` on. The others are left as they are in the target. */
export const denseLines =
  (matrix: Float64Array, first: number): LineOperator =>
  (pass, source, target) => {
    const [n, rowStride] = [Math.sqrt(matrix.length), 2 * pass.lanes];
    const rows = between(first, first + n - 1);
    const [given, result] = [0, 1].map(() => ({
      ...interleaved(pass, pass.scratch(n * rowStride)),
      offsets: evenlySpaced(n, rowStride),
    }));
    copyLines(pass, picked(source, rows), given);
    denseProduct(pass, {
      ...{ rows: n, inner: n, columns: rowStride },
      left: { view: pass.constants(matrix, () => matrix), rowStride: n },
      right: { view: given.re, rowStride },
      target: { view: result.re, rowStride },
    });
    copyLines(pass, result, picked(target, rows));
  };
