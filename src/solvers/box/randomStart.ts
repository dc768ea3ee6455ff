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

/** In a plane between lids, a mode with no wave in z would have to be all w, which the lids forbid. */
const canMove = ({ down, middle }: ModeSpace, { numbers, magnitude }: BoxMode): boolean =>
  magnitude > 0 && !(down.isMirrored && !middle.name && numbers[2] === 0);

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
    if (!canMove(space, mode)) return;
    const { isMirrored } = space.down;
    // Between lids the opposite of a stored mode has the opposite kx and ky only.
    const across = orientation(isMirrored ? mode.numbers.slice(0, 2) : mode.numbers);
    const [size, sign] = [length(mode), across || 1];
    if (size === 0) return;
    // A mode and its opposite draw the same numbers, and are conjugates.
    const normal = normalStream(
      ...seeds,
      ...mode.numbers.map((number, i) => (isMirrored && i === 2 ? number : sign * number)),
    );
    const [re, im] = [1, across].map((factor) => {
      const mirror = [1, 1, isMirrored ? sign * Math.sign(mode.numbers[2]) : 1];
      const drawn = isFree.map((free, i) => (free ? factor * mirror[i] * normal() : 0));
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
  forEachMode(
    space,
    limit,
    (mode) => (counts[shellOf(mode.magnitude, width)] += canMove(space, mode) ? mode.weight : 0),
  );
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
  const shape = (mode: BoxMode): number => {
    const reach = Math.hypot(...mode.numbers) / NOISE_MODES;
    return canMove(space, mode) && reach < 4 ? Math.exp(-reach * reach) : 0;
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
