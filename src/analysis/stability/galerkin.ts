/**
 * Galerkin's method for the linearised equations. Test and trial functions satisfy the wall conditions, so no row is
 * replaced by one and the mass matrix is positive definite: the spurious modes of tau and collocation methods do not arise.
 */
import { meanWeights } from '../../case/axes';
import { complex } from '../../numerics/dense/complexNumber';
import {
  addMultiple,
  type ComplexMatrix,
  type ComplexVector,
  linearSolver,
  part,
  zeroMatrix,
  zeroVector,
} from '../../numerics/dense/matrix';
import { nearestRoot } from '../../numerics/dense/matrixPolynomial';
import { InputError } from '../../schema/problem';
import type { BaseFlow } from './baseFlow';
import { seriesValues } from './chebyshevSeries';
import { coupledSets, linearisedTerms, type Term, type Wave, type Weight } from './equations';
import { type BasisFunction, wallBasis } from './wallBasis';

/** The most rows of an eigenproblem, whose cost goes as their cube. Past it, the degree is lowered. */
const MAX_ROWS = 640;
const MAX_DEGREE = 384;
const LEAST_LOWERED_DEGREE = 24;

function remembered<Key, Value>(known: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!known.has(key)) known.set(key, make());
  return known.get(key) as Value;
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < a.length; j++) sum += a[j] * b[j];
  return sum;
}

export class Galerkin {
  readonly sets: readonly (readonly number[])[];
  /** Of the polynomials in z. */
  readonly degree: number;
  private readonly bases: BasisFunction[][];
  /** Clenshaw-Curtis weights, exact for the product of two basis functions. */
  private readonly quadrature: Float64Array;
  private readonly tables = new Map<string, Float64Array[]>();
  private readonly integrals = new Map<Weight, Map<string, Float64Array[]>>();

  /** `wave` shows which fields are coupled, and to what power the unknown occurs. */
  constructor(
    readonly flow: BaseFlow,
    wave: Wave,
  ) {
    const terms = linearisedTerms(flow, wave);
    this.sets = coupledSets(terms);
    const powerOf = (field: number): number =>
      Math.max(...terms.filter((term) => term.field === field).map(({ factor }) => factor.length - 1));
    const rowsPerDegree = Math.max(...this.sets.map((set) => set.reduce((sum, field) => sum + powerOf(field), 0)));
    const degree = (this.degree = Math.min(flow.points - 1, MAX_DEGREE, Math.floor(MAX_ROWS / rowsPerDegree)));
    if (degree < Math.min(flow.points - 1, LEAST_LOWERED_DEGREE)) {
      const message = `So many buoyant scalars need more than the limit of ${MAX_ROWS} unknowns. Use fewer of them.`;
      throw new InputError(message, [{ path: ['scalars'], message }]);
    }
    // By continuity, a condition on u and v is the same condition on Dw.
    // At a free stream, those of w are natural to the weak form.
    const closed = flow.walls.slice(0, flow.freeStream ? 1 : 2);
    const wallsOfW = [
      ...closed.map(({ side }) => ({ side, weights: [1] })),
      ...closed.map(({ side, weights }) => ({ side, weights: [0, ...weights] })),
    ];
    this.bases = [
      wallBasis(degree, 2, wallsOfW),
      ...[flow, ...flow.scalars].map(({ walls }) => wallBasis(degree, 1, walls)),
    ];
    const nodes = { basis: 'chebyshev', points: 2 * degree + 1, range: [-1, 1] } as const;
    this.quadrature = meanWeights(nodes).map((weight) => 2 * weight);
  }

  private table(field: number, derivative: number): Float64Array[] {
    return remembered(this.tables, `${field} ${derivative}`, () =>
      this.bases[field].map((member) => seriesValues(member[derivative], this.quadrature.length)),
    );
  }

