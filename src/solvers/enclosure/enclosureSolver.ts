/** Flow and transport on a tensor-product grid with any basis along each axis, by dense operators and diagonalised solves. */
import type { Dataset } from '../../analysis/dataset';
import type { Quantities } from '../../analysis/runningAverages';
import { lengthOf, presentAxes, spacingOf } from '../../case/axes';
import { expectedSpeed } from '../../case/scales';
import type { Case } from '../../case/schema';
import { replicated, singleProcess, type SpreadArray } from '../../numerics/communicator';
import type { Machine } from '../../numerics/modeSpace';
import type { Program } from '../../numerics/tensor/tensorGrid';
import { peakOf } from '../../physics/domain';
import { eddyDiffusivityOf } from '../../physics/eddyDiffusivity';
import { InputError } from '../../schema/problem';
import type { Curves, SavedFields, Solver, StepLimits } from '../solver';
import { accurateStep } from '../spectral/accurateStep';
import { lazily } from '../spectral/discretisation';
import { MetricOperators } from './calculus';
import { describeMeans, midlineProfiles, sampleMoments } from './curves';
import { historyReader } from './history';
import { Mesh } from './mesh';
import { Output } from './output';
import { Projection } from './projection';
import { Spectra } from './spectra';
import { addInitialField, addSavedFields } from './start';
import { Tendencies } from './tendencies';
import { Unknowns } from './unknowns';

/** The first step is of first order, and may follow a sudden start, so it is this share of what is allowed. */
const FIRST_STEP = 0.01;
/** A step may double, and early on may gain only this share of the time so far. */
const GROWTH = { ratio: 2.05, ofTime: 0.1 };
/** Over the first step: the interval over which the walls' first acceleration is taken. */
const INSTANT = 1e-4;

export class EnclosureSolver implements Solver {
  readonly stagesPerStep = 1;
  readonly state: ReadonlyMap<string, SpreadArray>;
  private readonly mesh: Mesh;
  private readonly operators: MetricOperators;
  private readonly unknowns: Unknowns;
  private readonly projection: Projection;
  private readonly output: Output;
  private readonly spectra: Spectra;
  private readonly history = lazily(() => historyReader(this.output, false));

  /** Built when the state is first there, since that shows which velocity components are at rest for good. */
  private readonly stepping = lazily(() => {
    const { settings, unknowns } = this;
    const tendencies = new Tendencies(this.operators, unknowns);
    const update = this.projection.step(tendencies.moving);
    const lowest = Math.PI / Math.max(...presentAxes(settings.grid).map(({ axis }) => lengthOf(axis)));
    const eddy = Math.max(
      0,
      ...unknowns.all.map(({ name }) => peakOf(eddyDiffusivityOf(settings, name), settings.grid)),
    );
    const diffusing = { ...settings, fluid: { ...settings.fluid, viscosity: settings.fluid.viscosity + eddy } };
    const accurate = accurateStep(diffusing, lowest, [...tendencies.formulas.bound, ...this.projection.formulas.bound]);
    return { tendencies, update, accurate };
  });

  constructor(
    private readonly settings: Case,
    { kernels, communicator }: Machine,
  ) {
    if (communicator.size > 1)
      throw new InputError('An enclosure runs in one process. Use --threads in place of MPI ranks.');
    this.mesh = new Mesh(settings, kernels);
    this.operators = new MetricOperators(this.mesh);
    this.unknowns = new Unknowns(this.operators);
    this.state = this.unknowns.state();
    this.projection = new Projection(this.operators, this.unknowns);
    this.output = new Output(this.operators, this.unknowns);
    this.spectra = new Spectra(this.output);
  }

  /** The two halves of a step, for the benchmark. */
  get programs(): Program[] {
    return [this.stepping().tendencies.program, this.stepping().update];
  }

  start(saved?: SavedFields): void {
    const { mesh, unknowns, settings } = this;
    for (const unknown of unknowns.all) {
      unknown.values.fill(0);
      if (!settings.scalars.get(unknown.name)?.release_time) addInitialField(mesh, unknown);
    }
    if (saved) addSavedFields(mesh, unknowns.all, saved);
    unknowns.lastStep[0] = 0;
    this.projection.makeSolenoidal(!!saved);
    const { accurate } = this.beginStep(0);
    this.projection.findPressure(this.stepping().tendencies.moving, Number.isFinite(accurate) ? INSTANT * accurate : 1);
  }

  release(scalar: string): void {
    for (const unknown of this.unknowns.scalars) if (unknown.name === scalar) addInitialField(this.mesh, unknown);
    this.unknowns.lastStep[0] = 0;
  }

  beginStep(time: number): StepLimits {
    const { tendencies, accurate } = this.stepping();
    const [stable, last] = [tendencies.form(time), this.unknowns.lastStep[0]];
    if (last) return { stable, accurate: Math.min(accurate(time), GROWTH.ratio * last, last + GROWTH.ofTime * time) };
    // The walls have not yet moved the fluid.
    const crossing =
      Math.min(...presentAxes(this.settings.grid).map(({ axis }) => spacingOf(axis))) / expectedSpeed(this.settings);
    return { stable, accurate: FIRST_STEP * Math.min(accurate(time), stable, crossing || Infinity) };
  }

  finishStep(time: number, step: number): void {
    this.projection.prepare(time, step);
    this.stepping().update.run();
    this.unknowns.lastStep[0] = step;
  }

  /** Whether the walls will make the velocity jump in a corner, and have not yet. */
  private isBeforeJumps(time: number): boolean {
    return time === 0 && !!this.unknowns.corners && !this.settings.start.field;
  }

  measure(time: number): Map<string, number> {
    return (this.isBeforeJumps(time) ? historyReader(this.output, true) : this.history())(time);
  }

  field(name: string, time: number): SpreadArray {
    return replicated(this.output.field(name, time), singleProcess);
  }

  curves(time: number): Curves {
    return { profiles: midlineProfiles(this.output, time), spectra: this.spectra.describe() };
  }

  sample(time: number): Quantities {
    return sampleMoments(this.output, time);
  }

  describeAverages(means: Quantities): Dataset {
    return describeMeans(this.settings, means);
  }

  resolutionWarnings(): Map<string, string> {
    return this.unknowns.corners && !this.unknowns.lastStep[0] ? new Map() : this.spectra.warnings();
  }

  /** The case's rules refuse particles. */
  carry(): void {}

  sampleCarried(): Float64Array[][] {
    return [];
  }
}
