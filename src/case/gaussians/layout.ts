/** What follows from the keys of a scalar on Gaussian particles: its lattice, and what it costs. */
import { AXES, type Grid, lengthOf, presentAxes } from '../axes';
import type { Case } from '../schema';
import type { GaussianSettings } from './keys';

/** Gauss-Hermite points along each axis of a particle: the fewest that give a third derivative. */
export const QUADRATURE_POINTS = 4;
/** The particles of one task. */
export const PARTICLES_PER_TASK = 192;

/** Evenly spaced points along an axis, whose period is `count` times the spacing. */
export interface Line {
  readonly first: number;
  readonly spacing: number;
  readonly count: number;
}

export const coreOf = ({ core, filter_width }: GaussianSettings): number => core ?? filter_width;
export const nodeCount = (lines: readonly Line[]): number => lines.reduce((total, { count }) => total * count, 1);

/** The centres of equal cells, as near to the spacing as fits the box. */
export const latticeOf = (set: GaussianSettings, grid: Grid): Line[] =>
  presentAxes(grid).map(({ axis }) => {
    const count = Math.max(1, Math.round(lengthOf(axis) / (set.spacing ?? coreOf(set) / 2)));
    const spacing = lengthOf(axis) / count;
    return { first: axis.range[0] + spacing / 2, spacing, count };
  });

export const capacityOf = (set: GaussianSettings, grid: Grid): number =>
  PARTICLES_PER_TASK * Math.ceil((nodeCount(latticeOf(set, grid)) + set.particles.length) / PARTICLES_PER_TASK);

/** The points at which each particle needs the velocity. */
export const samplesOf = ({ model }: GaussianSettings, grid: Grid): number =>
  model === 'unfiltered-velocity' ? 1 : QUADRATURE_POINTS ** presentAxes(grid).length;

/** A listed particle's matrix M on the axes of the grid. */
export function shapeMatrix(entries: readonly number[], grid: Grid): number[][] {
  const axes = presentAxes(grid).map(({ name }) => AXES.indexOf(name));
  return axes.map((i) => axes.map((j) => entries[i === j ? i : i + j + 2]));
}

export const gaussianScalars = ({ scalars }: Pick<Case, 'scalars'>): [string, GaussianSettings][] =>
  [...scalars].flatMap(([name, { gaussian_particles: set }]) => (set ? [[name, set]] : []));

/** Doubles for each particle, and for each point at which a computed flow is sampled. */
const VALUES = { state: 10, working: 25, sampled: 40 };
/** The time of a sample in a stage, in points of the product grid. */
const SAMPLE_COST = { given: 4, computed: 14 };

/** For a full lattice, which a small blob is far from. */
export function gaussianLoad(settings: Case): { memoryBytes: number; stateBytes: number; equivalentPoints: number } {
  const load = { memoryBytes: 0, stateBytes: 0, equivalentPoints: 0 };
  for (const [, set] of gaussianScalars(settings)) {
    const [count, samples] = [capacityOf(set, settings.grid), samplesOf(set, settings.grid)];
    load.stateBytes += 8 * count * VALUES.state;
    load.memoryBytes +=
      8 * count * (VALUES.state + VALUES.working + (settings.given_velocity ? 0 : samples * VALUES.sampled));
    load.equivalentPoints += count * samples * SAMPLE_COST[settings.given_velocity ? 'given' : 'computed'];
  }
  return load;
}
