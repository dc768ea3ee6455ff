/** Evaluates expressions on tensor-product grids. */
import {
  type Application,
  dependsOn,
  type Expression,
  fold,
  type Lookup,
  lookup,
  meaningOf,
  variablesOf,
} from './expression';

/** Values on a plane. A stride of 0 says that they do not vary along that direction. */
interface Samples {
  readonly values: Float64Array;
  readonly columnStride: number;
  readonly rowStride: number;
  /** Whether they differ from plane to plane. */
  readonly varies: boolean;
}

export interface SampleGrid {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
}

function combine(node: Application, operands: Samples[], result: Samples, columns: number, rows: number): void {
  const [operation, meaning] = [node.kind, meaningOf(node)];
  const [a, b = a, c = a] = operands;
  const [out, first, second, third] = [result.values, a.values, b.values, c.values];
  const [aStride, bStride, cStride] = [a.columnStride, b.columnStride, c.columnStride];
  const width = result.columnStride ? columns : 1;
  for (let row = 0, n = 0; row < (result.rowStride ? rows : 1); row++) {
    let [i, j, k] = [row * a.rowStride, row * b.rowStride, row * c.rowStride];
    const end = n + width;
    // The commonest operations get loops of their own: a call through `meaning` is ten times slower.
    if (operation === 'multiply') for (; n < end; i += aStride, j += bStride) out[n++] = first[i] * second[j];
    else if (operation === 'add') for (; n < end; i += aStride, j += bStride) out[n++] = first[i] + second[j];
    else if (operation === 'subtract') for (; n < end; i += aStride, j += bStride) out[n++] = first[i] - second[j];
    else for (; n < end; i += aStride, j += bStride, k += cStride) out[n++] = meaning(first[i], second[j], third[k]);
  }
}

/**
 * A function that gives the expression on the plane z[index], x fastest, in an array that the next call reuses.
 * Each part is computed only along the directions on which it depends, so sin(x) cos(y) costs one product a point.
 * A variable other than x, y and z is read from `fields`, which returns that plane of it.
 */
export function planeSampler(
  expression: Expression,
  grid: SampleGrid,
  fields: (name: string, index: number) => ArrayLike<number> = (name) => {
    throw new Error(`No value for ${name}`);
  },
): (index: number) => Float64Array {
  const [columns, rows] = [grid.x.length, grid.y.length];
  const updates: ((index: number) => void)[] = [];
  const allocate = (alongX: boolean, alongY: boolean, varies: boolean): Samples => ({
    values: new Float64Array((alongX ? columns : 1) * (alongY ? rows : 1)),
    columnStride: alongX ? 1 : 0,
    rowStride: alongY ? (alongX ? columns : 1) : 0,
    varies,
  });
  const computed = (samples: Samples, compute: (values: Float64Array, index: number) => void): Samples => {
    if (samples.varies) updates.push((index) => compute(samples.values, index));
    else compute(samples.values, 0);
    return samples;
  };

  const root = fold<Samples>(
    (node) => {
      if (node.kind === 'constant') return computed(allocate(false, false, false), (values) => values.fill(node.value));
      if (node.name === 'x') return computed(allocate(true, false, false), (values) => values.set(grid.x));
      if (node.name === 'y') return computed(allocate(false, true, false), (values) => values.set(grid.y));
      if (node.name === 'z')
        return computed(allocate(false, false, true), (values, index) => values.fill(grid.z[index]));
      return computed(allocate(true, true, true), (values, index) => values.set(fields(node.name, index)));
    },
    (node, operands) => {
      const any = (key: 'columnStride' | 'rowStride' | 'varies'): boolean => operands.some((operand) => operand[key]);
      const result = allocate(any('columnStride'), any('rowStride'), any('varies'));
      return computed(result, () => combine(node, operands, result, columns, rows));
    },
  )(expression);

  const ones = computed(allocate(false, false, false), (values) => values.fill(1));
  const plane = allocate(true, true, root.varies);
  if (root.values.length !== plane.values.length)
    computed(plane, () => combine({ kind: 'multiply', operands: [] }, [root, ones], plane, columns, rows));
  return (index) => {
    for (const update of updates) update(index);
    return root.values.length === plane.values.length ? root.values : plane.values;
  };
}

/** The first point of the grid at which the expression is infinite or not a number. */
export function findNonFinite(
  expression: Expression,
  grid: SampleGrid,
): { x: number; y: number; z: number } | undefined {
  const sample = planeSampler(expression, grid);
  for (let index = 0; index < grid.z.length; index++) {
    const plane = sample(index);
    for (let n = 0; n < plane.length; n++) {
      if (!Number.isFinite(plane[n])) {
        return { x: grid.x[n % grid.x.length], y: grid.y[Math.floor(n / grid.x.length)], z: grid.z[index] };
      }
    }
  }
  return undefined;
}

const uniform = (value: number): Lookup => ({ at: () => value, slope: () => uniform(0) });
const IDENTITY: Lookup = { at: (value) => value, slope: () => uniform(1) };

/** Marks a steady formula of two coordinates, which a solver should tabulate and not compute at each stage. */
export const sampledOnce = (expression: Expression): Expression =>
  new Set(variablesOf(expression).map(({ name }) => name)).size === 2 && !dependsOn(expression, 't')
    ? lookup(IDENTITY, expression)
    : expression;
