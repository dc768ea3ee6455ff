/** The resolved flow of a spectral solver as named variables, which a `SubgridProgram` later gives their values. */
import { type Axis, AXES, coordinates, hasWalls, meanWeights, spacingOf } from '../../../case/axes';
import type { Case } from '../../../case/schema';
import { gradientOf } from '../../../formula/derivative';
import {
  add,
  apply,
  constant,
  type Expression,
  multiply,
  negate,
  square,
  type Value,
  variable,
} from '../../../formula/expression';
import { type BoundedBasis, weighted } from '../../../numerics/boundedBasis';
import type { ColumnBasis } from '../../../numerics/columnBasis';
import type { ModeSpace } from '../../../numerics/modeSpace';
import { wholeBackground } from '../../../physics/background';
import type { Place, ResolvedFlow } from '../../../physics/closures/closure';
import { rowOf, type Tensor, traceless } from '../../../physics/closures/tensor';
import { SUBGRID_MIXING } from '../../../physics/mixture';
import { VELOCITY } from '../../../physics/term';
import { wallLayout } from '../../layer/wallUnits';

/** Linear in the state: a sum of fields or of their derivatives along an axis, then filtered or differenced. */
export interface Linear {
  readonly kind: 'linear';
  readonly terms: readonly { readonly field: string; readonly axis?: number; readonly factor: number }[];
  readonly weights: readonly number[];
  readonly neighbour?: { readonly axis: number; readonly side: number };
}
export interface FilteredProduct {
  readonly kind: 'product';
  readonly value: Expression;
  readonly weights: readonly number[];
}
/** A value for each point of the last axis, which may follow the plane means of some expressions. */
export interface Profile {
  readonly kind: 'profile';
  readonly values: Float64Array;
  readonly needs: readonly Expression[];
  update(planeMeans: readonly Float64Array[]): void;
}
export type Meaning = Linear | FilteredProduct | Profile | { readonly kind: 'formula'; readonly value: Expression };

/** The 2/3 rule leaves the modes of a grid with two thirds of the points. Between walls, the spacing about each point. */
function effectiveSpacings(axis: Axis | undefined, { grid, les }: Case): Float64Array {
  const z = coordinates(axis);
  if (!hasWalls(axis))
    return z.map(() => spacingOf(axis) * (grid.dealias === '2/3' && les?.spacing !== 'grid' ? 1.5 : 1));
  return z.map((_, j) => {
    const [below, above] = [Math.max(j - 1, 0), Math.min(j + 1, z.length - 1)];
    return (z[above] - z[below]) / (above - below);
  });
}

export class SymbolicFlow implements ResolvedFlow {
  readonly symbols = new Map<string, Meaning>();
  readonly velocity: readonly Expression[];
  readonly strain: Tensor;
  readonly dilatation: Value;
  readonly viscosity: Value;
  readonly scalars: ReadonlyMap<string, number>;
  /** Along the last axis. */
  readonly places: readonly Place[];
  /** 0 on a wall, and 1 elsewhere. */
  readonly interior: Expression;
  /** Whether means are taken along the last axis too, so that every profile is flat. */
  readonly isHomogeneous: boolean;
  private readonly wallShear: Expression;
  private weights?: Float64Array;

  constructor(
    private readonly settings: Case,
    private readonly space: ModeSpace,
  ) {
    const { grid, fluid, scalars, variable_density: mixture } = settings;
    const spacings = AXES.map((name) => effectiveSpacings(grid[name], settings));
    this.places = Array.from({ length: space.columnAxis.points }, (_, j) => {
      const spacing = AXES.map((name, axis) => spacings[axis][name === space.columnName ? j : 0]);
      const present = spacing.filter(Boolean);
      return { spacing, width: present.reduce((a, b) => a * b) ** (1 / present.length), means: [] };
    });
    this.isHomogeneous = space.columnAxis.basis === 'fourier' && settings.les?.averaging !== 'planes';
    const isUniform = !mixture || mixture.uniform_kinematic_viscosity;
    this.viscosity = isUniform
      ? fluid.viscosity
      : multiply(fluid.viscosity, apply('exp', negate(this.field(SUBGRID_MIXING))));
    const mixed = [...scalars, ...(mixture ? [[SUBGRID_MIXING, mixture] as const] : [])];
    this.scalars = new Map(mixed.map(([name, { diffusivity }]) => [name, diffusivity]));
    const trace = (factor: number): Linear['terms'] =>
      mixture ? VELOCITY.map((field, axis) => ({ field, axis, factor })) : [];
    this.dilatation = this.linear(trace(1));
    this.velocity = VELOCITY.map((name) => this.field(name));
    this.strain = traceless((i, j) =>
      this.linear(
        i === j
          ? [{ field: VELOCITY[i], axis: i, factor: 1 }, ...trace(-1 / 3)]
          : [i, j].map((axis) => ({ field: VELOCITY[i + j - axis], axis, factor: 0.5 })),
      ),
    );
    this.wallShear = multiply(2, apply('sqrt', add(...rowOf(this.strain, 2).slice(0, 2).map(square))));
    const last = this.places.length - 1;
    this.interior = hasWalls(grid.z) ? this.table([], (_, j) => Number(j > 0 && j < last)) : constant(1);
  }

