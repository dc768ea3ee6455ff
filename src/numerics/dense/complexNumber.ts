/** Complex numbers, and polynomials with complex coefficients. */

export interface ComplexNumber {
  readonly re: number;
  readonly im: number;
}

export const complex = (re: number, im = 0): ComplexNumber => ({ re, im });
export const modulus = ({ re, im }: ComplexNumber): number => Math.hypot(re, im);
export const sum = (a: ComplexNumber, b: ComplexNumber): ComplexNumber => complex(a.re + b.re, a.im + b.im);
export const difference = (a: ComplexNumber, b: ComplexNumber): ComplexNumber => complex(a.re - b.re, a.im - b.im);
export const stretched = (factor: number, { re, im }: ComplexNumber): ComplexNumber =>
  complex(factor * re, factor * im);
export const product = (a: ComplexNumber, b: ComplexNumber): ComplexNumber =>
  complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);

export function quotient(a: ComplexNumber, b: ComplexNumber): ComplexNumber {
  const size = modulus(b);
  return stretched(1 / size, product(a, complex(b.re / size, -b.im / size)));
}

/** The root whose real part is not negative. */
export function squareRoot(a: ComplexNumber): ComplexNumber {
  const larger = Math.sqrt((modulus(a) + Math.abs(a.re)) / 2);
  if (larger === 0) return complex(0);
  const smaller = a.im / (2 * larger);
  return a.re >= 0 ? complex(larger, smaller) : complex(Math.abs(smaller), a.im < 0 ? -larger : larger);
}

/** Coefficients from the constant up, with no trailing zero: the zero polynomial is empty. */
export type Polynomial = readonly ComplexNumber[];

const lift = (value: Polynomial | number): Polynomial => (typeof value === 'number' ? [complex(value)] : value);
const trimmed = (terms: Polynomial): Polynomial => terms.slice(0, terms.findLastIndex(({ re, im }) => re || im) + 1);

export function polynomialSum(...terms: (Polynomial | number)[]): Polynomial {
  const total: ComplexNumber[] = [];
  for (const term of terms) lift(term).forEach((value, n) => (total[n] = sum(total[n] ?? complex(0), value)));
  return trimmed(total);
}

export function polynomialProduct(...factors: (Polynomial | number)[]): Polynomial {
  const raised = (power: number, terms: Polynomial): Polynomial => [...new Array(power).fill(complex(0)), ...terms];
  return factors.map(lift).reduce((total, factor) => {
    const times = (a: ComplexNumber): Polynomial => factor.map((b) => product(a, b));
    return polynomialSum(...total.map((a, power) => raised(power, times(a))));
  }, lift(1));
}
