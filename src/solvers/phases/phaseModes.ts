/** A family's modes, and beside them the quantities that only the terms of two phases ask for. */
import type { Case } from '../../case/schema';
import { constant, multiply, type Value } from '../../formula/expression';
import type { Column, Columns } from '../../numerics/columns';
import { type Complex, minus, scaled, ZERO } from '../../numerics/complex';
import type { ModeSpace } from '../../numerics/modeSpace';
import { PHASE } from '../../physics/phases/keys';
import { hasDensityContrast, LAGGED_DRIVING, LAGGED_PRESSURE, PHASE_LAPLACIAN } from '../../physics/phases/mixture';
import { type FlowModes, lazily } from '../spectral/discretisation';
import { asGradient, type Quantity } from '../spectral/explicitTerms';
import type { BoundedBasis } from '../../numerics/boundedBasis';
import { LaggedPressure } from './laggedPressure';

export class PhaseModes implements FlowModes {
  readonly lagged?: LaggedPressure;

  constructor(
    settings: Case,
    space: ModeSpace,
    private readonly family: FlowModes,
    /** None in a box. */
    readonly basis?: BoundedBasis,
  ) {
    if (hasDensityContrast(settings)) this.lagged = new LaggedPressure(settings, space);
  }

  private laplacian(columns: Columns): Complex {
    const [phi] = this.family.quantities(columns, [PHASE]);
    return minus(this.basis?.secondDerivative(columns, phi) ?? ZERO, scaled(columns.kSquared, phi));
  }

  quantities(columns: Columns, names: readonly Quantity[], forProducts?: boolean): Column[] {
    const { lagged, basis } = this;
    const potentials = new Map([[PHASE_LAPLACIAN, lazily(() => columns.evaluate([this.laplacian(columns)])[0])]]);
    if (lagged)
      potentials.set(
        LAGGED_PRESSURE,
        lazily(() => columns.evaluate([lagged.modes(columns)])[0]),
      );
    const own = names.map((name): Complex | undefined => {
      const driving = lagged?.driving[LAGGED_DRIVING.indexOf(name)];
      if (driving && basis)
        return { re: multiply(driving.expression, columns.isMean, basis.unit(columns)), im: constant(0) };
      const gradient = asGradient(name);
      const potential = potentials.get(gradient?.field ?? name)?.();
      if (!potential || !gradient) return potential;
      return basis && gradient.axis === 2
        ? basis.derivative(columns, potential)
        : this.derivative(columns, gradient.axis, potential);
    });
    const others = names.filter((_, i) => !own[i]);
    const ofFamily = this.family.quantities(columns, others, forProducts);
    return columns.evaluate(names.map((name, i) => own[i] ?? ofFamily[others.indexOf(name)]));
  }

  isOdd(name: Quantity): boolean {
    return this.family.isOdd(name);
  }

  derivative(columns: Columns, axis: number, column: Column): Complex {
    return this.family.derivative(columns, axis, column);
  }

  hydrostaticPart(scalar: string): Value {
    return this.family.hydrostaticPart(scalar);
  }
}
