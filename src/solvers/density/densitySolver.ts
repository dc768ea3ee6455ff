/**
 * Two miscible fluids in a periodic box (Chung and Pullin 2010, appendix). A stage advances s = ln(rho/rho0), forms its
 * source at the new level, and then projects the velocity onto the divergence that the two ask for. The same source
 * drives s in the next stage, so that ds/dt + u.grad s + div u = 0 holds mode by mode.
 */
import type { Dataset } from '../../analysis/dataset';
import type { Quantities } from '../../analysis/runningAverages';
import type { Case } from '../../case/schema';
import { add, divide, multiply, subtract } from '../../formula/expression';
import { Parameter } from '../../kernels/pointwise';
import { FourierBasis } from '../../numerics/columnBasis';
import { Columns } from '../../numerics/columns';
import { replicated, type SpreadArray } from '../../numerics/communicator';
import { energyOf, minus, plus, scaled, ZERO } from '../../numerics/complex';
import { type Machine, ModeSpace } from '../../numerics/modeSpace';
import { type Stage, TIME_SCHEMES, type TimeScheme } from '../../numerics/timeSchemes';
import { ModeTotals } from '../../numerics/totals';
import { LOG_DENSITY, SUBGRID_MIXING } from '../../physics/mixture';
import { VELOCITY } from '../../physics/term';
import { boxResolution } from '../box/modes';
import { addRandomStarts } from '../box/randomStart';
import type { Curves, Points, SavedFields, Solver, StepLimits } from '../solver';
import { accurateStep } from '../spectral/accurateStep';
import { Discretisation, lazily } from '../spectral/discretisation';
import { addInitialField, loadInitialFields } from '../spectral/initialFields';
import { Products } from '../spectral/products';
import { explicitStage } from '../spectral/stageUpdate';
import { loadLogDensity } from './densityStart';
import { Ledger } from './ledger';
import { MixingOutput } from './mixingOutput';
import { MixtureModes } from './mixtureModes';
import { type Iteration, type Outcome, Projection } from './projection';
import { Unmixing } from './unmixing';

/** For the pressure of a snapshot, which is found afresh. */
const SAVED_PRESSURE = { tolerance: 1e-7, sweeps: 200 };

export class DensitySolver implements Solver {
  readonly stagesPerStep: number;
  readonly state: Map<string, SpreadArray>;
  private readonly space: ModeSpace;
  private readonly scheme: TimeScheme;
  private readonly flow: MixtureModes;
  private readonly registers: Map<string, Float64Array>;
  /** The rate of change of the source over the last stage. Within a stage, the source at its start. */
  private readonly sourceRate: Float64Array;
  private readonly ledger = new Ledger();
  private readonly scalarMeans: Map<string, Parameter>;
  private readonly step: Parameter;
  private readonly inverseSpan: Parameter;
  private readonly discretisation: Discretisation;
  private readonly products: Products;
  private readonly projection: Projection;
  private readonly unmixing: Unmixing;
  private readonly fluctuations: ModeTotals;
  private readonly advances: (() => void)[];
  private readonly constrain: () => void;
  private readonly correct: () => void;
  private readonly output: MixingOutput;
  private readonly accurateStep: (time: number) => number;
  /** Whether the work arrays hold the present state, as each stage leaves them. */
  private isPrimed = false;

  constructor(
    private readonly settings: Case,
    machine: Machine,
  ) {
    const space = (this.space = new ModeSpace(settings.grid, machine));
    this.scheme = TIME_SCHEMES[settings.time.scheme];
    this.stagesPerStep = this.scheme.stages.length;
    this.scalarMeans = new Map([...settings.scalars.keys()].map((name) => [name, new Parameter(space.kernels)]));
    const flow = (this.flow = new MixtureModes(settings, space, (name) => this.scalarMeans.get(name)?.expression ?? 0));
    this.registers = new Map([...flow.arrays.keys()].map((name) => [name, space.allocate()]));
    this.sourceRate = space.allocate();
    [this.step, this.inverseSpan] = [new Parameter(space.kernels), new Parameter(space.kernels)];
    this.fluctuations = new ModeTotals(space);

    const discretisation = (this.discretisation = new Discretisation(
      settings,
      space,
      new FourierBasis(space.down),
      flow,
    ));
    const resolution = boxResolution(space);
    this.products = new Products(discretisation, resolution);
    this.accurateStep = accurateStep(settings, resolution.lowest, this.products.formulas, flow.mixture.diffusivity);
    this.projection = new Projection(discretisation, flow.mixture.holdsMidPlane);
    this.unmixing = new Unmixing(discretisation);
    this.advances = this.scheme.stages.map((stage) =>
      Columns.compile(space, (columns) => this.advance(columns, stage)),
    );
    this.constrain = Columns.compile(space, (columns) => this.emitConstraint(columns));
    this.correct = Columns.compile(space, (columns) => this.emitCorrection(columns));
    this.output = new MixingOutput(discretisation, flow, this.ledger, this.projection.logDensity, {
      prepare: (time) => this.preparePressure(time),
      modes: (columns) => this.projection.pressure(columns),
    });

    const arrays = [
      ...flow.arrays,
      [':source', flow.source],
      [':source rate', this.sourceRate],
      ...this.projection.acceleration.map((array, i) => [`:acceleration ${VELOCITY[i]}`, array] as const),
    ] as const;
    this.state = new Map(arrays.map(([name, array]) => [name, space.spread(array)]));
    this.state.set(':ledger', replicated(this.ledger.values, space.world));
  }

