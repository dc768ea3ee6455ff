/**
 * The Helmholtz-Hodge projection of Chung and Pullin (2010, section 3.1). The acceleration of the pressure is split,
 *   G = (grad p + Gamma)/rho = grad phi + h + f,
 * with h solenoidal and f uniform. phi gives the velocity its divergence exactly, and f holds its mean. Only h, the
 * baroclinic part, is iterated: rho G has no curl, so h = -P((rho/rho_r - 1) G) for any constant rho_r.
 */
import { add, apply, type Expression, multiply, subtract, type Value } from '../../formula/expression';
import { type Assignment, Parameter, read } from '../../kernels/pointwise';
import { type Column, Columns, pseudoInverse } from '../../numerics/columns';
import { combination, type Complex, energyOf, minus, plus, scaled, timesI } from '../../numerics/complex';
import { ModeTotals } from '../../numerics/totals';
import { VELOCITY } from '../../physics/term';
import { projected } from '../box/modes';
import { type Discretisation, lazily } from '../spectral/discretisation';

/** A change this small beside the whole acceleration is round-off, as where the density is uniform and h is 0. */
const ROUND_OFF = 1e-14;

export interface Iteration {
  /** rho_r/rho0. Midway between the extremes of the density, it makes every sweep contract. */
  readonly pivot: number;
  readonly tolerance: number;
  readonly sweeps: number;
}

export interface Outcome {
  readonly sweeps: number;
  /** The relative change of h in the last sweep. */
  readonly residual: number;
  /** Gamma/rho0, the volume mean of G rho/rho0. */
  readonly meanGradient: readonly number[];
}

/** The velocity becomes a - r G, where a is what it would be with no pressure, and r is the response of each mode. */
export class Projection {
  /** The modes of grad phi + h. Each iteration begins from the last h. */
  readonly acceleration: Float64Array[];
  /** The modes of the s that the pressure sees. */
  readonly logDensity: Float64Array;
  private readonly uniform: Parameter[];
  private readonly inversePivot: Parameter;
  private readonly span: Parameter;
  private readonly implicitViscosity: Parameter;
  private spanValue = 1;
  private readonly gains: ModeTotals;
  private readonly losses: ModeTotals;
  private readonly sweepTotals: ModeTotals;
  private readonly put: () => void;
  private readonly sweep: (() => void)[];

  constructor(
    private readonly discretisation: Discretisation,
    private readonly holdsMidPlane: boolean,
  ) {
    const { space, products } = discretisation;
    const parameter = (): Parameter => new Parameter(space.kernels);
    this.acceleration = VELOCITY.map(() => space.allocate());
    this.logDensity = space.allocate();
    this.uniform = VELOCITY.map(parameter);
    [this.inversePivot, this.span, this.implicitViscosity] = [parameter(), parameter(), parameter()];
    [this.gains, this.losses, this.sweepTotals] = [0, 1, 2].map(() => new ModeTotals(space));
    this.put = Columns.compile(space, (columns) =>
      [...this.acceleration, this.logDensity].forEach((array, i) => products.put(columns, i, columns.of(array))),
    );
    this.sweep = [
      this.put,
      this.weighted((density) => subtract(multiply(density, this.inversePivot.expression), 1)),
      Columns.compile(space, (columns) => this.improve(columns)),
    ];
  }

  /** A grid program that multiplies G by a function of rho/rho0. */
  private weighted(weight: (density: Expression) => Expression): () => void {
    return this.discretisation.products.compile({
      inputs: 4,
      compute: ({ inputs }) => {
        const factor = weight(apply('exp', inputs[3]));
        return this.uniform.map(({ expression }, i) => multiply(factor, add(inputs[i], expression)));
      },
    });
  }

  private stored(columns: Columns): Column[] {
    return this.acceleration.map((array) => columns.of(array));
  }

  private taken(columns: Columns): Column[] {
    return VELOCITY.map((_, i) => this.discretisation.products.take(columns, i));
  }

  /** r = span/(1 + implicitViscosity k^2), for the passes that follow. */
  setResponse(span: number, implicitViscosity: number): void {
    this.span.set((this.spanValue = span));
    this.implicitViscosity.set(implicitViscosity);
    this.gains.clear();
    this.losses.clear();
  }

  private inverseResponse({ kSquared }: Columns): Expression {
    return apply('divide', add(1, multiply(this.implicitViscosity.expression, kSquared)), this.span.expression);
  }

