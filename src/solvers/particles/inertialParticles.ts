/**
 * dv/dt = f (u - v)/tau + g, dx/dt = v. Each stage starts again from the start of the step, and solves this exactly
 * for a constant f and a polynomial u(t) through the samples so far. So any response time is stable.
 */
import type { Inertia } from '../../case/particleKeys';
import type { Stage } from '../../numerics/timeSchemes';
import type { Motion } from './floats';
import { pathPolynomials, Relaxation } from './relaxation';

/** Enough to find the time of an impact to round-off. */
const BISECTIONS = 50;

export class InertialParticles implements Motion {
  readonly velocity: Float64Array;
  readonly state: Motion['state'];
  private readonly startPositions: Float64Array;
  private readonly startVelocity: Float64Array;
  private readonly samples: Float64Array[];
  private readonly polynomials: Float64Array[];
  private readonly relaxation = new Relaxation();
  private readonly impact = new Relaxation();
  private readonly gravity: Float64Array;
  /** Of the particle in hand, for each axis: v0, and the three coefficients of u(t). */
  private readonly terms = new Float64Array(12);
  /** tau/f for that particle, and the time from the start of the step to the end of the stage. */
  private response: number;
  private span = 0;

  constructor(
    private readonly positions: Float64Array,
    private readonly stages: readonly Stage[],
    private readonly inertia: Inertia,
    private readonly viscosity: number,
    private readonly walls?: readonly number[],
  ) {
    const vectors = (): Float64Array => new Float64Array(positions.length);
    [this.velocity, this.startPositions, this.startVelocity] = [vectors(), vectors(), vectors()];
    this.state = { velocity: this.velocity };
    this.samples = stages.map(vectors);
    this.polynomials = pathPolynomials(stages).map((weights) => Float64Array.from(weights.flat()));
    this.gravity = Float64Array.from(inertia.gravity);
    this.response = inertia.response_time;
  }

  launch(fluid: Float64Array, velocity: Float64Array): void {
    velocity.set(fluid.map((speed, i) => this.inertia.velocity?.[i % 3] ?? speed));
  }

  advance(stage: number, step: number, fluid: Float64Array): boolean {
    const { positions, velocity, startPositions, relaxation, walls } = this;
    if (stage === 0) {
      startPositions.set(positions);
      this.startVelocity.set(velocity);
    }
    this.samples[stage].set(fluid);
    const { to } = this.stages[stage];
    this.span = to * step;
    relaxation.set(this.span / this.response);
    for (let at = 0; at < positions.length; at += 3) {
      this.fitPath(stage, at);
      if (this.inertia.drag === 'schiller-naumann') this.settleDrag();
      for (let axis = 0; axis < 3; axis++) {
        positions[at + axis] = startPositions[at + axis] + this.span * this.combine(relaxation.mean, axis);
        velocity[at + axis] = this.combine(relaxation.final, axis);
      }
      if (walls && (positions[at + 2] < walls[0] || positions[at + 2] > walls[1])) this.rebound(at + 2, walls);
    }
    return to === 1;
  }

  private fitPath(stage: number, at: number): void {
    const { terms, samples } = this;
    const weights = this.polynomials[stage];
    for (let axis = 0; axis < 3; axis++) {
      let constant = 0;
      let linear = 0;
      let quadratic = 0;
      for (let k = 0; k <= stage; k++) {
        const sample = samples[k][at + axis];
        constant += weights[3 * k] * sample;
        linear += weights[3 * k + 1] * sample;
        quadratic += weights[3 * k + 2] * sample;
      }
      terms[4 * axis] = this.startVelocity[at + axis];
      terms[4 * axis + 1] = constant;
      terms[4 * axis + 2] = linear;
      terms[4 * axis + 3] = quadratic;
    }
  }

  /** Gravity acts as if the fluid moved faster by the settling velocity. */
  private combine(weights: Float64Array, axis: number): number {
    const { terms } = this;
    const at = 4 * axis;
    const steady = terms[at + 1] + this.response * this.gravity[axis];
    return weights[0] * terms[at] + weights[1] * steady + weights[2] * terms[at + 2] + weights[3] * terms[at + 3];
  }

  private useDrag(factor: number): void {
    this.response = this.inertia.response_time / factor;
    this.relaxation.set(this.span / this.response);
  }

  /** f at the mean slip that a particle has if it moves with the given f. */
  private dragAfter(factor: number): number {
    const { terms } = this;
    this.useDrag(factor);
    let slipSquared = 0;
    for (let axis = 0, at = 1; axis < 3; axis++, at += 4)
      slipSquared +=
        (terms[at] + terms[at + 1] / 2 + terms[at + 2] / 3 - this.combine(this.relaxation.mean, axis)) ** 2;
    const reynolds = (Math.sqrt(slipSquared) * this.inertia.diameter) / this.viscosity;
    return 1 + 0.15 * Math.exp(0.687 * Math.log(reynolds));
  }

  /** Solves f = dragAfter(f) by secants. More drag means less slip, so the root lies between 1 and dragAfter(1). */
  private settleDrag(): void {
    let former = 1;
    let factor = this.dragAfter(1);
    let formerExcess = factor - 1;
    for (let round = 0; round < 30 && Math.abs(factor - former) > 1e-5 * factor; round++) {
      const excess = this.dragAfter(factor) - factor;
      const change = (excess * (factor - former)) / (formerExcess - excess);
      former = factor;
      formerExcess = excess;
      if (Number.isFinite(change)) factor = Math.max(1, factor + change);
    }
    this.useDrag(factor);
  }

  /**
   * The equation is linear, so an impact adds to the free motion a jump in velocity, which decays from then on. A
   * particle that would reach a wall a second time within the step comes to rest on it.
   */
  private rebound(at: number, [bottom, top]: readonly number[]): void {
    const { positions, velocity, impact, span } = this;
    const [start, stiffness] = [this.startPositions[at], span / this.response];
    const wall = positions[at] < bottom ? bottom : top;
    const inward = wall === bottom ? 1 : -1;
    const wasResting = start === wall && this.startVelocity[at] === 0;
    let [early, late] = [0, 1];
    for (let round = 0; round < BISECTIONS && !wasResting; round++) {
      const part = (early + late) / 2;
      if (inward * (start + part * span * this.combine(impact.set(stiffness, part).mean, 2) - wall) > 0) early = part;
      else late = part;
    }
    const jump = -(1 + this.inertia.restitution) * this.combine(impact.set(stiffness, early).final, 2);
    impact.set(stiffness, 1 - early);
    const free = positions[at] + jump * (1 - early) * span * impact.mean[0];
    positions[at] = Math.min(Math.max(free, bottom), top);
    velocity[at] = positions[at] === free ? velocity[at] + jump * impact.final[0] : 0;
  }
}
