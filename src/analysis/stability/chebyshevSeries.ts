/** Series in the Chebyshev polynomials T_n on -1 <= z <= 1, and their values at ascending Gauss-Lobatto points. */

/** T_n at point j, from a table, so that high degrees lose nothing to a large angle. */
function polynomialsAt(points: number): (n: number, j: number) => number {
  const intervals = points - 1;
  const cosines = Float64Array.from({ length: 2 * intervals }, (_, m) =>
    Math.sin((Math.PI * (intervals - 2 * Math.min(m, 2 * intervals - m))) / (2 * intervals)),
  );
  return (n, j) => cosines[(n * (intervals - j)) % (2 * intervals)];
}

export function seriesValues(series: Float64Array, points: number): Float64Array {
  const polynomial = polynomialsAt(points);
  const values = new Float64Array(points);
  series.forEach((coefficient, n) => {
    if (coefficient !== 0) for (let j = 0; j < points; j++) values[j] += coefficient * polynomial(n, j);
  });
  return values;
}

export function seriesThrough(values: Float64Array): Float64Array {
  const intervals = values.length - 1;
  const polynomial = polynomialsAt(values.length);
  const weight = (index: number): number => (index % intervals ? 1 : 0.5);
  return values.map(
    (_, n) => ((2 * weight(n)) / intervals) * values.reduce((sum, f, j) => sum + weight(j) * f * polynomial(n, j), 0),
  );
}

export function differentiate(series: Float64Array): Float64Array {
  const slope = new Float64Array(series.length + 1);
  for (let n = series.length - 1; n > 0; n--) slope[n - 1] = slope[n + 1] + 2 * n * series[n];
  slope[0] /= 2;
  return slope.slice(0, series.length);
}

/** The integral that has no T_0 in it. The last coefficient of the series must be 0. */
export const integrate = (series: Float64Array): Float64Array =>
  series.map((_, n) => n && ((n === 1 ? 2 : 1) * series[n - 1] - (series[n + 1] ?? 0)) / (2 * n));

/** The value at the bottom (side 0) or the top (side 1). */
export const wallValue = (series: Float64Array, side: number): number =>
  series.reduce((sum, coefficient, n) => sum + (side || n % 2 === 0 ? coefficient : -coefficient), 0);