  /** Adds up the mean that is held. Halfway along the last axis, mode n has the phase n pi. */
  private addMeans(columns: Columns, totals: ModeTotals, vector: readonly Complex[], factor: Value = 1): Assignment[] {
    const { down } = columns.space;
    const weight = this.holdsMidPlane
      ? multiply(columns.isMean, read(columns.perRow('mid-plane signs', (slot) => (-1) ** down.modeIn(slot))))
      : apply('equal', columns.kSquared, 0);
    return vector.map(({ re }, i) => totals.add(columns, VELOCITY[i], multiply(weight, factor, re)));
  }

  /** Notes what the velocity would gain with no pressure, so that f can take its mean away. */
  noteGain(columns: Columns, gain: readonly Complex[]): Assignment[] {
    return this.addMeans(columns, this.gains, gain);
  }

  /** Sets grad phi so that i k.(a - r G) is the dilatation, and keeps h. */
  constrain(columns: Columns, free: readonly Complex[], dilatation: Complex): void {
    const { k, kSquared } = columns;
    const [stored, inverse] = [this.stored(columns), this.inverseResponse(columns)];
    const wanted = scaled(inverse, plus(combination(k, free), timesI(dilatation)));
    const potential = scaled(pseudoInverse(kSquared), minus(wanted, combination(k, stored)));
    const next = stored.map((component, i) => plus(component, scaled(k[i], potential)));
    columns.assign(
      stored.map((column, i) => [column, next[i]]),
      this.addMeans(columns, this.losses, next, apply('divide', 1, inverse)),
    );
  }

  private improve(columns: Columns): void {
    const [stored, taken, totals] = [this.stored(columns), this.taken(columns), this.sweepTotals];
    const isWave = apply('less', 0, columns.kSquared);
    const solenoidal = (vector: readonly Complex[]): Complex[] =>
      projected(columns, vector).map((component) => scaled(isWave, component));
    const change = solenoidal(stored.map((component, i) => plus(component, taken[i])));
    const next = stored.map((component, i) => minus(component, change[i]));
    columns.assign(
      stored.map((column, i) => [column, next[i]]),
      [
        totals.add(columns, 'change', energyOf(...change)),
        totals.add(columns, 'baroclinic', energyOf(...solenoidal(taken))),
        totals.add(columns, 'whole', energyOf(...next)),
        ...taken.map(({ re }, i) => totals.add(columns, `mean ${i}`, multiply(subtract(1, isWave), re))),
        ...this.addMeans(columns, this.losses, next, apply('divide', 1, this.inverseResponse(columns))),
      ],
    );
  }

  private holdMean(gains: readonly number[]): number[] {
    const uniform = [...this.losses.totals().values()].map((loss, i) => ((gains[i] ?? 0) - loss) / this.spanValue);
    uniform.forEach((value, i) => this.uniform[i].set(value));
    return uniform;
  }

  /** Collective. Follows `constrain`, and uses the work arrays. */
  iterate({ pivot, tolerance, sweeps: most }: Iteration): Outcome {
    this.inversePivot.set(1 / pivot);
    const gains = [...this.gains.totals().values()];
    let uniform = this.holdMean(gains);
    let [sweeps, residual, means] = [0, most ? Infinity : 0, [0, 0, 0]];
    for (; sweeps < most && residual > tolerance; sweeps++) {
      this.sweepTotals.clear();
      this.losses.clear();
      for (const pass of this.sweep) pass();
      const [change, baroclinic, whole, ...rest] = this.sweepTotals.totals().values();
      [uniform, means] = [this.holdMean(gains), rest];
      const floor = ROUND_OFF * Math.hypot(Math.sqrt(whole), ...uniform);
      residual = change <= floor ** 2 ? 0 : Math.sqrt(change / Math.max(baroclinic, change));
    }
    return { sweeps, residual, meanGradient: uniform.map((value, i) => pivot * (value + means[i])) };
  }

  /** a - r G. */
  corrected(columns: Columns, free: readonly Complex[]): Complex[] {
    const [response, isMean] = [apply('divide', 1, this.inverseResponse(columns)), apply('equal', columns.kSquared, 0)];
    return this.stored(columns).map(({ re, im }, i) =>
      minus(free[i], scaled(response, { re: add(re, multiply(isMean, this.uniform[i].expression)), im })),
    );
  }

  private readonly force = lazily(() => this.weighted((density) => density));

  /** Forms G rho/rho0, for `pressure`. */
  formForce(): void {
    this.put();
    this.force()();
  }

  /** p/rho0, from lap p = div(rho G). */
  pressure(columns: Columns): Column {
    const divergence = timesI(combination(columns.k, this.taken(columns)));
    return columns.evaluate([scaled(multiply(-1, pseudoInverse(columns.kSquared)), divergence)])[0];
  }
}
