/** A solver with its clock, its particles and its running averages: a run, less the files. */
import type { Dataset } from '../analysis/dataset';
import { RunningAverages } from '../analysis/runningAverages';
import type { Case } from '../case/schema';
import { significant } from '../formula/rounding';
import { Particles } from '../solvers/particles/particles';
import { BlowUp, type Solver } from '../solvers/solver';
import { planStep, releasedScalars } from './schedule';

/** No scheme survives a CFL number this large in a flow with any structure. */
const HOPELESS_CFL = 1e4;
/** An adaptive step that falls to this fraction of its longest will not recover. */
const COLLAPSED_STEP = 1e-4;
/** A flow that starts from rest may take long steps at first; they do not count as the longest. */
const SETTLING_STEPS = 10;

export interface Clock {
  readonly step: number;
  readonly time: number;
  /** Of the step that led here. */
  readonly dt: number;
  readonly cfl: number;
}

export class Simulation {
  clock: Clock = { step: 0, time: 0, dt: 0, cfl: 0 };
  readonly averages = new RunningAverages();
  readonly particles: Particles;
  /** True while the flow is past the stability limit and still gaining: a state not worth going back to. */
  isDiverging = false;
  private longestStep = 0;

  constructor(
    readonly settings: Case,
    readonly solver: Solver,
  ) {
    this.particles = new Particles(settings, solver);
  }

  get isFinished(): boolean {
    return this.clock.time >= this.settings.time.end;
  }

  private blowUp(symptom: string): BlowUp {
    const { step, time } = this.clock;
    const cure = this.settings.time.step ? 'Shorten time.step' : 'Lower time.cfl';
    return new BlowUp(
      `The run blew up at step ${step}, t = ${significant(time, 6)}: ${symptom}. ${cure}, refine the grid, or check the forcing.`,
    );
  }

  step(): void {
    const { settings, solver, particles, clock } = this;
    particles.beginStep(clock.time);
    const limits = solver.beginStep(clock.time);
    if (!(limits.stable > 0)) throw this.blowUp('the velocity or a force is not finite');
    const { step: dt, arrival } = planStep(settings, clock.time, limits);
    const cfl = dt / limits.stable;
    if (cfl > HOPELESS_CFL) throw this.blowUp(`the CFL number reached ${cfl.toPrecision(3)}`);
    if (!settings.time.step && (limits.stable < COLLAPSED_STEP * this.longestStep || arrival === clock.time)) {
      throw this.blowUp(`the step collapsed from ${this.longestStep.toPrecision(3)} to ${dt.toPrecision(3)}`);
    }
    if (clock.step >= SETTLING_STEPS) this.longestStep = Math.max(this.longestStep, dt);
    solver.finishStep(clock.time, dt, (stage) => particles.advance(stage, clock.time, dt));
    for (const name of releasedScalars(settings, clock.time, arrival)) solver.release(name);
    this.isDiverging = cfl > 1 && limits.stable < 0.98 * (clock.dt / clock.cfl);
    this.clock = { step: clock.step + 1, time: arrival, dt, cfl };

    const { enabled, start, every_steps } = settings.statistics;
    // Weighting by the step keeps a flow that is slow, and takes long steps, from counting for less.
    if (enabled && arrival >= start && this.clock.step % every_steps === 0)
      this.averages.add(solver.sample(arrival), arrival, dt);
  }

  /** A row of the history. Throws if the flow is no longer finite. */
  measure(): Map<string, number> {
    const measured = this.solver.measure(this.clock.time);
    for (const [name, value] of measured) if (!Number.isFinite(value)) throw this.blowUp(`${name} is not finite`);
    const { step, time, dt, cfl } = this.clock;
    return new Map([...Object.entries({ step, time, dt, cfl }), ...measured]);
  }

  /** The running averages. A run too short to have been sampled gives its present state as the one sample. */
  statistics(): Dataset | undefined {
    const { enabled, start } = this.settings.statistics;
    const { time } = this.clock;
    let { averages } = this;
    if (averages.window.samples === 0) {
      if (!enabled || time < start || !this.isFinished) return undefined;
      averages = new RunningAverages();
      averages.add(this.solver.sample(time), time, 1);
    }
    const { attributes, variables } = this.solver.describeAverages(averages.means);
    const { samples, start: first, end: last } = averages.window;
    return {
      attributes: { samples, time_start: first, time_end: last, interval: last - first, ...attributes },
      variables,
    };
  }
}
