/** First derivatives along one axis of a saved field, at chosen points only. */
import type { FieldAxis } from './fieldGrid';

/** Differences span this many points, which gives sixth order on any spacing. */
const STENCIL_POINTS = 7;
/** Past this, the matrix of a Chebyshev axis is too large to hold, and differences reach round-off anyway. */
const MAX_CHEBYSHEV_POINTS = 2049;

/** The derivative at one point is the sum of weights[j] f[first + j]. */
export interface Stencil {
  readonly first: number;
  readonly weights: Float64Array;
}

/**
 * The derivative of the trigonometric interpolant (Trefethen 2000, chapter 3): with k = i - j and N points,
 * D_ij = (pi/L) (-1)^k cot(pi k/N) for even N, which drops the Nyquist mode, and csc for odd N.
 */
function fourierStencils(count: number, period: number, indices: readonly number[]): Stencil[] {
  // The matrix is circulant, so every row is a window on two periods of the first.
  const twice = Float64Array.from({ length: 2 * count }, (_, n) => {
    const k = (2 * count - n) % count;
    const angle = (Math.PI * k) / count;
    return k && ((k % 2 ? -Math.PI : Math.PI) / period) * ((count % 2 ? 1 : Math.cos(angle)) / Math.sin(angle));
  });
  return indices.map((index) => ({ first: 0, weights: twice.subarray(count - index, 2 * count - index) }));
}

/** The derivative of the polynomial through `nodes`, from its barycentric weights (Berrut and Trefethen 2004). */
function polynomialWeights(nodes: Float64Array, barycentric: (j: number) => number, at: number): Float64Array {
  const weights = nodes.map((node, j) => (j === at ? 0 : barycentric(j) / barycentric(at) / (nodes[at] - node)));
  weights[at] = -weights.reduce((sum, weight) => sum + weight, 0);
  return weights;
}

export function derivativeStencils({ points, basis, period }: FieldAxis, indices: readonly number[]): Stencil[] {
  const count = points.length;
  if (period) return fourierStencils(count, period, indices);
  if (basis === 'chebyshev' && count <= MAX_CHEBYSHEV_POINTS) {
    const barycentric = (j: number): number => (j % 2 ? -1 : 1) * (j === 0 || j === count - 1 ? 0.5 : 1);
    return indices.map((index) => ({ first: 0, weights: polynomialWeights(points, barycentric, index) }));
  }
  const width = Math.min(STENCIL_POINTS, count);
  return indices.map((index) => {
    const first = Math.max(0, Math.min(count - width, index - (width >> 1)));
    const nodes = points.subarray(first, first + width);
    const barycentric = (j: number): number =>
      1 / nodes.reduce((product, node, k) => (k === j ? product : product * (nodes[j] - node)), 1);
    return { first, weights: polynomialWeights(nodes, barycentric, index - first) };
  });
}

/** Parallel lines in an array: where each starts, and the step between its points. */
export interface Lines {
  readonly values: Float64Array;
  readonly starts: ArrayLike<number>;
  readonly stride: number;
}

const GROUP = 8;

/**
 * Adds stencil r of each source line to point r of its target line. The source holds only the points `from` to `to`
 * of the axis, so a derivative can be summed slab by slab. Lines go in groups, to share each load of a weight.
 */
export function addStencils(
  stencils: readonly Stencil[],
  source: Lines,
  from: number,
  to: number,
  target: Lines,
): void {
  const packed = new Float64Array(GROUP * (to - from));
  const sums = new Float64Array(GROUP);
  for (let line = 0; line < source.starts.length; line += GROUP) {
    const lines = Math.min(GROUP, source.starts.length - line);
    for (let lane = 0; lane < lines; lane++) {
      for (let n = lane, at = source.starts[line + lane]; n < packed.length; n += GROUP, at += source.stride)
        packed[n] = source.values[at];
    }
    for (let row = 0; row < stencils.length; row++) {
      const { first, weights } = stencils[row];
      const begin = Math.max(from, first);
      weigh(weights, begin - first, Math.min(weights.length, to - first), packed, GROUP * (begin - from), sums);
      for (let lane = 0; lane < lines; lane++)
        target.values[target.starts[line + lane] + row * target.stride] += sums[lane];
    }
  }
}

// prettier-ignore
function weigh(weights: Float64Array, from: number, to: number, packed: Float64Array, start: number, sums: Float64Array): void {
  let a = 0, b = 0, c = 0, d = 0, e = 0, f = 0, g = 0, h = 0;
  for (let j = from, n = start; j < to; j++, n += GROUP) {
    const weight = weights[j];
    a += weight * packed[n];     b += weight * packed[n + 1]; c += weight * packed[n + 2]; d += weight * packed[n + 3];
    e += weight * packed[n + 4]; f += weight * packed[n + 5]; g += weight * packed[n + 6]; h += weight * packed[n + 7];
  }
  sums[0] = a; sums[1] = b; sums[2] = c; sums[3] = d; sums[4] = e; sums[5] = f; sums[6] = g; sums[7] = h;
}
