import type { Stage } from '../../numerics/timeSchemes';

/** How one kind of particle moves, given the fluid's velocity at its place. */
export interface Motion {
  /** The particles' own, if it is not the fluid's. */
  readonly velocity?: Float64Array;
  /** Sets `velocity` to that with which particles are released into this flow. */
  launch?(fluid: Float64Array, velocity: Float64Array): void;
  /** Takes the particles to the end of a stage, from the velocity sampled at its start. */
  advance(stage: number, step: number, fluid: Float64Array): void;
}

/** dx/dt = u, by the flow's own Runge-Kutta scheme. A float that would pass through a wall stays on it. */
export class Floats implements Motion {
  private readonly register: Float64Array;

  constructor(
    private readonly positions: Float64Array,
    private readonly stages: readonly Stage[],
    private readonly walls?: readonly number[],
  ) {
    this.register = new Float64Array(positions.length);
  }

  advance(stage: number, step: number, fluid: Float64Array): void {
    const { positions, register, walls } = this;
    const { current, previous, carry, to } = this.stages[stage];
    for (let i = 0; i < positions.length; i++) {
      positions[i] += step * (current * fluid[i] + previous * register[i]);
      register[i] = fluid[i] + carry * register[i];
    }
    if (to < 1 || !walls) return;
    for (let i = 2; i < positions.length; i += 3) positions[i] = Math.min(Math.max(positions[i], walls[0]), walls[1]);
  }
}
