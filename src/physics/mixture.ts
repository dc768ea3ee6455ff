/**
 * The explicit terms of two miscible fluids (Chung and Pullin 2010), with s = ln(rho/rho0):
 *   ds/dt = -u.grad s - div u,   du/dt = u x omega - grad |u|^2/2 + div(tau)/rho + g - (grad p + Gamma)/rho.
 * They replace `advection`, whose forms need a solenoidal velocity. The solver adds div u and the pressure.
 */
import { abs, add, apply, cross, dot, type Expression, multiply, negate, subtract } from '../formula/expression';
import { type Equations, type Flow, VELOCITY } from './term';

/** Fields of the solver's own. No scalar's name begins with a space. */
export const LOG_DENSITY = ' log density';
/** s as a closure sees it. Its flux is kept apart from the other terms, since it enters the divergence of u too. */
export const SUBGRID_MIXING = 'log_density';
/** lap u + grad(div u)/3. */
export const VISCOUS_FORCE: readonly string[] = VELOCITY.map((name) => ` viscous force ${name}`);

export interface MixtureProperties {
  readonly viscosity: number;
  readonly uniform_kinematic_viscosity: boolean;
  readonly gravity: readonly number[];
  readonly scalars: ReadonlyMap<string, { readonly diffusivity: number }>;
}

/** 2 S - (2/3) I div u: the viscous stress over the dynamic viscosity. */
export function deviatoricRate(gradient: readonly (readonly Expression[])[]): Expression[][] {
  const dilatation = add(...gradient.map((row, i) => row[i]));
  return gradient.map((row, i) =>
    row.map((entry, j) => subtract(add(entry, gradient[j][i]), i === j ? multiply(2 / 3, dilatation) : 0)),
  );
}

export function applyMixture(properties: MixtureProperties, flow: Flow, equations: Equations): void {
  const { viscosity, uniform_kinematic_viscosity: isKinematic, gravity, scalars } = properties;
  const { velocity } = flow;
  const slope = flow.gradient(LOG_DENSITY);
  const volume = apply('exp', negate(flow.field(LOG_DENSITY)));
  const kinematic = multiply(viscosity, isKinematic ? 1 : volume);
  const energy = multiply(0.5, dot(velocity, velocity));
  const rate = deviatoricRate(VELOCITY.map((name) => flow.gradient(name)));
  cross(velocity, flow.vorticity).forEach((force, i) => {
    const viscous = add(flow.field(VISCOUS_FORCE[i]), isKinematic ? dot(rate[i], slope) : 0);
    equations.addSource(VELOCITY[i], add(force, multiply(kinematic, viscous), gravity[i]));
    // Over a density that varies, the pressure cannot take this gradient in.
    equations.addFlux(
      VELOCITY[i],
      [0, 0, 0].map((zero, j) => (i === j ? energy : zero)),
    );
  });
  equations.addSource(LOG_DENSITY, negate(dot(velocity, slope)));
  // A scalar is an amount for each unit of mass, so it diffuses by div(rho kappa grad T)/rho.
  for (const [name, { diffusivity }] of scalars) {
    const drift = velocity.map((component, i) => subtract(multiply(diffusivity, slope[i]), component));
    equations.addSource(name, dot(drift, flow.gradient(name)));
  }
  equations.addAcceleration(multiply(Math.hypot(...gravity), abs(subtract(1, volume))));
  // The viscosity at rho0 is implicit.
  const explicit = apply('max', subtract(kinematic, viscosity), 0);
  equations.addDiffusivity([explicit, explicit, explicit]);
}
