/** Polynomials that stand in for smooth functions on [0, 1], since sums and products vectorise. */
import { add, type Expression, lift, multiply, subtract, type Value } from './expression';

/** The interpolant at Chebyshev points, as coefficients of the rising powers of 2s - 1. */
export function nearMinimax(f: (s: number) => number, degree: number): number[] {
  const angles = Array.from({ length: degree + 1 }, (_, j) => (Math.PI * (j + 0.5)) / (degree + 1));
  const values = angles.map((angle) => f((1 + Math.cos(angle)) / 2));
  const powers = angles.map(() => 0);
  let [previous, present] = [[0, 1], [1]];
  for (let n = 0; n <= degree; n++) {
    const sum = values.reduce((total, value, j) => total + value * Math.cos(n * angles[j]), 0);
    present.forEach((part, power) => power <= n && (powers[power] += (part * sum * (n ? 2 : 1)) / (degree + 1)));
    // T(n + 1) = 2 x T(n) - T(n - 1), and T(-1) = x.
    [previous, present] = [present, [0, ...present].map((part, power) => 2 * part - (previous[power] ?? 0))];
  }
  return powers;
}

export function horner(coefficients: readonly Value[], s: Value): Expression {
  const x = subtract(multiply(2, s), 1);
  return coefficients.reduceRight<Expression>((sum, coefficient) => add(multiply(sum, x), coefficient), lift(0));
}
