/**
 * A step of the projection scheme of Hugues and Randriamampianina (1998): second-order backward differences, with the
 * explicit terms N extrapolated. With R the past levels' part of du/dt, and H the extrapolated N and the new forcing,
 *   lap q = div H,   dq/dn = n.(H + R - s W - ν curl curl u)       W is the walls' velocity
 *   (s - ν lap) u* = R + H - grad q,   u* = W on the walls
 *   lap φ = div u*,   dφ/dn = 0;   u = u* - grad φ,   p = q + s φ.
 * The incremental scheme (Goda 1979) takes the last pressure for q.
 */
import type { Matrix } from 'ml-matrix';
import { isProjected, sourceFormula } from '../../case/enclosureGrid';
import { derivative } from '../../formula/derivative';
import {
  add,
  constant,
  dot,
  type Expression,
  multiply,
  negate,
  select,
  square,
  subtract,
  type Value,
} from '../../formula/expression';
import { Parameter } from '../../kernels/pointwise';
import { cosineAnalysis } from '../../numerics/tensor/series';
import { tabulated } from '../../numerics/tensor/matrices';
import { held, Program } from '../../numerics/tensor/tensorGrid';
import { Calculus, type MetricOperators } from './calculus';
import { Formulas, type Mesh } from './mesh';
import type { Unknown, Unknowns } from './unknowns';

/** A step this much longer than the last would magnify the noise in the past, so it is of first order. */
const LONGEST_RATIO = 4;
/** After a step this much shorter than the last, s φ holds more of the last slip than of pressure, and p stays. */
const SLIVER = 0.05;
const ZERO = constant(0);

/** Drops the two highest Chebyshev modes. */
function pressureFilter(count: number): Matrix {
  const synthesis = tabulated(count, count, (j, n) => (n < count - 2 ? Math.cos((Math.PI * n * j) / (count - 1)) : 0));
  return synthesis.mmul(cosineAnalysis(count));
}

export class Projection {
  /** Of the forcing and the walls, at the end of the step. */
  readonly formulas: Formulas;
  private readonly mesh: Mesh;
  private readonly parameters: Parameter[];
  private readonly shift: Expression;
  /** Of the present level and the last. */
  private readonly levelWeights: Expression[];
  private readonly tendencyWeights: Expression[];
  private readonly keepsPressure: Expression;
  private readonly wallValues = new Map<string, Expression>();

  constructor(
    private readonly operators: MetricOperators,
    private readonly unknowns: Unknowns,
  ) {
    this.mesh = operators.mesh;
    this.formulas = new Formulas(this.mesh);
    this.parameters = Array.from({ length: 6 }, () => new Parameter(this.mesh.kernels));
    const numbers = this.parameters.map(({ expression }) => expression);
    [this.shift, this.levelWeights, this.tendencyWeights, this.keepsPressure] = [
      numbers[0],
      numbers.slice(1, 3),
      numbers.slice(3, 5),
      numbers[5],
    ];
  }

  prepare(time: number, step: number): void {
    const last = this.unknowns.lastStep[0];
    const ratio = step < LONGEST_RATIO * last ? step / last : 0;
    const [shift, present, past, lead, lag, keeps] = this.parameters;
    shift.set((1 + 2 * ratio) / (1 + ratio) / step);
    present.set((1 + ratio) / step);
    past.set(-(ratio ** 2) / (1 + ratio) / step);
    lead.set(1 + ratio);
    lag.set(-ratio);
    keeps.set(Number(step < SLIVER * last));
    this.formulas.setTime(time + step);
  }

  private ofCorners(name: string): Expression {
    return this.unknowns.corners?.fields.get(name) ?? ZERO;
  }

  private walls({ name, solver, place }: Unknown): Expression {
    if (!this.wallValues.has(name))
      this.wallValues.set(name, this.formulas.bind(subtract(solver.wallFormula, this.ofCorners(name)), place));
    return this.wallValues.get(name) as Expression;
  }

  private extrapolated(levels: readonly Float64Array[]): Expression {
    return add(...levels.map((level, i) => multiply(this.tendencyWeights[i], held(level))));
  }

