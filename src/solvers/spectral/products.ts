/** The explicit right-hand side: the terms formed on the product grid and brought back to the modes. */
import { AXES, velocityGrid } from '../../case/axes';
import { abs, add, dot, type Expression, isZero, multiply, square, type Value } from '../../formula/expression';
import { Parameter } from '../../kernels/pointwise';
import { type Column, Columns } from '../../numerics/columns';
import { type Complex, minus, plus, scaled, ZERO } from '../../numerics/complex';
import type { GridTile } from '../../numerics/gridTile';
import type { GridProgram, GridTransform } from '../../numerics/gridTransform';
import { type Stage, TIME_SCHEMES } from '../../numerics/timeSchemes';
import { hasDensityContrast } from '../../physics/phases/mixture';
import { onFinestGrid, VELOCITY } from '../../physics/term';
import type { Points } from '../solver';
import { CarriedPoints } from './carriedPoints';
import { CoarseTransform, longWaves } from './coarseVelocity';
import { type Discretisation, lazily } from './discretisation';
import { binder, ExplicitTerms, quantitiesIn, quantity, type Quantity } from './explicitTerms';

/** A source, a flux along an axis, or a part of the source whose plane mean is taken out. */
interface Output {
  readonly field: string;
  readonly axis?: number;
  readonly isMeanFree?: boolean;
  readonly value: Expression;
}

export interface Resolution {
  /** The highest wavenumber along x, y and z, which may vary with position. */
  wavenumbers(tile: GridTile): Value[];
  /** Those of them that advection can make unstable, if they are lower. */
  advected?(wavenumbers: readonly Value[], carrier: readonly Expression[]): Value[];
  /** The highest wavenumber at which an acceleration can set the fluid moving. */
  readonly highest: number;
}

const velocity = VELOCITY.map(quantity);

export class Products {
  carried?: CarriedPoints;
  /** A column pass that makes the state the input of the `form` functions. */
  readonly prime: () => void;
  readonly form: (time: number, jumpRate?: number) => void;
  /** Also returns the fastest rate of the explicit terms, in radians per unit time. */
  readonly formWithRate: (time: number) => number;
  /** Also forms what the terms have put into the pressure, which `pressureExcess` then gives. */
  readonly formWithEnergy: (time: number) => void;
  /** The terms' formulas of x, y, z and t. */
  readonly formulas: Expression[] = [];
  private readonly inputs: Quantity[];
  private readonly outputs: Output[];
  /** The outputs that get a work array: the first with each distinct value. */
  private readonly results: number[];
  /** The velocity's own terms, if it has a coarser grid than the scalars. */
  private readonly momentum?: Products;
  /** The terms' jumps enter as sources at this rate, which is 0 but in the last stage of a step. */
  private readonly jumpRate: Parameter;

  constructor(
    private readonly discretisation: Discretisation,
    resolution: Resolution,
    private readonly transform: GridTransform = discretisation.products,
  ) {
    const { space, settings, subgrid } = discretisation;
    this.jumpRate = new Parameter(space.kernels);
    if (transform === discretisation.products && velocityGrid(settings.grid) !== settings.grid)
      this.momentum = new Products(discretisation, resolution, new CoarseTransform(discretisation));
    const { stabilityLimit, relaxationLimit } = TIME_SCHEMES[settings.time.scheme];
    const outline = this.gather((formula) => {
      this.formulas.push(formula);
      return formula;
    });
    const { acceleration, relaxation, diffusivity, pressureExcess } = outline.terms;
    this.outputs = outline.outputs;
    this.results = [
      ...new Set(this.outputs.map(({ value }) => this.outputs.findIndex((first) => first.value === value))),
    ];
    this.inputs = quantitiesIn([
      ...(settings.given_velocity && settings.particles.size === 0 ? [] : velocity),
      acceleration,
      relaxation,
      ...diffusivity,
      pressureExcess,
      ...this.outputs.map(({ value }) => value),
    ]);
    // The first user of the work arrays sets their length, which must be this grid's.
    if (this.inputs.length === 0) transform.clear(0);
    const form = this.compile(() => []);
    this.form = (time, jumpRate = 0) => {
      this.momentum?.form(time, jumpRate);
      this.jumpRate.set(jumpRate);
      form(time);
      subgrid?.form();
      this.jumpRate.set(0);
    };
    this.prime = Columns.compile(space, (columns) => this.put(columns));

    // With two densities, each step takes its pressure from the products of its first stage.
    const withPressure = hasDensityContrast(settings);
    let peaks: (() => number)[] = [];
    const formAndMeasure = this.compile((tile, terms, bind) => {
      // The scheme is stable within the rhombus of its limits on the two axes, so the rates add in that proportion.
      const wavenumbers = resolution.wavenumbers(tile);
      const rate = add(
        dot(terms.carrier.map(abs), resolution.advected?.(wavenumbers, terms.carrier) ?? wavenumbers),
        multiply(
          stabilityLimit / relaxationLimit,
          add(terms.relaxation, dot(terms.diffusivity, wavenumbers.map(square))),
        ),
      );
      peaks = [rate, terms.acceleration].map((value) => tile.maximum(bind(value)));
      return withPressure ? [terms.pressureExcess] : [];
    });
    this.formWithRate = (time) => {
      this.momentum?.[withPressure ? 'formWithEnergy' : 'form'](time);
      formAndMeasure(time);
      const [rate, push] = peaks.map((peak) => peak());
      const mixing = (stabilityLimit / relaxationLimit) * (subgrid?.relaxation() ?? 0);
      // sqrt(a k) bounds the frequency of internal waves, and the rate at which a force builds up advection from rest.
      return Math.max(rate + mixing + outline.terms.frequency, Math.sqrt(push * resolution.highest));
    };
    const withEnergy = lazily(() => this.compile((_, terms) => [terms.pressureExcess]));
    this.formWithEnergy =
      this.momentum?.formWithEnergy ??
      ((time) => {
        withEnergy()(time);
        subgrid?.prepare();
      });
  }

