/** The fields that an enclosure advances, each with its past and the solver of its implicit diffusion. */
import { Matrix } from 'ml-matrix';
import { AXES } from '../../case/axes';
import { diffusivitiesOf, endConditions, isProjected } from '../../case/enclosureGrid';
import { derivative } from '../../formula/derivative';
import { constant, divide, type Expression, isZero, multiply, square, subtract } from '../../formula/expression';
import type { SpreadArray } from '../../numerics/communicator';
import { Diagonaliser } from '../../numerics/tensor/diagonalisation';
import { scaledRows } from '../../numerics/tensor/matrices';
import { held } from '../../numerics/tensor/tensorGrid';
import { eddyDiffusivityOf } from '../../physics/eddyDiffusivity';
import { VELOCITY } from '../../physics/term';
import type { MetricOperators } from './calculus';
import { type CornerFlow, cornerFlow } from './cornerFlow';
import { type AxisProblem, EllipticSolver } from './ellipticSolver';
import type { Field, Mesh, Place } from './mesh';

/**
 * On spheres the operator along x has the factor 1/z^2, so it does not separate. This share of the factor's peak is
 * implicit and the rest explicit, which is stable for any step if the share is over 3/4.
 */
const IMPLICIT_SHARE = 0.85;

export interface Unknown extends Field {
  readonly name: string;
  readonly values: Float64Array;
  readonly previous: Float64Array;
  /** The explicit terms, now and a step ago. */
  readonly tendencies: readonly Float64Array[];
  readonly solver: EllipticSolver;
  /** The diffusion along x that the solver leaves out: a formula times an operator, and its values now and a step ago. */
  readonly remainder?: {
    readonly factor: Expression;
    readonly operator: Matrix;
    readonly levels: readonly Float64Array[];
  };
}

/** The Laplacian along an axis, with the terms that the turning of the directions adds to that of a velocity component. */
function laplacianAlong(operators: MetricOperators, axis: number, name: string, place: Place): Matrix | undefined {
  const { mesh } = operators;
  const site = mesh.site(axis, place);
  if (!site) return undefined;
  const { overSpread, curvature } = mesh.metric;
  const diagonal = (formula: Expression): Matrix => Matrix.diag([...operators.profile(formula, axis, site)]);
  const scalar = operators.withGrowth(axis, site, site.second, site.first).clone();
  if (axis === 0 && ['u', 'v'].includes(name) && overSpread.kind !== 'constant')
    return scalar.sub(diagonal(square(overSpread)));
  // Continuity takes u out of the equation of w, which then diffuses as (z^2 w)''/z^2.
  if (axis === 2 && name === 'w' && !isZero(curvature))
    return operators.withGrowth(axis, site, scalar, site.first).add(diagonal(multiply(2, square(curvature))));
  return scalar;
}

export class Unknowns {
  /** Empty if the velocity is given. */
  readonly velocity: readonly Unknown[];
  readonly scalars: readonly Unknown[];
  readonly pressure: Float64Array;
  readonly pressureSolver?: EllipticSolver;
  /** By component, where it crosses a wall: the curl of the vorticity, now and a step ago. */
  readonly curls: readonly (readonly Float64Array[] | undefined)[];
  /** Where walls make the velocity jump, the unknowns leave this out. */
  readonly corners?: CornerFlow;
  /** The length of the last step; 0 if the past is not to be used. */
  readonly lastStep = new Float64Array(1);
  private readonly mesh: Mesh;
  private readonly diagonaliser = new Diagonaliser();

  constructor(private readonly operators: MetricOperators) {
    const mesh = (this.mesh = operators.mesh);
    const { settings, grid } = mesh;
    this.velocity = settings.given_velocity ? [] : VELOCITY.map((name) => this.create(name));
    this.scalars = [...settings.scalars.keys()].map((name) => this.create(name));
    this.corners = cornerFlow(settings);
    this.pressure = grid.allocate();
    this.pressureSolver = settings.given_velocity ? undefined : this.poissonSolver();
    this.curls = this.velocity.map((_, i) =>
      mesh.axes[i] && mesh.axes[i].axis.basis !== 'fourier' ? [grid.allocate(), grid.allocate()] : undefined,
    );
  }

  get all(): Unknown[] {
    return [...this.velocity, ...this.scalars];
  }

