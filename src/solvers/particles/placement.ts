import { AXES, type Grid } from '../../case/axes';
import type { ParticleSettings } from '../../case/particleKeys';
import { particleCount, roomAlong } from '../../case/particles';
import { uniformStream } from '../../numerics/random';

/** x, y and z of each particle of a set in turn. A lattice is numbered with x fastest. */
export function startingPositions(set: ParticleSettings, grid: Grid): Float64Array {
  const { random, lattice, region, positions } = set;
  if (positions?.length) return Float64Array.from(positions.flat());
  const ranges = AXES.map((name) => region?.[name] ?? roomAlong(name, grid, set));
  const uniform = uniformStream(random?.seed ?? 0);
  const strides = lattice ? [1, lattice[0], lattice[0] * lattice[1]] : [];
  const heights = random?.heights ?? [];
  return new Float64Array(3 * particleCount(set)).map((_, n) => {
    const particle = Math.floor(n / 3);
    const axis = n % 3;
    const fraction = lattice
      ? ((Math.floor(particle / strides[axis]) % lattice[axis]) + 0.5) / lattice[axis]
      : uniform();
    if (axis === 2 && heights.length) return heights[particle % heights.length];
    return ranges[axis][0] + fraction * (ranges[axis][1] - ranges[axis][0]);
  });
}