  /** H; R + H; that with any explicit diffusion; and the stores that move the present into the past. */
  private rightSides(
    unknown: Unknown,
  ): Record<'explicit' | 'inviscid' | 'whole', Expression> & { shifts: [Float64Array, Expression][] } {
    const { name, place, values, previous, tendencies, remainder } = unknown;
    const source = subtract(sourceFormula(this.mesh.settings, name), derivative(this.ofCorners(name), 't'));
    const explicit = add(this.extrapolated(tendencies), this.formulas.bind(source, place));
    const inviscid = add(dot(this.levelWeights, [held(values), held(previous)]), explicit);
    const histories = [[values, previous], tendencies, ...(remainder ? [remainder.levels] : [])];
    return {
      ...{ explicit, inviscid, whole: add(inviscid, this.extrapolated(remainder?.levels ?? [])) },
      shifts: histories.map(([present, past]) => [past, held(present)]),
    };
  }

  /** Solves lap f = div(vector), with df/dn = n.atWalls. Both live where the velocity does. */
  private potential(
    program: Program,
    vector: readonly Expression[],
    atWalls: readonly Expression[],
    target: Float64Array,
  ): void {
    const { mesh, unknowns } = this;
    const solver = unknowns.pressureSolver;
    if (!solver) return;
    const { scale } = mesh.metric;
    program.scope(() => {
      const calculus = new Calculus(this.operators, program);
      const slopes = atWalls.map((value, along) => {
        if (value === ZERO) return 0;
        const factor = solver.onEnds(({ axis, condition }) =>
          axis === along && !condition.valueWeight ? (axis ? 1 : scale) : 0,
        );
        return multiply(
          mesh.table(factor, mesh.centres),
          calculus.at({ value, place: unknowns.velocity[along].place }, mesh.centres),
        );
      });
      const source = multiply(mesh.table(negate(square(scale)), mesh.centres), calculus.divergence(vector));
      solver.solve(program, source, add(...slopes), target);
    });
  }

  /** Takes the gradient of φ from the velocity, to make it solenoidal. Returns φ. */
  private project(
    program: Program,
    atWalls: readonly Expression[],
  ): { potential: Expression; stores: [Float64Array, Value][] } {
    const [{ mesh, unknowns }, phi] = [this, program.scratch()];
    this.potential(
      program,
      unknowns.velocity.map(({ value }) => value),
      atWalls,
      phi,
    );
    const gradient = new Calculus(this.operators, program).gradient(
      { value: held(phi), place: mesh.centres },
      'across',
    );
    const stores = unknowns.velocity.flatMap(({ values, value }, i): [Float64Array, Value][] =>
      mesh.axes[i] ? [[values, subtract(value, gradient[i])]] : [],
    );
    return { potential: held(phi), stores };
  }

  /** Moves the velocity into the past, and returns the right side of each component. With a target, solves for q too. */
  private predict(program: Program, components: readonly Unknown[], target?: Float64Array): Map<Unknown, Expression> {
    const { mesh, unknowns } = this;
    const wholes = new Map(components.map((unknown) => [unknown, program.scratch()]));
    program.scope(() => {
      const [vector, atWalls]: Expression[][] = [
        [ZERO, ZERO, ZERO],
        [ZERO, ZERO, ZERO],
      ];
      const stores: [Float64Array, Value][] = [];
      const kept = (value: Value): Expression => held(stores[stores.push([program.scratch(), value]) - 1][0]);
      for (const [unknown, array] of wholes) {
        const [i, { explicit, inviscid, whole, shifts }] = [
          unknowns.velocity.indexOf(unknown),
          this.rightSides(unknown),
        ];
        const curls = unknowns.curls[i];
        stores.push([array, whole], ...shifts);
        if (target && mesh.axes[i]) vector[i] = kept(explicit);
        if (curls) stores.push([curls[1], held(curls[0])]);
        if (!curls || !target) continue;
        const viscous = multiply(mesh.settings.fluid.viscosity, this.extrapolated(curls));
        atWalls[i] = kept(subtract(subtract(inviscid, multiply(this.shift, this.walls(unknown))), viscous));
      }
      program.assign(stores);
      if (target) this.potential(program, vector, atWalls, target);
    });
    return new Map([...wholes].map(([unknown, array]) => [unknown, held(array)]));
  }

