/** The unknowns of two miscible fluids, and the way from them to any quantity. */
import { type Mixture, mixtureOf } from '../../case/density';
import type { Case } from '../../case/schema';
import { multiply, negate, type Value } from '../../formula/expression';
import type { Column, Columns } from '../../numerics/columns';
import { combination, type Complex, differentiated, minus, scaled } from '../../numerics/complex';
import type { ModeSpace } from '../../numerics/modeSpace';
import { terms } from '../../physics';
import { advection } from '../../physics/advection';
import { applyMixture, LOG_DENSITY, SUBGRID_MIXING, VISCOUS_FORCE } from '../../physics/mixture';
import { type Term, VELOCITY } from '../../physics/term';
import { boxQuantity } from '../box/modes';
import type { FlowModes } from '../spectral/discretisation';
import type { Quantity } from '../spectral/explicitTerms';

export class MixtureModes implements FlowModes {
  readonly mixture: Mixture;
  readonly terms: readonly object[];
  /** The modes of u, v, w, the scalars and s. */
  readonly arrays: ReadonlyMap<string, Float64Array>;
  /** What s gains beside advection and diffusion: w_s, less the divergence of the subgrid flux. */
  readonly source: Float64Array;

  constructor(
    settings: Case,
    space: ModeSpace,
    readonly hydrostaticPart: (scalar: string) => Value,
  ) {
    const { fluid, scalars } = settings;
    this.mixture = mixtureOf(settings);
    this.arrays = new Map([...VELOCITY, ...scalars.keys(), LOG_DENSITY].map((name) => [name, space.allocate()]));
    this.source = space.allocate();
    const properties = { ...this.mixture, ...fluid, scalars };
    const mixing: Term = { keys: {}, apply: (_, flow, equations) => applyMixture(properties, flow, equations) };
    this.terms = terms.map((term) => (term === advection ? mixing : term));
  }

  array(name: string): Float64Array {
    return this.arrays.get(name) as Float64Array;
  }

  velocity(columns: Columns): Column[] {
    return VELOCITY.map((name) => columns.of(this.array(name)));
  }

  /** The divergence that conserves mass, -D lap s - source; or its rate, from the rates of these. */
  dilatation(
    columns: Columns,
    logDensity: Complex = columns.of(this.array(LOG_DENSITY)),
    source: Complex = columns.of(this.source),
  ): Complex {
    return minus(scaled(multiply(this.mixture.diffusivity, columns.kSquared), logDensity), source);
  }

  quantities(columns: Columns, names: readonly Quantity[]): Column[] {
    const { k, kSquared } = columns;
    const velocity = this.velocity(columns);
    const arrays = new Map(this.arrays).set(SUBGRID_MIXING, this.array(LOG_DENSITY));
    const viscous = (i: number): Complex =>
      minus(scaled(negate(kSquared), velocity[i]), scaled(multiply(1 / 3, k[i]), combination(k, velocity)));
    return columns.evaluate(
      names.map((name) =>
        VISCOUS_FORCE.includes(name) ? viscous(VISCOUS_FORCE.indexOf(name)) : boxQuantity(columns, arrays, name),
      ),
    );
  }

  isOdd(): boolean {
    return false;
  }

  derivative(columns: Columns, axis: number, column: Column): Complex {
    return differentiated(columns.k[axis], column);
  }
}
