/** The growth along x of a two-dimensional wave of a known frequency, from running means of u cos(omega t) and u sin(omega t). */
import type { Quantities } from './runningAverages';

const key = (index: number, part: string): string => `plate wave ${index}:${part}`;

/** What to add to a sample of the means, from its mean of u over y on the (x, z) grid. */
export function* waveMoments(
  frequencies: readonly number[],
  time: number,
  u: Float64Array,
): Iterable<[string, Float64Array]> {
  for (const [index, frequency] of frequencies.entries()) {
    const [cos, sin] = [Math.cos(frequency * time), Math.sin(frequency * time)];
    yield [key(index, 'clock'), Float64Array.of(cos, sin, cos * cos, cos * sin, sin * sin)];
    yield [key(index, 'u'), u];
    yield [key(index, 'cos'), u.map((value) => value * cos)];
    yield [key(index, 'sin'), u.map((value) => value * sin)];
  }
}

/**
 * The a and b of the least-squares fit u = mean + a cos(omega t) + b sin(omega t), which needs no whole number of
 * periods. They are not numbers until the samples differ in phase.
 */
export function wavePhases(means: Quantities, index: number): Float64Array[] {
  const [[cos, sin, ...squares], u, ...products] = ['clock', 'u', 'cos', 'sin'].map(
    (part) => means.get(key(index, part)) ?? new Float64Array(0),
  );
  const [cc, cs, ss] = [squares[0] - cos * cos, squares[1] - cos * sin, squares[2] - sin * sin];
  const determinant = cc * ss - cs * cs > 1e-6 ? cc * ss - cs * cs : NaN;
  const fit = (first: number, second: number): Float64Array =>
    u.map((mean, n) => (first * (products[0][n] - mean * cos) + second * (products[1][n] - mean * sin)) / determinant);
  return [fit(ss, -cs), fit(-cs, cc)];
}

/**
 * The amplitude is the peak over z of that of u. The growth rate and the wavenumber are those of a + i b, which goes as
 * exp(i kx x), at the height of the peak, between the points on either side.
 */
export function waveGrowth(
  x: Float64Array,
  heights: number,
  [a, b]: readonly Float64Array[],
): Record<'amplitude' | 'growthRate' | 'wavenumber', Float64Array> {
  const [amplitude, growthRate, wavenumber] = [0, 1, 2].map(() => x.map(() => NaN));
  const size = (n: number): number => Math.hypot(a[n], b[n]);
  const turn = (n: number): number => Math.atan2(a[n] * b[n + 1] - b[n] * a[n + 1], a[n] * a[n + 1] + b[n] * b[n + 1]);
  for (const i of x.keys()) {
    let peak = i;
    for (let n = i; n < heights * x.length; n += x.length) if (size(n) > size(peak)) peak = n;
    amplitude[i] = size(peak);
    if (i === 0 || i === x.length - 1) continue;
    growthRate[i] = Math.log(size(peak + 1) / size(peak - 1)) / (x[i + 1] - x[i - 1]);
    wavenumber[i] = (turn(peak - 1) + turn(peak)) / (x[i + 1] - x[i - 1]);
  }
  return { amplitude, growthRate, wavenumber };
}
