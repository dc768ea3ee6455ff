/** Incompressible flow with two ends along x and two along z, on a staggered grid: inflow and outflow, or walls. */
import type { Dataset } from '../../analysis/dataset';
import type { Quantities } from '../../analysis/runningAverages';
import { lengthOf } from '../../case/axes';
import type { Case } from '../../case/schema';
import type { Expression } from '../../formula/expression';
import { replicated, type SpreadArray } from '../../numerics/communicator';
import type { Machine } from '../../numerics/modeSpace';
import { TIME_SCHEMES, type TimeScheme } from '../../numerics/timeSchemes';
import { closureOf, subgridFields } from '../../physics/closures';
import { createInflow, type InflowHost, inflowStart } from '../inflow/inflow';
import type { PlaneRecord } from '../inflow/recorded';
import type { Curves, SavedFields, Solver, StepLimits } from '../solver';
import { accurateStep } from '../spectral/accurateStep';
import { lazily } from '../spectral/discretisation';
import { Boundaries } from './boundaries';
import { FractionalStep } from './fractionalStep';
import { historyReader, resolutionCheck } from './history';
import { Output } from './output';
import { StaggeredGrid } from './staggeredGrid';
import { Start } from './start';
import { Statistics } from './statistics';
import { SubgridStress } from './subgridStress';
import { Tendencies } from './tendencies';

export class StaggeredSolver implements Solver {
  readonly stagesPerStep: number;
  readonly state = new Map<string, SpreadArray>();
  readonly planes: InflowHost;
  private readonly grid: StaggeredGrid;
  private readonly scheme: TimeScheme;
  private readonly subgrid?: SubgridStress;
  private readonly tendencies: Tendencies;
  private readonly boundaries: Boundaries;
  private readonly stepper: FractionalStep;
  private readonly output: Output;
  private readonly statistics: Statistics;
  private readonly starts: Start;
  private readonly accurateStep: (time: number) => number;
  private readonly history = lazily(() => historyReader(this.grid));
  private readonly resolution = lazily(() => resolutionCheck(this.grid));

  constructor(
    private readonly settings: Case,
    machine: Machine,
    record?: PlaneRecord,
  ) {
    const grid = (this.grid = new StaggeredGrid(settings, machine));
    this.scheme = TIME_SCHEMES[settings.time.scheme];
    this.stagesPerStep = this.scheme.stages.length;
    const closure = closureOf(settings);
    this.subgrid = closure && settings.les && new SubgridStress(grid, closure, settings.les);
    this.tendencies = new Tendencies(grid, this.subgrid);
    this.planes = this.output = new Output(grid, this.tendencies.terms.pressureExcess);
    const inflow = createInflow(settings, this.output, record);
    this.boundaries = new Boundaries(grid, inflow);
    this.stepper = new FractionalStep(grid, this.tendencies, this.boundaries);
    this.statistics = new Statistics(grid, this.output, this.subgrid);
    this.starts = new Start(grid, () => this.output.clearedSpare());
    const shortest = Math.min(lengthOf(grid.axes[0].axis), lengthOf(grid.axes[2].axis));
    this.accurateStep = accurateStep(settings, Math.PI / shortest, [
      ...this.tendencies.formulas,
      ...this.boundaries.formulas,
    ]);
    for (const [name, array] of [...grid.fields, ['p', grid.pressure] as const])
      this.state.set(name, grid.mesh.spread(array));
    for (const [name, values] of inflow?.state ?? []) this.state.set(name, replicated(values, grid.mesh.world));
  }

  start(saved?: SavedFields): void {
    const { boundaries, stepper, settings, output } = this;
    boundaries.advance(0, 0);
    this.starts.run(
      {
        project: stepper.project,
        fromInflow(name) {
          const plane = boundaries.inletPlanes.get(name);
          return plane && inflowStart(settings, name, output.pointsOf(name), plane);
        },
        setBoundaries() {
          boundaries.advance(0, 0);
          boundaries.impose('normal');
          stepper.project();
          boundaries.impose('others');
        },
      },
      saved,
    );
    this.subgrid?.forget();
    this.subgrid?.prepare();
    stepper.findPressure(0);
  }

  release(scalar: string): void {
    this.starts.addFormula(scalar);
    this.subgrid?.forget();
  }

  beginStep(time: number): StepLimits {
    this.grid.formulas.setTime(time);
    return { stable: this.scheme.stabilityLimit / this.tendencies.fastestRate(), accurate: this.accurateStep(time) };
  }

  finishStep(time: number, step: number, onSampled?: (stage: number) => void): void {
    this.scheme.stages.forEach((stage, i) => {
      this.grid.formulas.setTime(time + stage.from * step);
      if (i > 0) this.subgrid?.form();
      onSampled?.(i);
      this.stepper.advance(stage, time, step);
    });
    this.subgrid?.forget();
  }

  /** A case with particles is refused. */
  carry(): void {}

  sampleCarried(): Float64Array[][] {
    return [];
  }

  measure(): Map<string, number> {
    return new Map([...this.history()(), ...(this.subgrid?.history() ?? []), ...this.output.probes()]);
  }

  field(name: string, time: number): SpreadArray {
    const { subgrid, output } = this;
    if (!subgrid || !subgridFields(this.settings, 'all').has(name)) return output.field(name, time);
    subgrid.prepare();
    return output.field(name, time, (stencils) => subgrid.fields(stencils).get(name) as Expression);
  }

  curves(time: number): Curves {
    return { profiles: this.statistics.profiles(time) };
  }

  sample(time: number): Quantities {
    return this.statistics.sample(time);
  }

  describeAverages(means: Quantities): Dataset {
    return this.statistics.describe(means);
  }

  resolutionWarnings(): Map<string, string> {
    return this.resolution()();
  }
}
