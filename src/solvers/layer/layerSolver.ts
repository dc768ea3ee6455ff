/** Incompressible flow between two walls, periodic along them: explicit Runge-Kutta terms and implicit diffusion. */
import type { Dataset } from '../../analysis/dataset';
import type { Quantities } from '../../analysis/runningAverages';
import { type Axis, DIFFERENCE_ORDERS, type DifferenceName, lengthOf } from '../../case/axes';
import { developsAlongX } from '../../case/plateKeys';
import type { Case } from '../../case/schema';
import { hasFreeStream } from '../../case/walls';
import type { Value } from '../../formula/expression';
import { Parameter } from '../../kernels/pointwise';
import type { BoundedBasis } from '../../numerics/boundedBasis';
import { ChebyshevBasis } from '../../numerics/chebyshev';
import { Columns } from '../../numerics/columns';
import { replicated, type SpreadArray } from '../../numerics/communicator';
import { minus, plus } from '../../numerics/complex';
import { DifferenceBasis } from '../../numerics/differenceBasis';
import { type Machine, ModeSpace } from '../../numerics/modeSpace';
import type { TimeScheme } from '../../numerics/timeSchemes';
import { meetConditions } from '../../numerics/wallConditions';
import { PhaseModes } from '../phases/phaseModes';
import { schemeBetweenWalls, TwoPhases } from '../phases/twoPhases';
import type { Curves, Points, SavedFields, Solver, StepLimits } from '../solver';
import { accurateStep } from '../spectral/accurateStep';
import { coarsenVelocity } from '../spectral/coarseVelocity';
import { Discretisation, lazily } from '../spectral/discretisation';
import { EnergyBudget } from '../spectral/energyBudget';
import { FieldOutput, type Pressure, probeReader } from '../spectral/fieldOutput';
import { addInitialField, loadInitialFields } from '../spectral/initialFields';
import { Products } from '../spectral/products';
import { resolutionCheck } from '../spectral/resolution';
import { conditionsOf, viscousCutOff } from './conditions';
import { curveReader } from './curves';
import { Driving } from './driving';
import { historyReader } from './history';
import { ImplicitStage } from './implicitStage';
import { withIncomingWaves } from './incomingWaves';
import { horizontalDivergence, LayerState, omegaOf } from './layerState';
import { amplitudeReader } from './modeAmplitudes';
import { momentSampler } from './planeMoments';
import { describePlate, plateSampler } from './plateMeans';
import { LayerPressure } from './pressure';
import { LayerStarts } from './starts';
import { describeStatistics } from './statistics';
import { WallValues } from './wallValues';

const isDifferenced = (axis: Axis): axis is Axis & { basis: DifferenceName } => axis.basis in DIFFERENCE_ORDERS;
const boundedBasis = (axis: Axis): BoundedBasis =>
  isDifferenced(axis) ? new DifferenceBasis(axis) : new ChebyshevBasis(axis);

export class LayerSolver implements Solver {
  readonly stagesPerStep: number;
  readonly state = new Map<string, SpreadArray>();
  private readonly space: ModeSpace;
  private readonly scheme: TimeScheme;
  private readonly unknowns: LayerState;
  private readonly step: Parameter;
  private readonly discretisation: Discretisation;
  private readonly products: Products;
  private readonly walls: WallValues;
  private readonly stage: ImplicitStage;
  private readonly updates: (() => void)[];
  private readonly driving?: Driving;
  private readonly pressure: Pressure;
  private readonly phases?: TwoPhases;
  private readonly output: FieldOutput;
  private readonly budget?: EnergyBudget;
  private readonly probes: () => [string, number][];
  private readonly amplitudes: () => [string, number][];
  private readonly accurateStep: (time: number) => number;
  /** The highest wavenumber along the walls. */
  private readonly highest: number;
  private readonly history = lazily(() => historyReader(this.discretisation, this.unknowns));
  private readonly readCurves = lazily(() => curveReader(this.discretisation));
  private readonly sampler = lazily(() =>
    developsAlongX(this.settings)
      ? plateSampler(this.discretisation, this.pressure)
      : momentSampler(this.discretisation, this.unknowns, this.pressure),
  );
  private readonly resolution = lazily(() => resolutionCheck(this.discretisation));

