/** Eigenvalues and eigenvectors of the strain, without branches or library functions, so that they vectorise. */
import {
  abs,
  add,
  apply,
  divide,
  dot,
  type Expression,
  multiply,
  select,
  square,
  subtract,
  type Value,
} from '../../formula/expression';
import { horner, nearMinimax } from '../../formula/polynomialFit';
import { contraction, rowOf, type Tensor, tensorOf } from './tensor';

/** The largest root of l^3 - 3 l = 2 r is 2 cos(acos(r)/3), which is smooth in s = sqrt((1 + r)/2). */
const LARGEST_ROOT = nearMinimax((s) => 2 * Math.cos((2 / 3) * Math.acos(s)), 17);
/** Eigenvalues closer than about this count as repeated. */
const REPEATED = 1e-5;

const root = (value: Value): Expression => apply('sqrt', apply('max', value, 0));

/** Of a strain with no trace, scaled to S:S = 6 so that its eigenvalues lie within -2 and 2. */
export class PrincipalStrains {
  /** sqrt(S:S/6), by which the eigenvalues below are to be multiplied. Where it is 0, they mean nothing. */
  readonly scale: Expression;
  readonly largest: Expression;
  readonly middle: Expression;
  private readonly strain: Tensor;
  private readonly squared: Tensor;

  constructor(strain: Tensor) {
    this.scale = apply('sqrt', multiply(1 / 6, contraction(strain, strain)));
    const inverse = select(this.scale, divide(1, this.scale), 0);
    this.strain = strain.map((component) => multiply(inverse, component));
    this.squared = tensorOf((i, j) => dot(rowOf(this.strain, i), rowOf(this.strain, j)));
    // r = det(S)/2 = tr(S^3)/6.
    this.largest = horner(LARGEST_ROOT, root(add(multiply(1 / 12, contraction(this.squared, this.strain)), 0.5)));
    this.middle = multiply(0.5, subtract(root(subtract(12, multiply(3, square(this.largest)))), this.largest));
  }

  /**
   * The sum of share e e over some eigenvalues l, where e e = (S^2 + l S + (l^2 - 3) I)/(3 l^2 - 3). A repeated
   * eigenvalue has a plane of eigenvectors, and their mean, (S + 2 l I)/(6 l), is taken.
   */
  projector(...parts: readonly (readonly [eigenvalue: Expression, share: Value])[]): Tensor {
    const factors = parts.map(([value, share]) => {
      const gap = subtract(square(value), 1);
      const isRepeated = apply('less', abs(gap), REPEATED);
      const distinct = select(isRepeated, 0, divide(multiply(1 / 3, share), gap));
      const repeated = multiply(isRepeated, share);
      return [
        distinct,
        multiply(value, add(distinct, multiply(1 / 6, repeated))),
        add(multiply(distinct, subtract(gap, 2)), multiply(1 / 3, repeated)),
      ];
    });
    const [a, b, c] = [0, 1, 2].map((n) => add(...factors.map((factor) => factor[n])));
    return tensorOf((i, j, n) => add(multiply(a, this.squared[n]), multiply(b, this.strain[n]), i === j ? c : 0));
  }
}
