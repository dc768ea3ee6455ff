import { type Axis, lengthOf } from '../../case/axes';
import type { Case } from '../../case/schema';
import { hasFreeStream, wallConditions } from '../../case/walls';

/**
 * The walls that define wall units: those that hold the fluid, or else those that are not free-slip. The outer length
 * is half the depth between two such walls, and all of it in an open channel.
 */
export function wallLayout(settings: Case): { sides: number[]; outerLength: number } {
  const conditions = wallConditions(settings, 'u');
  const holding = [0, 1].filter((side) => conditions[side].valueWeight);
  const stressed = [0, 1].filter((side) => settings.boundaries[side ? 'z_max' : 'z_min'].velocity !== 'free-slip');
  const sides = hasFreeStream(settings) ? [0] : ([holding, stressed].find(({ length }) => length) ?? [0, 1]);
  return { sides, outerLength: lengthOf(settings.grid.z as Axis) / sides.length };
}

/** From the mean shear [dU/dz, dV/dz] at the bottom and at the top. */
export function wallUnits(
  settings: Case,
  shear: readonly (readonly number[])[],
): { frictionVelocity: number; reynolds: number } {
  const { sides, outerLength } = wallLayout(settings);
  const { viscosity } = settings.fluid;
  const frictionVelocity = Math.sqrt(
    sides.reduce((sum, side) => sum + viscosity * Math.hypot(...shear[side]), 0) / sides.length,
  );
  return { frictionVelocity, reynolds: (frictionVelocity * outerLength) / viscosity };
}
