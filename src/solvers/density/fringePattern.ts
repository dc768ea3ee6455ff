/** Where the fringes act (Chung and Pullin 2010, equations 2.15 and 2.16). */
import { type Axis, type Grid, lengthOf, lowestWavenumber } from '../../case/axes';
import type { Fringes } from '../../case/density';
import { normalStream } from '../../numerics/random';

const STREAM = 11;
/** Beyond this many bandwidths the filter passes less than 1e-13. */
const BAND_REACH = 8;

export function smoothStep(q: number): number {
  if (q <= 0 || q >= 1) return q <= 0 ? 0 : 1;
  return 1 / (1 + Math.exp(1 / (q - 1) + 1 / q));
}

/** The top hat of the light fringe, above the bottom, and that of the heavy one, below the top; each with its periodic image. */
export function fringeProfiles({ thickness, ramp }: Fringes, axis: Axis, heights: Float64Array): Float64Array[] {
  const length = lengthOf(axis);
  const hat = (z: number): number => smoothStep(z / ramp + 0.5) - smoothStep((z - thickness) / ramp + 0.5);
  return [0, thickness].map((shift) =>
    heights.map((z) => hat(z - axis.range[0] + shift) + hat(z - axis.range[0] + shift - length)),
  );
}

/**
 * xi = 1/2 + atan(pi zeta/(3 std zeta))/pi on `size` points along x and y, x fastest. zeta is white noise of the case's
 * grid through a Gaussian band filter. Each wave draws its own numbers, so finer grids see the same pattern.
 */
export function fringePattern(fringes: Fringes, grid: Grid, size: readonly number[], fluid: number): Float64Array {
  const { wavenumber, bandwidth, seed } = fringes;
  const units = [grid.x, grid.y].map((axis) => (axis ? lowestWavenumber(axis) : 0));
  const [mostX, mostY] = [grid.x, grid.y].map((axis, i) =>
    axis ? Math.min(Math.floor((axis.points - 1) / 2), Math.ceil((wavenumber + BAND_REACH * bandwidth) / units[i])) : 0,
  );
  const rows = Array.from({ length: mostY + 1 }, (_, n) =>
    Array.from({ length: n ? 2 * mostX + 1 : mostX }, (_, i) => {
      const m = mostX - i;
      return { m, distance: Math.abs(Math.hypot(m * units[0], n * units[1]) - wavenumber) };
    }),
  );
  // Measured from the nearest wave, the filter cannot underflow on a grid that misses the band.
  const nearest = rows.flat().reduce((least, { distance }) => Math.min(least, distance), Infinity);
  const [countX, countY] = size;
  const [cosines, sines] = [Math.cos, Math.sin].map((wave) =>
    Float64Array.from({ length: countX }, (_, i) => wave((2 * Math.PI * i) / countX)),
  );
  const zeta = new Float64Array(countX * countY);
  let variance = 0;
  rows.forEach((waves, n) => {
    const [re, im] = [new Float64Array(countX), new Float64Array(countX)];
    for (const { m, distance } of waves) {
      const gain = distance === nearest ? 1 : Math.exp((nearest ** 2 - distance ** 2) / (2 * bandwidth ** 2));
      const normal = normalStream(seed, STREAM, fluid, m, n);
      const [a, b] = [gain * normal(), gain * normal()];
      variance += (a * a + b * b) / 2;
      for (let i = 0, phase = 0; i < countX; i++, phase = (phase + m + countX) % countX) {
        re[i] += a * cosines[phase] - b * sines[phase];
        im[i] += a * sines[phase] + b * cosines[phase];
      }
    }
    for (let j = 0; j < countY; j++) {
      const [cos, sin] = [Math.cos((2 * Math.PI * n * j) / countY), Math.sin((2 * Math.PI * n * j) / countY)];
      for (let i = 0; i < countX; i++) zeta[j * countX + i] += re[i] * cos - im[i] * sin;
    }
  });
  const scale = variance && Math.PI / (3 * Math.sqrt(variance));
  return zeta.map((value) => 0.5 + Math.atan(scale * value) / Math.PI);
}
