/**
 * The unknowns of a layer: w, the vertical vorticity omega and the scalars (Kim, Moin and Moser 1987). Then
 *   u = i (kx Dw + ky omega)/k^2,   v = i (ky Dw - kx omega)/k^2,
 * which is solenoidal whatever w and omega are. The horizontal mean has no omega; its column holds U + i V instead.
 */
import type { Case } from '../../case/schema';
import { constant, multiply, negate, subtract, type Value } from '../../formula/expression';
import type { BoundedBasis } from '../../numerics/boundedBasis';
import { type Column, type Columns, pseudoInverse } from '../../numerics/columns';
import { combination, type Complex, differentiated, minus, plus, scaled, timesI } from '../../numerics/complex';
import type { ModeSpace } from '../../numerics/modeSpace';
import { VELOCITY } from '../../physics/term';
import { type FlowModes, lazily } from '../spectral/discretisation';
import { asGradient, type Quantity, VORTICITY } from '../spectral/explicitTerms';

/** i kx v - i ky u, and u + i v in the column of the mean. */
export function omegaOf({ k, isMean }: Columns, u: Complex, v: Complex): Complex {
  return plus(timesI(combination([k[0], negate(k[1])], [v, u])), scaled(isMean, { re: u.re, im: v.re }));
}

/** i kx u + i ky v. */
export const horizontalDivergence = ({ k }: Columns, u: Complex, v: Complex): Complex => timesI(combination(k, [u, v]));

export class LayerState implements FlowModes {
  readonly w: Float64Array;
  readonly omega: Float64Array;
  readonly scalars: ReadonlyMap<string, Float64Array>;

  constructor(
    settings: Case,
    space: ModeSpace,
    readonly basis: BoundedBasis,
  ) {
    this.w = space.allocate();
    this.omega = space.allocate();
    this.scalars = new Map([...settings.scalars.keys()].map((name) => [name, space.allocate()]));
  }

  /** The w component of -curl curl f, which is the Laplacian of w where f is solenoidal, and 0 where f is a gradient. */
  laplacianOfSolenoidalPart(columns: Columns, [u, v, w]: readonly Complex[]): Complex {
    const slope = this.basis.derivative(columns, columns.evaluate([horizontalDivergence(columns, u, v)])[0]);
    return minus(scaled(negate(columns.kSquared), w), slope);
  }

  /** Where a basis has half cells at its walls, products need the mean velocity of those, not that of the wall. */
  private velocity(columns: Columns, forProducts: boolean): Column[] {
    const { k, kSquared, isMean } = columns;
    const [w, omega] = [columns.of(this.w), columns.of(this.omega)];
    const wSlope = forProducts ? this.basis.fluxDerivative(columns, w) : this.basis.derivative(columns, w);
    const [{ re: x, im: y }] = columns.perLane([scaled(pseudoInverse(kSquared), { re: k[0], im: k[1] })]);
    const [alongX, alongY] = [x, y].map((factor, i) => (columns.space.grid[i ? 'y' : 'x'] ? factor : 0));
    const mean = (part: Value): Complex => ({ re: multiply(isMean, part), im: constant(0) });
    const u = plus(timesI(combination([alongX, alongY], [wSlope, omega])), mean(omega.re));
    const v = plus(timesI(combination([alongY, negate(alongX)], [wSlope, omega])), mean(omega.im));
    return columns.evaluate([u, v, w]);
  }

  quantities(columns: Columns, names: readonly Quantity[], forProducts = false): Column[] {
    const { k, isMean } = columns;
    const velocity = lazily(() => this.velocity(columns, forProducts));
    const field = (name: string): Column => {
      const scalar = this.scalars.get(name);
      return scalar ? columns.of(scalar) : velocity()[(VELOCITY as readonly string[]).indexOf(name)];
    };
    const slope = (i: number): Column => this.basis.derivative(columns, velocity()[i]);
    const vorticity = [
      () => minus(differentiated(k[1], velocity()[2]), slope(1)),
      () => minus(slope(0), differentiated(k[0], velocity()[2])),
      () => scaled(subtract(1, isMean), columns.of(this.omega)),
    ];
    return columns.evaluate(
      names.map((name) => {
        const gradient = asGradient(name);
        if (!gradient) return vorticity[VORTICITY.indexOf(name)]?.() ?? field(name);
        return gradient.axis === 2
          ? this.basis.derivative(columns, field(gradient.field))
          : differentiated(k[gradient.axis], field(gradient.field));
      }),
    );
  }

  derivative(columns: Columns, axis: number, column: Column): Complex {
    return axis === 2 ? this.basis.fluxDerivative(columns, column) : differentiated(columns.k[axis], column);
  }

  isOdd(): boolean {
    return false;
  }

  /** Between walls, the pressure takes up the mean vertical force by itself. */
  hydrostaticPart(): Value {
    return 0;
  }
}
