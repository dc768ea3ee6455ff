/**
 * Gaussian means of a velocity and its derivatives. Filtering and weighting by a particle together are one mean of the
 * raw velocity, whose width W is C + sigma^2 I.
 */
import { cross, range } from 'd3-array';
import { PARTICLES_PER_TASK } from '../../../case/gaussians/layout';
import { derivative } from '../../../formula/derivative';
import { add, apply, divide, dot, type Expression, multiply, subtract, type Value } from '../../../formula/expression';
import type { PlaneWaves } from '../../../formula/planeWaves';
import type { Pass } from '../../../kernels/pass';
import { type Assignment, pointwise, read } from '../../../kernels/pointwise';

export type Matrix = Value[][];

export const matrixOf = (size: number, entry: (i: number, j: number) => Value): Matrix =>
  range(size).map((i) => range(size).map((j) => entry(i, j)));
const transposed = (matrix: Matrix): Matrix => matrixOf(matrix.length, (i, j) => matrix[j][i]);
export const product = (a: Matrix, b: Matrix): Matrix => matrixOf(a.length, (i, j) => dot(a[i], transposed(b)[j]));

/** Where and how a mean is taken. */
export interface Weighting {
  readonly centre: readonly Expression[];
  /** Zero for the value at the centre. */
  readonly width: Matrix;
  /** sigma^2, or 0 without the closure. */
  readonly closure: number;
  readonly needsSlopes: boolean;
}

/** Of v = u - (sigma^2/2) lap u; and, with entry (i, j) the derivative of component i along j, of grad v and grad u. */
export interface Means {
  readonly drift: Value[];
  readonly driftSlopes: Matrix;
  readonly flowSlopes: Matrix;
}

/** Exact: the mean multiplies a wave by exp(-k.Wk/4), and leaves a linear function as it is. */
export function meansOfWaves(
  velocity: readonly PlaneWaves[],
  axes: readonly string[],
  { width, closure }: Weighting,
  atCentre: (formula: Expression) => Expression,
): Means {
  const mean = (share: number): Expression[] =>
    velocity.map(({ linear, waves }) =>
      add(
        linear,
        ...waves.map(({ amplitude, phase }) => {
          const k = axes.map((axis) => derivative(phase, axis));
          const kept = apply(
            'exp',
            multiply(
              -0.25,
              dot(
                k,
                width.map((row) => dot(row, k)),
              ),
            ),
          );
          return multiply(amplitude, add(1, multiply(share / 2, dot(k, k))), kept, apply('cos', phase));
        }),
      ),
    );
  const [drift, flow] = [mean(closure), mean(0)];
  const slopes = (vector: Expression[]): Matrix =>
    matrixOf(axes.length, (i, j) => atCentre(derivative(vector[i], axes[j])));
  return { drift: drift.map(atCentre), driftSlopes: slopes(drift), flowSlopes: slopes(flow) };
}

/** For the standard normal weight: the roots of He4, with their weights. */
const HERMITE = [-1, 1].flatMap((sign) =>
  [-1, 1].map((side) => ({ at: sign * Math.sqrt(3 + side * Math.sqrt(6)), weight: (3 - side * Math.sqrt(6)) / 12 })),
);

/** The lower triangular L with L L' = `matrix`, and its inverse. */
function cholesky(matrix: Matrix): Matrix[] {
  const [factor, inverse] = [0, 1].map(() => matrixOf(matrix.length, () => 0));
  matrix.forEach((row, i) => {
    for (let j = 0; j <= i; j++) {
      const rest = subtract(row[j], dot(factor[i].slice(0, j), factor[j]));
      factor[i][j] = i === j ? apply('sqrt', rest) : multiply(rest, inverse[j][j]);
    }
    const pivot = divide(1, factor[i][i]);
    inverse[i] = row.map((_, j) =>
      multiply(pivot, subtract(+(i === j), dot(factor[i].slice(0, i), transposed(inverse)[j]))),
    );
  });
  return [factor, inverse];
}

/** Computes each entry once, for all the samples to read. */
function stored(pass: Pass, matrix: Matrix): Matrix {
  const assignments: Assignment[] = [];
  const result = matrixOf(matrix.length, (i, j) => {
    const entry = matrix[i][j];
    if (typeof entry === 'number' || entry.kind === 'constant') return entry;
    const view = pass.scratch(PARTICLES_PER_TASK);
    assignments.push([view, entry]);
    return read(view);
  });
  pointwise(pass, PARTICLES_PER_TASK, assignments);
  return result;
}

/**
 * Gauss-Hermite quadrature, for any flow that can be sampled: integration by parts moves the derivatives onto the
 * weight. Samples lie at X + L xi, where L L' = W/2.
 */
export class Quadrature {
  /** By sample and axis. */
  readonly positions: (readonly Expression[])[];
  private readonly samples: { at: number[]; weight: number }[] = [];
  private readonly inverse: Matrix = [];

  constructor(
    private readonly pass: Pass,
    private readonly weighting: Weighting,
  ) {
    const { centre, width } = weighting;
    this.positions = [centre];
    if (width[0][0] === 0) return;
    this.samples = centre.reduce(
      (points) =>
        cross(points, HERMITE, (point, { at, weight }) => ({ at: [...point.at, at], weight: point.weight * weight })),
      [{ at: [] as number[], weight: 1 }],
    );
    const [factor, inverse] = cholesky(matrixOf(centre.length, (i, j) => multiply(0.5, width[i][j]))).map((part) =>
      stored(pass, part),
    );
    this.positions = this.samples.map(({ at }) => centre.map((part, i) => add(part, dot(factor[i], at))));
    this.inverse = inverse;
  }

  /** `velocities` are those at the `positions`. */
  means(velocities: readonly Expression[][]): Means {
    const { pass, inverse, samples } = this;
    const { centre, closure, needsSlopes } = this.weighting;
    if (samples.length === 0) return { drift: velocities[0], driftSlopes: [], flowSlopes: [] };
    const size = centre.length;
    // With A = L^-1 L^-T, the Laplacian has the weight h = xi.A xi - tr A, and its derivative along xi has xi h - 2 A xi.
    const metric = stored(pass, product(inverse, transposed(inverse)));
    const sums = range(needsSlopes ? size + 2 * size * size : size).map(() => pass.scratch(PARTICLES_PER_TASK));
    samples.forEach(({ at, weight }, sample) => {
      const turned = metric.map((row) => dot(row, at));
      const curvature = subtract(dot(turned, at), add(...metric.map((row, i) => row[i])));
      const ofValue = subtract(1, multiply(closure / 2, curvature));
      const ofSlope = at.map((xi, j) => add(multiply(xi, ofValue), multiply(closure, turned[j])));
      const terms = [[ofValue], ofSlope, at].flatMap((factors: Value[]) =>
        cross(velocities[sample], factors, (part, factor) => multiply(weight, part, factor)),
      );
      pointwise(
        pass,
        PARTICLES_PER_TASK,
        sums.map((sum, i) => [sum, add(sample ? read(sum) : 0, terms[i])]),
      );
    });
    const means = sums.map((sum) => read(sum));
    const slopes = (which: number): Matrix =>
      needsSlopes
        ? product(
            matrixOf(size, (i, j) => means[size * (1 + which * size + i) + j]),
            inverse,
          )
        : [];
    return { drift: means.slice(0, size), driftSlopes: slopes(0), flowSlopes: slopes(1) };
  }
}
