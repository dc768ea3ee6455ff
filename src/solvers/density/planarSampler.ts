/** Moments of each horizontal plane and ring spectra of the mid-plane, at one instant. All are linear in time means. */
import type { Quantities } from '../../analysis/runningAverages';
import { lengthOf } from '../../case/axes';
import { type Shells, shellsOf } from '../../case/shells';
import { add, apply, type Expression, multiply, square, subtract } from '../../formula/expression';
import { Columns, pseudoInverse } from '../../numerics/columns';
import { correlation, differentiated, energyOf, plus } from '../../numerics/complex';
import { RowTotals } from '../../numerics/totals';
import { LOG_DENSITY, SUBGRID_MIXING } from '../../physics/mixture';
import { VELOCITY } from '../../physics/term';
import { shellOf } from '../box/modes';
import type { Discretisation } from '../spectral/discretisation';
import type { MixtureModes } from './mixtureModes';

/** Marks these quantities among the running averages. */
export const PLANAR = 'planar:';
export type Planar = (name: string) => Float64Array;

/** Rings of horizontal wavenumber. */
export const ringsOf = (grid: Discretisation['settings']['grid']): Shells => shellsOf({ ...grid, z: undefined });

const FIELDS = [...VELOCITY, 'density'];

export class PlanarSampler {
  private readonly totals: RowTotals;
  /** The horizontal modes of each field on the mid-plane. */
  private readonly midPlane: Float64Array[];
  private readonly passes: (() => void)[];
  private readonly extended?: () => Map<string, Float64Array>;

  /** `density` is room for the modes of the density. */
  constructor(
    private readonly discretisation: Discretisation,
    private readonly flow: MixtureModes,
    private readonly density: Float64Array,
  ) {
    const { space, products } = discretisation;
    this.totals = new RowTotals(space, space.columnAxis.points);
    this.midPlane = FIELDS.map(() => space.allocate(1));
    const { subgrid } = discretisation;
    this.extended = subgrid?.extension?.ringSampler(
      Math.floor(space.columnAxis.points / 2),
      SUBGRID_MIXING,
      multiply(flow.mixture.reference, apply('exp', subgrid.flow.field(SUBGRID_MIXING))),
    );
    this.passes = [
      Columns.compile(space, (columns) => discretisation.putQuantities(columns, products, [LOG_DENSITY])),
      products.compile({
        inputs: 1,
        compute: ({ inputs }) => [multiply(flow.mixture.reference, apply('exp', inputs[0]))],
      }),
      Columns.compile(space, (columns) => this.emitMoments(columns), true),
    ];
  }

  private emitMoments(columns: Columns): void {
    const { basis, products, space } = this.discretisation;
    const { k, isMean } = columns;
    const { columnAxis: axis } = space;
    const modes = [...this.flow.velocity(columns), products.take(columns, 0, columns.of(this.density))];
    const interpolate = basis.interpolator([axis.range[0] + lengthOf(axis) / 2]);
    const middle = modes.map((column) => interpolate(columns, column)(0));
    columns.assign(middle.map((value, i) => [columns.of(this.midPlane[i], 1), value]));

    const values = modes.map((column) => columns.valuesOf(basis, column));
    const slopes = columns
      .evaluate(modes.map((column) => differentiated(k[2], column)))
      .map((column) => columns.valuesOf(basis, column));
    const [horizontal, isWave] = [add(square(k[0]), square(k[1])), subtract(1, isMean)];
    const stretching = [differentiated(k[0], values[0]), differentiated(k[1], values[1]), slopes[2]];
    const gradients = values.map((value, i) => add(multiply(horizontal, energyOf(value)), energyOf(slopes[i])));
    const [, , w, density] = values;
    const moments: [string, Expression][] = [
      ...FIELDS.flatMap((name, i): [string, Expression][] => [
        [`${name} mean`, multiply(isMean, values[i].re)],
        [`${name} variance`, multiply(isWave, energyOf(values[i]))],
      ]),
      ...VELOCITY.map((name, i): [string, Expression] => [
        `${name} stretching`,
        multiply(isWave, energyOf(stretching[i])),
      ]),
      ['velocity gradients', add(...gradients.slice(0, 3), multiply(1 / 3, energyOf(plus(...stretching))))],
      ['density gradients', gradients[3]],
      ['density slope', multiply(isMean, slopes[3].re)],
      ['mass flux', multiply(isWave, correlation(density, w))],
      ['density lengths', multiply(pseudoInverse(apply('sqrt', horizontal)), energyOf(density))],
      ['density correlation', multiply(isWave, correlation(density, middle[3]))],
    ];
    columns.assign(
      [],
      moments.map(([name, value]) => this.totals.add(columns, name, value)),
      axis.points,
    );
  }

  /** The integral of each over the horizontal wavenumber is a covariance about the plane's mean. */
  private ringSpectra(): [string, Float64Array][] {
    const { space, settings } = this.discretisation;
    const { count, width } = ringsOf(settings.grid);
    const all = new Float64Array(4 * count);
    const [u, v, w, density] = this.midPlane;
    space.forEachColumn((column) => {
      if (column.fast === 0 && column.middle === 0) return;
      const ring = shellOf(Math.hypot(column.fast * space.fast.unit, column.middle * space.middle.unit), width);
      const at = space.indexOf(column, 1);
      const product = (a: Float64Array, b: Float64Array): number =>
        a[at] * b[at] + a[at + space.lanes] * b[at + space.lanes];
      [(product(u, u) + product(v, v)) / 2, product(w, w), product(density, density), product(density, w)].forEach(
        (value, i) => (all[i * count + ring] += (column.weight * value) / width),
      );
    });
    space.world.reduce(all, 'sum');
    return ['horizontal', 'vertical', 'density', 'flux'].map((name, i) => [
      `${name} rings`,
      all.subarray(i * count, (i + 1) * count),
    ]);
  }

  /** Collective. Uses the work arrays. */
  sample(): Quantities {
    this.totals.clear();
    for (const pass of this.passes) pass();
    const subgrid = [...(this.extended?.() ?? [])].map(([name, values]) => [`subgrid ${name}`, values] as const);
    return new Map(
      [...this.totals.profiles(), ...this.ringSpectra(), ...subgrid].map(([name, values]) => [PLANAR + name, values]),
    );
  }
}