  private gather(formula: (expression: Expression) => Expression): { terms: ExplicitTerms; outputs: Output[] } {
    const { settings, flow } = this.discretisation;
    const terms = new ExplicitTerms(
      settings,
      { formula, hydrostaticPart: (name) => flow.hydrostaticPart(name) },
      flow.terms,
    );
    for (const [field, change] of terms.jumps) terms.addSource(field, multiply(this.jumpRate.expression, change));
    const sources = [...terms.sources].map(([field, value]): Output => ({ field, value }));
    const fluxes = [...terms.fluxes].flatMap(([field, flux]) => flux.map((value, axis) => ({ field, axis, value })));
    const means = [...terms.meanFree].map(([field, value]): Output => ({ field, value, isMeanFree: true }));
    const outputs = [...sources, ...means, ...fluxes.filter(({ axis }) => settings.grid[AXES[axis]])];
    const isOwn = (field: string): boolean =>
      settings.scalars.has(field) || VELOCITY.map(onFinestGrid).includes(field)
        ? !(this.transform instanceof CoarseTransform)
        : !this.momentum;
    return { terms, outputs: outputs.filter(({ field, value }) => isOwn(field) && !isZero(value)) };
  }

  private compile(
    more: (tile: GridTile, terms: ExplicitTerms, bind: (value: Value) => Expression) => Value[],
  ): (time: number) => void {
    const program: GridProgram = {
      inputs: this.inputs.length,
      compute: (tile) => {
        const { terms, outputs } = this.gather((formula) => tile.formula(formula));
        const bind = binder(this.inputs, tile.inputs);
        return [...this.results.map((i) => outputs[i].value), ...more(tile, terms, bind)].map(bind);
      },
    };
    const plain = this.transform.compile(program);
    const sampling = lazily(() =>
      this.transform.compile({
        ...program,
        visit: (pass, level, tiles) =>
          this.carried?.emit(
            pass,
            level,
            VELOCITY.map((name) => tiles[this.inputs.indexOf(name)]),
          ),
      }),
    );
    return (time) => (this.carried ? this.carried.during(() => sampling()(time)) : plain(time));
  }

  /** For a stage after the first. The last leaves no register, so a source in it changes the state just once. */
  formStage(stage: Stage, time: number, step: number): void {
    this.form(time + stage.from * step, stage.to === 1 ? 1 / (stage.current * step) : 0);
  }

  /** From now on the `form` functions also sample the velocity at these points. */
  carry(sets: readonly Points[]): void {
    this.carried = new CarriedPoints(this.discretisation, sets);
  }

  /** `prime`, as part of another column pass. */
  put(columns: Columns): void {
    this.momentum?.put(columns);
    this.discretisation.putQuantities(columns, this.transform, this.inputs);
  }

  /** The modes of a field's source less the divergence of its flux, once the products are formed. */
  tendency(columns: Columns, field: string): Complex {
    const { settings, filter } = this.discretisation;
    if (this.momentum && !settings.scalars.has(field)) {
      const fine = this.outputs.some((output) => output.field === onFinestGrid(field));
      const added = fine ? longWaves(columns, this.total(columns, field, onFinestGrid(field))) : ZERO;
      return plus(this.momentum.tendency(columns, field), added);
    }
    const total = this.total(columns, field);
    return filter?.apply(columns, 'explicit-terms', total) ?? total;
  }

  /** What the terms have added to a field under a name. */
  private total(columns: Columns, field: string, name = field): Complex {
    const { flow, subgrid } = this.discretisation;
    return this.outputs.reduce(
      (sum: Complex, { field: target, axis, value, isMeanFree }) => {
        if (target !== name) return sum;
        const index = this.results.findIndex((i) => this.outputs[i].value === value);
        const modes = this.transform.take(columns, index, undefined, flow.isOdd(field) !== (axis === 2));
        if (isMeanFree) return minus(sum, scaled(columns.isMean, modes));
        if (axis !== undefined) return minus(sum, flow.derivative(columns, axis, modes));
        return sum === ZERO ? modes : plus(sum, modes);
      },
      subgrid?.tendency(columns, field) ?? ZERO,
    );
  }

  pressureExcess(columns: Columns): Column {
    return this.momentum?.pressureExcess(columns) ?? this.transform.take(columns, this.results.length);
  }
}
