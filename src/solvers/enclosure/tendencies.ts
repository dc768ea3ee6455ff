/** The explicit terms of the present state, and the step that they allow. */
import { Matrix } from 'ml-matrix';
import { AXES, highestWavenumber, lengthOf, presentAxes, spacingOf } from '../../case/axes';
import { diffusivitiesOf, endConditions, isProjected } from '../../case/enclosureGrid';
import { walledAxes } from '../../case/walls';
import {
  abs,
  add,
  apply,
  constant,
  cross,
  divide,
  dot,
  type Expression,
  isZero,
  multiply,
  select,
  square,
  subtract,
  type Value,
  variable,
} from '../../formula/expression';
import { Program } from '../../numerics/tensor/tensorGrid';
import { terms as allTerms } from '../../physics';
import { advection } from '../../physics/advection';
import { forcing } from '../../physics/forcing';
import { polarAxis } from '../../physics/geometry';
import { rotation, rotationOf } from '../../physics/rotation';
import { VELOCITY } from '../../physics/term';
import { binder, ExplicitTerms, quantity } from '../spectral/explicitTerms';
import { Calculus, type MetricOperators } from './calculus';
import { type Field, Formulas, type Mesh, NODES } from './mesh';
import { NodeFlow } from './nodeFlow';
import type { Unknown, Unknowns } from './unknowns';

/**
 * Second-order extrapolation lets every oscillation grow a little, and implicit diffusion must damp it. A wave k carried at
 * the speed s is stable while s k dt < 1/(1.6 + 0.05 P), with the Péclet number P = s/(ν k); and for any k while dt < 1.25 ν/s².
 * Any further damping rate takes 0.6 of itself from 1/dt.
 * With no diffusion to rely on, a step of 1/5.5 radians gives a growth of 0.08% in each.
 */
const ADVECTION = { base: 1.6, perPeclet: 0.05, viscous: 1.25, damped: 0.6 };
const STEPS_PER_RADIAN = 5.5;
const RELAXATION_LIMIT = 4 / 3;
/** sqrt(a k) is a loose bound on the frequency that an acceleration a can drive. */
const ACCELERATION_LIMIT = 0.5;

/** The terms of every family, less those that the enclosure has in its own form, and with those of its geometry. */
function gatherTerms({ settings, metric }: Mesh, formula: (expression: Expression) => Expression): ExplicitTerms {
  const { geometry } = settings.grid;
  const own: object[] = [advection, forcing, ...(geometry === 'spherical' ? [rotation] : [])];
  const terms = new ExplicitTerms(
    settings,
    { formula, hydrostaticPart: () => 0 },
    allTerms.filter((term) => !own.includes(term)),
  );
  if (settings.given_velocity) return terms;
  const velocity = VELOCITY.map(quantity);
  // The directions turn as the fluid moves, at this angular velocity, and on a sphere the frame's has two components.
  const [hoop, curvature] = [metric.hoop, metric.curvature].map(formula);
  const turning = [multiply(-1, curvature, velocity[1]), multiply(curvature, velocity[0]), multiply(hoop, velocity[1])];
  const planetary = geometry === 'spherical' ? 2 * rotationOf(settings.fluid)[2] : 0;
  const spin = polarAxis(geometry).map((part, i) => add(turning[i], formula(multiply(planetary, part))));
  cross(velocity, spin).forEach((force, i) => terms.addSource(VELOCITY[i], force));
  terms.addFrequency(Math.abs(planetary));
  terms.addRelaxation(multiply(4, add(...turning.map(abs))));
  for (const name of VELOCITY) terms.addAcceleration(abs(formula(settings.forcing[name])));
  return terms;
}

export class Tendencies {
  readonly program: Program;
  readonly formulas: Formulas;
  /** The velocity components that are advanced. One along a missing axis is not, while nothing stirs it. */
  readonly moving: readonly Unknown[];
  private readonly mesh: Mesh;
  private readonly calculus: Calculus;
  private readonly terms: ExplicitTerms;
  private readonly flow: NodeFlow;
  private readonly peaks: (() => number)[];
  /** The highest wavenumber at which an acceleration can set the fluid moving. */
  private readonly highest: number;

