/** How fast the explicit terms of an interface act. These depend on the case alone. */
import { DIRECTIONS, spanOf } from '../domain';
import { CAPILLARY_FACTOR } from './forces';
import type { PhaseField } from './keys';
import { isBetweenWalls, kinematicRange, type TwoPhaseCase } from './mixture';
import { correctionOf } from './transport';

/** The implicit weights of rk3 are stable while an explicit stress cancels less than 0.52 of the implicit one. */
const MOST_CANCELLED = 0.4;
/** Those weights overshoot where viscosity is stiff, and then need a step this much shorter than the time of creep. */
const OVERSHOOT = 8;

/**
 * The shortest capillary wave has omega^2 = sigma k^3/(rho1 + rho2), until its length nears the thickness and its speed
 * stops rising. Where viscosity overdamps it, it creeps at a lower rate instead.
 */
function capillaryRates({ grid, fluid }: TwoPhaseCase, phases: PhaseField): { wave: number; creep: number } {
  const { surface_tension: tension, thickness, density_ratio, viscosity_ratio, carreau } = phases;
  const along = DIRECTIONS.map((name) => grid[name]).map((axis) =>
    axis && (axis.basis === 'fourier' || axis.basis === 'sine-cosine')
      ? (Math.PI * (axis.points - 1)) / spanOf(axis)
      : 0,
  );
  const k = Math.max(...along);
  // The capillary stress in the middle of the interface.
  const stress = (CAPILLARY_FACTOR * tension) / (2 * thickness);
  const density = (1 + density_ratio) / 2;
  const wave = k * Math.sqrt(Math.min(tension * k * 0.5, stress) / density);
  const viscosity = ((fluid.viscosity ?? 0) * (1 + viscosity_ratio * (carreau?.high_shear_ratio ?? 1))) / 2;
  return { wave, creep: stress / viscosity };
}

/** Whether each stage takes all of its diffusion at its end, which is of first order, but stable however stiff. */
export function isWhollyImplicit(settings: TwoPhaseCase): boolean {
  if (!settings.phase_field || !isBetweenWalls(settings.grid)) return false;
  const [[least, most], { wave, creep }] = [kinematicRange(settings), capillaryRates(settings, settings.phase_field)];
  return 1 - least / most > MOST_CANCELLED || creep < wave;
}

/** The step may be as long as the times of the wave and of the creep together. */
function capillaryFrequency(settings: TwoPhaseCase, phases: PhaseField): number {
  const { wave, creep } = capillaryRates(settings, phases);
  return wave && 1 / (1 / wave + 1 / (creep * (isWhollyImplicit(settings) ? 1 : OVERSHOOT)));
}

/**
 * Explicit diffusion a M beside the implicit M eps^2 lap^2 is stable while a^2 M dt/eps^2 < 1.3. An explicit drift c
 * beside implicit diffusion D has the rate c^2/D: so for the sharpening of Allen-Cahn, for adsorption, and for the
 * viscous stress on a density gradient. A box damps each mode exactly, which balances a force on the scale of the
 * thickness only over a step that is no longer than that damping takes.
 */
function relaxationRate(settings: TwoPhaseCase, phases: PhaseField): number {
  const { surfactant, fluid } = settings;
  const { mobility, thickness, model, density_ratio } = phases;
  const ofPhase = model === 'allen-cahn' ? 6 * mobility : 2 * mobility * (2 + correctionOf(phases)) ** 2;
  const adsorption = surfactant ? 0.28 * (1 / surfactant.solubility + 1.5) : 0;
  const ofSurfactant = surfactant ? surfactant.mobility * adsorption * (2 + adsorption / surfactant.diffusion) : 0;
  const contrast = (Math.sqrt(density_ratio) - 1) / (Math.sqrt(density_ratio) + 1);
  const viscosity = (fluid.viscosity ?? 0) * kinematicRange(settings)[1];
  const ofStress = 2 * viscosity * (isBetweenWalls(settings.grid) ? contrast ** 2 : 1);
  return Math.max(ofPhase, ofSurfactant, ofStress) / thickness ** 2;
}

export function interfaceRates(settings: TwoPhaseCase): { frequency: number; relaxation: number } {
  const { phase_field: phases } = settings;
  return {
    frequency: phases ? capillaryFrequency(settings, phases) : 0,
    relaxation: phases ? relaxationRate(settings, phases) : 0,
  };
}
