/** All eigenvalues of a general complex matrix: balancing, Hessenberg form and the shifted QR algorithm. */
import {
  complex,
  type ComplexNumber,
  difference,
  modulus,
  product,
  quotient,
  squareRoot,
  stretched,
  sum,
} from './complexNumber';
import { addMultiple, type ComplexMatrix, conjugated, entry, peakOf, rowProduct, zeroVector } from './matrix';

const MAX_SWEEPS = 300;

/** A diagonal similarity by powers of 2, which is exact, that gives each row the norm of its column. */
function balance({ size, re, im }: ComplexMatrix): void {
  for (let changed = true; changed;) {
    changed = false;
    for (let i = 0; i < size; i++) {
      let [row, column] = [0, 0];
      for (let j = 0; j < size; j++) {
        row += Math.abs(re[i * size + j]) + Math.abs(im[i * size + j]);
        column += Math.abs(re[j * size + i]) + Math.abs(im[j * size + i]);
      }
      const factor = 2 ** Math.round(Math.log2(row / column) / 2);
      if (!(column * factor + row / factor < 0.95 * (row + column))) continue;
      changed = true;
      for (const values of [re, im]) {
        for (let j = 0; j < size; j++) {
          values[i * size + j] /= factor;
          values[j * size + i] *= factor;
        }
      }
    }
  }
}

/** Clears all below the first subdiagonal with Householder reflections I - v v*, where v* v = 2. */
function reduceToHessenberg(matrix: ComplexMatrix): void {
  const { size, re, im } = matrix;
  for (let k = 1; k < size - 1; k++) {
    const length = size - k;
    const v = zeroVector(length);
    for (let i = 0; i < length; i++) {
      const at = (k + i) * size + k - 1;
      [v.re[i], v.im[i], re[at], im[at]] = [re[at], im[at], 0, 0];
    }
    const norm = Math.hypot(...v.re, ...v.im);
    if (norm < 1e-290) continue;
    const head = modulus(entry(v, 0));
    const image = head ? complex(-norm * (v.re[0] / head), -norm * (v.im[0] / head)) : complex(-norm);
    ({ re: re[k * size + k - 1], im: im[k * size + k - 1] } = image);
    ({ re: v.re[0], im: v.im[0] } = difference(entry(v, 0), image));
    const scale = 1 / (Math.sqrt(norm) * Math.sqrt(norm + head));
    for (const values of [v.re, v.im]) values.forEach((value, i) => (values[i] = value * scale));

    const [adjoint, projection] = [conjugated(v), zeroVector(length)];
    for (let i = 0; i < length; i++) addMultiple(projection, entry(adjoint, i), matrix, length, 0, (k + i) * size + k);
    for (let i = 0; i < size; i++) {
      const first = i * size + k;
      if (i >= k) addMultiple(matrix, stretched(-1, entry(v, i - k)), projection, length, first);
      addMultiple(matrix, stretched(-1, rowProduct(matrix, first, v)), adjoint, length, first);
    }
  }
}

/** The eigenvalue of the 2 x 2 block that ends at row `last` which is nearer to its last entry. */
function wilkinsonShift(matrix: ComplexMatrix, last: number): ComplexNumber {
  const at = (i: number, j: number): ComplexNumber => entry(matrix, (last - i) * matrix.size + last - j);
  const coupling = product(at(0, 1), at(1, 0));
  const half = stretched(0.5, difference(at(1, 1), at(0, 0)));
  const root = squareRoot(sum(product(half, half), coupling));
  const larger = (half.re * root.re + half.im * root.im < 0 ? difference : sum)(half, root);
  return modulus(larger) ? difference(at(0, 0), quotient(coupling, larger)) : at(0, 0);
}

/** Applies [c s; -conj(s) c], with c real, to `count` pairs of entries `gap` apart, at intervals of `stride`. */
function rotate(
  { re, im }: ComplexMatrix,
  [c, sRe, sIm]: readonly number[],
  first: number,
  gap: number,
  stride: number,
  count: number,
): void {
  for (let i = first, end = first + count * stride; i < end; i += stride) {
    const aRe = re[i];
    const aIm = im[i];
    const bRe = re[i + gap];
    const bIm = im[i + gap];
    re[i] = c * aRe + sRe * bRe - sIm * bIm;
    im[i] = c * aIm + sRe * bIm + sIm * bRe;
    re[i + gap] = c * bRe - sRe * aRe - sIm * aIm;
    im[i + gap] = c * bIm - sRe * aIm + sIm * aRe;
  }
}

/** One implicit QR step on rows and columns `first` to `last`: Givens rotations chase the bulge down. */
function sweep(matrix: ComplexMatrix, first: number, last: number, shift: ComplexNumber): void {
  const { size, re, im } = matrix;
  for (let k = first; k < last; k++) {
    const column = Math.max(first, k - 1);
    const top = k * size + column;
    const a = k === first ? difference(entry(matrix, top), shift) : entry(matrix, top);
    const b = entry(matrix, top + size);
    const head = modulus(a);
    const norm = Math.hypot(head, b.re, b.im);
    if (norm === 0) continue;
    const s = product(head ? complex(a.re / head, a.im / head) : complex(1), complex(b.re / norm, -b.im / norm));
    rotate(matrix, [head / norm, s.re, s.im], top, size, 1, last - column + 1);
    if (k > first) re[top + size] = im[top + size] = 0;
    rotate(matrix, [head / norm, s.re, -s.im], first * size + k, 1, size, Math.min(k + 2, last) - first + 1);
  }
}

/** The eigenvalues, in no particular order (Golub and Van Loan 2013, chapter 7). The matrix is left as it was. */
export function eigenvalues(given: ComplexMatrix): ComplexNumber[] {
  const { size } = given;
  const peak = peakOf(given);
  if (!Number.isFinite(peak)) throw new Error('The matrix of the eigenproblem is not finite.');
  const scale = 2 ** Math.floor(Math.log2(peak || 1));
  const [re, im] = [given.re, given.im].map((values) => values.map((value) => value / scale));
  const matrix = { size, re, im };
  balance(matrix);
  reduceToHessenberg(matrix);

  const magnitude = (i: number, j: number): number => Math.abs(re[i * size + j]) + Math.abs(im[i * size + j]);
  const floor = Number.EPSILON * peakOf(matrix);
  const splitsAt = (i: number): boolean =>
    magnitude(i, i - 1) <= Number.EPSILON * (magnitude(i, i) + magnitude(i - 1, i - 1) + floor);
  const found: ComplexNumber[] = [];
  for (let last = size - 1, sweeps = 0; last >= 0;) {
    let first = last;
    while (first > 0 && !splitsAt(first)) first--;
    if (first > 0) re[first * size + first - 1] = im[first * size + first - 1] = 0;
    const corner = entry(matrix, last * size + last);
    if (first === last) {
      found.push(stretched(scale, corner));
      [last, sweeps] = [last - 1, 0];
    } else if (++sweeps > MAX_SWEEPS) {
      throw new Error('The QR algorithm did not converge.');
    } else {
      // Every tenth shift is arbitrary, to break the cycles that matrices such as permutations fall into.
      const kick = stretched(magnitude(last, last - 1), complex(0.75, 0.4));
      sweep(matrix, first, last, sweeps % 10 ? wilkinsonShift(matrix, last) : sum(corner, kick));
    }
  }
  return found;
}
