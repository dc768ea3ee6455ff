/**
 * One Runge-Kutta stage of the fractional step (Simens et al. 2009, equations 4 to 7), over a span of time h:
 *   (1 - theta h L) u* = u + dt (current N + previous r) + h ((1 - theta) L u - G p),
 *   D G phi = D u*,   u = u* - G phi,   p <- p + phi/h,
 * where L is diffusion along z, and N all the rest.
 */
import { highestMode } from '../../case/axes';
import { hasOpenTop } from '../../case/inflowKeys';
import { add, type Expression, multiply, select, subtract, type Value } from '../../formula/expression';
import { Parameter } from '../../kernels/pointwise';
import { BandedSystem, periodicLines } from '../../numerics/mesh/lineOperators';
import { type MeshArray, shifted } from '../../numerics/mesh/meshArray';
import { type MeshAssignment, MeshProgram } from '../../numerics/mesh/program';
import type { Stage } from '../../numerics/timeSchemes';
import { VELOCITY } from '../../physics/term';
import { lazily } from '../spectral/discretisation';
import type { Boundaries } from './boundaries';
import { Poisson } from './poisson';
import { locationOf, type StaggeredGrid, Stencils } from './staggeredGrid';
import type { Tendencies } from './tendencies';

const WEIGHTS = ['current', 'previous', 'carry', 'span', 'perSpan', 'explicit', 'implicit'] as const;

export class FractionalStep {
  /** Makes the velocity solenoidal, keeping the flow through the boundaries. */
  readonly project: () => void;
  private readonly poisson: Poisson;
  private readonly weights: Record<(typeof WEIGHTS)[number], Parameter>;
  private readonly stage = lazily(() => MeshProgram.compile(this.grid.mesh, (program) => this.writeStage(program)));

  constructor(
    private readonly grid: StaggeredGrid,
    private readonly tendencies: Tendencies,
    private readonly boundaries: Boundaries,
  ) {
    this.poisson = new Poisson(grid);
    this.weights = Object.fromEntries(
      WEIGHTS.map((name) => [name, new Parameter(grid.mesh.kernels)]),
    ) as typeof this.weights;
    this.project = MeshProgram.compile(grid.mesh, (program) => void this.writeProjection(program));
  }

  advance({ current, previous, carry, from, to, implicitShare }: Stage, time: number, step: number): void {
    const { weights } = this;
    const span = (to - from) * step;
    weights.current.set(current * step);
    weights.previous.set(previous * step);
    weights.carry.set(carry);
    weights.span.set(span);
    weights.perSpan.set(1 / span);
    weights.explicit.set((1 - implicitShare) * span);
    weights.implicit.set(implicitShare * span);
    this.boundaries.advance(time + to * step, span);
    this.stage()();
  }

  /** Sets the pressure to that which the present flow has. From then on it is kept up by its increments. */
  findPressure(time: number): void {
    const { grid, boundaries } = this;
    MeshProgram.compile(grid.mesh, (program) => {
      const stencils = new Stencils(grid, program);
      const rates = VELOCITY.map((name) => {
        const rate = program.workArray();
        program.assign([rate, add(this.tendencies.of(name, stencils), this.diffusion(name, stencils))]);
        return rate;
      });
      program.call(() => boundaries.setAccelerations(time, rates), ...rates);
      const [u, v, w] = rates.map(({ value }) => value);
      const divergence = stencils.divergence([u, v, this.atOpenTop(shifted(w, 2, -1), w)]);
      program.assign([grid.pressure, this.poisson.solve(program, divergence)]);
    })();
  }

  private diffusion(name: string, stencils: Stencils): Expression {
    const { grid } = this;
    const curvature = stencils.apply(grid.axes[2].curvature[locationOf(name)[2]], grid.array(name).value);
    return multiply(grid.diffusivities(name)[2], curvature);
  }

  private atOpenTop(value: Value, elsewhere: Expression): Expression {
    const {
      mesh,
      settings,
      axes: [, , z],
    } = this.grid;
    if (!hasOpenTop(settings)) return elsewhere;
    return select(mesh.profile(2, Array<number>(z.size).fill(0).with(z.cells, 1)), value, elsewhere);
  }

  private writeStage(program: MeshProgram): void {
    const { grid, boundaries } = this;
    const { current, previous, carry, span, perSpan, explicit } = this.weights;
    const { y, dealias } = grid.settings.grid;
    const stencils = new Stencils(grid, program);
    const rightSides = [...grid.fields].map(([name, { value }], direction): [string, MeshArray] => {
      const [register, rightSide] = [grid.mesh.array(), program.workArray()];
      const tendency = this.tendencies.of(name, stencils);
      const push = direction < 3 ? stencils.apply(grid.axes[direction].gradient, grid.pressure.value) : 0;
      const moved = add(
        subtract(value, multiply(span.expression, push)),
        multiply(current.expression, tendency),
        multiply(previous.expression, register.value),
        multiply(explicit.expression, this.diffusion(name, stencils)),
      );
      // At an open top dw/dz = 0 holds for the velocity that the pressure has not yet pushed.
      const known =
        name === 'w' ? this.atOpenTop(multiply(span.expression, subtract(shifted(push, 2, -1), push)), moved) : moved;
      program.assign([rightSide, known], [register, add(tendency, multiply(carry.expression, register.value))]);
      if (y && dealias === '2/3') {
        const highest = highestMode(y, grid.settings.grid);
        program.lines(
          rightSide.value,
          1,
          periodicLines((mode) => [Number(mode <= highest), 0]),
          rightSide,
        );
      }
      return [name, rightSide];
    });
    for (const [name, rightSide] of rightSides) this.writeImplicitStep(program, name, rightSide);
    program.call(() => boundaries.impose('normal'), ...grid.fields.values());
    this.writeProjection(program, (potential) => [
      grid.pressure,
      add(grid.pressure.value, multiply(perSpan.expression, potential)),
    ]);
    program.call(() => boundaries.impose('others'), ...grid.fields.values());
  }

  /** With L = left^-1 right, the equation is multiplied by `left`, which keeps it banded. */
  private writeImplicitStep(program: MeshProgram, name: string, rightSide: MeshArray): void {
    const { grid, boundaries } = this;
    const { left, right } = grid.axes[2].curvatures[locationOf(name)[2]]();
    const conditions = boundaries.rowsAlongZ(name);
    const system = new BandedSystem(grid.mesh.kernels, [
      [1, left.map((row, k) => conditions.get(k) ?? row)],
      [multiply(-grid.diffusivities(name)[2], this.weights.implicit.expression), right],
    ]);
    program.call(() => {
      system.factor();
      boundaries.setRightSides(name, rightSide);
    }, rightSide);
    program.lines(rightSide.value, 2, system.solver(left), grid.array(name));
  }

  private writeProjection(program: MeshProgram, alongside?: (potential: Expression) => MeshAssignment): void {
    const { grid } = this;
    const stencils = new Stencils(grid, program);
    const potential = this.poisson.solve(program, stencils.divergence());
    const corrections = VELOCITY.map((name, direction): MeshAssignment => {
      const array = grid.array(name);
      return [array, subtract(array.value, stencils.apply(grid.axes[direction].gradient, potential))];
    });
    program.assign(...corrections, ...(alongside ? [alongside(potential)] : []));
  }
}
