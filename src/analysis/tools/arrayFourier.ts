/** Fourier transforms of plain arrays along one dimension, through the kernels. */
import type { Kernels } from '../../kernels/kernels';
import { Pass, View } from '../../kernels/pass';
import { evenlySpaced, fourier, interleaved } from '../../kernels/transforms';
import { product } from '../sampleField';

export interface ComplexArray {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** In place and unscaled, with exp(-i k x) going forward. */
export type Transform = (
  data: ComplexArray,
  shape: readonly number[],
  dimension: number,
  direction?: 'forward' | 'inverse',
) => void;

export const asComplex = (re: Float64Array): ComplexArray => ({ re, im: new Float64Array(re.length) });

/** The mode in slot `i` of `count`. The Nyquist mode counts as negative. */
export const modeIn = (i: number, count: number): number => (2 * i < count ? i : i - count);

export function arrayFourier(kernels: Kernels): Transform {
  const { lanes } = kernels;
  const plans = new Map<number, { buffer: Float64Array; run: () => void }>();
  function plan(length: number): { buffer: Float64Array; run: () => void } {
    const [buffer, pass] = [kernels.allocate(2 * lanes * length), new Pass(kernels, 1)];
    const lines = { ...interleaved(pass, new View(buffer)), offsets: evenlySpaced(length, 2 * lanes) };
    fourier(pass, 'forward', lines, lines);
    return { buffer, run: pass.build() };
  }
  return (data, shape, dimension, direction = 'forward') => {
    const [length, stride] = [shape[dimension], product(shape.slice(dimension + 1))];
    const { buffer, run } = plans.get(length) ?? plan(length);
    plans.set(length, { buffer, run });
    // Swapping the parts turns the forward transform into the inverse.
    const [re, im] = direction === 'forward' ? [data.re, data.im] : [data.im, data.re];
    const startOf = (line: number): number => Math.floor(line / stride) * stride * length + (line % stride);
    for (let first = 0, lines = re.length / length; first < lines; first += lanes) {
      const count = Math.min(lanes, lines - first);
      for (let lane = 0; lane < count; lane++) {
        for (let j = lane, n = startOf(first + lane); j < buffer.length; j += 2 * lanes, n += stride) {
          buffer[j] = re[n];
          buffer[j + lanes] = im[n];
        }
      }
      run();
      for (let lane = 0; lane < count; lane++) {
        for (let j = lane, n = startOf(first + lane); j < buffer.length; j += 2 * lanes, n += stride) {
          re[n] = buffer[j];
          im[n] = buffer[j + lanes];
        }
      }
    }
  };
}