  /** Advances every field, the velocity as if there were no pressure, and sends the new s toward the grid. */
  private advance(columns: Columns, stage: Stage): void {
    const { flow, settings, products, projection } = this;
    const step = this.step.expression;
    const source = columns.of(flow.source);
    const advanceFields = (names: readonly string[], diffusivity: number): void => {
      const rate = multiply(diffusivity, columns.kSquared);
      const decay = multiply(stage.to - stage.from, step, rate);
      const gain = divide(1, add(1, multiply(stage.implicitShare, decay)));
      const isVelocity = names === VELOCITY;
      const staged = names.map((name) => {
        const [field, kept] = [flow.array(name), this.registers.get(name) as Float64Array].map((a) => columns.of(a));
        // The products hold the whole viscous force, of which the part at rho0 is implicit.
        const rest = isVelocity ? scaled(rate, field) : name === LOG_DENSITY ? source : ZERO;
        const base = scaled(subtract(1, multiply(1 - stage.implicitShare, decay)), field);
        const { advanced, register } = explicitStage(
          stage,
          step,
          base,
          plus(products.tendency(columns, name), rest),
          kept,
        );
        return { name, field, kept, next: scaled(gain, advanced), register };
      });
      columns.assign(
        staged.flatMap(({ name, field, kept, next, register }) => [
          [field, next] as const,
          ...(register ? [[kept, register] as const] : []),
          ...(name === LOG_DENSITY
            ? [[columns.of(projection.logDensity), scaled(0.5, plus(field, next))] as const]
            : []),
        ]),
        isVelocity
          ? projection.noteGain(
              columns,
              staged.map(({ field, next }) => minus(next, field)),
            )
          : [],
      );
    };
    columns.pass.scope(() => advanceFields(VELOCITY, settings.fluid.viscosity));
    columns.pass.scope(() => advanceFields([LOG_DENSITY], flow.mixture.diffusivity));
    for (const [name, { diffusivity }] of settings.scalars)
      columns.pass.scope(() => advanceFields([name], diffusivity));
    this.renewSource(columns);
  }

  /** The subgrid flux is that of the stage's start: at its end it would need the velocity that it constrains. */
  private renewSource(columns: Columns): void {
    const { flow, products, discretisation } = this;
    const source = columns.of(flow.source);
    columns.assign([
      [columns.of(this.sourceRate), source],
      [source, products.tendency(columns, SUBGRID_MIXING)],
    ]);
    discretisation.products.put(columns, 0, columns.of(flow.array(LOG_DENSITY)));
  }

  private emitConstraint(columns: Columns): void {
    const { flow } = this;
    const [source, rate] = [columns.of(flow.source), columns.of(this.sourceRate)];
    const whole = plus(source, this.unmixing.source(columns));
    columns.assign([
      [source, whole],
      [rate, scaled(this.inverseSpan.expression, minus(whole, rate))],
    ]);
    this.projection.constrain(columns, flow.velocity(columns), flow.dilatation(columns));
  }

  /** Finishes a stage for one tile and, while the tile is in the cache, begins the next. */
  private emitCorrection(columns: Columns): void {
    const velocity = this.flow.velocity(columns);
    const next = this.projection.corrected(columns, velocity);
    columns.assign(
      velocity.map((column, i) => [column, next[i]]),
      [this.fluctuations.add(columns, 'squares', multiply(subtract(1, columns.isMean), energyOf(...next)))],
    );
    this.products.put(columns);
  }

  private iteration(limits?: Partial<Iteration>): Iteration {
    const { tolerance, max_sweeps: sweeps } = this.flow.mixture;
    return { pivot: this.ledger.get('pivot'), tolerance, sweeps, ...limits };
  }

  /** Follows `renewSource`. */
  private project(limits?: Partial<Iteration>): Outcome {
    const { mean, pivot, rate } = this.unmixing.form();
    this.ledger.set('mass', mean);
    this.ledger.set('pivot', pivot);
    this.ledger.set('fringe rate', rate);
    this.constrain();
    const outcome = this.projection.iterate(this.iteration(limits));
    this.fluctuations.clear();
    this.correct();
    return outcome;
  }

  private updateScalarMeans(): void {
    for (const [name, mean] of this.scalarMeans) mean.set(this.output.box.mean(name));
  }

