/** Dense complex vectors and square matrices, with real and imaginary parts apart, and linear solves. */
import { complex, type ComplexNumber, quotient } from './complexNumber';

export interface ComplexVector {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** Stored by rows. */
export interface ComplexMatrix extends ComplexVector {
  readonly size: number;
}

export const zeroVector = (length: number): ComplexVector => ({
  re: new Float64Array(length),
  im: new Float64Array(length),
});
export const zeroMatrix = (size: number): ComplexMatrix => ({ size, ...zeroVector(size * size) });
export const entry = ({ re, im }: ComplexVector, index: number): ComplexNumber => complex(re[index], im[index]);
export const part = ({ re, im }: ComplexVector, first: number, length: number): ComplexVector => ({
  re: re.subarray(first, first + length),
  im: im.subarray(first, first + length),
});

/** target[to + j] += factor source[from + j], for j below `count`. */
export function addMultiple(
  target: ComplexVector,
  factor: ComplexNumber,
  source: ComplexVector,
  count = source.re.length,
  to = 0,
  from = 0,
): void {
  const { re: a, im: b } = factor;
  if (a === 0 && b === 0) return;
  const { re: targetRe, im: targetIm } = target;
  const { re: sourceRe, im: sourceIm } = source;
  for (let i = to, j = from, end = to + count; i < end; i++, j++) {
    const re = sourceRe[j];
    const im = sourceIm[j];
    targetRe[i] += a * re - b * im;
    targetIm[i] += a * im + b * re;
  }
}

/** The sum of factors[i] vectors[i]. */
export function combined(factors: readonly ComplexNumber[], vectors: readonly ComplexVector[]): ComplexVector {
  const total = zeroVector(vectors[0].re.length);
  vectors.forEach((vector, i) => addMultiple(total, factors[i], vector));
  return total;
}

/** The sum of a[first + j] b[j], with nothing conjugated. */
export function rowProduct(a: ComplexVector, first: number, b: ComplexVector): ComplexNumber {
  const { re: aRe, im: aIm } = a;
  const { re: bRe, im: bIm } = b;
  let re = 0;
  let im = 0;
  for (let i = first, j = 0; j < bRe.length; i++, j++) {
    re += aRe[i] * bRe[j] - aIm[i] * bIm[j];
    im += aRe[i] * bIm[j] + aIm[i] * bRe[j];
  }
  return complex(re, im);
}

export const conjugated = ({ re, im }: ComplexVector): ComplexVector => ({ re, im: im.map((value) => -value) });

/** The largest modulus of an entry. */
export const peakOf = ({ re, im }: ComplexVector): number =>
  re.reduce((peak, value, j) => Math.max(peak, Math.hypot(value, im[j])), 0);

export function multiplied(matrix: ComplexMatrix, vector: ComplexVector): ComplexVector {
  const result = zeroVector(matrix.size);
  for (let i = 0; i < matrix.size; i++)
    ({ re: result.re[i], im: result.im[i] } = rowProduct(matrix, i * matrix.size, vector));
  return result;
}

/**
 * Gaussian elimination, pivoting on rows scaled to a like size. It returns a function that solves for one right-hand
 * side. A pivot of zero is replaced by round-off, so a singular matrix gives a huge null vector, as inverse iteration
 * needs.
 */
export function linearSolver(matrix: ComplexMatrix): (rightSide: ComplexVector) => ComplexVector {
  const { size } = matrix;
  const rows = Array.from({ length: size }, (_, source) => {
    const { re, im } = part(matrix, source * size, size);
    const scale = re.reduce((peak, value, j) => Math.max(peak, Math.abs(value), Math.abs(im[j])), 0) || 1;
    return { source, scale, values: { re: re.slice(), im: im.slice() } };
  });
  for (let k = 0; k < size; k++) {
    const weight = ({ values, scale }: (typeof rows)[number]): number =>
      (Math.abs(values.re[k]) + Math.abs(values.im[k])) / scale;
    let best = k;
    for (let i = k + 1; i < size; i++) if (weight(rows[i]) > weight(rows[best])) best = i;
    [rows[k], rows[best]] = [rows[best], rows[k]];
    const pivotRow = rows[k].values;
    if (weight(rows[k]) === 0) pivotRow.re[k] = Number.EPSILON * rows[k].scale;
    // The diagonal keeps the reciprocal of the pivot, and the lower triangle the negated multipliers.
    const { re: a, im: b } = quotient(complex(1), entry(pivotRow, k));
    [pivotRow.re[k], pivotRow.im[k]] = [a, b];
    for (let i = k + 1; i < size; i++) {
      const row = rows[i].values;
      const factor = complex(b * row.im[k] - a * row.re[k], -a * row.im[k] - b * row.re[k]);
      ({ re: row.re[k], im: row.im[k] } = factor);
      addMultiple(row, factor, pivotRow, size - k - 1, k + 1, k + 1);
    }
  }
  return (rightSide) => {
    const x = zeroVector(size);
    rows.forEach(({ source, values }, i) => {
      const { re, im } = rowProduct(values, 0, part(x, 0, i));
      x.re[i] = rightSide.re[source] + re;
      x.im[i] = rightSide.im[source] + im;
    });
    for (let i = size - 1; i >= 0; i--) {
      const { values } = rows[i];
      const known = rowProduct(values, i + 1, part(x, i + 1, size - i - 1));
      const [re, im] = [x.re[i] - known.re, x.im[i] - known.im];
      x.re[i] = re * values.re[i] - im * values.im[i];
      x.im[i] = re * values.im[i] + im * values.re[i];
    }
    return x;
  };
}
