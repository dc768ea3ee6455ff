/** Fourier, cosine and Chebyshev series as matrices. */
import { Matrix } from 'ml-matrix';
import { scaledRows, tabulated } from './matrices';

/** Mode 0 is the constant; modes 2k - 1 and 2k are the cosine and the sine of k times the angle. */
export const waveOf = (mode: number): number => Math.ceil(mode / 2);

/** From the modes up to the wave `highest` to a derivative by the angle, at any angles. */
export const fourierSynthesis = (angles: ArrayLike<number>, highest: number, order = 0): Matrix =>
  tabulated(angles.length, 2 * highest + 1, (j, mode) => {
    const quarters = order - Number(mode > 0 && mode % 2 === 0);
    return waveOf(mode) ** order * Math.cos(waveOf(mode) * angles[j] + (quarters * Math.PI) / 2);
  });

export const evenAngles = (count: number): Float64Array =>
  Float64Array.from({ length: count }, (_, j) => (2 * Math.PI * j) / count);

/** From `count` even points of a period to those modes. */
export function fourierAnalysis(count: number, highest: number): Matrix {
  const weights = Array.from(
    { length: 2 * highest + 1 },
    (_, mode) => (mode && 2 * waveOf(mode) < count ? 2 : 1) / count,
  );
  return scaledRows(weights, fourierSynthesis(evenAngles(count), highest).transpose());
}

/** From values at the angles pi j/N to the coefficients of cos(n angle): on Chebyshev points, those of T_n(-x). */
export function cosineAnalysis(count: number): Matrix {
  const last = count - 1;
  const share = (n: number): number => (n === 0 || n === last ? 0.5 : 1);
  return tabulated(count, count, (n, j) => (2 * share(n) * share(j) * Math.cos((Math.PI * n * j) / last)) / last);
}

/** A derivative by the angle of the cosine series through the values. */
export function cosineDerivative(count: number, order: number): Matrix {
  const phase = (j: number, n: number): number => Math.PI * ((n * j) / (count - 1) + order / 2);
  return tabulated(count, count, (j, n) => n ** order * Math.cos(phase(j, n))).mmul(cosineAnalysis(count));
}

/** On the ascending Gauss-Lobatto points of -1 to 1. Sines give their differences without cancellation. */
export function chebyshevDerivative(count: number): Matrix {
  const angle = Math.PI / (2 * (count - 1));
  const weight = (j: number): number => (j % 2 ? -1 : 1) * (j === 0 || j === count - 1 ? 0.5 : 1);
  const gap = (i: number, j: number): number => 2 * Math.cos(angle * (i + j - count + 1)) * Math.sin(angle * (i - j));
  const matrix = tabulated(count, count, (i, j) => (i === j ? 0 : weight(j) / weight(i) / gap(i, j)));
  matrix.sum('row').forEach((sum, i) => matrix.set(i, i, -sum));
  return matrix;
}

/** The integral from -1 to each of those points. */
export function chebyshevIntegral(count: number): Matrix {
  // With x = -cos(a), cos(n a) dx = (sin((n + 1) a) - sin((n - 1) a)) da/2.
  const ofSine = (m: number, angle: number): number => m && (1 - Math.cos(m * angle)) / m;
  return tabulated(count, count, (j, n) => {
    const angle = (Math.PI * j) / (count - 1);
    return (ofSine(n + 1, angle) - ofSine(n - 1, angle)) / 2;
  }).mmul(cosineAnalysis(count));
}
