const SERIES_LIMIT = 2;

/** erf x = (2/sqrt pi) exp(-x^2) sum 2^n x^(2n+1)/(2n+1)!!. No term is negative, so nothing cancels. */
function series(x: number): number {
  let term = x;
  let sum = x;
  for (let n = 1; n < 60; n++) {
    term *= (2 * x * x) / (2 * n + 1);
    sum += term;
  }
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * sum;
}

/** Laplace's continued fraction for erfc x, converged to round-off for x >= 2. */
function tail(x: number): number {
  let denominator = x;
  for (let n = 70; n > 0; n--) denominator = x + n / 2 / denominator;
  return Math.exp(-x * x) / (Math.sqrt(Math.PI) * denominator);
}

export function erf(x: number): number {
  return Math.abs(x) < SERIES_LIMIT ? series(x) : Math.sign(x) * (1 - tail(Math.abs(x)));
}

export function erfc(x: number): number {
  return x < SERIES_LIMIT ? 1 - erf(x) : tail(x);
}
