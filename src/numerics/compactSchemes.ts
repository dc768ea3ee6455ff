/** Finite differences on arbitrary points: sum_m a_m f^(d)(z_m) = sum_m b_m f(z_m), exact for as high a degree as can be. */
import { Matrix, solve } from 'ml-matrix';
import type { DifferenceName } from '../case/axes';
import type { SparseMatrix } from '../kernels/linear';

/** The offsets of a row's derivatives and of its values, each from the first to the last. */
type Shape = readonly [derivatives: readonly [number, number], values: readonly [number, number]];

const explicit = (from: number, to: number): Shape => [
  [0, 0],
  [from, to],
];
const compact = (reach: number): Shape => [
  [-1, 1],
  [-reach, reach],
];

/**
 * For the first and the second derivative: the rows from a wall inward, the last being that of the interior. On
 * uniform points the interior rows are those of Lele (1992). Wall rows are explicit and of the full order. Beside a
 * wall the sixth-order second derivative has a row of order 4, which keeps it banded and the solution of order 6.
 */
const SHAPES: Record<Exclude<DifferenceName, 'second-order'> | 'hyperviscous', readonly (readonly Shape[])[]> = {
  compact4: [
    [explicit(0, 4), compact(1)],
    [explicit(0, 5), compact(1)],
  ],
  compact6: [
    [explicit(0, 6), explicit(-1, 5), compact(2)],
    [explicit(0, 7), compact(1), compact(2)],
  ],
  hyperviscous: [
    [explicit(0, 6), explicit(-1, 5), compact(2)],
    [explicit(0, 7), compact(1), compact(2), compact(3)],
  ],
};

/** left f^(d) = right f. `left` is tridiagonal, with ones on its diagonal. */
export interface DifferenceOperator {
  readonly left: SparseMatrix;
  readonly right: SparseMatrix;
}

export const between = (from: number, to: number): number[] =>
  Array.from({ length: to - from + 1 }, (_, i) => from + i);

/** A row of `left` and of `right`. The derivatives, or for order 0 the interpolated values, are those at `targets`. */
export function fitRow(
  z: Float64Array,
  row: number,
  order: number,
  derivatives: number[],
  values: number[],
  targets = z,
): SparseMatrix {
  const unit = Math.abs(z[values[values.length - 1]] - z[values[0]]) / values.length;
  const neighbours = derivatives.filter((point) => point !== row);
  const monomial = (power: number, position: number, derivative: number): number =>
    power < derivative
      ? 0
      : between(power - derivative + 1, power).reduce((a, b) => a * b, 1) *
        ((position - targets[row]) / unit) ** (power - derivative);
  const powers = between(0, neighbours.length + values.length - 1);
  const system = powers.map((power) => [
    ...neighbours.map((point) => -monomial(power, targets[point], order)),
    ...values.map((point) => monomial(power, z[point], 0)),
  ]);
  const wanted = powers.map((power) => monomial(power, targets[row], order));
  if (neighbours.length && values.length === 7) {
    // The hyperviscous row gives up its highest degree to be exact for the zigzag: f'' = -(pi/h)^2 f (Lamballais et al. 2011).
    const curvature = -(((2 * Math.PI * unit) / (z[row + 1] - z[row - 1])) ** 2);
    system[powers.length - 1] = [...neighbours.map(() => curvature), ...values.map((point) => (-1) ** (point - row))];
    wanted[powers.length - 1] = curvature;
  }
  const solution = solve(new Matrix(system), Matrix.columnVector(wanted)).to1DArray();
  const weights = solution.slice(neighbours.length).map((weight) => weight / unit ** order);
  // A constant has no derivative, to the last bit that can be had.
  if (order) weights[Math.max(0, values.indexOf(row))] -= weights.reduce((a, b) => a + b);
  return [
    [[row, 1], ...neighbours.map((point, i) => [point, solution[i]] as const)],
    values.map((point, i) => [point, weights[i]]),
  ];
}

export function compactOperator(name: keyof typeof SHAPES, z: Float64Array, order: 1 | 2): DifferenceOperator {
  const shapes = SHAPES[name][order - 1];
  const rows = Array.from(z, (_, row) => {
    const depth = Math.min(row, z.length - 1 - row);
    const [derivatives, values] = shapes[Math.min(depth, shapes.length - 1)].map((offsets) =>
      between(...offsets).map((offset) => row + (depth === row ? offset : -offset)),
    );
    return fitRow(z, row, order, derivatives, values);
  });
  return { left: rows.map(([left]) => left), right: rows.map(([, right]) => right) };
}

/**
 * Central differences, where the first and last of `z` are ghost points, whose rows are empty. Each point stands for
 * the cell between the midpoints about it, so that sums by the trapezoid rule telescope.
 */
export function centralOperator(z: Float64Array, order: 1 | 2): DifferenceOperator {
  const right = Array.from(z, (at, j): SparseMatrix[number] => {
    if (j === 0 || j === z.length - 1) return [];
    const width = (z[j + 1] - z[j - 1]) / 2;
    if (order === 1)
      return [
        [j - 1, -0.5 / width],
        [j + 1, 0.5 / width],
      ];
    const [below, above] = [1 / ((at - z[j - 1]) * width), 1 / ((z[j + 1] - at) * width)];
    return [
      [j - 1, below],
      [j, -below - above],
      [j + 1, above],
    ];
  });
  return { left: right.map((_, j) => [[j, 1]]), right };
}
