/** Vector calculus on a mesh, written into a program. It remembers its results, so it suits fields that do not change. */
import type { Matrix } from 'ml-matrix';
import { AXES } from '../../case/axes';
import { add, constant, divide, type Expression, isZero, multiply, square, subtract } from '../../formula/expression';
import { planeSampler } from '../../formula/sample';
import type { Site } from '../../numerics/tensor/axisOperators';
import { scaledRows } from '../../numerics/tensor/matrices';
import { held, type Program } from '../../numerics/tensor/tensorGrid';
import { type Field, type Mesh, type Place } from './mesh';

const ZERO = constant(0);

/** The matrices of the mesh's geometry. Along x they leave out the factor 1/scale, which varies with z. */
export class MetricOperators {
  readonly overScale: Expression;
  /** By x, y and z: from where the velocity across the axis lives, to its part of the divergence. */
  readonly divergence: readonly (Matrix | undefined)[];

  constructor(readonly mesh: Mesh) {
    this.overScale = divide(1, mesh.metric.scale);
    this.divergence = mesh.axes.map((operators, axis) => {
      if (!operators) return undefined;
      const { nodes, cells } = operators;
      if (nodes === cells) return this.withGrowth(axis, nodes, nodes.first, undefined);
      const inverse = this.area(axis, cells).map((area) => area && 1 / area);
      return scaledRows(inverse, nodes.across.clone().mulRowVector([...this.area(axis, nodes)]));
    });
  }

  /** A formula of the axis's own coordinate, at a site. */
  profile(formula: Expression, axis: number, { points }: Site): Float64Array {
    const [line, name] = [Float64Array.of(1), AXES[axis]];
    const sample = planeSampler(formula, { x: line, y: line, z: line, [name]: points });
    return name === 'z' ? points.map((_, k) => sample(k)[0]) : sample(0).slice();
  }

  /** How the faces across an axis grow along it. */
  private area(axis: number, site: Site): Float64Array {
    const { spread, scale } = this.mesh.metric;
    return this.profile([spread, constant(1), square(scale)][axis], axis, site);
  }

  /** The operator plus (area'/area) times another, or times the identity. */
  withGrowth(axis: number, site: Site, operator: Matrix, other: Matrix | undefined): Matrix {
    const { hoop, scale, curvature } = this.mesh.metric;
    const growth = [multiply(hoop, scale), ZERO, multiply(2, curvature)][axis];
    if (isZero(growth)) return operator;
    const [rates, sum] = [this.profile(growth, axis, site), operator.clone()];
    if (other) return sum.add(scaledRows(rates, other));
    rates.forEach((rate, i) => sum.set(i, i, sum.get(i, i) + rate));
    return sum;
  }
}

export class Calculus {
  readonly mesh: Mesh;
  private readonly results = new Map<Expression, Map<Matrix, Expression>>();
  private readonly stored = new Map<Expression, Expression>();

  constructor(
    readonly operators: MetricOperators,
    readonly program: Program,
  ) {
    this.mesh = operators.mesh;
  }

  along(axis: number, matrix: Matrix, value: Expression): Expression {
    if (isZero(value)) return ZERO;
    const known = this.results.get(value) ?? new Map<Matrix, Expression>();
    this.results.set(value, known);
    if (!this.stored.has(value)) this.stored.set(value, held(this.program.store(value)));
    if (!known.has(matrix)) known.set(matrix, this.program.along(axis, matrix, this.stored.get(value) as Expression));
    return known.get(matrix) as Expression;
  }

  /** The field at another place. */
  at(field: Field, place: Place, order: 'linear' | 'cubic' = 'linear'): Expression {
    return AXES.reduce((value, _, axis) => {
      const transfers = this.mesh.site(axis, field.place)?.transfers;
      const moves = transfers && (field.place ^ place) & (1 << axis) && value.kind !== 'constant';
      return moves ? this.along(axis, transfers[order], value) : value;
    }, field.value);
  }

  /** The derivative by the distance along an axis: where the field lives, or across at the axis's other site. */
  slope({ value, place: from }: Field, axis: number, kind: 'first' | 'across'): Field {
    const site = this.mesh.site(axis, from);
    const place = kind === 'across' ? from ^ (this.mesh.centres & (1 << axis)) : from;
    if (!site || value.kind === 'constant') return { value: ZERO, place };
    const factor = axis === 0 ? this.mesh.table(this.operators.overScale, place) : 1;
    return { value: multiply(factor, this.along(axis, site[kind], value)), place };
  }

  gradient(field: Field, kind: 'first' | 'across' = 'first'): Expression[] {
    return AXES.map((_, axis) => this.slope(field, axis, kind).value);
  }

  /** Of a vector that lives where the velocity does; at the centres. */
  divergence(vector: readonly Expression[]): Expression {
    const { divergence, overScale } = this.operators;
    const factors = [this.mesh.table(overScale, this.mesh.centres), 1, 1];
    return add(
      ...divergence.map((matrix, axis) =>
        matrix ? multiply(factors[axis], this.along(axis, matrix, vector[axis])) : 0,
      ),
    );
  }

  /** One component of the curl. That of a velocity lives on the edges of the cells, and its curl on the faces again. */
  curl(component: (axis: number) => Field, axis: number, place: Place): Field {
    const { hoop, curvature } = this.mesh.metric;
    /** The derivative along j of the component k, with the growth along j of the lines in the direction of k. */
    const part = (j: number, k: number): Expression => {
      const growth = j === 2 ? curvature : j === 0 && k === 1 ? hoop : ZERO;
      if (!this.mesh.axes[j]) return ZERO;
      const field = component(k);
      const turning = isZero(growth) ? 0 : multiply(this.mesh.table(growth, place), this.at(field, place));
      return add(this.slope(field, j, 'across').value, turning);
    };
    const [j, k] = [(axis + 1) % 3, (axis + 2) % 3];
    return { value: subtract(part(j, k), part(k, j)), place };
  }

  /**
   * u.grad f, without the turning of the directions. Along a staggered axis momentum takes d(u f)/ds - f du/ds, whose
   * second terms cancel by continuity; with differences that is the mean of u df/ds on the two sides.
   */
  advection(velocity: readonly Field[], field: Field, isMomentum: boolean): Expression {
    const { place } = field;
    const terms = this.mesh.axes.map((operators, axis) => {
      if (!operators || isZero(field.value)) return ZERO;
      const carrier = velocity[axis];
      if (!isMomentum || operators.cells === operators.nodes)
        return multiply(this.at(carrier, place), this.slope(field, axis, 'first').value);
      if (operators.axis.basis === 'second-order') {
        const slope = this.slope(field, axis, 'across');
        return this.at({ value: multiply(this.at(carrier, slope.place), slope.value), place: slope.place }, place);
      }
      const flux = { value: multiply(this.at(carrier, place), field.value), place };
      return subtract(
        this.slope(flux, axis, 'first').value,
        multiply(field.value, this.at(this.slope(carrier, axis, 'across'), place)),
      );
    });
    return add(...terms);
  }
}

export const curlOfGradient = (gradient: readonly (readonly Expression[])[]): Expression[] =>
  [0, 1, 2].map((i) => subtract(gradient[(i + 2) % 3][(i + 1) % 3], gradient[(i + 1) % 3][(i + 2) % 3]));