  constructor(
    operators: MetricOperators,
    private readonly unknowns: Unknowns,
  ) {
    const mesh = (this.mesh = operators.mesh);
    this.highest = Math.max(...presentAxes(mesh.settings.grid).map(({ axis }) => 2 / spacingOf(axis)));
    this.program = new Program(mesh.grid);
    this.formulas = new Formulas(mesh);
    this.calculus = new Calculus(operators, this.program);
    this.terms = gatherTerms(mesh, (formula) => this.formulas.bind(formula, NODES));
    // In a column, continuity leaves no flow along the axis.
    this.moving = unknowns.velocity.filter((unknown, i) =>
      mesh.axes[i] ? isProjected(mesh.settings) : this.isStirred(unknown),
    );
    const still = unknowns.velocity.filter((unknown) => !this.moving.includes(unknown)).map(({ name }) => name);
    this.flow = new NodeFlow(this.calculus, unknowns, this.formulas, { still });
    const needed = unknowns.all.filter((unknown, i) => !still.includes(unknown.name) || mesh.axes[i]);
    const stores = [
      ...needed.map((unknown) => [unknown.tendencies[0], this.tendency(unknown)] as const),
      ...needed.flatMap((unknown) => this.explicitDiffusion(unknown)),
      ...this.curlsOfVorticity(),
    ];
    const inside = mesh.table(subtract(1, unknowns.pressureSolver?.onEnds(() => 1) ?? 0), NODES);
    const mask = inside.kind === 'constant' ? mesh.byIndex(NODES, () => 1) : inside;
    // A sum of zeros is not a number if any field is not.
    const health = add(...[...this.moving, ...unknowns.scalars].map(({ name }) => this.flow.smooth(name)));
    const rates = [add(this.rate(), subtract(health, health)), this.flow.bind(this.terms.acceleration)];
    this.peaks = this.program.assign(
      stores,
      rates.map((rate) => ['maximum', select(mask, rate, 0)]),
    );
  }

  private isStirred({ name, place, values, previous, solver }: Unknown): boolean {
    const { terms, mesh } = this;
    const source = binder([name], [0])(terms.sources.get(name) ?? 0);
    const forced = mesh.settings.forcing[name as 'u'];
    const isMoving = [values, previous].some((array) => mesh.grid.pack(array, mesh.counts(place)).some(Boolean));
    return isMoving || terms.fluxes.has(name) || ![source, forced, solver.wallFormula].every(isZero);
  }

  private planeMean(value: Expression): Expression {
    return [0, 1].reduce((mean, axis) => {
      const site = this.mesh.site(axis, NODES);
      if (!site) return mean;
      const spread = this.calculus.operators.profile(this.mesh.metric.spread, axis, site);
      const weights = Matrix.rowVector([...site.weights.map((weight, j) => weight * spread[j])]);
      return this.calculus.along(axis, weights.div(weights.sum()).repeat({ rows: spread.length, columns: 1 }), mean);
    }, value);
  }

  private tendency({ name, place }: Unknown): Expression {
    const { calculus, flow, terms, mesh } = this;
    const { hoop, curvature } = mesh.metric;
    const growths = [hoop, constant(0), multiply(2, curvature)];
    const outflow = (terms.fluxes.get(name) ?? []).map((flux, axis) => {
      const value = flow.bind(flux);
      return add(
        calculus.slope({ value, place: NODES }, axis, 'first').value,
        multiply(mesh.table(growths[axis], NODES), value),
      );
    });
    const mean = this.planeMean(flow.bind(terms.meanFree.get(name) ?? 0));
    const source = subtract(flow.bind(terms.sources.get(name) ?? 0), add(mean, ...outflow));
    const own = flow.own(name);
    // Corners are left out only where every field lives on the nodes.
    const velocity = VELOCITY.map((component) =>
      flow.corners ? { value: flow.field(component), place: NODES } : flow.own(component),
    );
    const carried = add(
      calculus.advection(velocity, own, !mesh.settings.scalars.has(name)),
      dot(
        velocity.map(({ value }) => value),
        flow.cornerGradient(name),
      ),
    );
    return subtract(calculus.at({ value: source, place: NODES }, place, 'cubic'), carried);
  }

  /** On spheres. It is kept apart from the other terms, since the pressure takes viscosity as a whole. */
  private explicitDiffusion({ name, place, remainder }: Unknown): (readonly [Float64Array, Expression])[] {
    if (!remainder) return [];
    const { calculus, flow, mesh } = this;
    const own = multiply(
      mesh.table(remainder.factor, place),
      calculus.along(0, remainder.operator, flow.own(name).value),
    );
    const ofRadial = name === 'u' ? calculus.at(calculus.slope(flow.own('w'), 0, 'across'), place) : 0;
    const coupling = multiply(2 * mesh.settings.fluid.viscosity, mesh.table(mesh.metric.curvature, place), ofRadial);
    return [[remainder.levels[0], add(own, coupling)]];
  }

