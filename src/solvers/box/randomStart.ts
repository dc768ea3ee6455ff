import { AXES } from '../../case/axes';
import type { Case } from '../../case/schema';
import { shellsOf } from '../../case/shells';
import { evaluate } from '../../formula/expression';
import type { ModeSpace } from '../../numerics/modeSpace';
import { normalStream, orientation } from '../../numerics/random';
import { refuseKey } from '../spectral/initialFields';
import { type BoxMode, forEachMode, imaginaryOffset, shellOf } from './modes';

/** Noise falls off as a Gaussian of this many modes along each axis. */
const NOISE_MODES = 4;

/** Adds to each mode a complex vector of the given length, normal to k and otherwise random. In 2-D it lies in the plane. */
function addRandomModes(
  space: ModeSpace,
  velocity: readonly Float64Array[],
  seeds: readonly number[],
  limit: number,
  length: (mode: BoxMode) => number,
): void {
  const isPlanar = space.fast.name && !space.middle.name;
  const isFree = AXES.map((name) => !isPlanar || !!space.grid[name]);
  forEachMode(space, limit, (mode) => {
    const [size, sign] = [length(mode), orientation(mode.numbers)];
    if (size === 0 || sign === 0) return;
    // A mode and its opposite draw the same numbers, and are conjugates.
    const normal = normalStream(...seeds, ...mode.numbers.map((number) => sign * number));
    const [re, im] = [1, sign].map((factor) => {
      const drawn = isFree.map((free) => (free ? factor * normal() : 0));
      const along = drawn.reduce((sum, value, i) => sum + value * mode.k[i], 0) / mode.magnitude ** 2;
      return drawn.map((value, i) => value - along * mode.k[i]);
    });
    const scale = size / Math.hypot(...re, ...im);
    velocity.forEach((array, i) => {
      array[mode.index] += scale * re[i];
      array[mode.index + imaginaryOffset(space)] += scale * im[i];
    });
  });
}

function addSpectrum(
  { grid }: Case,
  { spectrum, kinetic_energy, seed }: NonNullable<Case['start']['random']>,
  space: ModeSpace,
  velocity: readonly Float64Array[],
): void {
  const { width, complete } = shellsOf(grid);
  const limit = (complete + 0.5) * width;
  const counts = new Float64Array(complete + 2);
  forEachMode(space, limit, ({ magnitude, weight }) => (counts[shellOf(magnitude, width)] += weight));
  space.world.reduce(counts, 'sum');
  const energies = counts.map((count, shell) =>
    count && shell > 0 && shell <= complete ? width * evaluate(spectrum, { k: shell * width }) : 0,
  );
  const total = energies.reduce((a, b) => a + b);
  if (!(total > 0))
    throw refuseKey(
      ['start', 'random', 'spectrum'],
      `The spectrum is zero at every wavenumber of this grid, ${width} to ${complete * width}.`,
    );
  const lengths = energies.map(
    (energy, shell) => energy && Math.sqrt((2 * energy * ((kinetic_energy ?? total) / total)) / counts[shell]),
  );
  addRandomModes(space, velocity, [seed, 0], limit, ({ magnitude }) => lengths[shellOf(magnitude, width)]);
}

function addNoise(
  { amplitude, seed }: NonNullable<Case['start']['noise']>,
  space: ModeSpace,
  velocity: readonly Float64Array[],
): void {
  const shape = ({ numbers, magnitude }: BoxMode): number => {
    const reach = Math.hypot(...numbers) / NOISE_MODES;
    return magnitude > 0 && reach < 4 ? Math.exp(-reach * reach) : 0;
  };
  const meanSquare = new Float64Array(1);
  forEachMode(space, Infinity, (mode) => (meanSquare[0] += mode.weight * shape(mode) ** 2));
  space.world.reduce(meanSquare, 'sum');
  addRandomModes(space, velocity, [seed, 1], Infinity, (mode) => (amplitude * shape(mode)) / Math.sqrt(meanSquare[0]));
}

export function addRandomStarts(settings: Case, space: ModeSpace, velocity: readonly Float64Array[]): void {
  const { random, noise } = settings.start;
  if (random) addSpectrum(settings, random, space, velocity);
  if (noise) addNoise(noise, space, velocity);
}