  start(saved?: SavedFields): void {
    const { flow, space, discretisation, projection, ledger } = this;
    loadInitialFields(discretisation, new Map([...flow.arrays].filter(([name]) => name !== LOG_DENSITY)), saved);
    addRandomStarts(
      this.settings,
      space,
      VELOCITY.map((name) => flow.array(name)),
    );
    loadLogDensity(discretisation, flow.array(LOG_DENSITY), saved);
    // The given velocity gains the potential flow that diffusion and the sources ask for.
    this.formProducts(0);
    Columns.compile(space, (columns) => this.renewSource(columns))();
    this.inverseSpan.set(0);
    projection.setResponse(1, 0);
    this.project({ sweeps: 0 });
    ledger.set('initial mass', ledger.get('mass'));
    for (const array of projection.acceleration) array.fill(0);
    ledger.beginStep();
    ledger.addStage(this.findAcceleration(0), 1, 1);
  }

  release(scalar: string): void {
    addInitialField(this.discretisation, scalar, this.flow.array(scalar));
    this.discretisation.subgrid?.forget();
    this.isPrimed = false;
  }

  beginStep(time: number): StepLimits {
    if (!this.isPrimed) this.products.prime();
    this.isPrimed = false;
    this.updateScalarMeans();
    const { stabilityLimit, relaxationLimit } = this.scheme;
    const rate = this.products.formWithRate(time) / stabilityLimit + this.ledger.get('fringe rate') / relaxationLimit;
    return { stable: 1 / rate, accurate: this.accurateStep(time) };
  }

  finishStep(time: number, step: number, onSampled?: (stage: number) => void): void {
    const { ledger, flow, scheme } = this;
    this.step.set(step);
    // Advancing a logarithm lets the mass drift by the truncation error. A uniform shift takes back that of the last step.
    if (this.space.holdsMean) flow.array(LOG_DENSITY)[0] += Math.log(ledger.get('initial mass') / ledger.get('mass'));
    ledger.beginStep();
    scheme.stages.forEach((stage, i) => {
      if (i > 0) {
        this.updateScalarMeans();
        this.products.form(time + stage.from * step);
      }
      onSampled?.(i);
      const span = (stage.to - stage.from) * step;
      this.inverseSpan.set(1 / span);
      this.projection.setResponse(span, stage.implicitShare * span * this.settings.fluid.viscosity);
      this.advances[i]();
      ledger.addStage(this.project(), stage.to - stage.from, scheme.stages.length);
    });
    const [squares] = this.fluctuations.totals().values();
    ledger.add('turnovers', (step * Math.sqrt(squares / 3)) / (2 * Math.PI * flow.mixture.length));
    this.isPrimed = true;
  }

  private formProducts(time: number): void {
    this.isPrimed = false;
    this.updateScalarMeans();
    this.products.prime();
    this.discretisation.subgrid?.forget();
    this.products.formWithEnergy(time);
  }

  private readonly constrainRates = lazily(() =>
    Columns.compile(this.space, (columns) => {
      const { flow, products, projection } = this;
      const free = columns.evaluate(VELOCITY.map((name) => products.tendency(columns, name)));
      const rate = minus(products.tendency(columns, LOG_DENSITY), flow.dilatation(columns));
      columns.assign([], projection.noteGain(columns, free));
      projection.constrain(columns, free, flow.dilatation(columns, rate, columns.of(this.sourceRate)));
    }),
  );

  /** The acceleration of the pressure at this instant, where a stage finds its mean over the stage. */
  private findAcceleration(time: number, limits?: Partial<Iteration>): Outcome {
    this.formProducts(time);
    this.projection.logDensity.set(this.flow.array(LOG_DENSITY));
    const constrain = this.constrainRates();
    this.projection.setResponse(1, 0);
    constrain();
    return this.projection.iterate(this.iteration(limits));
  }

  /** The next step's first guess waits in the registers, so that saving the pressure changes no bit of the run. */
  private preparePressure(time: number): void {
    const { acceleration } = this.projection;
    const spare = [...this.registers.values()];
    acceleration.forEach((array, i) => spare[i].set(array));
    const tolerance = Math.min(SAVED_PRESSURE.tolerance, this.flow.mixture.tolerance);
    this.findAcceleration(time, { ...SAVED_PRESSURE, tolerance });
    this.projection.formForce();
    acceleration.forEach((array, i) => array.set(spare[i]));
  }

  /** Output uses the work arrays. */
  private get reader(): MixingOutput {
    this.isPrimed = false;
    return this.output;
  }

  carry(sets: readonly Points[]): void {
    this.products.carry(sets);
  }

  sampleCarried(fields: readonly string[]): Float64Array[][] {
    this.isPrimed = false;
    return this.products.carried?.sample(fields) ?? [];
  }

  field(name: string, time: number): SpreadArray {
    return this.reader.fields.field(name, time);
  }

  measure(): Map<string, number> {
    return this.reader.history();
  }

  curves(time: number): Curves {
    return this.reader.curves(time);
  }

  sample(time: number): Quantities {
    return this.reader.sample(time);
  }

  describeAverages(means: Quantities): Dataset {
    return this.output.describeAverages(means);
  }

  resolutionWarnings(): Map<string, string> {
    return this.output.warnings();
  }
}
