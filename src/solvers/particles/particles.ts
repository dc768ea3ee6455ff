/** The sets of particles of a run. They need no more of a solver than a `Carrier`, and every rank holds them all. */
import { described, type Variable } from '../../analysis/dataset';
import { perAxis } from '../../analysis/fieldGrid';
import { strideFor, type Swarm, trackVariable } from '../../analysis/tracks';
import { AXES } from '../../case/axes';
import type { Interpolation, ParticleSettings } from '../../case/particleKeys';
import { isMultistep, wallsFor } from '../../case/particles';
import type { Case } from '../../case/schema';
import { TIME_SCHEMES } from '../../numerics/timeSchemes';
import { VELOCITY } from '../../physics/term';
import type { Carrier, Points } from '../solver';
import { Floats, type Motion, MultistepFloats } from './floats';
import { InertialParticles } from './inertialParticles';
import { startingPositions } from './placement';
import { componentOf } from './vectors';

/** Times that differ by less than this fraction differ by round-off only. */
const ROUND_OFF = 2e-13;

/** The name in a checkpoint of the positions of a set. */
export const positionsArray = (set: string): string => `particles/${set}/positions`;

class ParticleSet implements Points {
  readonly positions: Float64Array;
  readonly fluidVelocity: Float64Array;
  readonly interpolation: Interpolation;
  readonly motion: Motion;
  readonly releaseTime: number;
  isMoving = false;

  constructor(
    readonly name: string,
    set: ParticleSettings,
    { grid, fluid, time }: Case,
  ) {
    const [{ stages }, walls] = [TIME_SCHEMES[time.scheme], wallsFor(grid, set)];
    this.positions = startingPositions(set, grid);
    this.fluidVelocity = new Float64Array(this.positions.length);
    this.interpolation = set.interpolation;
    this.releaseTime = set.release_time;
    this.motion = set.inertia
      ? new InertialParticles(this.positions, stages, set.inertia, fluid.viscosity, walls)
      : new (isMultistep(set) ? MultistepFloats : Floats)(this.positions, stages, walls);
  }

  hasMovedBy(time: number): boolean {
    return time > this.releaseTime * (1 + ROUND_OFF);
  }

  /** Its own velocity at a time, given the fluid's. Before the first step it is that of the release. */
  ownVelocity(time: number, fluid: readonly Float64Array[]): Float64Array | undefined {
    const { motion } = this;
    if (!motion.velocity || this.hasMovedBy(time)) return motion.velocity;
    const velocity = motion.velocity.map((_, i) => fluid[i % 3][Math.floor(i / 3)]);
    motion.launch?.(velocity, velocity);
    return velocity;
  }
}

export class Particles {
  /** With the clock, all that a resume needs. */
  readonly state = new Map<string, Float64Array>();
  private readonly sets: ParticleSet[];
  private readonly fields: string[];

  constructor(
    settings: Case,
    private readonly carrier: Carrier,
  ) {
    this.fields = [...VELOCITY, ...settings.scalars.keys()];
    this.sets = [...settings.particles].map(([name, set]) => new ParticleSet(name, set, settings));
    for (const { name, positions, motion } of this.sets) {
      this.state.set(positionsArray(name), positions);
      for (const [part, values] of Object.entries(motion.state)) this.state.set(`particles/${name}/${part}`, values);
    }
    if (this.sets.length) carrier.carry(this.sets);
  }

  /** Comes before the solver's. Steps land on the times of release. */
  beginStep(time: number): void {
    for (const set of this.sets) set.isMoving = time * (1 + ROUND_OFF) >= set.releaseTime;
  }

  /** Once a stage of the step from `time` has sampled the velocity. */
  advance(stage: number, time: number, step: number): void {
    for (const set of this.sets) {
      const { motion, fluidVelocity } = set;
      if (!set.isMoving) continue;
      if (stage === 0 && motion.velocity && !set.hasMovedBy(time)) motion.launch?.(fluidVelocity, motion.velocity);
      set.isMoving = !motion.advance(stage, step, fluidVelocity);
    }
  }

  /** Up to `most` particles of the first set, once it moves: what a live view shows. */
  firstSet(time: number, most: number): Swarm | undefined {
    const [set] = this.sets;
    if (!set?.hasMovedBy(time)) return undefined;
    const stride = strideFor(set.positions.length / 3, most);
    return perAxis((_, axis) => componentOf(set.positions, axis).filter((__, particle) => particle % stride === 0));
  }

  /** Collective. Where the particles are, and what they find there. */
  describe(time: number): Variable[] {
    const sampled = this.sets.length ? this.carrier.sampleCarried(this.fields) : [];
    return this.sets.flatMap((set, index) => {
      const { name, positions, releaseTime } = set;
      const along = (quantity: string, values: Float64Array, description: string): Variable =>
        described(trackVariable(name, quantity), [name], values, description);
      const own = set.ownVelocity(time, sampled[index]);
      return [
        {
          name,
          dimensions: [name],
          values: new Float64Array(positions.length / 3).map((_, particle) => particle),
          attributes: { long_name: 'particle number', release_time: releaseTime },
        },
        ...AXES.map((axis, i) => along(axis, componentOf(positions, i), `${axis}, not wrapped into the box`)),
        ...this.fields.map((field, i) => along(field, sampled[index][i], `${field} of the fluid at the particle`)),
        ...(own
          ? VELOCITY.map((part, i) => along(`particle:${part}`, componentOf(own, i), `${part} of the particle`))
          : []),
      ];
    });
  }
}
