/**
 * The exact solution of dv/dt = (w - v)/tau, dx/dt = v, where w = c0 + c1 s + c2 s^2 and s = t/T runs from 0 to 1:
 *   v(T) = v0 exp(-z) + z sum m! phi_(m+1) c_m,   x(T) = x0 + T (v0 phi_1 + z sum m! phi_(m+2) c_m),
 * with z = T/tau and the functions phi_k(-z) of exponential integrators (Hochbruck and Ostermann 2010).
 */
import { range } from 'd3-array';
import type { Stage } from '../../numerics/timeSchemes';

/** 1/(n + 4)!: the series of phi_4, to round-off for z < 1. */
const SERIES = new Float64Array(16).map((_, n) => 1 / range(2, n + 5).reduce((a, b) => a * b));

export class Relaxation {
  /** The weights of v0, c0, c1 and c2 in v(T), and in the mean of v up to T. */
  readonly final = new Float64Array(4);
  readonly mean = new Float64Array(4);

  /** With `part`, for the solution at that fraction of T. */
  set(whole: number, part = 1): this {
    const { final, mean } = this;
    const z = whole * part;
    let phi1, phi2, phi3, phi4;
    if (z < 1) {
      // Upward, phi_(k+1) = (1/k! - phi_k)/z would cancel; so phi_4 comes from its series, and the rest from it.
      phi4 = 0;
      for (let n = z < 0.1 ? 8 : 15; n >= 0; n--) phi4 = SERIES[n] - z * phi4;
      phi3 = 1 / 6 - z * phi4;
      phi2 = 1 / 2 - z * phi3;
      phi1 = 1 - z * phi2;
    } else {
      phi1 = -Math.expm1(-z) / z;
      phi2 = (1 - phi1) / z;
      phi3 = (1 / 2 - phi2) / z;
      phi4 = (1 / 6 - phi3) / z;
    }
    final[0] = 1 - z * phi1;
    final[1] = z * phi1;
    final[2] = z * phi2 * part;
    final[3] = 2 * z * phi3 * part * part;
    mean[0] = phi1;
    mean[1] = z * phi2;
    mean[2] = z * phi3 * part;
    mean[3] = 2 * z * phi4 * part * part;
    return this;
  }
}

/**
 * For each stage, the weights [sample][m] that turn the velocities sampled so far into c_m, for a T that ends with the
 * stage. The polynomial passes through the first, a middle and the latest sample, and is then shifted to have the mean
 * that the Runge-Kutta scheme gives them: as tau falls to 0, the particles become the scheme's floats.
 */
export function pathPolynomials(stages: readonly Stage[]): number[][][] {
  let [register, advanced]: number[][] = [[], []];
  return stages.map(({ current, previous, carry, to }, latest) => {
    advanced = [...advanced.map((weight, k) => weight + previous * register[k]), current];
    register = [...register.map((weight) => carry * weight), 1];
    const knots = [...new Set([0, latest >> 1, latest])];
    const at = (k: number): number => stages[k].from / to;
    return advanced.map((weight, k) => {
      const [, linear, quadratic] = knots
        .filter((other) => other !== k)
        .reduce<number[]>(
          (terms, other) => terms.map((term, m) => ((terms[m - 1] ?? 0) - at(other) * term) / (at(k) - at(other))),
          [Number(knots.includes(k)), 0, 0],
        );
      return [weight / to - linear / 2 - quadratic / 3, linear, quadratic];
    });
  });
}
