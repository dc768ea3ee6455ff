/**
 * Incompressible flow with every axis periodic, or between free-slip lids in z. Each mode obeys
 *   du/dt = P N - nu k^2 u,   P = I - k k/k^2,
 * with the viscous part integrated exactly: a stage ends by multiplying the state and its register by exp(-nu k^2 dt).
 */
import type { Dataset } from '../../analysis/dataset';
import type { Quantities } from '../../analysis/runningAverages';
import { isSetDirectly } from '../../case/givenFields';
import type { Case } from '../../case/schema';
import { apply, type Expression, multiply, subtract, type Value } from '../../formula/expression';
import { Parameter } from '../../kernels/pointwise';
import { FourierBasis } from '../../numerics/columnBasis';
import { type Column, Columns, pseudoInverse } from '../../numerics/columns';
import type { SpreadArray } from '../../numerics/communicator';
import { combination, type Complex, differentiated, minus, plus, scaled, timesI } from '../../numerics/complex';
import { type Machine, ModeSpace } from '../../numerics/modeSpace';
import { type Stage, TIME_SCHEMES, type TimeScheme } from '../../numerics/timeSchemes';
import { VELOCITY } from '../../physics/term';
import type { PhaseDiagnostics } from '../phases/diagnostics';
import { PhaseModes } from '../phases/phaseModes';
import { hasOwnStage, TwoPhases } from '../phases/twoPhases';
import type { Curves, Points, SavedFields, Solver, StepLimits } from '../solver';
import { accurateStep } from '../spectral/accurateStep';
import { dampingRate } from '../spectral/damping';
import { coarsenVelocity } from '../spectral/coarseVelocity';
import { Discretisation, type FlowModes, lazily } from '../spectral/discretisation';
import { asGradient, type Quantity, VORTICITY } from '../spectral/explicitTerms';
import { EnergyBudget } from '../spectral/energyBudget';
import { FieldOutput, type Pressure, probeReader } from '../spectral/fieldOutput';
import { addInitialField, loadInitialFields } from '../spectral/initialFields';
import { Products } from '../spectral/products';
import { resolutionCheck } from '../spectral/resolution';
import { explicitStage } from '../spectral/stageUpdate';
import { BoxDiagnostics } from './diagnostics';
import { LowWavenumberForcing } from './lowWavenumberForcing';
import { boxQuantity, boxResolution, isSineSeries, projected } from './modes';
import { addRandomStarts } from './randomStart';

export class BoxSolver implements Solver, FlowModes {
  readonly stagesPerStep: number;
  readonly state: Map<string, SpreadArray>;
  private readonly space: ModeSpace;
  protected readonly scheme: TimeScheme;
  /** The modes of u, v, w and the scalars. */
  protected readonly modes: Map<string, Float64Array>;
  private readonly scalarMeans: Map<string, Parameter>;
  private readonly step: Parameter;
  protected readonly discretisation: Discretisation;
  private readonly products: Products;
  private readonly forcing?: LowWavenumberForcing;
  private readonly phases?: TwoPhases;
  private readonly updates: (() => void)[];
  private readonly output: FieldOutput;
  private readonly budget?: EnergyBudget;
  private readonly diagnostics: BoxDiagnostics;
  private readonly probes: () => [string, number][];
  private readonly accurateStep: (time: number) => number;
  private readonly resolution = lazily(() => resolutionCheck(this.discretisation));
  /** Whether the work arrays hold the present state, as each stage leaves them. */
  protected isPrimed = false;

