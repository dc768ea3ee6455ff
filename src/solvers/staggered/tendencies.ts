/** The explicit right-hand sides: advection in divergence form, diffusion along x and y, and the physical terms. */
import { spacingOf } from '../../case/axes';
import {
  abs,
  add,
  dot,
  type Expression,
  isZero,
  multiply,
  select,
  subtract,
  type Value,
} from '../../formula/expression';
import { MeshProgram } from '../../numerics/mesh/program';
import { TIME_SCHEMES } from '../../numerics/timeSchemes';
import { terms as allTerms } from '../../physics';
import { advection } from '../../physics/advection';
import { VELOCITY } from '../../physics/term';
import { binder, ExplicitTerms } from '../spectral/explicitTerms';
import { CENTRES, DIRECTIONS, locationOf, type StaggeredGrid, Stencils, toggled } from './staggeredGrid';
import type { SubgridStress } from './subgridStress';
import { Upwinding } from './upwinding';

export class Tendencies {
  readonly terms: ExplicitTerms;
  /** The terms' formulas of x, y, z and t. */
  readonly formulas: Expression[] = [];
  /** The fastest rate of these terms, in radians per unit time. */
  readonly fastestRate: () => number;
  private readonly upwinding?: Upwinding;

  constructor(
    private readonly grid: StaggeredGrid,
    private readonly subgrid?: SubgridStress,
  ) {
    const { settings } = grid;
    const formula = (expression: Expression): Expression => (this.formulas.push(expression), expression);
    this.terms = new ExplicitTerms(
      settings,
      { formula, hydrostaticPart: () => 0 },
      allTerms.filter((term) => term !== advection),
    );
    this.upwinding = settings.upwinding && new Upwinding(grid);
    this.fastestRate = this.compileRate();
  }

  /** At the field's own points. What it gives at the boundary points has no meaning. */
  of(name: string, stencils: Stencils): Expression {
    const { grid, terms } = this;
    const [own, value, diffusivities] = [locationOf(name), grid.array(name).value, grid.diffusivities(name)];
    const outflows = DIRECTIONS.map((direction) => {
      if (grid.axes[direction].size === 1) return 0;
      const across = toggled(own, direction);
      const carried = stencils.field(name, across, 'carried');
      const carrier = VELOCITY[direction] === name ? carried : stencils.field(VELOCITY[direction], across, 'carrier');
      const more = stencils.bind(terms.fluxes.get(name)?.[direction] ?? 0, across);
      const modelled = this.subgrid?.flux(name, direction, stencils) ?? 0;
      return stencils.derivative(
        add(multiply(carrier, carried), this.inside(more, across), modelled),
        across,
        direction,
      );
    });
    const curvatures = [0, 1].map((direction) => stencils.apply(grid.axes[direction].curvature[own[direction]], value));
    const meanFree = stencils.bind(terms.meanFree.get(name) ?? 0, own);
    const source = subtract(
      stencils.bind(terms.sources.get(name) ?? 0, own),
      stencils.program.planeMean(meanFree, grid.axes[0].weights[own[0]]),
    );
    const gains = add(multiply(diffusivities[0], add(...curvatures)), this.inside(source, own));
    return subtract(gains, add(...outflows, this.upwinding?.correction(name, stencils.program) ?? 0));
  }

  /** 0 at the indices that are no points of a location. */
  private inside(value: Expression, location: readonly number[]): Expression {
    const { mesh, axes } = this.grid;
    const mask = (direction: number): Expression =>
      mesh.profile(
        direction,
        axes[direction].points[location[direction]].map(() => 1),
      );
    return isZero(value) ? value : select(mask(0), select(mask(2), value, 0), 0);
  }

  private compileRate(): () => number {
    const { grid, terms } = this;
    const { mesh, axes, settings } = grid;
    const { stabilityLimit, relaxationLimit } = TIME_SCHEMES[settings.time.scheme];
    const molecular = Math.max(...[...grid.fields.keys()].map((name) => grid.diffusivities(name)[0]));
    const peaks = MeshProgram.compile(mesh, (program) => {
      const stencils = new Stencils(grid, program);
      const bind = (value: Value): Expression => stencils.bind(value, CENTRES);
      // Each component counts at its own point: the boundary values then count too.
      const drift = binder(VELOCITY, [0, 0, 0]);
      const speeds = VELOCITY.map((name, i) => abs(add(grid.array(name).value, bind(drift(terms.carrier[i])))));
      const diffusivities = terms.diffusivity.map((value, i) => add(bind(value), i < 2 ? molecular : 0));
      const [wavenumbers, stiffness] = (['wavenumbers', 'stiffness'] as const).map((key) =>
        axes.map((axis, direction) => mesh.profile(direction, axis[key])),
      );
      const rate = add(
        multiply(stabilityLimit / relaxationLimit, add(bind(terms.relaxation), dot(diffusivities, stiffness))),
        this.upwinding?.rate ?? 0,
        dot(speeds, wavenumbers),
      );
      return program.reduce('maximum', [rate, ...(isZero(terms.acceleration) ? [] : [bind(terms.acceleration)])]);
    });
    const highest = Math.max(axes[1].wavenumbers[0], ...[axes[0], axes[2]].map(({ axis }) => 1 / spacingOf(axis)));
    return () => {
      const [rate, push = 0] = peaks();
      const damping = (stabilityLimit / relaxationLimit) * (this.subgrid?.relaxation() ?? 0);
      // sqrt(a k) bounds the frequency of internal waves, and the rate at which a force builds up advection from rest.
      return Math.max(rate + damping + terms.frequency, Math.sqrt(push * highest));
    };
  }
}
