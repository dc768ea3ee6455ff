/**
 * The resolved flow of a subgrid model, by stencils on a mesh. The filters act along x and y, and the homogeneous
 * direction is y. It suits any solver that can give its fields and their gradients at one set of points.
 */
import { add, apply, type Expression, lift, multiply, square, type Value } from '../../formula/expression';
import type { MeshArray } from '../../numerics/mesh/meshArray';
import type { MeshProgram } from '../../numerics/mesh/program';
import type { Place, ResolvedFlow } from '../../physics/closures/closure';
import { rowOf, type Tensor, traceless } from '../../physics/closures/tensor';
import { VELOCITY } from '../../physics/term';

/** Points are given by their indices i along x and k along z. */
export interface ClosureGeometry {
  /** The first and the last index, along x and along z, at which the model holds. */
  readonly extent: readonly (readonly [number, number])[];
  /** Along x, y and z; 0 along a missing axis. */
  spacing(i: number, k: number): readonly number[];
  /** The distance to the nearest wall, and the plane whose shear is that wall's. */
  nearestWall(i: number, k: number): { distance: number; plane: number } | undefined;
}

export interface CollocatedFields extends Pick<ResolvedFlow, 'viscosity' | 'scalars' | 'backgroundGradient'> {
  field(name: string): Value;
  gradient(name: string, axis: number): Value;
  /** Otherwise the velocity has no divergence. */
  readonly isCompressible?: boolean;
}

/** The tables of a model's profiles, in the order in which it asks for them. All its programs share them. */
export type Profiles = MeshArray[];

export class MeshFlow implements ResolvedFlow {
  readonly velocity: readonly Expression[];
  readonly strain: Tensor;
  readonly dilatation: Value;
  readonly viscosity: Value;
  readonly scalars: ReadonlyMap<string, number>;
  private readonly known = new Map<unknown, Map<string, Expression>>();
  private readonly means = new Map<Expression, Float64Array>();
  private asked = 0;

  /** With `updatesProfiles` the program finds the means anew; otherwise it takes the profiles as they are. */
  constructor(
    private readonly program: MeshProgram,
    private readonly geometry: ClosureGeometry,
    private readonly fields: CollocatedFields,
    private readonly profiles: Profiles,
    private readonly updatesProfiles: boolean,
  ) {
    ({ viscosity: this.viscosity, scalars: this.scalars } = fields);
    this.velocity = VELOCITY.map((name) => this.field(name));
    const slope = (i: number, j: number): Value => fields.gradient(VELOCITY[i], j);
    this.dilatation = program.stored(fields.isCompressible ? add(slope(0, 0), slope(1, 1), slope(2, 2)) : 0);
    this.strain = traceless((i, j) =>
      program.stored(
        i === j ? add(slope(i, i), multiply(-1 / 3, this.dilatation)) : multiply(0.5, add(slope(i, j), slope(j, i))),
      ),
    );
  }

  private once(of: unknown, key: string, make: () => Value): Expression {
    const known = this.known.get(of) ?? new Map<string, Expression>();
    this.known.set(of, known);
    if (!known.has(key)) known.set(key, this.program.stored(make()));
    return known.get(key) as Expression;
  }

  field(name: string): Expression {
    return this.once(name, 'value', () => this.fields.field(name));
  }

  gradient(name: string): Expression[] {
    return [0, 1, 2].map((axis) => this.once(name, `${axis}`, () => this.fields.gradient(name, axis)));
  }

  backgroundGradient(name: string): readonly Expression[] {
    return this.fields.backgroundGradient(name);
  }

  differences(name: string, axis: number): Expression[] {
    return [
      this.program.stencil(this.field(name), axis, 0, [-1, 1]),
      this.program.stencil(this.field(name), axis, -1, [1, -1]),
    ];
  }

  /** At a bounded end of x the filter keeps the weight that would fall outside. */
  filtered(value: Expression, ...weights: number[]): Expression {
    const { program } = this;
    const { mesh } = program;
    const [[first, last]] = this.geometry.extent;
    const alongX = (weight: number): Value[] => {
      const side = (i: number, to: number): number =>
        mesh.axes[0].isPeriodic || (i + to >= first && i + to <= last) ? weight : 0;
      const row = (i: number): number[] =>
        i < first || i > last ? [0, 0, 0] : [side(i, -1), 1 - side(i, -1) - side(i, 1), side(i, 1)];
      return [0, 1, 2].map((n) =>
        mesh.profile(
          0,
          Array.from({ length: mesh.size[0] }, (_, i) => row(i)[n]),
        ),
      );
    };
    return weights.reduce((given, weight) => {
      if (given.kind === 'constant') return given;
      return this.once(given, `filter ${weight}`, () => {
        const along = program.stencil(program.stored(given), 0, -1, alongX(weight));
        return mesh.size[1] > 1
          ? program.stencil(program.stored(along), 1, -1, [weight, 1 - 2 * weight, weight])
          : along;
      });
    }, value);
  }

  /** By z and then x, on every rank. */
  private meansOf(values: readonly Expression[]): Float64Array[] {
    const { program, means } = this;
    const fresh = [...new Set(values.filter((value) => !means.has(value)))];
    const sections = fresh.length ? program.spanMeans(fresh) : [];
    fresh.forEach((value, n) => {
      const whole = new Float64Array(program.mesh.sliceLength(1));
      means.set(value, whole);
      program.call(() => program.mesh.readSlice(sections[n], 1, 0, whole));
    });
    return values.map((value) => means.get(value) as Float64Array);
  }

  private table(
    needs: readonly Expression[],
    at: (i: number, k: number, place: Place, means: Float64Array[]) => number,
  ): Expression {
    const { program, geometry } = this;
    const { mesh } = program;
    const isNew = this.asked === this.profiles.length;
    const section = (this.profiles[this.asked++] ??= mesh.section());
    if (needs.length ? !this.updatesProfiles : !isNew) return section.value;
    const means = this.meansOf(needs);
    const [[left, right], [bottom, top]] = geometry.extent;
    const update = (): void =>
      mesh.forSlice(section, 1, 0, (index, n) => {
        const [i, k] = [n % mesh.size[0], Math.floor(n / mesh.size[0])];
        if (i < left || i > right || k < bottom || k > top) return;
        const spacing = geometry.spacing(i, k);
        const present = spacing.filter(Boolean);
        const width = present.reduce((a, b) => a * b) ** (1 / present.length);
        section.values[index] = at(i, k, { spacing, width, means: means.map((mean) => mean[n]) }, means);
      });
    if (needs.length) program.call(update, section);
    else update();
    return section.value;
  }

  profile(at: (place: Place) => number, needs: readonly Expression[] = []): Expression {
    return this.table(needs, (_i, _k, place) => at(place));
  }

  /** The friction velocity comes from the mean size of the shear on the wall, at the same x. */
  ofWallDistance(at: (distance: number, place: Place) => number): Expression {
    const shear = this.once(this, 'wall shear', () =>
      multiply(2, apply('sqrt', add(...rowOf(this.strain, 2).slice(0, 2).map(square)))),
    );
    return this.table([shear, lift(this.viscosity)], (i, k, place, [shears, viscosities]) => {
      const wall = this.geometry.nearestWall(i, k);
      if (!wall) return at(Infinity, place);
      const n = wall.plane * this.program.mesh.size[0] + i;
      return at(wall.distance * Math.sqrt(shears[n] / viscosities[n]), place);
    });
  }
}