  /** Viscosity enters the pressure's wall condition as -ν curl curl u, which keeps the scheme stable (Karniadakis et al. 1991). */
  private curlsOfVorticity(): (readonly [Float64Array, Expression])[] {
    const { calculus, flow, mesh, unknowns } = this;
    const known: Field[] = [];
    const vorticity = (axis: number): Field =>
      (known[axis] ??= calculus.curl((k) => flow.own(VELOCITY[k]), axis, mesh.centres & (1 << axis)));
    return unknowns.curls.flatMap((arrays, axis) =>
      arrays ? [[arrays[0], calculus.curl(vorticity, axis, unknowns.velocity[axis].place).value] as const] : [],
    );
  }

  /** The highest wavenumber along an axis, at each node. */
  private wavenumber(axis: number): Value {
    const { mesh } = this;
    const along = mesh.axes[axis];
    if (!along || along.axis.basis === 'fourier') return highestWavenumber(along?.axis, mesh.settings.grid);
    const { points } = along.nodes;
    // The eigenvalues of a Chebyshev derivative with an inflow reach 0.18 N²/L, well short of π over its least spacing.
    const radius =
      along.axis.basis === 'chebyshev' ? (points.length * (points.length + 8)) / 4 / lengthOf(along.axis) : Infinity;
    const radii = mesh.settings.grid.geometry === 'spherical' && axis === 0 ? mesh.points(NODES).z : undefined;
    return mesh.byIndex(NODES, (index) => {
      const [low, high] = [Math.max(0, index[axis] - 1), Math.min(points.length - 1, index[axis] + 1)];
      const local = ((along.axis.basis === 'second-order' ? 1 : Math.PI) * (high - low)) / (points[high] - points[low]);
      return Math.min(local, radius) / (radii?.[index[2]] ?? 1);
    });
  }

  /**
   * A disturbance that peaks at the distance d from a wall which holds every field has a wavenumber of π/2d across it,
   * and diffusion damps it. So the fast, thin layer under a moving wall does not set the step.
   */
  private wallDamping(): Expression {
    const { mesh, unknowns } = this;
    const { settings } = mesh;
    const fields = [...this.moving, ...unknowns.scalars].map(({ name }) => name);
    const rates = walledAxes(settings.grid).flatMap((across) =>
      (settings.grid[across]?.range ?? []).map((end, side) => {
        if (!fields.every((name) => endConditions(settings, name, across)[side]?.gradientWeight === 0)) return 0;
        const least = Math.min(...fields.map((name) => diffusivitiesOf(settings, name)[AXES.indexOf(across)]));
        const distance = multiply(subtract(variable(across), end), across === 'x' ? mesh.metric.scale : 1);
        return select(distance, divide((ADVECTION.damped * least * Math.PI ** 2) / 4, square(distance)), 0);
      }),
    );
    return mesh.table(fields.length ? add(...rates) : constant(0), NODES);
  }

  /** One over the step at the limit of stability. */
  private rate(): Expression {
    const { terms, flow, mesh, unknowns } = this;
    const wavenumbers = AXES.map((_, axis) => this.wavenumber(axis));
    const carried = wavenumbers.map((k, axis) => {
      if (!mesh.axes[axis]) return 0;
      const speed = abs(flow.bind(terms.carrier[axis]));
      const least = Math.min(...unknowns.all.map(({ name }) => diffusivitiesOf(mesh.settings, name)[axis]));
      const inviscid = multiply(STEPS_PER_RADIAN, speed, k);
      if (!least) return inviscid;
      const diffusive = multiply(1 / least, square(speed));
      const damped = add(multiply(ADVECTION.base, speed, k), multiply(ADVECTION.perPeclet, diffusive));
      return apply('min', apply('min', inviscid, damped), multiply(1 / ADVECTION.viscous, diffusive));
    });
    const decay = add(terms.relaxation, dot(terms.diffusivity, wavenumbers.map(square)));
    return add(
      apply('max', 0, subtract(add(...carried), this.wallDamping())),
      multiply(1 / RELAXATION_LIMIT, flow.bind(decay)),
    );
  }

  /** Returns the step at the limit of stability. */
  form(time: number): number {
    this.formulas.setTime(time);
    this.program.run();
    const [rate, push] = [this.peaks[0](), this.peaks[1]()];
    return (
      1 / Math.max(rate + STEPS_PER_RADIAN * this.terms.frequency, Math.sqrt(push * this.highest) / ACCELERATION_LIMIT)
    );
  }
}
