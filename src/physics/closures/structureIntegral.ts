/**
 * The integral that ties a circular structure function of radius d Delta to the spectrum of a stretched vortex whose
 * axis leans from z by asin(sqrt(sigma)) (Voelkl 2000, appendix B):
 *   Q(d, sigma) = int_0^2pi g(d sqrt(1 - sigma cos^2 p)) dp,   g(x) = int_0^pi s^(-5/3) (1 - J0(s x)) ds.
 */
import { add, apply, divide, type Expression, multiply, subtract, type Value } from '../../formula/expression';
import { horner, nearMinimax } from '../../formula/polynomialFit';

/** Gives a function of d as an expression. */
export type OfAspect = (at: (d: number) => number) => Value;

/** int_0^inf s^(-5/3) (1 - J0(s)) ds. */
const WHOLE = 1.432912239715;
/** Where the power series has lost as many digits as the asymptotic series has gained. */
const SERIES_END = 18;

/** int_0^y s^(-5/3) (1 - J0(s)) ds. */
function partial(y: number): number {
  if (y < SERIES_END) {
    let [term, sum] = [-1, 0];
    for (let n = 1; n < 60; n++) sum += (term *= -((y / (2 * n)) ** 2)) / (2 * n - 2 / 3);
    return y && sum / y ** (2 / 3);
  }
  // The tail of s^(-5/3) J0(s), by parts from Hankel's expansion.
  const phase = y - Math.PI / 4;
  const tail = (55 / 24 / y) * Math.cos(phase) - (1 - 7.327 / y ** 2) * Math.sin(phase);
  return WHOLE - 1.5 / y ** (2 / 3) + Math.sqrt(2 / Math.PI) * y ** (-13 / 6) * tail;
}

const ANGLES = 48;
const DEGREE = 16;

export function structureIntegral(d: number, sigma: number): number {
  let sum = 0;
  for (let n = 0; n < ANGLES; n++) {
    // p = t - sin(2t)/2 crowds the points about p = 0, where g has a cusp for large d.
    const t = (Math.PI * (n + 0.5)) / (2 * ANGLES);
    const x = d * Math.sqrt(1 - sigma * Math.cos(t - Math.sin(2 * t) / 2) ** 2);
    sum += x ** (2 / 3) * partial(Math.PI * x) * (1 - Math.cos(2 * t));
  }
  return (2 * Math.PI * sum) / ANGLES;
}

/** For each d, a polynomial in (1 - sigma)^(1/4), which spreads out the cusp at sigma = 1. */
export function exactIntegral(ofAspect: OfAspect, sigma: Value): Expression {
  const fits = new Map<number, number[]>();
  const fit = (d: number): number[] => {
    if (!fits.has(d))
      fits.set(
        d,
        nearMinimax((s) => structureIntegral(d, 1 - s ** 4), DEGREE),
      );
    return fits.get(d) as number[];
  };
  const coefficients = Array.from({ length: DEGREE + 1 }, (_, n) => ofAspect((d) => fit(d)[n]));
  return horner(coefficients, apply('sqrt', apply('sqrt', apply('max', subtract(1, sigma), 0))));
}

/** Joins the limits a d^2 and b d^(2/3). */
export function approximateIntegral(ofAspect: OfAspect, sigma: Value): Expression {
  const small = multiply(
    ofAspect((d) => (3 / 16) * Math.PI ** (7 / 3) * d ** 2),
    subtract(2, sigma),
  );
  const series = [-175 / 7776, -25 / 648, -1 / 12, -1 / 3, 2].reduce<Value>(
    (sum, coefficient) => add(multiply(sum, sigma), coefficient),
    0,
  );
  const large = multiply(
    ofAspect((d) => WHOLE * Math.PI * d ** (2 / 3)),
    series,
  );
  return divide(multiply(small, large), add(small, large));
}
