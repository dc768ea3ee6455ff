/** Means and extremes of formulas over the domain, for terms that must know them before there is a grid of values. */
import {
  add,
  apply,
  constant,
  dependsOn,
  divide,
  type Expression,
  fold,
  isConstant,
  multiply,
  substitute,
  subtract,
  variable,
} from '../formula/expression';
import { planeSampler } from '../formula/sample';
import type { Domain } from './term';

export const DIRECTIONS = ['x', 'y', 'z'] as const;
export const spanOf = ({ range }: { range: readonly number[] }): number => range[1] - range[0];

/** The coordinate less a position; on a periodic axis, less the nearest of its images. */
export function nearestOffset(name: keyof Domain, position: number, grid: Domain): Expression {
  const [offset, axis] = [subtract(variable(name), position), grid[name]];
  if (axis?.basis !== 'fourier') return offset;
  return subtract(offset, multiply(spanOf(axis), apply('floor', add(divide(offset, spanOf(axis)), 0.5))));
}

/** A Fibonacci lattice: its mean of a wave (p, q) vanishes for |p q| < 89, and for |p| < 233 along one axis. */
const LATTICE = { points: 233, stride: 144 };
/** Along each axis, by the number of axes on which a formula depends. */
const SURVEY_POINTS = [1, 1025, 257, 41];

const ONE = constant(1);

/** A part of a formula as a profile in z times a pattern, which is 1 if the part does not vary along x or y. */
interface Split {
  readonly profile: Expression;
  readonly pattern: Expression;
  /** From the means of its operands, if it is linear in them. */
  readonly mean?: () => Expression;
}

function latticeMean(expression: Expression, grid: Domain): Expression {
  const { points, stride } = LATTICE;
  const at = (axis: Domain['x'], i: number): number =>
    axis ? axis.range[0] + (spanOf(axis) * ((i % points) + (axis.basis === 'fourier' ? 0 : 0.5))) / points : 0;
  const samples = Array.from({ length: points }, (_, i) =>
    substitute(expression, { x: at(grid.x, i), y: at(grid.y, i * stride) }),
  );
  return divide(add(...samples), points);
}

/** The mean of a formula over x and y, as a formula of z. Sums and products are taken apart first, to keep it short. */
export function horizontalMean(expression: Expression, grid: Domain): Expression {
  const meanOf = ({ profile, pattern }: Split): Expression =>
    isConstant(pattern, 1) ? profile : multiply(profile, latticeMean(pattern, grid));
  const known = new Map<Split, Expression>();
  const mean = (split: Split): Expression => {
    if (!known.has(split)) known.set(split, split.mean?.() ?? meanOf(split));
    return known.get(split) as Expression;
  };
  const split = fold<Split>(
    (leaf) =>
      leaf.kind === 'variable' && leaf.name !== 'z' ? { profile: ONE, pattern: leaf } : { profile: leaf, pattern: ONE },
    (node, operands) => {
      const each = (part: 'profile' | 'pattern'): Expression =>
        apply(node.kind, ...operands.map((operand) => operand[part]));
      const isLevel = operands.map(({ pattern }) => isConstant(pattern, 1));
      if (isLevel.every(Boolean)) return { profile: node, pattern: ONE };
      const isProduct = node.kind === 'multiply' || (node.kind === 'divide' && isLevel[1]);
      const isLinear = ['add', 'subtract', 'negate'].includes(node.kind) || (isProduct && isLevel.some(Boolean));
      return {
        ...(isProduct ? { profile: each('profile'), pattern: each('pattern') } : { profile: ONE, pattern: node }),
        mean: isLinear ? () => apply(node.kind, ...operands.map(mean)) : undefined,
      };
    },
  );
  return mean(split(substitute(expression, { ...(grid.x ? {} : { x: 0 }), ...(grid.y ? {} : { y: 0 }) })));
}

/** The least and the greatest value on evenly spaced points, ends included. Not a number if any value is not. */
export function extremesOf(expression: Expression, grid: Domain): [number, number] {
  const varying = DIRECTIONS.filter((name) => grid[name] && dependsOn(expression, name));
  const count = SURVEY_POINTS[varying.length];
  const [x, y, z] = DIRECTIONS.map((name) => {
    const axis = grid[name];
    if (!axis || !varying.includes(name)) return Float64Array.of(0);
    return Float64Array.from({ length: count }, (_, j) => axis.range[0] + (spanOf(axis) * j) / (count - 1));
  });
  const sample = planeSampler(expression, { x, y, z });
  let [least, greatest] = [Infinity, -Infinity];
  for (const plane of z.keys()) {
    for (const value of sample(plane)) {
      least = Math.min(least, value);
      greatest = Math.max(greatest, value);
    }
  }
  return [least, greatest];
}

export const peakOf = (expression: Expression, grid: Domain): number =>
  Math.max(...extremesOf(expression, grid).map(Math.abs));

/** By the midpoint rule, on more points than the grid has along each axis on which the formula depends. */
export function volumeMean(expression: Expression, grid: Domain): number {
  const [x, y, z] = DIRECTIONS.map((name) => {
    const axis = grid[name];
    if (!axis || !dependsOn(expression, name)) return Float64Array.of(0);
    const count = 2 * axis.points;
    return Float64Array.from({ length: count }, (_, j) => axis.range[0] + (spanOf(axis) * (j + 0.5)) / count);
  });
  const sample = planeSampler(expression, { x, y, z });
  const total = z.reduce((sum, _, plane) => sum + sample(plane).reduce((a, b) => a + b), 0);
  return total / (x.length * y.length * z.length);
}
