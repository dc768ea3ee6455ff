/**
 * The static pressure, which the stages never need. With N the explicit terms and P = p + excess (|u|^2/2 in the rotational form),
 *   (D^2 - k^2) P = div N,   DP = N_z + nu lap w - dw/dt at the walls.
 * A driving gradient is not included.
 */
import { wallConditions } from '../../case/walls';
import { apply, dependsOn, multiply, subtract } from '../../formula/expression';
import { rateOfChange } from '../../formula/timeScale';
import { type SparseMatrix, sparseRow } from '../../kernels/linear';
import type { Column, Columns } from '../../numerics/columns';
import { type Complex, minus, plus, scaled, ZERO } from '../../numerics/complex';
import { applied, meetConditions } from '../../numerics/wallConditions';
import { VELOCITY } from '../../physics/term';
import { dampingRate, diffusivities } from '../spectral/damping';
import type { Discretisation } from '../spectral/discretisation';
import type { Pressure } from '../spectral/fieldOutput';
import type { Products } from '../spectral/products';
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
    // At k = 0 the two slopes say the same, and the constant is free: there the top's condition is on the value.
    const isFlat = apply('equal', kSquared, 0);
    const conditions = (column: Column): Complex[] => {
      const [slope, value] = [applied(columns, slopes, column), applied(columns, values, column)];
      return [slope[0], plus(scaled(subtract(1, isFlat), slope[1]), scaled(isFlat, value[1]))];
    };
    const total = meetConditions(columns, conditions, targets, particular, solver.homogeneous);
    const [pressure] = columns.evaluate([minus(total, this.products.pressureExcess(columns))]);
    return columns.evaluate([
      minus(pressure, scaled(multiply(isMean, basis.unit(columns)), applied(columns, this.mean, pressure)[0])),
    ])[0];
  }
}