  constructor(
    private readonly settings: Case,
    machine: Machine,
  ) {
    const space = (this.space = new ModeSpace(settings.grid, machine));
    const basis = boundedBasis(space.columnAxis);
    this.scheme = schemeBetweenWalls(settings);
    this.stagesPerStep = this.scheme.stages.length;
    this.step = new Parameter(space.kernels);
    const unknowns = (this.unknowns = new LayerState(settings, space, basis));
    const phaseModes = settings.phase_field && new PhaseModes(settings, space, unknowns, basis);
    const discretisation = (this.discretisation = new Discretisation(
      withIncomingWaves(settings),
      space,
      basis,
      phaseModes ?? unknowns,
    ));

    const [fast, middle] = [space.fast, space.middle].map((axis) => axis.highest * axis.unit);
    const [low, high] = space.columnAxis.range;
    this.highest = Math.max(fast, middle);
    this.products = new Products(discretisation, {
      wavenumbers(tile) {
        const normal = tile.along('z');
        normal.set(discretisation.products.coordinates('z').map((z) => basis.wavenumberAt(z)));
        return space.alongAxes<Value>(fast, middle, normal.expression, 0);
      },
      advected: hasFreeStream(settings) ? viscousCutOff(settings) : undefined,
      // With nothing along the walls, a force cannot make the fluid advect.
      highest: this.highest && Math.max(this.highest, basis.wavenumberAt((low + high) / 2)),
    });
    this.walls = new WallValues(discretisation);
    this.stage = new ImplicitStage(discretisation, unknowns, this.products, this.walls, this.step.expression);
    const pressure = new LayerPressure(discretisation, unknowns, this.products, this.walls);
    this.phases =
      phaseModes &&
      new TwoPhases(phaseModes, {
        discretisation,
        products: this.products,
        scalars: unknowns.scalars,
        step: this.step.expression,
        pressure,
        driving: () => this.driving?.vector,
      });
    this.pressure = this.phases?.pressure ?? pressure;
    this.updates = this.scheme.stages.map((stage) =>
      Columns.compile(space, (columns) => {
        this.stage.emit(columns, stage);
        this.phases?.emit(columns, stage);
      }),
    );
    this.driving =
      settings.driving &&
      new Driving(settings, settings.driving, space, unknowns, this.scheme.stages, this.step.expression);
    this.accurateStep = accurateStep(settings, Math.PI / lengthOf(space.columnAxis), [
      ...this.products.formulas,
      ...this.walls.formulas,
    ]);
    this.output = new FieldOutput(discretisation, this.pressure);
    this.budget = settings.energy_budget && new EnergyBudget(discretisation, this.pressure);
    if (this.budget) this.state.set(':energy budget', this.budget.state);
    this.probes = probeReader(discretisation);
    this.amplitudes = amplitudeReader(discretisation);

    for (const [name, array] of [['w', unknowns.w], [':omega', unknowns.omega], ...unknowns.scalars] as const)
      this.state.set(name, space.spread(array));
    for (const [name, array] of this.phases?.state ?? []) this.state.set(name, array);
    if (this.driving) this.state.set(':pressure gradient', replicated(this.driving.gradient, space.world));
  }

