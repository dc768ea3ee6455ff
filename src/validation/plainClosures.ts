/**
 * The closures once more, as plain loops over a whole field: dense differentiation matrices, filters that add up
 * neighbours, and a library's eigenvectors. They share nothing with the solvers but the value of Q.
 */
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { AXES, gridCoordinates, hasWalls } from '../case/axes';
import { structureIntegral } from '../physics/closures/structureIntegral';
import type { Trial } from './trial';

type Field = Float64Array;
const THREE = [0, 1, 2];
const PAIRS = THREE.flatMap((i) => THREE.map((j) => [i, j]));
const total = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

/** A three-dimensional state with one scalar, T. Tensors have nine components, row by row. */
export class PlainFlow {
  readonly u: Field[];
  readonly scalar: Field;
  readonly strain: Field[];
  readonly slope: Field[];
  readonly hasWalls: boolean;
  private readonly points: Float64Array[];
  private readonly strides: number[];

  constructor(readonly trial: Trial) {
    const { grid } = trial.settings;
    this.points = AXES.map((name) => gridCoordinates(grid)[name]);
    this.strides = [1, this.points[0].length, this.points[0].length * this.points[1].length];
    this.hasWalls = hasWalls(grid.z);
    this.u = ['u', 'v', 'w'].map((name) => trial.field(name));
    this.scalar = trial.field('T');
    const gradient = this.u.map((component) => THREE.map((axis) => this.derivative(component, axis)));
    this.strain = PAIRS.map(([i, j]) => this.each((n) => (gradient[i][j][n] + gradient[j][i][n]) / 2));
    this.slope = THREE.map((axis) => this.derivative(this.scalar, axis));
  }

  each(at: (n: number) => number): Field {
    return this.u[0].map((_, n) => at(n));
  }

  index(n: number, axis: number): number {
    return Math.floor(n / this.strides[axis]) % this.points[axis].length;
  }

  z(n: number): number {
    return this.points[2][this.index(n, 2)];
  }

  neighbour(n: number, axis: number, by: number): number {
    const [at, count] = [this.index(n, axis), this.points[axis].length];
    return n + (((at + by + count) % count) - at) * this.strides[axis];
  }

  isOnWall(n: number): boolean {
    return this.hasWalls && this.index(n, 2) % (this.points[2].length - 1) === 0;
  }

  spacing(n: number, axis: number): number {
    const points = this.points[axis];
    if (axis < 2 || !this.hasWalls) return points[1] - points[0];
    return (points[this.index(n, 2) + 1] - points[this.index(n, 2) - 1]) / 2;
  }

  width(n: number): number {
    return Math.cbrt(this.spacing(n, 0) * this.spacing(n, 1) * this.spacing(n, 2));
  }

  /** Of the trigonometric interpolant on an even number of points, or of the polynomial on Chebyshev's. */
  private derivative(field: Field, axis: number): Field {
    const points = this.points[axis];
    const { length } = points;
    const end = (j: number): number => (j % (length - 1) ? 1 : 2);
    const weight = (i: number, j: number): number =>
      (-1) ** (i + j) *
      (axis === 2 && this.hasWalls
        ? end(i) / end(j) / (points[i] - points[j])
        : Math.PI / (length * (points[1] - points[0])) / Math.tan((Math.PI * (i - j)) / length));
    return this.each((n) => {
      const i = this.index(n, axis);
      return points.reduce(
        (sum, _, j) => (j === i ? sum : sum + weight(i, j) * (field[this.neighbour(n, axis, j - i)] - field[n])),
        0,
      );
    });
  }

  private alongPeriodicAxes(field: Field, act: (values: Field, n: number, axis: number) => number): Field {
    return THREE.slice(0, this.hasWalls ? 2 : 3).reduce(
      (values, axis) => this.each((n) => act(values, n, axis)),
      field,
    );
  }

  filter(field: Field, weight: number): Field {
    return this.alongPeriodicAxes(
      field,
      (f, n, axis) =>
        (1 - 2 * weight) * f[n] + weight * (f[this.neighbour(n, axis, 1)] + f[this.neighbour(n, axis, -1)]),
    );
  }

  /** No solver keeps the wave that changes sign from point to point. */
  withoutNyquist(field: Field): Field {
    return this.alongPeriodicAxes(field, (f, n, axis) =>
      this.points[axis].reduce(
        (rest, _, j, { length }) => rest - ((-1) ** j * f[this.neighbour(n, axis, j)]) / length,
        f[n],
      ),
    );
  }

