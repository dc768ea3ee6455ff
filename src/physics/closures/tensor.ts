/** Symmetric tensors of expressions. */
import { add, apply, type Expression, multiply, negate, subtract, type Value } from '../../formula/expression';
import { VELOCITY } from '../term';

export const COMPONENTS = [
  [0, 0],
  [1, 1],
  [2, 2],
  [0, 1],
  [0, 2],
  [1, 2],
].map(([i, j]) => ({ i, j, name: VELOCITY[i] + VELOCITY[j] }));

/** In the order of `COMPONENTS`. */
export type Tensor = readonly Expression[];

export const componentIndex = (i: number, j: number): number => (i === j ? i : i + j + 2);
export const rowOf = (tensor: Tensor, i: number): Expression[] => [0, 1, 2].map((j) => tensor[componentIndex(i, j)]);

export const tensorOf = (component: (i: number, j: number, index: number) => Expression): Tensor =>
  COMPONENTS.map(({ i, j }, index) => component(i, j, index));

/** From five components, so that the sixth is never filtered or transformed. */
export function traceless(component: (i: number, j: number, index: number) => Expression): Tensor {
  const five = COMPONENTS.map(({ i, j }, index) => (index === 2 ? undefined : component(i, j, index)));
  return five.map((value) => value ?? negate(add(five[0] as Expression, five[1] as Expression)));
}

/** a:b. */
export function contraction(a: Tensor, b: Tensor): Expression {
  const sum = (from: number): Expression => add(...[0, 1, 2].map((n) => multiply(a[from + n], b[from + n])));
  return add(sum(0), multiply(2, sum(3)));
}

/** u u less its isotropic part. */
export function deviatoricSquare(u: readonly Value[]): Tensor {
  const third = multiply(1 / 3, add(...u.map((component) => multiply(component, component))));
  return traceless((i, j) => subtract(multiply(u[i], u[j]), i === j ? third : 0));
}

/** |S| = sqrt(2 S:S), which is the shear rate in a parallel flow. */
export const strainRate = (strain: Tensor): Expression => apply('sqrt', multiply(2, contraction(strain, strain)));
