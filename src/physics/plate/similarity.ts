/**
 * The Falkner-Skan-Cooke layer under a free stream U = C x^m, with beta = 2m/(m + 1); Blasius's is m = 0:
 *   f''' + f f'' + beta (1 - f'^2) = 0,   g'' + f g' = 0,   f = f' = g = 0 at the wall,   f' = g = 1 far from it.
 * Then u = U f'(eta) and v = V g(eta), where eta = z sqrt((m + 1) U/(2 nu x)). The equations are integrated by Taylor
 * series, which also give every derivative anywhere to round-off.
 */
import type { Lookup } from '../../formula/expression';
import { differentiated, type Piece, piecewise, polynomialAt } from '../../formula/piecewise';

/** There is no attached layer below -0.09043. */
export const EXPONENTS = { least: -0.0904, most: 4 };

const STEP = 0.125;
/** By eta = 12 the shear of every such layer is below 1e-18. */
const STEPS = 96;
const DEGREE = 18;

export interface Similarity {
  readonly f: Lookup;
  readonly g: Lookup;
  /** f''(0). */
  readonly wallShear: number;
  /** The thicknesses of f', in units of eta. */
  readonly displacement: number;
  readonly momentum: number;
}

/** The coefficient of the power n in the product of two series, or of their derivatives of the given orders. */
function productTerm(n: number, a: readonly number[], aOrder: number, b: readonly number[], bOrder: number): number {
  const term = (series: readonly number[], order: number, j: number): number =>
    series[j + order] * (order > 0 ? j + 1 : 1) * (order > 1 ? j + 2 : 1);
  let sum = 0;
  for (let j = 0; j <= n; j++) sum += term(a, aOrder, j) * term(b, bOrder, n - j);
  return sum;
}

/** The series from the wall outward, each from its first `known` coefficients, and then those at the edge. */
function march(atWall: readonly number[], next: (series: readonly number[], step: number) => number): number[][] {
  const all = [[...atWall]];
  for (let step = 0; step < STEPS; step++) {
    const series = all[step];
    while (series.length <= DEGREE) series.push(next(series, step));
    const slope = differentiated(series);
    const atEnd = [series, slope, differentiated(slope)].map((part) => polynomialAt(part, STEP));
    all.push([atEnd[0], atEnd[1], atEnd[2] / 2].slice(0, atWall.length));
    // A shot that turns back or runs away has missed.
    if (!(atEnd[1] >= 0 && atEnd[1] < 2)) break;
  }
  return all;
}

const streamwise = (beta: number, wallShear: number): number[][] =>
  march([0, 0, wallShear / 2], (f) => {
    const n = f.length - 3;
    const third = -productTerm(n, f, 0, f, 2) - beta * (Number(n === 0) - productTerm(n, f, 1, f, 1));
    return third / ((n + 1) * (n + 2) * (n + 3));
  });

function solve(exponent: number): Similarity {
  const beta = (2 * exponent) / (exponent + 1);
  let [low, high] = [0, 2];
  while (high - low > 2 * Number.EPSILON) {
    const middle = (low + high) / 2;
    if ((streamwise(beta, middle).at(-1) as number[])[1] < 1) low = middle;
    else high = middle;
  }
  const f = streamwise(beta, high);
  const g = march([0, 1], (series, step) => {
    const n = series.length - 2;
    return -productTerm(n, f[step], 0, series, 1) / ((n + 1) * (n + 2));
  });
  const pieces = (inner: number[][], outer: number[]): Piece[] =>
    [...inner.slice(0, -1), outer].map((coefficients, step) => ({ from: step * STEP, coefficients }));
  const displacement = STEPS * STEP - f[STEPS][0];
  const scaled = g.map((series) => series.map((coefficient) => coefficient / g[STEPS][0]));
  return {
    f: piecewise(pieces(f, [f[STEPS][0], 1])),
    g: piecewise(pieces(scaled, [1])),
    wallShear: high,
    displacement,
    // The momentum integral of the equation.
    momentum: (high - beta * displacement) / (1 + beta),
  };
}

let latest: { exponent: number; solution: Similarity } | undefined;

export function similarity(exponent: number): Similarity {
  if (latest?.exponent !== exponent) latest = { exponent, solution: solve(exponent) };
  return latest.solution;
}
