/** What follows from the keys of a set of particles: where they may be, what is wrong with them, and what they cost. */
import type { KeyPath } from '../schema/keys';
import type { Problem } from '../schema/problem';
import { AXES, type AxisName, type Grid, presentAxes, productPoints } from './axes';
import { MAX_PARTICLES, MAX_SPECTRAL_PARTICLES, MULTISTEP_FLOATS, type ParticleSettings } from './particleKeys';
import type { Case } from './schema';

const PLACEMENTS = ['random', 'lattice', 'positions', 'file'] as const;
/** A wall at pi may be typed as 3.141592653589793, or reached by another formula. */
const ROUND_OFF = 1e-12;

/** 0 for a set whose file has not been read yet. */
export const particleCount = ({ random, lattice, positions }: ParticleSettings): number =>
  random?.count ?? lattice?.reduce((a, b) => a * b) ?? positions?.length ?? 0;

export const isMultistep = (set: ParticleSettings): boolean =>
  !set.inertia && (set.stepping === 'automatic' ? particleCount(set) > MULTISTEP_FLOATS : set.stepping === 'multistep');

/** The heights between which the centre of a particle stays, if the grid has walls or lids. */
export function wallsFor({ z }: Grid, { inertia }: ParticleSettings): readonly number[] | undefined {
  const radius = (inertia?.diameter ?? 0) / 2;
  return z && z.basis !== 'fourier' ? [z.range[0] + radius, z.range[1] - radius] : undefined;
}

/** Where a set may start along an axis. */
export const roomAlong = (name: AxisName, grid: Grid, set: ParticleSettings): readonly number[] =>
  (name === 'z' ? wallsFor(grid, set) : undefined) ?? grid[name]?.range ?? [0, 0];

/** Why a particle of a set cannot start at this coordinate. */
export function placeFault(name: AxisName, at: number, grid: Grid, set: ParticleSettings): string | undefined {
  const [low, high] = roomAlong(name, grid, set);
  const slack = ROUND_OFF * (high - low);
  if (at >= low - slack && at <= high + slack) return undefined;
  const axis = grid[name];
  if (!axis) return `${name} = ${at} lies outside the grid, which has no ${name} axis. Make it 0.`;
  return at >= axis.range[0] && at <= axis.range[1]
    ? `${name} = ${at} is less than half a diameter from a wall. Keep it within ${low} to ${high}.`
    : `${name} = ${at} lies outside the grid. Keep it within ${low} to ${high}.`;
}

export function countFault(count: number, { interpolation }: ParticleSettings): string | undefined {
  if (count > MAX_PARTICLES) return `A set has at most ${MAX_PARTICLES} particles, not ${count}.`;
  return interpolation === 'spectral' && count > MAX_SPECTRAL_PARTICLES
    ? `Spectral sums serve at most ${MAX_SPECTRAL_PARTICLES} particles, not ${count}. Use fewer, or interpolation = "cubic".`
    : undefined;
}

