/** Piecewise polynomials of one variable, for use in expressions. */
import type { Lookup } from './expression';

/** The coefficients of the powers of the distance from `from`. A piece holds up to the next; the first also holds before. */
export interface Piece {
  readonly from: number;
  readonly coefficients: readonly number[];
}

export function polynomialAt(coefficients: readonly number[], offset: number): number {
  let value = 0;
  for (let n = coefficients.length - 1; n >= 0; n--) value = value * offset + coefficients[n];
  return value;
}

export const differentiated = (coefficients: readonly number[]): number[] =>
  coefficients.slice(1).map((coefficient, n) => (n + 1) * coefficient);

export function piecewise(pieces: readonly Piece[]): Lookup {
  let slope: Lookup | undefined;
  return {
    at(x) {
      let [low, high] = [0, pieces.length];
      while (high - low > 1) {
        const middle = (low + high) >> 1;
        if (pieces[middle].from <= x) low = middle;
        else high = middle;
      }
      return polynomialAt(pieces[low].coefficients, x - pieces[low].from);
    },
    slope: () =>
      (slope ??= piecewise(
        pieces.map(({ from, coefficients }) => ({ from, coefficients: differentiated(coefficients) })),
      )),
  };
}

/** The natural cubic spline through values at rising points, which goes on straight beyond both ends. */
export function spline(points: readonly number[], values: readonly number[]): Lookup {
  const widths = points.slice(1).map((point, i) => point - points[i]);
  const chords = widths.map((width, i) => (values[i + 1] - values[i]) / width);
  // Half the second derivatives, from a tridiagonal system.
  const [bends, carries] = [0, 1].map(() => points.map(() => 0));
  for (let i = 1; i < widths.length; i++) {
    const pivot = 2 * (widths[i - 1] + widths[i]) - widths[i - 1] * carries[i - 1];
    carries[i] = widths[i] / pivot;
    bends[i] = (3 * (chords[i] - chords[i - 1]) - widths[i - 1] * bends[i - 1]) / pivot;
  }
  for (let i = widths.length - 1; i > 0; i--) bends[i] -= carries[i] * bends[i + 1];
  const cubics = widths.map((width, i) => ({
    from: points[i],
    coefficients: [
      values[i],
      chords[i] - (width * (2 * bends[i] + bends[i + 1])) / 3,
      bends[i],
      (bends[i + 1] - bends[i]) / (3 * width),
    ],
  }));
  const last = widths.length - 1;
  return piecewise([
    { from: points[0], coefficients: cubics[0].coefficients.slice(0, 2) },
    ...cubics,
    {
      from: points[last + 1],
      coefficients: [values[last + 1], polynomialAt(differentiated(cubics[last].coefficients), widths[last])],
    },
  ]);
}
