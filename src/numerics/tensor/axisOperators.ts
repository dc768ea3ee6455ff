/**
 * Any basis as dense matrices along one axis. A field lives on the nodes, which are the points of the case, or on the
 * cells of a staggered axis: the middles between the nodes, and the two ends. On any other axis the two are the same.
 */
import { Matrix } from 'ml-matrix';
import {
  type Axis,
  coordinates,
  type Grid,
  highestMode,
  lengthOf,
  lowestWavenumber,
  meanWeights,
  productPoints,
  subtractionOf,
} from '../../case/axes';
import { interpolationMatrix } from '../interpolation';
import { denseOf, derivativeWeights, tabulated } from './matrices';
import { subtractedDerivatives } from './polynomialSubtraction';
import {
  chebyshevDerivative,
  chebyshevIntegral,
  cosineAnalysis,
  cosineDerivative,
  fourierAnalysis,
  fourierSynthesis,
} from './series';

export interface Site {
  readonly points: Float64Array;
  /** Of the mean. */
  readonly weights: Float64Array;
  readonly first: Matrix;
  readonly second: Matrix;
  /** The rows that give the slope at each end, for conditions on it. */
  readonly endSlopes: readonly number[][];
  /** The first derivative at the other site. */
  readonly across: Matrix;
  /** To the other site, if there is one: linearly, which conserves energy in advection, and by cubics. */
  readonly transfers?: { readonly linear: Matrix; readonly cubic: Matrix };
}

export interface AxisOperators {
  readonly axis: Axis;
  readonly nodes: Site;
  readonly cells: Site;
  /** From the nodes to Fourier modes, or on a bounded axis to the cosine series in their index. */
  analysis(): Matrix;
  /** From the nodes to any positions. */
  interpolation(positions: ArrayLike<number>): Matrix;
  /** From the cells to the integral up to each node. Only for Chebyshev and staggered axes. */
  integral(): Matrix;
}

const anglesOf = (axis: Axis, positions: ArrayLike<number>): Float64Array =>
  Float64Array.from(positions, (at) => (at - axis.range[0]) * lowestWavenumber(axis));

export const periodicSynthesis = (axis: Axis, positions: ArrayLike<number>, highest: number, order = 0): Matrix =>
  fourierSynthesis(anglesOf(axis, positions), highest, order).mul(lowestWavenumber(axis) ** order);

/** From the points of any axis to other positions, by its series or else by local polynomials. */
export function interpolationFrom(axis: Axis, positions: ArrayLike<number>, highest = (axis.points - 1) >> 1): Matrix {
  return axis.basis === 'fourier'
    ? periodicSynthesis(axis, positions, highest).mmul(fourierAnalysis(axis.points, highest))
    : denseOf(interpolationMatrix(axis, positions), axis.points);
}

/** A derivative at each of `targets` from the `width` points of `points` that begin at `firstOf`, or as near as they fit. */
function stencils(
  points: Float64Array,
  targets: Float64Array,
  width: number,
  order: number,
  firstOf: (row: number) => number,
): Matrix {
  const matrix = new Matrix(targets.length, points.length);
  targets.forEach((at, row) => {
    const first = Math.max(0, Math.min(points.length - width, firstOf(row)));
    derivativeWeights(points.subarray(first, first + width), at, order).forEach((weight, j) =>
      matrix.set(row, first + j, weight),
    );
  });
  return matrix;
}

const threePoint = (points: Float64Array, order: number): Matrix =>
  stencils(points, points, 3, order, (row) => row - 1);

const endRows = (matrix: Matrix): number[][] => [matrix.getRow(0), matrix.getRow(matrix.rows - 1)];

function subtracted(axis: Axis, count: number): Matrix[] {
  const { kind, endPoints } = subtractionOf(axis);
  const length = (lengthOf(axis) * (count - 1)) / (axis.points - 1);
  return subtractedDerivatives(count, kind, endPoints).map((matrix, m) => matrix.div(length ** (m + 1)));
}