  constructor(
    protected readonly settings: Case,
    machine: Machine,
  ) {
    const space = (this.space = new ModeSpace(settings.grid, machine));
    const scalars = [...settings.scalars.keys()];
    this.scheme = TIME_SCHEMES[settings.time.scheme];
    this.stagesPerStep = this.scheme.stages.length;
    this.modes = new Map([...VELOCITY, ...scalars].map((name) => [name, space.allocate()]));
    this.state = new Map([...this.modes].map(([name, array]) => [name, space.spread(array)]));
    this.scalarMeans = new Map(scalars.map((name) => [name, new Parameter(space.kernels)]));
    this.step = new Parameter(space.kernels);
    const phaseModes = settings.phase_field && new PhaseModes(settings, space, this);
    this.discretisation = new Discretisation(settings, space, new FourierBasis(space.down), phaseModes ?? this);

    const resolution = boxResolution(space);
    this.products = new Products(this.discretisation, resolution);
    this.accurateStep = accurateStep(settings, resolution.lowest, this.products.formulas);
    this.forcing =
      settings.low_wavenumber_forcing &&
      new LowWavenumberForcing(settings.low_wavenumber_forcing, space, this.velocity);

    const pressure: Pressure = {
      prepare: (time) => this.preparePressure(time),
      modes: (columns) => this.pressure(columns),
    };
    const { discretisation, products, modes } = this;
    this.phases =
      phaseModes &&
      new TwoPhases(phaseModes, { discretisation, products, scalars: modes, step: this.step.expression, pressure });
    for (const [name, array] of this.phases?.state ?? []) this.state.set(name, array);
    const registers = new Map([...this.modes.keys()].map((name) => [name, space.allocate()]));
    this.updates = this.scheme.stages.map((stage) =>
      Columns.compile(space, (columns) => this.update(columns, stage, registers)),
    );
    this.output = new FieldOutput(this.discretisation, this.phases?.pressure ?? pressure);
    this.budget = settings.energy_budget && new EnergyBudget(this.discretisation, pressure);
    if (this.budget) this.state.set(':energy budget', this.budget.state);
    this.diagnostics = new BoxDiagnostics(settings, space, this.modes, this.discretisation.subgrid?.extension);
    this.probes = probeReader(this.discretisation);
  }

  protected get velocity(): Float64Array[] {
    return [...this.modes.values()].slice(0, 3);
  }

  quantities(columns: Columns, names: readonly Quantity[]): Column[] {
    return columns.evaluate(names.map((name) => boxQuantity(columns, this.modes, name)));
  }

  isOdd(name: Quantity): boolean {
    const gradient = asGradient(name);
    if (gradient) return this.isOdd(gradient.field) !== (gradient.axis === 2);
    return VORTICITY.slice(0, 2).includes(name) || isSineSeries(this.settings, name);
  }

  derivative(columns: Columns, axis: number, column: Column): Complex {
    return differentiated(columns.k[axis], column);
  }

  hydrostaticPart(scalar: string): Value {
    return this.isOdd(scalar) ? 0 : (this.scalarMeans.get(scalar)?.expression ?? 0);
  }

  /** Finishes a stage for one tile and, while the tile is in the cache, begins the next. */
  private update(columns: Columns, stage: Stage, registers: ReadonlyMap<string, Float64Array>): void {
    const step = this.step.expression;
    const advance = (names: readonly string[], isVelocity: boolean): void => {
      if (isSetDirectly(this.settings, names[0]) || hasOwnStage(this.settings, names[0])) return;
      const decay: Expression = apply(
        'exp',
        multiply(stage.from - stage.to, step, dampingRate(this.settings, names[0], columns)),
      );
      const [fields, kept] = [this.modes, registers].map((arrays) =>
        names.map((name) => columns.of(arrays.get(name) as Float64Array)),
      );
      const gain = isVelocity ? (this.forcing?.gain(columns) ?? 0) : 0;
      const staged = names.map((name, i) =>
        explicitStage(
          stage,
          step,
          fields[i],
          plus(this.products.tendency(columns, name), scaled(gain, fields[i])),
          kept[i],
        ),
      );
      const advanced = staged.map(
        (result) =>
          (stage.to === 1 && this.discretisation.filter?.apply(columns, 'fields', result.advanced)) || result.advanced,
      );
      // Projecting the whole velocity, not its increment, keeps round-off from building up a divergence.
      const next = isVelocity ? projected(columns, advanced) : advanced;
      columns.assign([
        ...fields.map((field, i) => [field, scaled(decay, next[i])] as const),
        ...staged.flatMap(({ register }, i) => (register ? [[kept[i], scaled(decay, register)] as const] : [])),
      ]);
    };
    columns.pass.scope(() => advance(VELOCITY, true));
    for (const name of this.settings.scalars.keys()) columns.pass.scope(() => advance([name], false));
    this.phases?.emit(columns, stage);
    this.products.put(columns);
  }

  private updateScalarMeans(): void {
    for (const [name, mean] of this.scalarMeans) mean.set(this.diagnostics.mean(name));
  }