  mean(field: Field): Field {
    const size = this.hasWalls ? this.strides[2] : field.length;
    const means = Array.from(
      { length: field.length / size },
      (_, j) => total([...field.subarray(j * size, (j + 1) * size)]) / size,
    );
    return this.each((n) => means[Math.floor(n / size)]);
  }

  dot(a: readonly Field[], b: readonly Field[]): Field {
    return this.each((n) => total(a.map((component, c) => component[n] * b[c][n])));
  }

  rate(strain = this.strain): Field {
    return this.dot(strain, strain).map((square) => Math.sqrt(2 * square));
  }
}

export interface PlainSubgrid {
  readonly stress: Field[];
  readonly flux: Field[];
}

const times = (factor: Field, fields: readonly Field[], constant = 1): Field[] =>
  fields.map((field) => field.map((value, n) => constant * factor[n] * value));
const difference = (a: readonly Field[], b: readonly Field[]): Field[] =>
  a.map((field, c) => field.map((value, n) => value - b[c][n]));
const outer = (u: readonly Field[]): Field[] => PAIRS.map(([i, j]) => u[i].map((value, n) => value * u[j][n]));
const deviator = (t: readonly Field[]): Field[] =>
  t.map((field, c) => (c % 4 ? field : field.map((value, n) => value - (t[0][n] + t[4][n] + t[8][n]) / 3)));

export function plainSmagorinsky(flow: PlainFlow): PlainSubgrid {
  const shear = flow.mean(flow.each((n) => 2 * Math.hypot(flow.strain[2][n], flow.strain[5][n])));
  const [bottom, top] = [0, shear.length - 1];
  const viscosity = flow.rate().map((rate, n) => {
    const wall = flow.z(n) - flow.z(bottom) <= flow.z(top) - flow.z(n) ? bottom : top;
    const plus = Math.abs(flow.z(n) - flow.z(wall)) * Math.sqrt(shear[wall] / flow.trial.settings.fluid.viscosity);
    return ((flow.hasWalls ? 0.1 * (1 - Math.exp(-plus / 26)) : 0.17) * flow.width(n)) ** 2 * rate;
  });
  return { stress: times(viscosity, flow.strain, -2), flux: times(viscosity, flow.slope, -1 / 0.7) };
}

export function plainDynamic(flow: PlainFlow, isMixed = false): PlainSubgrid {
  const [test, bar] = [1 / 4, 1 / 24].map((w) => (fields: readonly Field[]) => fields.map((f) => flow.filter(f, w)));
  const fit = (a: Field[], b: Field[]): Field => {
    const bottom = flow.mean(flow.dot(b, b));
    return flow.mean(flow.dot(a, b)).map((top, n) => top / bottom[n]);
  };
  const [rate, testRate] = [flow.rate(), flow.rate(test(flow.strain))];
  const modelled = (gradient: Field[]): Field[] =>
    difference(test(times(rate, gradient)), times(testRate, test(gradient), 6));
  const leonard = difference(test(outer(flow.u)), outer(test(flow.u)));
  const twice = fit(leonard, modelled(flow.strain));
  const flux = difference(test(times(flow.scalar, flow.u)), times(test([flow.scalar])[0], test(flow.u)));
  const { fluid, scalars } = flow.trial.settings;
  const viscosity = twice.map((c, n) => Math.max((c / 2) * rate[n], -fluid.viscosity));
  const diffusivity = fit(flux, modelled(flow.slope)).map((c, n) =>
    Math.max(c * rate[n], -(scalars.get('T')?.diffusivity ?? 0)),
  );
  const plain = { stress: times(viscosity, flow.strain, -2), flux: times(diffusivity, flow.slope, -1) };
  if (!isMixed) return plain;

  const similar = difference(bar(outer(flow.u)), outer(bar(flow.u)));
  const atTest = difference(test(bar(outer(test(flow.u)))), outer(test(bar(test(flow.u)))));
  const factor = fit(
    difference(leonard, times(twice, modelled(flow.strain))),
    deviator(difference(atTest, test(similar))),
  );
  const kept = difference(
    bar(outer(flow.u)).map((field) => flow.withoutNyquist(field)),
    outer(bar(flow.u)),
  );
  return { ...plain, stress: difference(plain.stress, times(factor, deviator(kept), -1)) };
}

