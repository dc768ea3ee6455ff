/** Complex arithmetic on expressions. */
import { add, constant, type Expression, multiply, negate, subtract, type Value } from '../formula/expression';

export interface Complex {
  readonly re: Expression;
  readonly im: Expression;
}

export const ZERO: Complex = { re: constant(0), im: constant(0) };

export const plus = (...terms: Complex[]): Complex => ({
  re: add(...terms.map(({ re }) => re)),
  im: add(...terms.map(({ im }) => im)),
});
export const minus = (a: Complex, b: Complex): Complex => ({ re: subtract(a.re, b.re), im: subtract(a.im, b.im) });
export const scaled = (factor: Value, { re, im }: Complex): Complex => ({
  re: multiply(factor, re),
  im: multiply(factor, im),
});
export const timesI = ({ re, im }: Complex): Complex => ({ re: negate(im), im: re });
/** The sum of factors[i] terms[i]. */
export const combination = (factors: readonly Value[], terms: readonly Complex[]): Complex =>
  plus(...terms.map((term, i) => scaled(factors[i], term)));
/** i k f: the derivative of a Fourier mode. */
export const differentiated = (wavenumber: Value, mode: Complex): Complex => timesI(scaled(wavenumber, mode));
/** The real part of conj(a) b, which summed over modes is the mean of the product (Parseval). */
export const correlation = (a: Complex, b: Complex): Expression => add(multiply(a.re, b.re), multiply(a.im, b.im));
export const energyOf = (...modes: Complex[]): Expression => add(...modes.map((mode) => correlation(mode, mode)));

/** i k x f. */
export const curl = (k: readonly Value[], f: readonly Complex[]): Complex[] =>
  [0, 1, 2].map((i) => timesI(minus(scaled(k[(i + 1) % 3], f[(i + 2) % 3]), scaled(k[(i + 2) % 3], f[(i + 1) % 3]))));
