/**
 * Wave breaking as short-lived patches of vertical diffusivity at random places (Winters et al. 2004, section 6e).
 * Patch n begins at n times the interval. Its place is a hash of n, written as a formula of the time, so the patches
 * have no state, and are the same after a resume and on any grid.
 */
import { derivative } from '../formula/derivative';
import {
  add,
  apply,
  constant,
  divide,
  type Expression,
  multiply,
  negate,
  square,
  subtract,
  type Value,
  variable,
} from '../formula/expression';
import { quote, suggest } from '../formula/suggest';
import { list, number, optional, table, text, type ValueOf } from '../schema/keys';
import { type StratifiedCase, wholeBackground } from './background';
import { DIRECTIONS, spanOf } from './domain';
import { defineTerm, type Domain } from './term';

const MAX_AT_ONCE = 32;
/** In standard deviations: how far centres stay from the walls by default, and the least length of a periodic axis. */
const CLEARANCE = 4;
/** The largest prime whose square is exact in a double, with a bit to spare. */
const PRIME = 67_108_859;

const key = table(
  {
    label: 'Mixing patches',
    help: 'Gaussian patches of vertical diffusivity, which come and go at random places and mix every scalar.',
    equation: String.raw`\partial_t T = \dots + \partial_z\left[K \sin^2\frac{\pi (t - t_n)}{\tau}\, e^{-r^2/2R^2 - (z - z_n)^2/2h^2}\,\partial_z (T + B)\right]`,
    example: { diffusivity: 0.01, radius: 0.5, thickness: 0.2, duration: 1, interval: 2 },
  },
  {
    diffusivity: number({ label: 'Peak diffusivity K', unit: 'L²/T', least: 0 }),
    radius: number({ label: 'Radius R', help: 'The standard deviation along x and y.', unit: 'L', above: 0 }),
    thickness: number({ label: 'Thickness h', help: 'The standard deviation along z.', unit: 'L', above: 0 }),
    duration: number({ label: 'Duration τ', help: 'The life of a patch.', unit: 'T', above: 0 }),
    interval: number({
      label: 'Interval',
      help: 'From the start of one patch to that of the next. The first starts at 0.',
      unit: 'T',
      above: 0,
    }),
    count: optional(
      number({
        label: 'Number of patches',
        help: 'They never stop if this is left out.',
        integer: true,
        least: 1,
        example: 1,
      }),
    ),
    heights: optional(
      list(
        {
          label: 'Heights',
          help: `The range of the centres. If left out, all z, less ${CLEARANCE} thicknesses at each wall or lid.`,
          unit: 'L',
          example: [0, 1],
        },
        number({ label: 'Heights', unit: 'L' }),
        ['from', 'to'],
      ),
    ),
    tracer: optional(
      text({
        label: 'Tracer',
        help: 'A scalar to which each patch adds its own Gaussian, of peak 1, over its life.',
        example: 'dye',
      }),
    ),
    seed: number({
      label: 'Seed',
      help: 'The same seed gives the same places.',
      integer: true,
      least: 0,
      most: PRIME - 1,
      default: 1,
    }),
  },
);

type Patches = ValueOf<typeof key>;
type PatchyCase = StratifiedCase & { readonly mixing_patches: Patches | undefined };

const floor = (value: Value): Expression => apply('floor', value);
const modulo = (value: Value): Expression => subtract(value, multiply(PRIME, floor(divide(value, PRIME))));
const gaussian = (distance: Value, width: number): Expression =>
  apply('exp', multiply(-0.5 / width ** 2, square(distance)));
const atOnce = ({ duration, interval, count = Infinity }: Patches): number =>
  Math.min(count, Math.ceil(duration / interval));

/** Uniform in [0, 1). Rounds of squaring modulo a prime, which are exact in doubles. */
function uniform(index: Value, seed: number, stream: number): Expression {
  const rounds = [seed, 7_368_787 * (stream + 1), 15_485_863, 32_452_843];
  const first = modulo(multiply(48_271, add(index, 12_345)));
  return divide(
    rounds.reduce((hash, addend) => modulo(add(square(hash), addend)), first),
    PRIME,
  );
}

function heightsOf({ heights, thickness }: Patches, z: NonNullable<Domain['z']>): readonly number[] {
  const margin = z.basis === 'fourier' ? 0 : CLEARANCE * thickness;
  return heights ?? [z.range[0] + margin, z.range[1] - margin];
}

