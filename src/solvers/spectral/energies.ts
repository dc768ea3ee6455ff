/**
 * An energy E as the budget sees it: through its derivative psi = dE/df by each field f, so that a tendency
 * s - div F changes it at the rate <psi s + F.grad psi> - [psi F_z]/H.
 */
import { type Axis, hasWalls, highestMode, lengthOf } from '../../case/axes';
import type { Case } from '../../case/schema';
import { gradientOf } from '../../formula/derivative';
import { add, type Expression, multiply, type Value } from '../../formula/expression';
import { buoyantScalars } from '../../physics/background';
import { stiffnessOf } from '../../physics/energyBudget';
import type { FieldAccess } from '../../physics/stratifiedFields';
import { VELOCITY } from '../../physics/term';

export interface BudgetAccess extends FieldAccess {
  /** A function of z, tabulated. */
  profile(at: (z: number) => number): Expression;
  isOdd(field: string): boolean;
}

export interface Weight {
  readonly field: string;
  readonly psi: Expression;
  readonly gradient: readonly Value[];
  /** The energy per unit mass. */
  readonly density: Expression;
  /** For psi = -b (z - bottom), which is no series of the box's waves: b. */
  readonly lift?: number;
}

/**
 * The height above the bottom, and its slope. In a box it is cut to the waves that a field has along z, so that sums
 * over the grid are the exact integrals of height times field.
 */
function heightSeries(axis: Axis, modes: number, isOdd: boolean): Record<'value' | 'slope', (z: number) => number> {
  const [depth, bottom] = [lengthOf(axis), axis.range[0]];
  if (hasWalls(axis)) return { value: (z) => z - bottom, slope: () => 1 };
  const isPeriodic = axis.basis === 'fourier';
  const isSine = isPeriodic || isOdd;
  const coefficient = (n: number): number => {
    if (isPeriodic) return -depth / (Math.PI * n);
    return isOdd ? ((n % 2 ? 2 : -2) * depth) / (Math.PI * n) : (-4 * (n % 2) * depth) / (Math.PI * n) ** 2;
  };
  const sum = (z: number, order: number): number => {
    let total = isOdd || order ? 0 : depth / 2;
    for (let n = 1; n <= modes; n++) {
      const k = ((isPeriodic ? 2 : 1) * Math.PI * n) / depth;
      total += coefficient(n) * k ** order * Math.cos(k * (z - bottom) + ((order - Number(isSine)) * Math.PI) / 2);
    }
    return total;
  };
  return { value: (z) => sum(z, 0), slope: (z) => sum(z, 1) };
}

export const kineticWeights = (flow: BudgetAccess): Weight[] =>
  VELOCITY.map((field) => ({
    field,
    psi: flow.field(field),
    gradient: flow.gradient(field),
    density: multiply(0.5, flow.field(field), flow.field(field)),
  }));

export function potentialWeights(settings: Case, flow: BudgetAccess): Weight[] {
  const { grid } = settings;
  return buoyantScalars(settings).flatMap(([field, scalar]): Weight[] => {
    const departure = flow.field(field);
    if (settings.energy_budget?.potential_energy === 'available') {
      const stiffness = stiffnessOf(scalar);
      const psi = multiply(flow.formula(stiffness), departure);
      const gradient = gradientOf(stiffness).map((slope, i) =>
        add(multiply(flow.formula(stiffness), flow.gradient(field)[i]), multiply(flow.formula(slope), departure)),
      );
      return [{ field, psi, gradient, density: multiply(0.5, psi, departure) }];
    }
    const lift = scalar.buoyancy[2];
    if (!grid.z || !lift) return [];
    const { value, slope } = heightSeries(
      grid.z,
      highestMode(grid.z, grid),
      grid.z.basis === 'sine-cosine' && flow.isOdd(field),
    );
    const [psi, psiSlope] = [value, slope].map((part) => multiply(-lift, flow.profile(part)));
    return [{ field, psi, gradient: [0, 0, psiSlope], density: multiply(psi, departure), lift }];
  });
}