  private create(name: string): Unknown {
    const { mesh, operators } = this;
    const { settings, grid } = mesh;
    const [place, diffusivities] = [mesh.placeOf(name), diffusivitiesOf(settings, name)];
    const isSpherical = settings.grid.geometry === 'spherical';
    const implicit = isSpherical ? IMPLICIT_SHARE / (settings.grid.z?.range[0] ?? 1) ** 2 : 1;
    const laplacians = AXES.map((_, axis) => laplacianAlong(operators, axis, name, place));
    const problems = laplacians.map((laplacian, axis): AxisProblem | undefined => {
      const [site, eddy] = [mesh.site(axis, place), eddyDiffusivityOf(settings, name)];
      if (!site || !laplacian) return undefined;
      if (mesh.axes[axis]?.axis.basis === 'fourier') return { operator: diffusivities[axis], conditions: [] };
      const operator = Matrix.mul(laplacian, diffusivities[axis] * (axis === 0 ? implicit : 1));
      if (axis === 2 && !isZero(eddy)) {
        operator.add(scaledRows(operators.profile(eddy, axis, site), site.second));
        // Where a formula such as sqrt(z) has no finite slope, a wall's condition replaces the equation.
        const slopes = operators
          .profile(derivative(eddy, 'z'), axis, site)
          .map((slope) => (Number.isFinite(slope) ? slope : 0));
        operator.add(scaledRows(slopes, site.first));
      }
      return { operator, conditions: endConditions(settings, name, AXES[axis]) };
    });
    const values = grid.allocate();
    const factor = multiply(diffusivities[0], subtract(divide(1, square(mesh.metric.scale)), implicit));
    return {
      ...{ name, place, values, value: held(values), previous: grid.allocate() },
      tendencies: [grid.allocate(), grid.allocate()],
      solver: new EllipticSolver(mesh, place, problems, this.diagonaliser, name === 'u' ? 0 : 2),
      remainder:
        isSpherical && laplacians[0]
          ? { factor, operator: laplacians[0], levels: [grid.allocate(), grid.allocate()] }
          : undefined,
    };
  }

  /** The divergence of the gradient, times scale^2 so that it separates. The pressure is 0 at an open end. */
  private poissonSolver(): EllipticSolver {
    const { mesh, operators } = this;
    const problems = mesh.axes.map((along, axis): AxisProblem | undefined => {
      if (!along) return undefined;
      if (along.axis.basis === 'fourier') return { operator: 1, conditions: [] };
      const { cells } = along;
      const laplacian = isProjected(mesh.settings) ? operators.divergence[axis]?.mmul(cells.across) : undefined;
      const factors = operators.profile(axis === 2 ? square(mesh.metric.scale) : constant(1), axis, cells);
      const conditions = endConditions(mesh.settings, VELOCITY[axis], AXES[axis]).map((normal) => {
        const isOpen = Number(normal?.gradientWeight !== 0);
        return { valueWeight: isOpen, gradientWeight: 1 - isOpen, equals: constant(0) };
      });
      return { operator: scaledRows(factors, laplacian ?? cells.second), conditions };
    });
    return new EllipticSolver(mesh, mesh.centres, problems, this.diagonaliser);
  }

  /** Without their padding, so that a checkpoint suits any processor. No scalar's name has a colon. */
  state(): Map<string, SpreadArray> {
    const { mesh, lastStep } = this;
    const state = new Map<string, SpreadArray>();
    const keep = (name: string, array: Float64Array, place: Place): void => {
      const counts = mesh.counts(place);
      const length = counts.reduce((a, b) => a * b);
      state.set(name, {
        length,
        gather: (take) => take(mesh.grid.pack(array, counts)),
        scatter(fill) {
          const copy = new Float64Array(length);
          fill(copy);
          mesh.grid.unpack(copy, counts, array);
        },
      });
    };
    this.all.forEach(({ name, place, values, previous, tendencies, remainder }, i) => {
      keep(name, values, place);
      keep(`previous:${name}`, previous, place);
      keep(`tendency:${name}`, tendencies[1], place);
      if (remainder) keep(`diffusion:${name}`, remainder.levels[1], place);
      if (this.curls[i]) keep(`curl:${name}`, this.curls[i][1], place);
    });
    if (this.pressureSolver) keep('p', this.pressure, mesh.centres);
    return state.set('previous:time', {
      length: 1,
      gather: (take) => take(lastStep),
      scatter: (fill) => fill(lastStep),
    });
  }
}