  volumeMean(planeMeans: Float64Array): number {
    const { length } = planeMeans;
    this.weights = this.weights?.length === length ? this.weights : meanWeights(this.space.columnAxis, length);
    return weighted(this.weights, planeMeans);
  }

  private define(symbol: Meaning, name = `symbol ${this.symbols.size}`): Expression {
    this.symbols.set(name, symbol);
    return variable(name);
  }

  private linear(all: Linear['terms'], weights: readonly number[] = [], neighbour?: Linear['neighbour']): Expression {
    const terms = all.filter(({ axis }) => axis === undefined || this.settings.grid[AXES[axis]]);
    const symbol: Linear = { kind: 'linear', terms, weights, neighbour };
    return terms.length ? this.define(symbol, JSON.stringify(symbol)) : constant(0);
  }

  field(name: string): Expression {
    return this.linear([{ field: name, factor: 1 }]);
  }

  gradient(name: string): Expression[] {
    return AXES.map((_, axis) => this.linear([{ field: name, axis, factor: 1 }]));
  }

  backgroundGradient(name: string): Expression[] {
    const scalar = this.settings.scalars.get(name);
    return gradientOf(scalar ? wholeBackground(scalar) : constant(0)).map((value, axis) =>
      value.kind === 'constant' ? value : this.define({ kind: 'formula', value }, `background ${axis} ${name}`),
    );
  }

  differences(name: string, axis: number): Expression[] {
    return [1, -1].map((side) => this.linear([{ field: name, factor: 1 }], [], { axis, side }));
  }

  filtered(value: Expression, ...weights: number[]): Expression {
    if (value.kind === 'constant' || weights.length === 0) return value;
    const symbol = value.kind === 'variable' ? this.symbols.get(value.name) : undefined;
    return symbol?.kind === 'linear'
      ? this.linear(symbol.terms, [...symbol.weights, ...weights], symbol.neighbour)
      : this.define({ kind: 'product', value, weights });
  }

  private table(
    needs: readonly Expression[],
    at: (planeMeans: readonly Float64Array[], plane: number) => number,
    average = (planes: Float64Array): Float64Array => planes,
  ): Expression {
    const values = new Float64Array(this.places.length);
    const update = (planeMeans: readonly Float64Array[]): void => {
      const means = planeMeans.map(average);
      values.forEach((_, j) => (values[j] = at(means, j)));
    };
    if (needs.length === 0) update([]);
    return needs.length === 0 && values.every((value) => value === values[0])
      ? constant(values[0])
      : this.define({ kind: 'profile', values, needs, update });
  }

  profile(at: (place: Place) => number, needs: readonly Expression[] = []): Expression {
    return this.table(
      needs,
      (means, j) => at({ ...this.places[j], means: means.map((planes) => planes[j]) }),
      (planes) => (this.isHomogeneous ? new Float64Array(this.places.length).fill(this.volumeMean(planes)) : planes),
    );
  }

  /** The largest squared wavenumber that two first derivatives can give. Differences fall well short of pi/h. */
  stiffness(basis: ColumnBasis | BoundedBasis): Expression {
    const z = coordinates(this.settings.grid.z);
    return this.table([], (_, j) =>
      this.places[j].spacing.reduce(
        (sum, h, axis) =>
          sum + (axis === 2 && 'wavenumberAt' in basis ? basis.wavenumberAt(z[j]) : h && Math.PI / h) ** 2,
        0,
      ),
    );
  }

  /** The friction velocity comes from the mean size of the wall stress, which convection has too. */
  ofWallDistance(at: (distance: number, place: Place) => number): Expression {
    const { grid, boundaries } = this.settings;
    const z = coordinates(grid.z);
    const walls = (hasWalls(grid.z) ? wallLayout(this.settings).sides : [])
      .filter((side) => boundaries[side ? 'z_max' : 'z_min'].velocity !== 'free-slip')
      .map((side) => side * (z.length - 1));
    if (walls.length === 0) return this.profile((place) => at(Infinity, place));
    return this.table([this.wallShear], ([shear], j) => {
      const wall = walls.reduce((a, b) => (Math.abs(z[j] - z[b]) < Math.abs(z[j] - z[a]) ? b : a));
      return at(Math.abs(z[j] - z[wall]) * Math.sqrt(shear[wall] / this.settings.fluid.viscosity), this.places[j]);
    });
  }
}
