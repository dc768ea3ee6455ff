/** The properties of the mixture, as multiples of the carrier's, and what the solvers take from their ranges. */
import {
  add,
  apply,
  divide,
  type Expression,
  multiply,
  negate,
  square,
  subtract,
  type Value,
} from '../../formula/expression';
import { type Domain, type Flow, VELOCITY } from '../term';
import { PHASE, type PhaseField, type Surfactant } from './keys';

export interface TwoPhaseCase {
  readonly grid: Domain & { readonly velocity_coarsening?: number };
  readonly fluid: object & { readonly viscosity?: number };
  readonly phase_field: PhaseField | undefined;
  readonly surfactant: Surfactant | undefined;
  readonly driving?: object;
}

/** Quantities that a solver with two phases supplies besides its fields. No scalar's name starts with a space. */
export const PHASE_LAPLACIAN = ' laplacian of phi';
export const LAGGED_PRESSURE = ' lagged pressure';
/** The driving pressure gradient along x and y, in the units of the lagged pressure. */
export const LAGGED_DRIVING = [' lagged driving x', ' lagged driving y'];

export const isBetweenWalls = ({ z }: Domain): boolean => !!z && z.basis !== 'fourier' && z.basis !== 'sine-cosine';

/**
 * Between walls, only -u.grad phi gives the interface, point by point, the energy that its force takes from the flow.
 * In the divergence form, short capillary waves grow where there is little viscosity.
 */
export const isConvected = (
  settings: { readonly grid: Domain; readonly phase_field?: object },
  scalar: string,
): boolean => scalar === PHASE && !!settings.phase_field && isBetweenWalls(settings.grid);

/** The share of the volume that the drops fill. Overshoots of phi are cut off. */
export const dropShare = (phi: Value): Expression => apply('min', 1, apply('max', 0, multiply(0.5, add(phi, 1))));

const blend = (ofDrops: Value, phi: Value): Expression => add(1, multiply(subtract(ofDrops, 1), dropShare(phi)));

export const densityOf = ({ density_ratio }: PhaseField, phi: Value): Expression => blend(density_ratio, phi);

/** The solver's own pressure is over this density, the least. */
export const leastDensity = ({ phase_field }: Pick<TwoPhaseCase, 'phase_field'>): number =>
  Math.min(1, phase_field?.density_ratio ?? 1);

export const hasDensityContrast = ({ phase_field }: Pick<TwoPhaseCase, 'phase_field'>): boolean =>
  !!phase_field && phase_field.density_ratio !== 1;

/** Twice the rate of strain, du_i/dx_j + du_j/dx_i. Both places of a component hold the same expression. */
export function doubleStrain({ gradient }: Pick<Flow, 'gradient'>): Expression[][] {
  const slopes = VELOCITY.map((name) => [...gradient(name)]);
  // Continuity saves a transform.
  slopes[2][2] = negate(add(slopes[0][0], slopes[1][1]));
  return symmetric((i, j) => add(slopes[i][j], slopes[j][i]));
}

export function symmetric(component: (i: number, j: number) => Expression): Expression[][] {
  const lower = [0, 1, 2].map((i) => [0, 1, 2].slice(0, i + 1).map((j) => component(i, j)));
  return [0, 1, 2].map((i) => [0, 1, 2].map((j) => lower[Math.max(i, j)][Math.min(i, j)]));
}

/** 2 S:S, which is 1 in unit shear. */
export const shearRateSquared = (strain: readonly Expression[][]): Expression =>
  add(...strain.flatMap((row, i) => row.slice(0, i + 1).map((part, j) => multiply(i === j ? 0.5 : 1, square(part)))));

export function viscosityOf({ viscosity_ratio, carreau }: PhaseField, phi: Value, strain: Expression[][]): Expression {
  if (!carreau) return blend(viscosity_ratio, phi);
  const { exponent, high_shear_ratio: least, time_constant } = carreau;
  const thinning = apply('power', add(1, multiply(time_constant ** 2, shearRateSquared(strain))), (exponent - 1) / 2);
  return blend(multiply(viscosity_ratio, add(least, multiply(1 - least, thinning))), phi);
}

/** The least and the greatest kinematic viscosity. The greatest is the one that the solver takes implicitly. */
export function kinematicRange({ phase_field }: Pick<TwoPhaseCase, 'phase_field'>): [number, number] {
  if (!phase_field) return [1, 1];
  const atRest = phase_field.viscosity_ratio / phase_field.density_ratio;
  return [Math.min(1, atRest * (phase_field.carreau?.high_shear_ratio ?? 1)), Math.max(1, atRest)];
}

/** Langmuir's equation of state, as a share of the clean tension. */
export const tensionShare = ({ elasticity, least_tension }: Surfactant, psi: Value): Expression =>
  apply('max', least_tension, add(1, multiply(elasticity, apply('log', apply('max', subtract(1, psi), 1e-300)))));

/** In equilibrium, psi/(1 - psi) times this is the same at every phi. It is 1 in the bulk. */
export function adsorptionFactor({ diffusion, solubility }: Surfactant, phi: Value): Expression {
  const depth = subtract(1, square(phi));
  return apply('exp', multiply(-0.5 / diffusion, depth, add(depth, 1 / solubility)));
}

/** The surfactant at rest across any phi, where the bulk holds `bulk`. */
export const equilibriumSurfactant = (surfactant: Surfactant, phi: Value, bulk: Value): Expression =>
  divide(bulk, add(bulk, multiply(adsorptionFactor(surfactant, phi), subtract(1, bulk))));
