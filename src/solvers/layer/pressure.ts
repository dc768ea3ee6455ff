/**
 * The static pressure, which the stages never need. With N the explicit terms and P = p + excess (|u|^2/2 in the rotational form),
 *   (D^2 - k^2) P = div N,   DP = N_z + nu lap w - dw/dt at the walls.
 * At a free stream dw/dt is not given, but d(Dw + k w)/dt or d(Dw)/dt is 0, which the horizontal momentum turns into a
 * condition on P. A driving gradient is not included.
 */
import { hasFreeStream, wallConditions } from '../../case/walls';
import { apply, dependsOn, multiply, select, type Value } from '../../formula/expression';
import { rateOfChange } from '../../formula/timeScale';
import { type SparseMatrix, sparseRow } from '../../kernels/linear';
import { type Column, type Columns, pseudoInverse } from '../../numerics/columns';
import { type Complex, minus, plus, scaled, ZERO } from '../../numerics/complex';
import { applied, meetConditions } from '../../numerics/wallConditions';
import { VELOCITY } from '../../physics/term';
import { dampingRate, diffusivities } from '../spectral/damping';
import type { Discretisation } from '../spectral/discretisation';
import type { Pressure } from '../spectral/fieldOutput';
import type { Products } from '../spectral/products';
import { wavenumberOf } from './conditions';
import { horizontalDivergence, type LayerState } from './layerState';
import type { WallValues } from './wallValues';

export class LayerPressure implements Pressure {
  /** dw/dt at the two walls, if they blow unsteadily. */
  private readonly wallAcceleration?: Float64Array;
  private readonly wallRate: (time: number) => number;
  /** Values, slopes and curvatures at the two walls. */
  private readonly atWalls: SparseMatrix[];
  private readonly mean: SparseMatrix;

  constructor(
    private readonly discretisation: Discretisation,
    private readonly state: LayerState,
    private readonly products: Products,
    private readonly walls: WallValues,
  ) {
    const normal = wallConditions(discretisation.settings, 'w').map(({ equals }) => equals);
    if (normal.some((w) => dependsOn(w, 't'))) this.wallAcceleration = discretisation.space.allocate(2);
    this.wallRate = rateOfChange(normal, { x: 0, y: 0, z: 0 });
    this.atWalls = [0, 1, 2].map((order) => [0, 1].map((side) => sparseRow(state.basis.wallWeights(side, order))));
    this.mean = [sparseRow(state.basis.meanWeights)];
  }

  prepare(time: number): void {
    const { wallAcceleration: change, walls } = this;
    const modes = walls.modesOf('w');
    if (change && modes) {
      // A one-sided difference of second order, since a formula need not be defined before t = 0.
      const interval = 1e-5 / Math.max(this.wallRate(time), 1 / (time || 1) / 100);
      change.fill(0);
      [-1.5, 2, -0.5].forEach((weight, n) => {
        walls.setTime(time + n * interval);
        modes.forEach((value, i) => (change[i] += (weight * value) / interval));
      });
    }
    this.products.prime();
    this.products.formWithEnergy(time);
  }

  /** `normal` is what DP would be at a wall. */
  private topCondition(
    columns: Columns,
    force: readonly Column[],
    normal: Complex,
  ): { slopeWeight: Value; valueWeight: Value; target: Complex } {
    const { settings } = this.discretisation;
    const [, { valueWeight, decaysToward }] = wallConditions(settings, 'w');
    if (!hasFreeStream(settings) || valueWeight) return { slopeWeight: 1, valueWeight: 0, target: normal };
    const [values, , curvatures] = this.atWalls;
    const slope = this.state.basis.derivative(columns, columns.of(this.state.w));
    const atTop = (rows: SparseMatrix, column: Column): Complex => applied(columns, rows, column)[1];
    const viscous = minus(
      scaled(settings.fluid.viscosity, atTop(curvatures, slope)),
      scaled(dampingRate(settings, 'w', columns), atTop(values, slope)),
    );
    const k = wavenumberOf(columns);
    const tangential = scaled(
      pseudoInverse(k),
      minus(viscous, horizontalDivergence(columns, atTop(values, force[0]), atTop(values, force[1]))),
    );
    return {
      slopeWeight: decaysToward ? 1 : 0,
      valueWeight: k,
      target: decaysToward ? plus(tangential, normal) : tangential,
    };
  }

  modes(columns: Columns): Column {
    const { basis } = this.state;
    const { kSquared, isMean } = columns;
    const { settings } = this.discretisation;
    const [values, slopes, curvatures] = this.atWalls;
    const force = columns.evaluate(VELOCITY.map((name) => this.products.tendency(columns, name)));
    const solver = basis.helmholtz(columns, kSquared);
    const particular = solver.particular(
      plus(horizontalDivergence(columns, force[0], force[1]), basis.derivative(columns, force[2])),
    );

    const w = columns.of(this.state.w);
    const [normalForce, wValue, wCurvature] = [
      applied(columns, values, force[2]),
      applied(columns, values, w),
      applied(columns, curvatures, w),
    ];
    const targets = normalForce.map((pushing, side) => {
      const viscous = minus(
        scaled(diffusivities(settings, 'w').vertical, wCurvature[side]),
        scaled(dampingRate(settings, 'w', columns), wValue[side]),
      );
      return minus(
        plus(pushing, viscous),
        this.wallAcceleration ? columns.row(columns.of(this.wallAcceleration, 2), side) : ZERO,
      );
    });
    const top = this.topCondition(columns, force, targets[1]);
    // At k = 0 the two slopes say the same, and the constant is free: there the top's condition is on the value.
    const isFlat = apply('equal', kSquared, 0);
    const conditions = (column: Column): Complex[] => {
      const [slope, value] = [applied(columns, slopes, column), applied(columns, values, column)];
      return [
        slope[0],
        plus(
          scaled(select(isFlat, 0, top.slopeWeight), slope[1]),
          scaled(select(isFlat, 1, top.valueWeight), value[1]),
        ),
      ];
    };
    const total = meetConditions(columns, conditions, [targets[0], top.target], particular, solver.homogeneous);
    const [pressure] = columns.evaluate([minus(total, this.products.pressureExcess(columns))]);
    return columns.evaluate([
      minus(pressure, scaled(multiply(isMean, basis.unit(columns)), applied(columns, this.mean, pressure)[0])),
    ])[0];
  }
}