function* faultsOf(set: ParticleSettings, { grid, fluid }: Case): Iterable<[KeyPath, string | undefined]> {
  const { random, lattice, region, positions, file, inertia } = set;
  const given = PLACEMENTS.filter((key) => (key === 'positions' ? positions?.length : set[key] !== undefined));
  if (given.length !== 1) return yield [[], 'Give exactly one of random, lattice, positions and file.'];
  const [low, high] = wallsFor(grid, set) ?? [0, 1];
  if (low >= high && inertia?.diameter)
    return yield [['inertia', 'diameter'], 'The particles do not fit between the walls. Make them smaller.'];
  if (set.interpolation === 'cubic' && grid.z?.basis === 'sine-cosine' && grid.z.points < 4)
    yield [['interpolation'], 'Cubic interpolation needs 4 points between the lids. Use "spectral".'];
  if (file === '') yield [['file'], 'Name a table of positions.'];
  if (file === undefined) yield [given, countFault(particleCount(set), set)];
  if (region && !random && !lattice) yield [['region'], 'A region is filled by random or lattice. Remove it.'];
  if (random?.heights.length && region?.z) yield [['region', 'z'], 'random.heights gives z already. Remove one.'];
  for (const [index, z] of random?.heights.entries() ?? [])
    yield [['random', 'heights', index], placeFault('z', z, grid, set)];
  for (const [i, name] of AXES.entries()) {
    const [from, to] = region?.[name] ?? roomAlong(name, grid, set);
    yield [['region', name], placeFault(name, from, grid, set) ?? placeFault(name, to, grid, set)];
    if (from > to) yield [['region', name], `Expected a range that rises, not ${from} to ${to}.`];
    if (lattice && lattice[i] > 1 && from === to)
      yield [['lattice', i], `There is no room along ${name} for ${lattice[i]} particles. Make it 1.`];
    for (const [index, position] of positions?.entries() ?? [])
      yield [['positions', index], placeFault(name, position[i], grid, set)];
  }
  if (inertia && set.stepping === 'multistep')
    yield [['stepping'], 'Inertial particles move with the stages. Remove this.'];
  if (inertia?.drag !== 'schiller-naumann') return;
  if (!inertia.diameter) yield [['inertia', 'diameter'], 'This drag needs a positive diameter.'];
  if (!fluid.viscosity) yield [['inertia', 'drag'], 'This drag needs a positive fluid.viscosity.'];
}

export function* particleProblems(settings: Case): Iterable<Problem> {
  for (const [name, set] of settings.particles)
    for (const [path, message] of faultsOf(set, settings))
      if (message) yield { path: ['particles', name, ...path], message };
}

/** Doubles for each particle beside its stencil: position, register, samples, and with inertia those of every stage. */
const WORKING_VALUES = { float: 20, inertial: 35 };
/** The time that a particle adds to a stage, in points of the product grid. A spectral one adds a share of them all. */
const STAGE_COST = { linear: 9, cubic: 11, spectralShare: 0.012, stokes: 4, 'schiller-naumann': 20 };

export interface ParticleLoad {
  readonly count: number;
  readonly memoryBytes: number;
  readonly largestArrayBytes: number;
  /** Of one file of tracks. */
  readonly savedBytes: number;
  readonly stateBytes: number;
  /** The points of the product grid that would take as long in a stage. */
  readonly equivalentPoints: number;
}

export function particleLoad({ particles, grid, scalars }: Case): ParticleLoad {
  const sides = presentAxes(grid).map(({ axis }) => productPoints(axis, grid));
  const points = sides.reduce((a, b) => a * b, 1);
  const stencil = { linear: 12, cubic: 22, spectral: sides.reduce((a, b) => a + b, 2 * sides[sides.length - 1]) };
  const each = (perParticle: (set: ParticleSettings) => number): number[] =>
    [...particles.values()].map((set) => particleCount(set) * perParticle(set));
  const total = (perParticle: (set: ParticleSettings) => number): number =>
    each(perParticle).reduce((a, b) => a + b, 0);
  const savedBytes = total(({ inertia }) => 8 * ((inertia ? 10 : 7) + scalars.size));
  const sampling = ({ interpolation }: ParticleSettings): number =>
    interpolation === 'spectral' ? STAGE_COST.spectralShare * points + stencil.spectral : STAGE_COST[interpolation];
  return {
    count: total(() => 1),
    memoryBytes:
      savedBytes +
      total((set) => 8 * (stencil[set.interpolation] + WORKING_VALUES[set.inertia ? 'inertial' : 'float'])),
    largestArrayBytes: Math.max(0, ...each(({ interpolation }) => 8 * stencil[interpolation])),
    savedBytes,
    stateBytes: total((set) => (set.inertia ? 48 : isMultistep(set) ? 72 : 24)),
    equivalentPoints: total(
      (set) => sampling(set) / (isMultistep(set) ? 3 : 1) + (set.inertia ? STAGE_COST[set.inertia.drag] : 0),
    ),
  };
}
