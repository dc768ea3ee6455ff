/**
 * One stage for one tile. Diffusion takes a share b of the stage's span h at its end and 1 - b at its start:
 *   (1 - b h kappa L) f' = (1 + (1 - b) h kappa L) f + explicit terms,   L = D^2 - k^2.
 * With r = (1 - b)/b and s = f' + r f this is (L - mu) s = -mu ((1 + r) f + explicit terms), mu = 1/(b h kappa),
 * which needs no Laplacian of f. For w, f is its Laplacian, and a second solve gives w itself.
 */
import { givenValues } from '../../case/walls';
import { add, divide, type Expression, negate } from '../../formula/expression';
import type { BoundedBasis, Helmholtz } from '../../numerics/boundedBasis';
import type { Column, Columns } from '../../numerics/columns';
import { type Complex, minus, plus, scaled, ZERO } from '../../numerics/complex';
import type { Stage } from '../../numerics/timeSchemes';
import { meetConditions, meetFourConditions } from '../../numerics/wallConditions';
import { VELOCITY } from '../../physics/term';
import { hasOwnStage } from '../phases/twoPhases';
import { diffusivities, extraDampingRate } from '../spectral/damping';
import type { Discretisation } from '../spectral/discretisation';
import type { Products } from '../spectral/products';
import { explicitStage } from '../spectral/stageUpdate';
import { type Conditions, conditionsOf, conditionsOfW, hasIrrotationalTop } from './conditions';
import { horizontalDivergence, type LayerState, omegaOf } from './layerState';
import type { WallValues } from './wallValues';

export const stiffness = (stage: Stage, step: Expression, diffusivity: number): Expression =>
  divide(1 / (stage.implicitShare * (stage.to - stage.from) * diffusivity), step);

export class ImplicitStage {
  /** For w, omega and each scalar. */
  readonly registers: Float64Array[];
  private readonly basis: BoundedBasis;
  private readonly rows: Map<string, Conditions>;

  constructor(
    private readonly discretisation: Discretisation,
    private readonly state: LayerState,
    private readonly products: Products,
    private readonly walls: WallValues,
    private readonly step: Expression,
  ) {
    const { settings, space } = discretisation;
    this.basis = state.basis;
    this.registers = Array.from({ length: 2 + settings.scalars.size }, () => space.allocate());
    this.rows = new Map([
      ...['u', ...settings.scalars.keys()].map((field) => [field, conditionsOf(settings, this.basis, field)] as const),
      ['w', conditionsOfW(settings, this.basis)],
    ]);
  }

  /** The right side of the equation for s. Also stores the register. */
  private rightSide(
    columns: Columns,
    stage: Stage,
    mu: Expression,
    field: Complex,
    tendency: Complex,
    filterChange: Complex,
    array: Float64Array,
  ): Column {
    const [kept, right] = [columns.of(array), columns.temporary()];
    const { advanced, register } = explicitStage(
      stage,
      this.step,
      plus(scaled(1 / stage.implicitShare, field), filterChange),
      tendency,
      kept,
    );
    columns.assign([[right, scaled(negate(mu), advanced)], ...(register ? [[kept, register] as const] : [])]);
    return right;
  }

  emit(columns: Columns, stage: Stage): void {
    const { basis, state, walls, products, registers } = this;
    const { settings } = this.discretisation;
    const { pass, kSquared } = columns;
    const rows = (field: string): ReturnType<Conditions> => (this.rows.get(field) as Conditions)(columns);
    const lessOld = (sum: Column, old: Column): Column => {
      columns.assign([[sum, minus(sum, scaled(1 / stage.implicitShare - 1, old))]]);
      return sum;
    };
    // A filter of the fields changes them ahead of the last stage, whose solve restores the wall conditions.
    const filter = stage.to === 1 && settings.filter?.applies_to === 'fields' ? this.discretisation.filter : undefined;
    const filterChange = (field: Column): Complex =>
      filter ? minus(filter.apply(columns, 'fields', field), field) : ZERO;
    const diffusion = (field: string): { mu: Expression; solver: Helmholtz } => {
      const { vertical } = diffusivities(settings, field);
      const stiff = stiffness(stage, this.step, vertical);
      const [{ re: mu, im: lambda }] = columns.perLane([
        { re: stiff, im: add(kSquared, divide(extraDampingRate(settings, field, columns), vertical), stiff) },
      ]);
      return { mu, solver: basis.helmholtz(columns, lambda) };
    };
    const advance = (
      name: string,
      field: Column,
      tendency: Complex,
      register: Float64Array,
      { mu, solver }: ReturnType<typeof diffusion>,
      targets: Complex[],
    ): void => {
      const particular = lessOld(
        solver.particular(this.rightSide(columns, stage, mu, field, tendency, filterChange(field), register)),
        field,
      );
      columns.assign([[field, meetConditions(columns, rows(name), targets, particular, solver.homogeneous)]]);
      basis.settle?.(columns, field, givenValues(settings, name));
    };

    pass.scope(() => {
      const force = VELOCITY.map((name) => products.tendency(columns, name));
      const viscous = diffusion('u');
      const [u, v, normal] = VELOCITY.map((name) => walls.at(columns, name));
      const omegaTargets = u.map((_, side) => omegaOf(columns, u[side], v[side]));
      pass.scope(() =>
        advance(
          'u',
          columns.of(state.omega),
          omegaOf(columns, force[0], force[1]),
          registers[1],
          viscous,
          omegaTargets,
        ),
      );

      const w = columns.of(state.w);
      const laplacianOf = (field: Column): Complex =>
        minus(basis.secondDerivative(columns, field), scaled(kSquared, field));
      // It is w that is filtered: filtering its Laplacian changes the moments of that, and so feeds long waves.
      const laplacianChange = filter ? laplacianOf(columns.evaluate([filterChange(w)])[0]) : ZERO;
      const right = this.rightSide(
        columns,
        stage,
        viscous.mu,
        laplacianOf(w),
        state.laplacianOfSolenoidalPart(columns, force),
        laplacianChange,
        registers[0],
      );
      const poisson = basis.helmholtz(columns, kSquared);
      const particular = lessOld(poisson.particular(viscous.solver.particular(right)), w);
      const targets = [...normal, ...u.map((_, side) => scaled(-1, horizontalDivergence(columns, u[side], v[side])))];
      if (hasIrrotationalTop(settings)) targets[3] = ZERO;
      columns.assign([
        [
          w,
          meetFourConditions(
            columns,
            rows('w'),
            targets,
            particular,
            poisson.homogeneous,
            poisson.particular(viscous.solver.homogeneous),
          ),
        ],
      ]);
    });
    [...settings.scalars.keys()].forEach((name, i) =>
      pass.scope(() => {
        if (hasOwnStage(settings, name)) return;
        const field = columns.of(state.scalars.get(name) as Float64Array);
        advance(
          name,
          field,
          products.tendency(columns, name),
          registers[2 + i],
          diffusion(name),
          walls.at(columns, name),
        );
      }),
    );
  }
}