  start(saved?: SavedFields): void {
    loadInitialFields(this.discretisation, this.modes, saved);
    this.phases?.start(saved);
    addRandomStarts(this.settings, this.space, this.velocity);
    coarsenVelocity(this.space, this.velocity);
    Columns.compile(this.space, (columns) => {
      const velocity = this.velocity.map((array) => columns.of(array));
      columns.assign(projected(columns, velocity).map((component, i) => [velocity[i], component]));
    })();
    this.forcing?.requireEnergy(this.diagnostics.history().get('kinetic_energy') ?? 0);
    this.isPrimed = false;
    this.discretisation.subgrid?.forget();
    this.updateBudget(0, 0);
  }

  private updateBudget(time: number, step: number): void {
    if (!this.budget) return;
    this.isPrimed = false;
    this.updateScalarMeans();
    this.budget.update(time, step, this.diagnostics.history());
  }

  release(scalar: string): void {
    addInitialField(this.discretisation, scalar, this.modes.get(scalar) as Float64Array);
    this.discretisation.subgrid?.forget();
    this.isPrimed = false;
  }

  beginStep(time: number): StepLimits {
    if (this.phases?.ready(time) || !this.isPrimed) this.products.prime();
    this.isPrimed = false;
    this.updateScalarMeans();
    const rate = Math.max(this.products.formWithRate(time), this.forcing?.beginStep() ?? 0);
    return { stable: this.scheme.stabilityLimit / rate, accurate: this.accurateStep(time) };
  }

  finishStep(time: number, step: number, onSampled?: (stage: number) => void): void {
    this.step.set(step);
    this.scheme.stages.forEach((stage, i) => {
      if (i > 0) {
        this.updateScalarMeans();
        this.products.formStage(stage, time, step);
        this.forcing?.updateGain();
      }
      onSampled?.(i);
      this.phases?.beginStage(stage, step);
      this.updates[i]();
      this.isPrimed = true;
      this.endStage?.(time + stage.to * step, stage.to === 1);
      if (!this.isPrimed && stage.to < 1) this.products.prime();
    });
    this.updateBudget(time + step, step);
  }

  /** A kind of box may change the modes once a stage has reached this time, and must then clear `isPrimed`. */
  protected endStage?(time: number, isLast: boolean): void;

  private preparePressure(time: number): void {
    this.updateScalarMeans();
    this.products.prime();
    this.products.formWithEnergy(time);
  }

  /** p + excess = -i k.N/k^2, where the excess is |u|^2/2 in the rotational form. */
  protected pressure(columns: Columns): Column {
    const { k, kSquared } = columns;
    const divergence = timesI(
      combination(
        k,
        VELOCITY.map((name) => this.products.tendency(columns, name)),
      ),
    );
    const energy = scaled(subtract(apply('equal', kSquared, 0), 1), this.products.pressureExcess(columns));
    return columns.evaluate([minus(energy, scaled(pseudoInverse(kSquared), divergence))])[0];
  }

  carry(sets: readonly Points[]): void {
    this.products.carry(sets);
  }

  sampleCarried(fields: readonly string[]): Float64Array[][] {
    this.isPrimed = false;
    return this.products.carried?.sample(fields) ?? [];
  }

  field(name: string, time: number): SpreadArray {
    this.isPrimed = false;
    return this.output.field(name, time);
  }

  measure(): Map<string, number> {
    const row = new Map([
      ...this.diagnostics.history(),
      ...(this.discretisation.subgrid?.history() ?? []),
      ...(this.budget?.row ?? []),
      ...this.probes(),
    ]);
    return this.ofPhases()?.addToHistory(row) ?? row;
  }

  /** These use the work arrays. */
  private ofPhases(): PhaseDiagnostics | undefined {
    if (this.phases) this.isPrimed = false;
    return this.phases?.diagnostics;
  }

  curves(): Curves {
    if (this.discretisation.subgrid?.extension) this.isPrimed = false;
    return {
      spectra: this.diagnostics.describeSpectra(this.diagnostics.shellSpectra()),
      drops: this.ofPhases()?.describeDrops(),
    };
  }

  sample(): Quantities {
    if (this.discretisation.subgrid?.extension) this.isPrimed = false;
    return new Map([
      ...this.diagnostics.sample(),
      ...(this.discretisation.subgrid?.volumeMeans() ?? []),
      ...(this.ofPhases()?.sample() ?? []),
    ]);
  }

  describeAverages(means: Quantities): Dataset {
    const describe = (own: Quantities): Dataset => this.diagnostics.describeAverages(own);
    return this.phases?.diagnostics.describeAverages(means, describe) ?? describe(means);
  }

  resolutionWarnings(): Map<string, string> {
    return this.resolution()();
  }
}