/** The principal strains at a point, in rising order, and their directions. */
export function principalAxes(flow: PlainFlow, n: number): { values: number[]; vectors: number[][] } {
  const strain = Matrix.from1DArray(
    3,
    3,
    flow.strain.map((component) => component[n]),
  );
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(strain, { assumeSymmetric: true });
  return { values: realEigenvalues, vectors: eigenvectorMatrix.transpose().to2DArray() };
}

/** The smaller root of the local balance, by marching and bisection; J if there is none below J. */
function balanceRoot(p1: number, p4: number, cutoff: number): number {
  const balance = (x: number): number => 1 - p1 * x ** 4 + 3 * p4 * x ** 4 * (1 - (x / cutoff) ** (2 / 3));
  let [x, step] = [0, cutoff / 2000];
  while (x + step < cutoff && balance(x + step) > 0) x += step;
  if (x + step >= cutoff && balance(cutoff) > 0) return cutoff;
  for (let n = 0; n < 50; n++) if (balance(x + (step /= 2)) > 0) x += step;
  return x;
}

/** Gamma(-1/3, x), the integral of t^(-4/3) exp(-t) from x, by the trapezoidal rule in ln(t - x). */
function incompleteGamma(x: number): number {
  let sum = 0;
  for (let step = -200; step < 20; step++) {
    const excess = Math.exp(step / 4);
    sum += ((x + excess) ** (-4 / 3) * Math.exp(-x - excess) * excess) / 4;
  }
  return sum;
}

export function plainStretchedVortex(flow: PlainFlow): PlainSubgrid {
  const { les, fluid } = flow.trial.settings;
  const [stress, flux] = [PAIRS, THREE].map((components) => components.map(() => flow.each(() => 0)));
  for (const n of flow.scalar.keys()) {
    if (flow.isOnWall(n)) continue;
    const { values, vectors } = principalAxes(flow, n);
    const w = les?.alignment === 'e3' ? 1 : values[2] / (Math.abs(values[1]) + values[2]);
    const across = PAIRS.map(
      ([i, j]) => Number(i === j) - w * vectors[2][i] * vectors[2][j] - (1 - w) * vectors[1][i] * vectors[1][j],
    );
    const [r, delta, sigma] = [Math.sqrt(flow.spacing(n, 0) * flow.spacing(n, 1)), flow.spacing(n, 2), across[8]];
    const jump = (axis: number, by: number): number =>
      total(flow.u.map((u) => (u[flow.neighbour(n, axis, by)] - u[n]) ** 2)) * (r / flow.spacing(n, axis)) ** (2 / 3);
    const f2 = (jump(0, 1) + jump(0, -1) + jump(1, 1) + jump(1, -1)) / 4;
    const [d, a] = [r / delta, (3 / 16) * Math.PI ** (7 / 3) * (2 - sigma)];
    const b =
      1.43291224 * Math.PI * (2 - sigma / 3 - sigma ** 2 / 12 - (25 * sigma ** 3) / 648 - (175 * sigma ** 4) / 7776);
    const q =
      les?.structure_integral === 'exact'
        ? structureIntegral(d, Math.min(sigma, 1))
        : (a * b * d * d) / (b + a * d ** (4 / 3));
    const [c, k, nu] = [(Math.PI * f2) / (2 * delta ** (2 / 3) * q), Math.PI / delta, fluid.viscosity];
    let energy = 1.5 * c * k ** (-2 / 3);
    if (les?.spectrum_cutoff) {
      const p1 = (2 * total(values.map((value) => value ** 2))) / (k ** 4 * nu ** 2);
      const p4 =
        ((c / (k ** (8 / 3) * nu ** 2)) * total(across.map((part, m) => part * flow.strain[m][n]))) / (2 * k * k * nu);
      energy *= 1 - (balanceRoot(p1, p4, les.spectrum_cutoff) / les.spectrum_cutoff) ** (2 / 3);
    }
    if (les?.model === 'spiral-vortex') {
      const area = (2 * nu) / (3 * values[2]);
      energy = (c / 2) * Math.cbrt(area) * incompleteGamma(k * k * area);
    }
    across.forEach((part, m) => (stress[m][n] = energy * part));
    for (const i of THREE)
      flux[i][n] = (-delta / 2) * Math.sqrt(energy) * total(THREE.map((j) => across[3 * i + j] * flow.slope[j][n]));
  }
  return { stress, flux };
}
