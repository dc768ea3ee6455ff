/**
 * Gaussian random fields with an isotropic spectrum and no plane mean, as Fourier series along every axis. Across
 * walls or lids the series has the period of the range, and is summed at the points, whatever their basis.
 */
import { AXES, coordinates, lengthOf } from '../../case/axes';
import type { Expression } from '../../formula/expression';
import { planeSampler } from '../../formula/sample';
import type { SparseMatrix } from '../../kernels/linear';
import { read } from '../../kernels/pointwise';
import { UNTRANSFORMED } from '../../numerics/columnBasis';
import { Columns } from '../../numerics/columns';
import { onAnyRank } from '../../numerics/communicator';
import { type Complex, plus, timesI } from '../../numerics/complex';
import { GridTransform } from '../../numerics/gridTransform';
import { normalStream, orientation } from '../../numerics/random';
import { InputError } from '../../schema/problem';
import type { Discretisation } from './discretisation';

/** Between walls or lids: the sums are direct, so their length is capped. */
const MOST_WAVES_ACROSS = 256;
const POINTS_PER_WAVE = 3;

export interface RandomRecipe {
  readonly spectrum: Expression;
  /** Of the spectrum in the case. */
  readonly path: readonly string[];
  /** Those of each component. One with none is zero. */
  readonly seeds: readonly (readonly number[] | undefined)[];
  /** A vector potential's curl has the spectrum. A surface does not vary along the last axis. */
  readonly kind: 'field' | 'potential' | 'surface';
}

export class RandomField {
  /** The mean of |k|, weighted by the spectrum. */
  readonly wavenumber: number;
  private readonly components: Float64Array[];
  /** Along the last axis, whose modes are stored as 0 .. K, -K .. -1. */
  private readonly highest: number;
  private readonly wavenumbers: Float64Array;
  private readonly isTransformed: boolean;

  /** Collective. Each component has a mean square of 1, and depends on neither threads nor ranks. */
  constructor(
    private readonly discretisation: Discretisation,
    recipe: RandomRecipe,
  ) {
    const { space } = discretisation;
    const { columnAxis: axis } = space;
    this.isTransformed = axis.basis === 'fourier' && recipe.kind !== 'surface';
    const across = Math.min(Math.floor((axis.points - 1) / POINTS_PER_WAVE), MOST_WAVES_ACROSS);
    const highest = (this.highest = this.isTransformed ? space.down.highest : recipe.kind === 'surface' ? 0 : across);
    const slots = 2 * highest + 1;
    this.wavenumbers = Float64Array.from(
      { length: slots },
      (_, n) => (2 * Math.PI * (n > highest ? n - slots : n)) / lengthOf(axis),
    );
    this.components = recipe.seeds.map(() => space.allocate(slots));

    const { totals, fault } = this.draw(recipe);
    const isFaulty = onAnyRank(space.world, fault);
    space.world.reduce(totals, 'sum');
    if (isFaulty || !(totals[0] > 0)) {
      const message = isFaulty
        ? 'The spectrum must be finite and not negative at every wavenumber of the grid.'
        : 'The spectrum is zero at every wavenumber of this grid. Move its peak.';
      throw new InputError(message, [{ path: recipe.path, message }]);
    }
    this.wavenumber = totals[1] / totals[0];
    this.components.forEach((array, i) => {
      const scale = totals[2 + i] && 1 / Math.sqrt(totals[2 + i]);
      for (let n = 0; n < array.length; n++) array[n] *= scale;
    });
  }

  /** The totals are those of the spectrum, of its first moment, and of the square of each component. */
  private draw({ spectrum, seeds, kind }: RandomRecipe): { totals: Float64Array; fault: boolean } {
    const { space } = this.discretisation;
    const { wavenumbers, highest } = this;
    const [slots, origin] = [wavenumbers.length, Float64Array.of(0)];
    const k = new Float64Array(slots);
    const sample = planeSampler(spectrum, { x: k, y: origin, z: origin }, () => k);
    // A shell holds k^(dimensions - 1) modes.
    const shellPower = Number(!!space.middle.name) + Number(kind !== 'surface');
    const totals = new Float64Array(2 + seeds.length);
    let fault = false;
    space.forEachColumn((column) => {
      const sign = orientation([column.fast, column.middle]);
      if (sign === 0) return;
      const along = Math.hypot(column.fast * space.fast.unit, column.middle * space.middle.unit);
      wavenumbers.forEach((across, n) => (k[n] = Math.sqrt(along * along + across * across)));
      const sizes = sample(0).map((energy, n) => {
        fault ||= !(energy >= 0 && energy < Infinity);
        const share = energy / k[n] ** shellPower;
        totals[0] += column.weight * share;
        totals[1] += column.weight * share * k[n];
        return Math.sqrt(share) / (kind === 'potential' ? k[n] : 1);
      });
      seeds.forEach((keys, i) => {
        if (!keys) return;
        // A column and its opposite draw the same numbers, and are conjugates. Long waves draw first, on any grid.
        const normal = normalStream(...keys, column.fast, sign * column.middle);
        for (let n = 0; n <= 2 * highest; n++) {
          const slot = (slots + sign * (n % 2 ? (n + 1) / 2 : -n / 2)) % slots;
          const [re, im] = [sizes[slot] * normal(), sign * sizes[slot] * normal()];
          const at = space.indexOf(column, slots) + slot * space.lanes;
          this.components[i][at] = re;
          this.components[i][at + slots * space.lanes] = im;
          totals[2 + i] += column.weight * (re * re + im * im);
        }
      });
    });
    return { totals, fault };
  }

  /** Makes values formed from the modes and their wavenumbers the inputs of the next program on the case's grid. */
  put(select: (components: readonly Complex[], k: readonly Expression[]) => readonly Complex[]): void {
    const { space, saved } = this.discretisation;
    const { wavenumbers } = this;
    const slots = wavenumbers.length;
    const heights = this.isTransformed ? [] : [...coordinates(space.columnAxis)];
    const [cosines, sines] = [Math.cos, Math.sin].map((wave): SparseMatrix =>
      heights.map((z) => Array.from(wavenumbers, (k, slot) => [slot, wave(k * (z - heights[0]))])),
    );
    const summed = new GridTransform(space, UNTRANSFORMED, saved.size);
    Columns.compile(space, (columns) => {
      const across = read(columns.perRow(wavenumbers, (slot) => wavenumbers[slot], slots));
      const values = select(
        this.components.map((array) => columns.of(array, slots)),
        columns.k.with(AXES.indexOf(space.columnName), across),
      );
      columns.evaluate(values, slots).forEach((modes, i) => {
        if (this.isTransformed) return saved.put(columns, i, modes);
        const sum = plus(columns.product(cosines, modes), timesI(columns.product(sines, modes)));
        summed.put(columns, i, columns.evaluate([sum], heights.length)[0]);
      });
    })();
  }
}
