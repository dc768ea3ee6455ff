/** Polynomial bases whose every member satisfies homogeneous wall conditions. */
import { integrate, wallValue } from './chebyshevSeries';

/** The sum of weights[d] times the d-th derivative is 0 at the bottom (side 0) or the top (side 1). */
export interface Constraint {
  readonly side: number;
  readonly weights: readonly number[];
}

/** The Chebyshev series of a function and of its derivatives, from the 0th up. */
export type BasisFunction = readonly Float64Array[];

/**
 * A basis of the polynomials up to `degree` that satisfy the constraints, with derivatives up to `order`.
 * It starts from `order`-fold integrals of the T_n, so the viscous matrix stays well conditioned at any degree and no
 * series is ever differentiated. Each constraint then eliminates the member that violates it most.
 */
export function wallBasis(degree: number, order: number, constraints: readonly Constraint[]): BasisFunction[] {
  const zero = (): Float64Array => new Float64Array(degree + 1);
  let basis = Array.from({ length: degree + 1 }, (_, n): BasisFunction => {
    const integrations = Math.min(n, order);
    const derivatives = Array.from({ length: order + 1 }, zero);
    derivatives[integrations][n - integrations] = 1;
    for (let d = integrations; d > 0; d--) derivatives[d - 1] = integrate(derivatives[d]);
    return derivatives;
  });
  for (const { side, weights } of constraints) {
    const residuals = basis.map((member) =>
      weights.reduce((sum, weight, d) => sum + weight * wallValue(member[d], side), 0),
    );
    // Of members that violate it about equally, the smoothest goes.
    const worst = Math.max(...residuals.map(Math.abs));
    const pivot = residuals.findIndex((residual) => Math.abs(residual) >= worst / 2);
    const eliminated = basis[pivot];
    basis = basis
      .map((member, i) =>
        member.map((series, d) =>
          series.map((value, n) => value - (residuals[i] / residuals[pivot]) * eliminated[d][n]),
        ),
      )
      .filter((_, i) => i !== pivot);
  }
  return basis;
}