  /** The components that bear on the pressure, or move. */
  private needed(moving: readonly Unknown[]): Unknown[] {
    return this.unknowns.velocity.filter((unknown, i) => this.mesh.axes[i] || moving.includes(unknown));
  }

  private advanceVelocity(program: Program, moving: readonly Unknown[]): void {
    const { mesh, unknowns } = this;
    const { projection } = mesh.settings;
    const isCorrected = isProjected(mesh.settings);
    const isPredicted = projection?.method !== 'incremental' || !isCorrected;
    const first = isPredicted && isCorrected ? program.scratch() : unknowns.pressure;
    program.scope(() => {
      const wholes = this.predict(program, this.needed(moving), isPredicted ? first : undefined);
      const [calculus, pressure] = [new Calculus(this.operators, program), { value: held(first), place: mesh.centres }];
      for (const unknown of moving) {
        const slope = calculus.slope(pressure, unknowns.velocity.indexOf(unknown), 'across').value;
        unknown.solver.solve(
          program,
          subtract(wholes.get(unknown) as Expression, slope),
          this.walls(unknown),
          unknown.values,
          this.shift,
        );
      }
    });
    if (!isCorrected) return;
    const { potential, stores } = this.project(program, [ZERO, ZERO, ZERO]);
    const updated = add(held(first), multiply(this.shift, potential));
    program.assign([...stores, [unknowns.pressure, select(this.keepsPressure, held(unknowns.pressure), updated)]]);
    mesh.axes.forEach((along, axis) => {
      if (projection?.filter_pressure && along?.axis.basis === 'chebyshev')
        program.assign([
          [unknowns.pressure, program.along(axis, pressureFilter(along.axis.points), held(unknowns.pressure))],
        ]);
    });
  }

  /** A whole step, from the tendencies. */
  step(moving: readonly Unknown[]): Program {
    const program = new Program(this.mesh.grid);
    if (this.unknowns.pressureSolver) program.scope(() => this.advanceVelocity(program, moving));
    for (const unknown of this.unknowns.scalars) {
      program.scope(() => {
        const [{ whole, shifts }, array] = [this.rightSides(unknown), program.scratch()];
        program.assign([[array, whole], ...shifts]);
        unknown.solver.solve(program, held(array), this.walls(unknown), unknown.values, this.shift);
      });
    }
    return program;
  }

  /**
   * Adds the potential flow that makes a start solenoidal and gives it the walls' flow across them, and leaves out the
   * corners. A saved field has their jumps, and is smooth without them; formulas are smooth as they are.
   */
  makeSolenoidal(hasJumps: boolean): void {
    const { mesh, unknowns } = this;
    if (!unknowns.pressureSolver) return;
    if (!isProjected(mesh.settings))
      return unknowns.velocity.forEach(({ values }, i) => mesh.axes[i] && values.fill(0));
    const program = new Program(mesh.grid);
    const corners = unknowns.velocity.map(({ name, place }) => this.formulas.bind(this.ofCorners(name), place));
    const leaveOut = (): unknown =>
      program.assign(unknowns.velocity.map(({ values, value }, i) => [values, subtract(value, corners[i])]));
    const excess = unknowns.velocity.map((unknown, i) =>
      unknowns.curls[i] ? subtract(unknown.value, add(this.walls(unknown), hasJumps ? 0 : corners[i])) : ZERO,
    );
    if (hasJumps) leaveOut();
    program.assign(this.project(program, excess).stores);
    if (!hasJumps) leaveOut();
    this.formulas.setTime(0);
    program.run();
  }

  /** The pressure at the start, from its tendencies: the predictor of a very short step. */
  findPressure(moving: readonly Unknown[], step: number): void {
    if (!this.unknowns.pressureSolver) return;
    const program = new Program(this.mesh.grid);
    this.predict(program, this.needed(moving), this.unknowns.pressure);
    this.prepare(0, step);
    program.run();
  }
}
