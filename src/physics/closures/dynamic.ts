/**
 * Coefficients from Germano's identity by Lilly's (1992) least squares, with ~ the test filter and a its width ratio:
 *   nu_t = C |S|,   C = <L:M>/(2 <M:M>),   L = (u u)~ - u~ u~,   M = (|S| S)~ - a^2 |S~| S~.
 * A scalar has its own C from its flux in the same way (Moin et al. 1991). The coefficient reported is C/Delta^2 = Cs^2.
 */
import { add, apply, dot, type Expression, multiply, negate, square, subtract } from '../../formula/expression';
import type { Closure, Place, ResolvedFlow, Subgrid } from './closure';
import { eddyTransport, wholeGradient } from './eddyViscosity';
import type { LesSettings } from './keys';
import { contraction, deviatoricSquare, strainRate, type Tensor, traceless } from './tensor';

/** Side weights: (1, 2, 1)/4, and (1, 22, 1)/24, which has the second moment of a top-hat one cell wide. */
const [TEST, GRID] = [1 / 4, 1 / 24];
/** A denominator below the square of this share of its natural scale is round-off, as in a uniform flow. */
const ROUND_OFF = 1e-12;

const quotient = (top: number, bottom: number, scale: number): number =>
  bottom > 0 ? top / (bottom + ROUND_OFF ** 2 * scale) : 0;

/** What both models take from the test filter. */
class TestLevel {
  readonly velocity: Expression[];
  readonly rate: Expression;
  readonly leonard: Tensor;
  readonly modelled: Tensor;
  /** L:M, M:M and u.u. */
  readonly means: Expression[];
  /** a^2 |S~|. */
  private readonly testRate: Expression;

  constructor(
    { filter_ratio }: LesSettings,
    private readonly flow: ResolvedFlow,
  ) {
    const strain = traceless((_i, _j, n) => this.test(flow.strain[n]));
    this.velocity = flow.velocity.map((component) => this.test(component));
    this.rate = strainRate(flow.strain);
    this.testRate = multiply(filter_ratio ** 2, strainRate(strain));
    const [fine, coarse] = [flow.velocity, this.velocity].map(deviatoricSquare);
    this.leonard = traceless((_i, _j, n) => subtract(this.test(fine[n]), coarse[n]));
    this.modelled = traceless((_i, _j, n) =>
      subtract(this.test(multiply(this.rate, flow.strain[n])), multiply(this.testRate, strain[n])),
    );
    this.means = [
      contraction(this.leonard, this.modelled),
      contraction(this.modelled, this.modelled),
      dot(flow.velocity, flow.velocity),
    ];
  }

  private test(value: Expression): Expression {
    return this.flow.filtered(value, TEST);
  }

  /** The coefficient may be negative, but the molecular and the eddy value together may not. */
  private eddyDiffusivity(name: string): Expression {
    const { flow } = this;
    const scalar = flow.field(name);
    const flux = flow.velocity.map((component, i) =>
      subtract(this.test(multiply(component, scalar)), multiply(this.velocity[i], this.test(scalar))),
    );
    const modelled = wholeGradient(flow, name).map((slope, i) =>
      subtract(
        this.test(multiply(this.rate, slope)),
        multiply(this.testRate, add(this.test(flow.gradient(name)[i]), flow.backgroundGradient(name)[i])),
      ),
    );
    const area = flow.profile(
      ({ means: [top, bottom, speed, size], width }) => quotient(top, bottom, (speed * size) / width ** 4),
      [dot(flux, modelled), dot(modelled, modelled), this.means[2], square(scalar)],
    );
    return apply('max', multiply(area, this.rate), -(flow.scalars.get(name) as number));
  }

  subgrid(): Subgrid {
    const { flow, means } = this;
    const [wanted, least] = [multiply(flow.profile(areaAt, means), this.rate), negate(flow.viscosity)];
    const viscosity = apply('max', wanted, least);
    const coefficient = flow.profile((place) => areaAt(place) / place.width ** 2, means);
    return {
      ...eddyTransport(flow, viscosity, (name) => this.eddyDiffusivity(name)),
      measures: { coefficient, viscosity, clipped: apply('less', wanted, least) },
    };
  }
}

/** C, from the means of a test level. */
const areaAt = ({ means: [top, bottom, speed], width }: Place): number =>
  quotient(top, bottom, (speed / width ** 2) ** 2) / 2;

export const dynamic: Closure = {
  measures: ['coefficient', 'viscosity', 'clipped'],
  isTraceless: true,
  cost: { fields: 19, fieldsPerScalar: 11, time: 1.6 },
  model: (settings, flow) => new TestLevel(settings, flow).subgrid(),
};

/**
 * Adds the scale-similar stress C_L B, B = bar(u u) - bar(u) bar(u), with bar the grid filter (Morinishi and Vasilyev
 * 2001). C is found first, as in the plain model; then C_L = <(L - 2 C M):H>/<H:H>, where H is B at the test level less B~.
 */
export const dynamicMixed: Closure = {
  ...dynamic,
  cost: { fields: 32, fieldsPerScalar: 11, time: 2.5 },
  model(settings, flow) {
    const level = new TestLevel(settings, flow);
    const [plain, bar, test, both] = [[], [GRID], [TEST], [TEST, GRID, TEST]].map((weights) =>
      deviatoricSquare(flow.velocity.map((component) => flow.filtered(component, ...weights))),
    );
    const similar = traceless((_i, _j, n) =>
      subtract(add(flow.filtered(subtract(test[n], plain[n]), GRID, TEST), flow.filtered(bar[n], TEST)), both[n]),
    );
    const factor = flow.profile(
      (place) => {
        const [, , speed, leonard, modelled, bottom] = place.means;
        return quotient(leonard - 2 * areaAt(place) * modelled, bottom, speed ** 2);
      },
      [...level.means, ...[level.leonard, level.modelled, similar].map((tensor) => contraction(tensor, similar))],
    );
    const subgrid = level.subgrid();
    const stress = traceless((_i, _j, n) =>
      add(flow.filtered(multiply(factor, plain[n]), GRID), subtract(subgrid.stress[n], multiply(factor, bar[n]))),
    );
    return { ...subgrid, stress };
  },
};
