/** A grid whose (x, z) plane is bent: a spherical shell, or one fitted to a wall. y stays straight. */
import { coordinates } from './axes';
import type { Case } from './schema';

/** The names of the true coordinates in a snapshot, on (z, x). */
export const TRUE_COORDINATES = ['true_x', 'true_z'] as const;

export interface PlaneMap<Numbers extends ArrayLike<number> = ArrayLike<number>> {
  /** The grid's own coordinates, ascending. */
  readonly x: Numbers;
  readonly z: Numbers;
  /** Where each point lies in Cartesian space, x fastest. */
  readonly trueX: Numbers;
  readonly trueZ: Numbers;
  /** Whether u and w lie along the grid's own directions. Otherwise they are Cartesian. */
  readonly turnsVelocity: boolean;
}

/** The meridional plane, with the polar axis up. */
export function sphericalMap({ grid }: Case): PlaneMap | undefined {
  if (grid.geometry !== 'spherical') return undefined;
  const [x, z] = [coordinates(grid.x), coordinates(grid.z)];
  const [trueX, trueZ] = [Math.sin, Math.cos].map((part) =>
    Float64Array.from({ length: x.length * z.length }, (_, n) => z[Math.floor(n / x.length)] * part(x[n % x.length])),
  );
  return { x, z, trueX, trueZ, turnsVelocity: true };
}