  /** The nearest solenoidal field that has the walls' w: it keeps the vorticity, and the mean flow. */
  start(saved?: SavedFields): void {
    const { unknowns, space, settings } = this;
    const [u, v] = this.stage.registers;
    loadInitialFields(
      this.discretisation,
      new Map([['u', u], ['v', v], ['w', unknowns.w], ...unknowns.scalars]),
      saved,
    );
    this.walls.setTime(0);
    Columns.compile(space, (columns) => {
      const given = [u, v, unknowns.w].map((array) => columns.of(array));
      const poisson = unknowns.basis.helmholtz(columns, columns.kSquared);
      // Solving for the change of w, from the divergence, leaves a solenoidal field as it is on any basis.
      const [divergence] = columns.evaluate([
        plus(horizontalDivergence(columns, given[0], given[1]), unknowns.basis.derivative(columns, given[2])),
      ]);
      const [particular] = columns.evaluate([
        minus(given[2], poisson.particular(unknowns.basis.derivative(columns, divergence))),
      ]);
      const rows = conditionsOf(settings, unknowns.basis, 'w')(columns);
      columns.assign([
        [columns.of(unknowns.omega), omegaOf(columns, given[0], given[1])],
        [given[2], meetConditions(columns, rows, this.walls.at(columns, 'w'), particular, poisson.homogeneous)],
      ]);
    })();
    this.phases?.start(saved);
    new LayerStarts(settings, space, unknowns).addAll();
    coarsenVelocity(space, [unknowns.w, unknowns.omega]);
    this.discretisation.subgrid?.forget();
    this.budget?.update(0, 0, this.measure());
  }

  release(scalar: string): void {
    addInitialField(this.discretisation, scalar, this.unknowns.scalars.get(scalar) as Float64Array);
    this.discretisation.subgrid?.forget();
  }

  beginStep(time: number): StepLimits {
    this.phases?.ready(time);
    this.products.prime();
    const rate = this.products.formWithRate(time);
    // Fluid at rest may be set moving within the step, by a wall or by the driving.
    const imposed =
      time === 0 ? this.highest * Math.max(this.walls.startingSpeed(), this.driving?.imposedSpeed ?? 0) : 0;
    const pushed = Math.sqrt(this.highest * (this.driving?.acceleration ?? 0));
    return { stable: this.scheme.stabilityLimit / Math.max(rate, imposed, pushed), accurate: this.accurateStep(time) };
  }

  finishStep(time: number, step: number, onSampled?: (stage: number) => void): void {
    this.step.set(step);
    this.driving?.beginStep();
    this.scheme.stages.forEach((stage, i) => {
      if (i > 0) {
        this.products.prime();
        this.products.formStage(stage, time, step);
      }
      this.walls.setTime(time + stage.to * step);
      onSampled?.(i);
      this.phases?.beginStage(stage, step);
      this.updates[i]();
      this.driving?.finishStage(stage, step);
    });
    this.budget?.update(time + step, step, this.measure());
  }

  carry(sets: readonly Points[]): void {
    this.products.carry(sets);
  }

  sampleCarried(fields: readonly string[]): Float64Array[][] {
    return this.products.carried?.sample(fields) ?? [];
  }

  field(name: string, time: number): SpreadArray {
    return this.output.field(name, time);
  }

  measure(): Map<string, number> {
    const gradient = this.driving ? [['pressure_gradient', this.driving.gradient[0]] as const] : [];
    const row = new Map([
      ...this.history()(),
      ...gradient,
      ...(this.discretisation.subgrid?.history() ?? []),
      ...(this.budget?.row ?? []),
      ...this.probes(),
      ...this.amplitudes(),
    ]);
    return this.phases?.diagnostics.addToHistory(row) ?? row;
  }

  curves(): Curves {
    return { ...this.readCurves()(), drops: this.phases?.diagnostics.describeDrops() };
  }

  sample(time: number): Quantities {
    return new Map([
      ...this.sampler()(time),
      ...(this.discretisation.subgrid?.sample() ?? []),
      ...(this.phases?.diagnostics.sample() ?? []),
    ]);
  }

  describeAverages(means: Quantities): Dataset {
    if (developsAlongX(this.settings)) return describePlate(this.discretisation, means);
    const describe = (own: Quantities): Dataset =>
      describeStatistics(this.settings, this.space, this.unknowns.basis, own);
    return this.phases?.diagnostics.describeAverages(means, describe) ?? describe(means);
  }

  resolutionWarnings(): Map<string, string> {
    return this.resolution()();
  }
}
