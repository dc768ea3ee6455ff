/** The unknowns on their staggered points, and the values that follow from them at any other point. */
import type { Axis } from '../../case/axes';
import { hasOpenTop } from '../../case/inflowKeys';
import type { Case } from '../../case/schema';
import { add, constant, type Expression, isZero, lift, multiply, subtract, type Value } from '../../formula/expression';
import type { SampleGrid } from '../../formula/sample';
import { MeshFormulas } from '../../numerics/mesh/formulas';
import { Mesh } from '../../numerics/mesh/mesh';
import type { MeshArray } from '../../numerics/mesh/meshArray';
import type { MeshProgram } from '../../numerics/mesh/program';
import type { Machine } from '../../numerics/modeSpace';
import { VELOCITY } from '../../physics/term';
import { asGradient, binder, quantitiesIn, type Quantity, VORTICITY } from '../spectral/explicitTerms';
import { BoundedAxis } from './boundedAxis';
import { CENTRE, FACE, type Operator, type Place, spanAxis, type SpanAxis, type Weighting } from './staggeredAxis';

/** The place along x, y and z. */
export type Location = readonly Place[];
export const CENTRES: Location = [CENTRE, CENTRE, CENTRE];
/** The case's own points, at which fields are saved. */
export const CORNERS: Location = [FACE, FACE, FACE];
export const DIRECTIONS = [0, 1, 2];

export const toggled = (location: Location, direction: number): Location =>
  location.with(direction, (1 - location[direction]) as Place);
export const locationOf = (field: string): Location => VELOCITY.map((name) => (name === field ? FACE : CENTRE));

/** Upwind differences reach three points along x. A boundary condition spans four planes, and the last holds no face. */
const HALO = { x: 3, other: 1 };
const LEAST_PLANES = 5;

export class StaggeredGrid {
  readonly axes: readonly [BoundedAxis, SpanAxis, BoundedAxis];
  readonly mesh: Mesh;
  readonly formulas: MeshFormulas;
  /** The velocity components and then the scalars. */
  readonly fields: ReadonlyMap<string, MeshArray>;
  readonly pressure: MeshArray;
  private readonly samplePoints = new Map<string, SampleGrid>();

  constructor(
    readonly settings: Case,
    machine: Machine,
  ) {
    const { grid, scalars } = settings;
    const x = new BoundedAxis(0, grid.x as Axis);
    this.axes = [x, spanAxis(grid.y, x.isCompact), new BoundedAxis(2, grid.z as Axis, hasOpenTop(settings))];
    const halos = [HALO.x, this.axes[1].size > 1 ? HALO.other : 0, HALO.other];
    this.mesh = new Mesh(
      machine,
      this.axes.map(({ size }, direction) => ({ size, isPeriodic: direction === 1, halo: halos[direction] })),
      LEAST_PLANES,
    );
    this.formulas = new MeshFormulas(this.mesh);
    this.fields = new Map([...VELOCITY, ...scalars.keys()].map((name) => [name, this.mesh.array()]));
    this.pressure = this.mesh.array();
  }

  array(name: string): MeshArray {
    return name === 'p' ? this.pressure : (this.fields.get(name) as MeshArray);
  }

  /** The coordinates of every index of the mesh. There is one face fewer than those, so the last is repeated. */
  pointsAt(location: Location): SampleGrid {
    if (!this.samplePoints.has(`${location}`)) {
      const [x, y, z] = this.axes.map(({ size, points }, direction) => {
        const own = points[location[direction]];
        return Float64Array.from({ length: size }, (_, n) => own[Math.min(n, own.length - 1)]);
      });
      this.samplePoints.set(`${location}`, { x, y, z });
    }
    return this.samplePoints.get(`${location}`) as SampleGrid;
  }

  /** Each point's term of the volume mean. */
  weighted(value: Value, location: Location): Expression {
    const [x, y, z] = this.axes.map(({ weights }, direction) => weights[location[direction]]);
    return multiply(
      value,
      this.mesh.profile(0, x),
      this.mesh.profile(
        2,
        z.map((weight) => weight * y[0]),
      ),
    );
  }

  /** The molecular diffusivity of a field along each axis. */
  diffusivities(name: string): number[] {
    const { fluid, scalars } = this.settings;
    const scalar = scalars.get(name);
    const [normal, horizontal = normal] = scalar
      ? [scalar.diffusivity, scalar.horizontal_diffusivity]
      : [fluid.viscosity, fluid.horizontal_viscosity];
    return [horizontal, horizontal, normal];
  }
}

/** Interpolations and derivatives within a program, each formed once. Use a new one after the unknowns have changed. */
export class Stencils {
  private readonly known = new Map<Operator, Map<Expression, Expression>>();

  constructor(
    readonly grid: StaggeredGrid,
    readonly program: MeshProgram,
  ) {}

  apply(operator: Operator, value: Value): Expression {
    if (isZero(value)) return constant(0);
    const [operand, results] = [lift(value), this.known.get(operator) ?? new Map<Expression, Expression>()];
    this.known.set(operator, results);
    if (!results.has(operand)) results.set(operand, operator(this.program, operand));
    return results.get(operand) as Expression;
  }

  move(value: Value, from: Location, to: Location, weighting: Weighting = 'linear'): Expression {
    return this.grid.axes.reduce(
      (moved, axis, n) => (from[n] === to[n] ? moved : this.apply(axis.move(from[n], weighting), moved)),
      lift(value),
    );
  }

  /** It lies at `toggled(from, direction)`. */
  derivative(value: Value, from: Location, direction: number): Expression {
    return this.apply(this.grid.axes[direction].derivative[from[direction]], value);
  }

  field(name: string, at: Location, weighting?: Weighting): Expression {
    return this.move(this.grid.array(name).value, locationOf(name), at, weighting);
  }

  gradient(name: string, direction: number, at: Location): Expression {
    const own = locationOf(name);
    return this.move(this.derivative(this.grid.array(name).value, own, direction), toggled(own, direction), at);
  }

  /** The one that the projection makes vanish, at the centres. */
  divergence(velocity: readonly Value[] = VELOCITY.map((name) => this.grid.array(name).value)): Expression {
    return add(...this.grid.axes.map((axis, direction) => this.apply(axis.divergence, velocity[direction])));
  }

  private quantity(name: Quantity, at: Location): Expression {
    const [slope, around] = [asGradient(name), VORTICITY.indexOf(name)];
    if (slope) return this.gradient(slope.field, slope.axis, at);
    if (around < 0) return this.field(name, at);
    const [j, k] = [(around + 1) % 3, (around + 2) % 3];
    return subtract(this.gradient(VELOCITY[k], j, at), this.gradient(VELOCITY[j], k, at));
  }

  /** A physical term's expression, of quantities and of x, y, z and t. */
  bind(value: Value, at: Location): Expression {
    const expression = this.grid.formulas.at(lift(value), this.grid.pointsAt(at));
    const names = quantitiesIn([expression]);
    return binder(
      names,
      names.map((name) => this.quantity(name, at)),
    )(expression);
  }
}