  /** The real matrix of a term, without its factor, by rows. */
  private integral({ equation, field, derivatives, weight }: Term): Float64Array[] {
    const known = remembered(this.integrals, weight, () => new Map<string, Float64Array[]>());
    return remembered(known, `${equation} ${field} ${derivatives}`, () => {
      const [tests, trials] = [this.table(equation, derivatives[0]), this.table(field, derivatives[1])];
      const last = this.quadrature.length - 1;
      if (weight === 'walls')
        return tests.map((f) => Float64Array.from(trials, (g) => f[last] * g[last] - f[0] * g[0]));
      const weights = seriesValues(weight, last + 1).map((value, j) => value * this.quadrature[j]);
      return tests.map((test) => {
        const weighted = test.map((value, j) => value * weights[j]);
        return Float64Array.from(trials, (trial) => dot(weighted, trial));
      });
    });
  }

  /** Where each field starts in the vector of a set, and then the length of that vector. */
  private offsets(set: readonly number[]): number[] {
    return set.reduce((starts, field, i) => [...starts, starts[i] + this.bases[field].length], [0]);
  }

  /** The equations of a set of fields, as the matrices of the powers of the unknown, up to `highest`. */
  matrices(set: readonly number[], wave: Wave, highest = Infinity): ComplexMatrix[] {
    const offsets = this.offsets(set);
    const size = offsets[set.length];
    const matrices: ComplexMatrix[] = [];
    for (const term of linearisedTerms(this.flow, wave)) {
      const [top, left] = [term.equation, term.field].map((field) => offsets[set.indexOf(field)]);
      if (top === undefined || left === undefined) continue;
      term.factor.slice(0, highest + 1).forEach(({ re: a, im: b }, power) => {
        const { re, im } = (matrices[power] ??= zeroMatrix(size));
        this.integral(term).forEach((row, i) => {
          for (let j = 0, n = (top + i) * size + left; j < row.length; j++, n++) {
            re[n] += a * row[j];
            im[n] += b * row[j];
          }
        });
      });
    }
    return matrices;
  }

  private byField(set: readonly number[], vector: ComplexVector): [number, ComplexVector][] {
    const offsets = this.offsets(set);
    return set.map((field, i) => [field, part(vector, offsets[i], this.bases[field].length)]);
  }

  /** The coefficients of each field of a set, in the mode at which the unknown of `wave` is 0. */
  eigenvector(set: readonly number[], wave: Wave): Map<number, ComplexVector> {
    return new Map(this.byField(set, nearestRoot(this.matrices(set, wave, 1)).vector));
  }

  /** Adds the fields that a mode drives, such as the vorticity of an oblique wave or a passive scalar. */
  withDrivenFields(mode: ReadonlyMap<number, ComplexVector>, wave: Wave): Map<number, ComplexVector> {
    const fields = new Map(mode);
    const terms = linearisedTerms(this.flow, wave);
    for (const set of this.sets) {
      const sources = terms.filter(({ equation, field }) => set.includes(equation) && fields.has(field));
      if (fields.has(set[0]) || sources.length === 0) continue;
      const offsets = this.offsets(set);
      const rightSide = zeroVector(offsets[set.length]);
      for (const term of sources) {
        const { re, im } = fields.get(term.field) as ComplexVector;
        const image = (values: Float64Array): Float64Array =>
          Float64Array.from(this.integral(term), (row) => dot(row, values));
        const [source, factor] = [{ re: image(re), im: image(im) }, complex(-term.factor[0].re, -term.factor[0].im)];
        addMultiple(rightSide, factor, source, source.re.length, offsets[set.indexOf(term.equation)]);
      }
      const response = linearSolver(this.matrices(set, wave, 0)[0])(rightSide);
      for (const [field, coefficients] of this.byField(set, response)) fields.set(field, coefficients);
    }
    return fields;
  }

  /** The Chebyshev series of a derivative of a field. A field that the mode lacks is 0. */
  series(mode: ReadonlyMap<number, ComplexVector>, field: number, derivative = 0): ComplexVector {
    const total = zeroVector(this.degree + 1);
    for (const name of ['re', 'im'] as const) {
      mode.get(field)?.[name].forEach((coefficient, i) => {
        this.bases[field][i][derivative].forEach((value, n) => (total[name][n] += coefficient * value));
      });
    }
    return total;
  }
}