/** The centre of a patch along x, y and z. */
export const centreOf = (patches: Patches, grid: Domain, index: Value): Expression[] =>
  DIRECTIONS.map((name, stream) => {
    const axis = grid[name];
    if (!axis) return constant(0);
    const [low, high] = name === 'z' ? heightsOf(patches, axis) : axis.range;
    return add(low, multiply(high - low, uniform(index, patches.seed, stream)));
  });

/** The sum of the living patches, each of peak 1. A slot holds every nth patch, one at a time. */
function intensityOf(patches: Patches, grid: Domain): Expression {
  const { interval, duration, count = Infinity } = patches;
  const [t, slots] = [variable('t'), atOnce(patches)];
  const living = Array.from({ length: slots }, (_, slot) => {
    const turn = floor(divide(subtract(divide(t, interval), slot), slots));
    const index = slots === count ? slot : add(slot, multiply(slots, turn));
    const age = divide(subtract(t, multiply(index, interval)), duration);
    const isAlive = multiply(
      apply('lessOrEqual', 0, index),
      apply('less', index, Math.min(count, PRIME ** 2)),
      apply('less', 0, age),
      apply('less', age, 1),
    );
    const centre = centreOf(patches, grid, index);
    const [x, y, z] = DIRECTIONS.map((name, i) => {
      const axis = grid[name];
      if (!axis) return 1;
      const images = axis.basis === 'fourier' ? [-spanOf(axis), 0, spanOf(axis)] : [0];
      const distance = subtract(variable(name), centre[i]);
      return add(
        ...images.map((shift) => gaussian(add(distance, shift), name === 'z' ? patches.thickness : patches.radius)),
      );
    });
    // Grouped so that each factor depends on one coordinate, and is tabulated.
    return multiply(x, y, multiply(isAlive, square(apply('sin', multiply(Math.PI, age))), z));
  });
  return add(...living);
}

export const mixingPatches = defineTerm({
  keys: { top: { mixing_patches: optional(key) } },
  *problems({ mixing_patches: patches, grid, scalars }: PatchyCase) {
    if (!patches) return;
    const at = (name: keyof Patches): string[] => ['mixing_patches', name];
    if (!grid.z || scalars.size === 0)
      return yield {
        path: ['mixing_patches'],
        message: 'Patches mix scalars along z, so they need a scalar and a z axis.',
      };
    if (atOnce(patches) > MAX_AT_ONCE)
      yield {
        path: at('interval'),
        message: `More than ${MAX_AT_ONCE} patches would live at once. Lengthen the interval.`,
      };
    if (patches.tracer !== undefined && !scalars.has(patches.tracer))
      yield {
        path: at('tracer'),
        message: `There is no scalar ${quote(patches.tracer)}. ${suggest(patches.tracer, [...scalars.keys()])}`,
      };
    const [[low, high], [bottom, top]] = [heightsOf(patches, grid.z), grid.z.range];
    if (!(bottom <= low && low <= high && high <= top)) {
      yield patches.heights
        ? { path: at('heights'), message: `Give a range that rises, within ${bottom} to ${top}.` }
        : {
            path: at('thickness'),
            message: `A patch does not fit ${CLEARANCE} thicknesses from both walls. Make it thinner, or give heights.`,
          };
    }
    for (const name of DIRECTIONS) {
      const [axis, size] = [grid[name], name === 'z' ? 'thickness' : 'radius'] as const;
      if (axis?.basis === 'fourier' && CLEARANCE * patches[size] > spanOf(axis))
        yield {
          path: at(size),
          message: `A patch does not fit along ${name}. Use at most ${spanOf(axis) / CLEARANCE}.`,
        };
    }
  },
  apply({ mixing_patches: patches, grid, scalars }: PatchyCase, flow, equations) {
    if (!patches || !grid.z) return;
    const intensity = flow.formula(intensityOf(patches, grid));
    const diffusivity = multiply(patches.diffusivity, intensity);
    for (const [name, scalar] of scalars) {
      const slope = add(flow.gradient(name)[2], flow.formula(derivative(wholeBackground(scalar), 'z')));
      equations.addFlux(name, [0, 0, negate(multiply(diffusivity, slope))]);
    }
    // The mean of sin^2 is a half.
    if (patches.tracer !== undefined) equations.addSource(patches.tracer, multiply(2 / patches.duration, intensity));
    // The step must already be stable for a patch that is about to peak.
    const [low, high] = heightsOf(patches, grid.z);
    const beyond = apply('max', 0, apply('max', subtract(low, variable('z')), subtract(variable('z'), high)));
    const envelope = grid.z.basis === 'fourier' ? 1 : flow.formula(gaussian(beyond, patches.thickness));
    equations.addDiffusivity([0, 0, multiply(patches.diffusivity, apply('max', envelope, intensity))]);
  },
});
