/** A sloping bottom: the axes turn with it, so that x points up the slope and z along its normal (Slinn and Riley 1998). */
import { number } from '../schema/keys';

export const slopeKey = number({
  label: 'Slope',
  help: 'x rises at this angle, and z is normal to the slope. Buoyancy, background gradients and rotation are still given in level axes.',
  unit: 'degrees',
  equation: String.raw`\hat{\mathbf{e}}_{\mathrm{up}} = (\sin\alpha,\ 0,\ \cos\alpha)`,
  least: -90,
  most: 90,
  default: 0,
});

/** A vector given in level axes, in those of the grid. */
export function tilted(vector: readonly number[], slope: number): number[] {
  const [x, y, z] = vector;
  const [cos, sin] = [Math.cos, Math.sin].map((part) => part((slope * Math.PI) / 180));
  return slope ? [x * cos + z * sin, y, z * cos - x * sin] : [x, y, z];
}
