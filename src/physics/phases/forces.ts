/**
 * With b = rho_carrier/rho, the viscous stress T and a force f, the mixture accelerates by b (div T + f - grad p), and
 *   b div T = div(b T) - T.grad b,
 *   -b grad p = -grad P + (1 - b/b_max) grad P*,   P = b_max p.
 * So the solver still projects at constant density; P* is extrapolated from earlier steps (Dodd and Ferrante 2014).
 */
import {
  abs,
  add,
  apply,
  constant,
  divide,
  dot,
  type Expression,
  multiply,
  select,
  square,
  subtract,
} from '../../formula/expression';
import { type Equations, type Flow, onFinestGrid, VELOCITY } from '../term';
import { PHASE, type PhaseField, SURFACTANT } from './keys';
import {
  densityOf,
  doubleStrain,
  dropShare,
  hasDensityContrast,
  isBetweenWalls,
  kinematicRange,
  LAGGED_DRIVING,
  LAGGED_PRESSURE,
  leastDensity,
  PHASE_LAPLACIAN,
  symmetric,
  tensionShare,
  type TwoPhaseCase,
  viscosityOf,
} from './mixture';
import type { InterfaceGeometry } from './transport';

/** The integral of the squared gradient across a tanh profile is 1/(this eps). */
export const CAPILLARY_FACTOR = 3 / Math.sqrt(8);

/**
 * The divergence of the stress sigma (3 eps/sqrt 8) (|g|^2 I - g g), g = grad phi, less a gradient that vanishes on the
 * tanh profile. With the chemical potential kappa and the double well W = (phi^2 - 1)^2/4, that is 3 eps/sqrt 8 times
 *   sigma kappa g/eps^2 + (|g|^2/2 + W/eps^2) grad sigma - g (g.grad sigma).
 * In this form the pressure balances a drop at rest whatever the densities. The last two terms are Marangoni's.
 */
function capillaryForce(
  { surfactant }: TwoPhaseCase,
  phases: PhaseField,
  flow: Flow,
  at: InterfaceGeometry,
): Expression[] {
  const { thickness, surface_tension } = phases;
  const excess = subtract(square(at.phi), 1);
  const potential = subtract(multiply(thickness ** -2, at.phi, excess), flow.field(PHASE_LAPLACIAN));
  const energy = add(multiply(0.5, dot(at.gradient, at.gradient)), multiply(0.25 / thickness ** 2, square(excess)));
  const psi = flow.field(SURFACTANT);
  const tension = surfactant ? tensionShare(surfactant, psi) : 1;
  const response = surfactant
    ? select(apply('less', surfactant.least_tension, tension), divide(-surfactant.elasticity, subtract(1, psi)), 0)
    : 0;
  const rise = flow.gradient(SURFACTANT).map((slope) => multiply(response, slope));
  const normal = subtract(multiply(tension, potential), dot(at.gradient, rise));
  return at.gradient.map((slope, i) =>
    multiply(CAPILLARY_FACTOR * thickness * surface_tension, add(multiply(normal, slope), multiply(energy, rise[i]))),
  );
}

/** Into the drops, where the profile is much flatter than at rest: between two that nearly touch. */
function repulsion({ repulsion: strength }: PhaseField, at: InterfaceGeometry): Expression[] {
  const isPressed = multiply(
    apply('less', abs(at.phi), 0.9),
    apply('less', at.steepness, multiply(0.75, at.restingSteepness)),
  );
  return at.gradient.map((component) => multiply(strength, isPressed, at.toNormal, component));
}

/** All but the part of the greatest kinematic viscosity, which the solver takes implicitly. */
function addViscousStress(
  settings: TwoPhaseCase,
  phases: PhaseField,
  flow: Flow,
  equations: Equations,
  b: Expression,
): void {
  const phi = flow.field(PHASE);
  const { viscosity = 0 } = settings.fluid;
  const [least, most] = kinematicRange(settings);
  const strain = doubleStrain(flow);
  const dynamic = multiply(viscosity, viscosityOf(phases, phi, strain));
  const relief = least === most ? 0 : subtract(viscosity * most, multiply(b, dynamic));
  const flux = symmetric((i, j) => multiply(relief, strain[i][j]));
  // -mu db/dphi.
  const falling = multiply((phases.density_ratio - 1) / 2, dynamic, square(b), apply('less', abs(phi), 1));
  VELOCITY.forEach((name, i) => {
    equations.addFlux(name, flux[i]);
    equations.addSource(name, multiply(falling, dot(strain[i], flow.gradient(PHASE))));
  });
}

export function addMixtureForces(
  settings: TwoPhaseCase,
  phases: PhaseField,
  flow: Flow,
  equations: Equations,
  at: InterfaceGeometry,
): void {
  const { gravity, weight, drop_force, opposed_force } = phases;
  const b = divide(1, densityOf(phases, at.phi));
  addViscousStress(settings, phases, flow, equations, b);

  const hasWalls = isBetweenWalls(settings.grid);
  const excess = subtract(1, multiply(b, hasWalls ? 1 : densityOf(phases, flow.hydrostaticPart(PHASE))));
  const tension = capillaryForce(settings, phases, flow, at);
  const isCoarse = (settings.grid.velocity_coarsening ?? 1) > 1;
  const pushes = repulsion(phases, at);
  const lagging = hasDensityContrast(settings) ? subtract(1, multiply(leastDensity(settings), b)) : constant(0);
  VELOCITY.forEach((name, i) => {
    const force = add(multiply(drop_force[i], dropShare(at.phi)), multiply(opposed_force[i], at.phi), pushes[i]);
    const driving = settings.driving && i < 2 ? flow.field(LAGGED_DRIVING[i]) : 0;
    equations.addSource(isCoarse ? onFinestGrid(name) : name, multiply(b, add(tension[i], force)));
    equations.addSource(name, multiply(gravity[i], weight === 'full' ? 1 : excess));
    equations.addSource(name, multiply(lagging, add(flow.gradient(LAGGED_PRESSURE)[i], driving)));
  });
  const falling = weight === 'full' ? Math.hypot(...gravity.slice(0, hasWalls ? 2 : 3)) : 0;
  const pushing = Math.hypot(...drop_force) + Math.hypot(...opposed_force) + phases.repulsion;
  equations.addAcceleration(add(multiply(Math.hypot(...gravity), abs(excess)), falling, multiply(pushing, b)));
}
