import { adamsBashforthWeights, type Stage } from '../../numerics/timeSchemes';

/** How one kind of particle moves, given the fluid's velocity at its place. */
export interface Motion {
  /** The particles' own, if it is not the fluid's. */
  readonly velocity?: Float64Array;
  /** What a checkpoint must hold beside the positions. */
  readonly state: Readonly<Record<string, Float64Array>>;
  /** Sets `velocity` to that with which particles are released into this flow. */
  launch?(fluid: Float64Array, velocity: Float64Array): void;
  /**
   * Takes the particles to the end of a stage, from the velocity sampled at its start; or to the end of the step, and
   * then returns true.
   */
  advance(stage: number, step: number, fluid: Float64Array): boolean;
}

/** dx/dt = u, by the flow's own Runge-Kutta scheme. A float that would pass through a wall stays on it. */
export class Floats implements Motion {
  readonly state: Motion['state'] = {};
  private readonly register: Float64Array;

  constructor(
    protected readonly positions: Float64Array,
    private readonly stages: readonly Stage[],
    private readonly walls?: readonly number[],
  ) {
    this.register = new Float64Array(positions.length);
  }

  advance(stage: number, step: number, fluid: Float64Array): boolean {
    const { positions, register } = this;
    const { current, previous, carry, to } = this.stages[stage];
    for (let i = 0; i < positions.length; i++) {
      positions[i] += step * (current * fluid[i] + previous * register[i]);
      register[i] = fluid[i] + carry * register[i];
    }
    if (to === 1) this.confine();
    return to === 1;
  }

  protected confine(): void {
    const { positions, walls } = this;
    if (!walls) return;
    for (let i = 2; i < positions.length; i += 3) positions[i] = Math.min(Math.max(positions[i], walls[0]), walls[1]);
  }
}

/** A step longer than this many times either of the last two would extrapolate too far. */
const GREATEST_STEP_RATIO = 2.5;

/**
 * The third-order Adams-Bashforth scheme, for uneven steps: one sample a step. The flow's stages make the first two
 * steps, and those after a very short one.
 */
export class MultistepFloats extends Floats {
  override readonly state = {
    steps: new Float64Array(2),
    last: new Float64Array(this.positions.length),
    'last but one': new Float64Array(this.positions.length),
  };

  override advance(stage: number, step: number, fluid: Float64Array): boolean {
    if (stage > 0) return super.advance(stage, step, fluid);
    const { positions } = this;
    const { steps, last, 'last but one': older } = this.state;
    const [a, b] = steps;
    steps.set([step, a]);
    if (step > GREATEST_STEP_RATIO * Math.min(a, b)) {
      older.set(last);
      last.set(fluid);
      return super.advance(stage, step, fluid);
    }
    const [ofNow, ofLast, ofOlder] = adamsBashforthWeights(step, a, b);
    for (let i = 0; i < positions.length; i++) {
      positions[i] += ofNow * fluid[i] + ofLast * last[i] + ofOlder * older[i];
      older[i] = last[i];
      last[i] = fluid[i];
    }
    this.confine();
    return true;
  }
}
