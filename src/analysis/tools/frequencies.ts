/** One-sided spectra in time, per unit frequency, averaged over half-overlapping segments (Welch 1967). */
import { largestPrimeFactor } from '../../case/axes';
import { lagrangeWeights, windowStart } from '../../case/polynomials';
import type { Variable } from '../dataset';
import { fractionalIndex } from '../interpolation';
import { asComplex, modeIn, type Transform } from './arrayFourier';
import type { OptionsOf } from './catalogue';
import { badOption } from './options';
import { type Region, result } from './region';

const SEGMENT = { least: 4, most: 1 << 17 };
/** The transform's cost grows with the largest prime factor of its length. */
const LARGEST_FACTOR = 97;
const STENCIL_POINTS = 4;

/** A row for each time, with a value for each cell of the region. */
export interface Signal {
  readonly name: string;
  readonly label: string;
  readonly values: Float64Array;
}

export function frequencySpectra(
  times: Float64Array,
  signals: readonly Signal[],
  region: Region,
  { segments, window }: OptionsOf<'frequencies'>,
  transform: Transform,
): Variable[] {
  // The last sample closes the interval, as the far end does a periodic axis.
  const intervals = times.length - 1;
  const step = (times[intervals] - times[0]) / intervals;
  let length = Math.floor((2 * intervals) / (segments + 1));
  if (length < SEGMENT.least)
    throw badOption('segments', `${times.length} samples are too few. Take a longer interval, or fewer segments.`);
  if (length > SEGMENT.most)
    throw badOption('segments', `Give at least ${Math.ceil((2 * intervals) / SEGMENT.most)} for a series this long.`);
  while (largestPrimeFactor(length) > LARGEST_FACTOR) length--;

  // Steps of unequal length are evened out by cubics, which leave equal ones as they are.
  const stencils = Array.from({ length: intervals }, (_, i) => {
    const at = times[0] + i * step;
    const first = windowStart(times.length, Math.floor(fractionalIndex(times, at)), STENCIL_POINTS);
    return { first, weights: lagrangeWeights(times.subarray(first, first + STENCIL_POINTS), at) };
  });
  const taper = new Float64Array(length).map((_, j) => (window === 'hann' ? Math.sin((Math.PI * j) / length) ** 2 : 1));
  const [bins, spacing, { cells }] = [(length >> 1) + 1, 1 / (length * step), region];

  /** Fills `spectrum`, scaled so that it sums to the variance whatever the window has taken, and returns that. */
  function estimate(values: Float64Array, cell: number, spectrum: Float64Array): number {
    const even = Float64Array.from(stencils, ({ first, weights }) =>
      weights.reduce((sum, weight, j) => sum + weight * values[(first + j) * cells + cell], 0),
    );
    const mean = even.reduce((a, b) => a + b) / intervals;
    const variance = even.reduce((sum, value) => sum + (value - mean) ** 2, 0) / intervals;
    for (let segment = 0; segment < segments; segment++) {
      const start = segment && Math.round((segment * (intervals - length)) / (segments - 1));
      const modes = asComplex(taper.map((weight, j) => weight * (even[start + j] - mean)));
      transform(modes, [length], 0);
      for (let j = 0; j < length; j++) spectrum[Math.abs(modeIn(j, length))] += modes.re[j] ** 2 + modes.im[j] ** 2;
    }
    const total = spacing * spectrum.reduce((a, b) => a + b);
    for (let j = 0; j < bins; j++) spectrum[j] *= total && variance / total;
    return variance;
  }

  const frequency = new Float64Array(bins).map((_, j) => j * spacing);
  return [
    result('frequency', ['frequency'], frequency, 'frequency', { scale: 'log' }),
    ...signals.flatMap(({ name, label, values }) => {
      const spectra = new Float64Array(cells * bins);
      const variances = region.shares.map((_, cell) =>
        estimate(values, cell, spectra.subarray(cell * bins, (cell + 1) * bins)),
      );
      return region.wholeAndLocal([spectra, variances], ([spectrum, variance]) => [
        result(`${name}_spectrum`, ['frequency'], spectrum, `spectrum of ${label}`, {
          group: 'spectrum',
          scale: 'log',
        }),
        result(
          `${name}_premultiplied`,
          ['frequency'],
          spectrum.map((value, n) => value * frequency[n % bins]),
          `premultiplied spectrum of ${label}`,
          { group: 'premultiplied spectrum' },
        ),
        result(`${name}_variance`, [], variance, `variance of ${label}`, { group: 'variance' }),
      ]);
    }),
  ];
}
