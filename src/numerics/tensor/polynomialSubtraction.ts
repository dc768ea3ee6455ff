/**
 * Reduction to periodicity (Roache 1978). On even points of 0 to 1, f = p + r: the polynomial p takes the jumps of f and
 * its derivatives from end to end, and the remainder r is differentiated as a Fourier series. All of it is linear in f.
 */
import { Matrix, solve } from 'ml-matrix';
import type { Subtraction } from '../../case/axes';
import { derivativeWeights, tabulated } from './matrices';
import { evenAngles, fourierAnalysis, fourierSynthesis } from './series';

/** The last point repeats the first. The shortest wave of an even period has a second derivative, and no first. */
function periodicDerivative(count: number, order: number): Matrix {
  const [period, highest] = [count - 1, Math.floor((count - 1) / 2)];
  const matrix = fourierSynthesis(evenAngles(period), highest, order).mmul(fourierAnalysis(period, highest));
  return tabulated(count, count, (i, j) => (j < period ? (2 * Math.PI) ** order * matrix.get(i % period, j) : 0));
}

/** A derivative of x, x^2, ... at some points. */
const powers = (points: ArrayLike<number>, degree: number, order: number): Matrix =>
  tabulated(points.length, degree, (i, column) => {
    let factor = 1;
    for (let m = 0; m < order; m++) factor *= column + 1 - m;
    return factor && factor * points[i] ** (column + 1 - order);
  });

/** The coefficients of p, with the jumps from one-sided differences (Wengle and Seinfeld 1978; Biringen and Kao 1989). */
function byDifferences(x: Float64Array, degree: number, width: number): Matrix {
  const [ofPowers, ofValues] = [new Matrix(degree, degree), new Matrix(degree, x.length)];
  for (let order = 0; order < degree; order++) {
    const ends = powers([0, 1], degree, order);
    ofPowers.setRow(order, ends.getRowVector(1).sub(ends.getRowVector(0)));
    derivativeWeights(x.subarray(0, width), 0, order).forEach((weight, j) => {
      const mirror = x.length - 1 - j;
      ofValues.set(order, j, ofValues.get(order, j) - weight);
      ofValues.set(order, mirror, ofValues.get(order, mirror) + (-1) ** order * weight);
    });
  }
  return solve(ofPowers, ofValues);
}

/**
 * Lee and Shi (1986), equations 14, 15, 18 and 19: quintic splines of r join smoothly across the seam. Each condition
 * weighs r, h r' and h^2 r'' at the point before the seam, on it and after it.
 */
// prettier-ignore
const SEAM = [
  [[15, 0, -15], [7, 16, 7], [1, 0, -1]],
  [[20, -40, 20], [8, 0, -8], [1, -6, 1]],
  [[0, 0, 0], [2, -4, 2], [1, 0, -1]],
  [[28, -56, 28], [14, 0, -14], [1, -2, 1]],
];

function bySplines(x: Float64Array, periodic: readonly Matrix[]): Matrix {
  const last = x.length - 1;
  const around = [last - 1, 0, 1];
  const conditions = tabulated(SEAM.length + 1, x.length, (row, j) => {
    if (row === SEAM.length) return Number(j === last) - Number(j === 0);
    const terms = SEAM[row].flatMap((weights, order) =>
      weights.map((weight, k) => (weight * periodic[order].get(around[k], j)) / last ** order),
    );
    return terms.reduce((sum, term) => sum + term);
  });
  return solve(conditions.mmul(powers(x, 5, 0)), conditions);
}

/** The matrices of the first and the second derivative. */
export function subtractedDerivatives(count: number, subtraction: Subtraction, endPoints: number): Matrix[] {
  const x = Float64Array.from({ length: count }, (_, j) => j / (count - 1));
  const degree = subtraction === 'cubic' ? 3 : 5;
  const periodic = [Matrix.eye(count), periodicDerivative(count, 1), periodicDerivative(count, 2)];
  const coefficients = subtraction === 'spline' ? bySplines(x, periodic) : byDifferences(x, degree, endPoints);
  return [1, 2].map((order) =>
    powers(x, degree, order)
      .sub(periodic[order].mmul(powers(x, degree, 0)))
      .mmul(coefficients)
      .add(periodic[order]),
  );
}
