/** A convective exit with an exact balance of mass (Simens et al. 2009, section 3), for any grid. */

/** The velocity across a part of the boundary, with the area that each value stands for. */
export interface Opening {
  readonly velocity: Float64Array;
  readonly areas: Float64Array;
  /** 1 if a positive velocity leaves the domain, and -1 if it enters. */
  readonly outward: number;
}

function integrals({ velocity, areas, outward }: Opening): { area: number; flux: number; traffic: number } {
  let [area, flux, traffic] = [0, 0, 0];
  for (let n = 0; n < areas.length; n++) {
    area += areas[n];
    flux += areas[n] * velocity[n];
    traffic += areas[n] * Math.abs(velocity[n]);
  }
  return { area, flux: outward * flux, traffic };
}

/** The mean speed out through an exit, if that is positive. */
export function bulkSpeed(exit: Opening): number {
  const { area, flux } = integrals(exit);
  return Math.max(0, flux / area);
}

/**
 * Solves df/dt + U df/dx = 0 along its characteristics: the exit takes the value from `travel` = U dt upstream.
 * `planeAt(0)` is the exit, and planes 1 and 2 lie at `depths` within. The result may be the exit's own array.
 */
export function convectOutflow(
  planeAt: (plane: number) => Float64Array,
  depths: readonly [number, number],
  travel: number,
  result: Float64Array,
): void {
  const near = Number(travel > depths[0]);
  const share = near ? Math.min(1, (travel - depths[0]) / (depths[1] - depths[0])) : travel / depths[0];
  const [outer, inner] = [planeAt(near), planeAt(near + 1)];
  for (let n = 0; n < result.length; n++) result[n] = outer[n] + share * (inner[n] - outer[n]);
}

/**
 * Makes the net flow through the openings vanish, by one constant added at the exit. With no exit, what is left is the
 * error of sampling the formulas, and each value gives up a share in proportion to its size.
 */
export function balanceMass(openings: readonly Opening[], exit?: Opening): void {
  const parts = openings.map(integrals);
  const excess = parts.reduce((sum, { flux }) => sum + flux, 0);
  if (excess === 0) return;
  if (exit) {
    const { velocity, areas, outward } = exit;
    const correction = (outward * excess) / parts[openings.indexOf(exit)].area;
    for (let n = 0; n < velocity.length; n++) if (areas[n]) velocity[n] -= correction;
    return;
  }
  const share = excess / parts.reduce((sum, { traffic }) => sum + traffic, 0);
  for (const { velocity, outward } of openings)
    for (let n = 0; n < velocity.length; n++) velocity[n] -= outward * share * Math.abs(velocity[n]);
}