function derivativesOf(axis: Axis, points: Float64Array, grid: Grid): Matrix[] {
  if (axis.basis === 'fourier-polynomial') return subtracted(axis, points.length);
  if (axis.basis === 'chebyshev') {
    const first = chebyshevDerivative(points.length);
    return [first, first.mmul(first)].map((matrix, m) => matrix.mul((2 / lengthOf(axis)) ** (m + 1)));
  }
  return [1, 2].map((order) => {
    if (axis.basis === 'sine-cosine')
      return cosineDerivative(points.length, order).mul(lowestWavenumber(axis) ** order);
    if (axis.basis !== 'fourier') return threePoint(points, order);
    const highest = highestMode(axis, grid);
    return periodicSynthesis(axis, points, highest, order).mmul(fourierAnalysis(points.length, highest));
  });
}

/** Harlow and Welch (1965). A wall's value lies half a cell from the first middle, which is a ghost value of 2 f_wall - f_1. */
function staggered(axis: Axis, nodes: Site): Pick<AxisOperators, 'nodes' | 'cells'> {
  const [x, count] = [nodes.points, nodes.points.length];
  const ends = (j: number): number[] => [x[Math.max(j - 1, 0)], x[Math.min(j, count - 1)]];
  const points = Float64Array.from({ length: count + 1 }, (_, j) => (ends(j)[0] + ends(j)[1]) / 2);
  const between = (from: Float64Array, to: Float64Array, below: number): Pick<Site, 'across' | 'transfers'> => ({
    across: stencils(from, to, 2, 1, (row) => row + below),
    transfers: {
      linear: stencils(from, to, 2, 0, (row) => row + below),
      cubic: stencils(from, to, 4, 0, (row) => row + below - 1),
    },
  });
  const [toCells, toNodes] = [between(x, points, -1), between(points, x, 0)];
  let [first, second] = [threePoint(points, 1), toCells.across.mmul(toNodes.across)];
  if (axis.basis === 'fourier-polynomial') {
    // Ghost values close an even line. They lie on a parabola, since the end differences would magnify a kink.
    const ghosts = Matrix.eye(count + 1);
    [8 / 3, -2, 1 / 3].forEach((weight, j) => ghosts.set(0, j, weight).set(count, count - j, weight));
    [first, second] = subtracted(axis, count + 1).map((matrix) => matrix.mmul(ghosts));
  }
  first.setRow(0, toNodes.across.getRow(0)).setRow(count, toNodes.across.getRow(count - 1));
  const weights = points.map((_, j) => (ends(j)[1] - ends(j)[0]) / lengthOf(axis));
  return {
    nodes: { ...nodes, ...toCells },
    cells: { points, weights, first, second, endSlopes: endRows(first), ...toNodes },
  };
}

/** A periodic axis has the points on which products are formed, and only the modes that dealiasing keeps. */
export function axisOperators(axis: Axis, grid: Grid, isStaggered: boolean): AxisOperators {
  const isPeriodic = axis.basis === 'fourier';
  const count = isPeriodic ? productPoints(axis, grid) : axis.points;
  const points = coordinates(axis, count);
  const [first, second] = derivativesOf(axis, points, grid);
  // A subtracted series joins its two ends, so its slope at one would feel the other. The polynomial's own differences do not.
  const { kind, endPoints } = subtractionOf(axis);
  const isLocal = axis.basis === 'fourier-polynomial' && kind !== 'spline';
  const endSlopes = endRows(isLocal ? stencils(points, points, endPoints, 1, (row) => row) : first);
  const nodes = { points, weights: meanWeights(axis, count), first, second, endSlopes, across: first };
  const highest = highestMode(axis, grid);
  return {
    axis,
    ...(isStaggered ? staggered(axis, nodes) : { nodes, cells: nodes }),
    analysis: () => (isPeriodic ? fourierAnalysis(count, highest) : cosineAnalysis(count)),
    interpolation: (positions) => interpolationFrom({ ...axis, points: count }, positions, highest),
    integral: () =>
      isStaggered
        ? tabulated(count, count + 1, (i, j) => (j > 0 && j <= i ? points[j] - points[j - 1] : 0))
        : chebyshevIntegral(count).mul(lengthOf(axis) / 2),
  };
}
