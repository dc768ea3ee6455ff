/** The mean profiles of the TLab manual (2024, table 2.1), as functions of (z - centre)/thickness. */
import { apply, divide, type Expression, multiply, negate, square, subtract } from './expression';

const half = (s: Expression): Expression => multiply(0.5, s);
const spiral = (s: Expression, part: 'sin' | 'cos'): Expression => multiply(apply('exp', negate(s)), apply(part, s));

export const PROFILES: Readonly<Record<string, (s: Expression) => Expression>> = {
  tanh_profile: (s) => multiply(-0.5, apply('tanh', half(s))),
  erf_profile: (s) => multiply(-0.5, apply('erf', half(s))),
  linear_profile: negate,
  ekman_profile: (s) => subtract(1, spiral(s, 'cos')),
  // Along y, for a wind along x and f > 0.
  ekman_cross_profile: (s) => spiral(s, 'sin'),
  gaussian_profile: (s) => apply('exp', multiply(-0.5, square(s))),
  bickley_profile: (s) => subtract(1, square(apply('tanh', half(s)))),
  parabolic_profile: (s) => subtract(1, divide(square(s), 4)),
};
