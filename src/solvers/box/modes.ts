import { lowestWavenumber, presentAxes } from '../../case/axes';
import type { Case } from '../../case/schema';
import { wallConditions } from '../../case/walls';
import { type Column, type Columns, pseudoInverse } from '../../numerics/columns';
import { combination, type Complex, curl, differentiated, minus, scaled } from '../../numerics/complex';
import type { ModeSpace } from '../../numerics/modeSpace';
import { VELOCITY } from '../../physics/term';
import { asGradient, type Quantity, VORTICITY } from '../spectral/explicitTerms';
import type { Resolution } from '../spectral/products';

/** Between lids, w and the scalars that vanish there. */
export const isSineSeries = (settings: Case, field: string): boolean =>
  settings.grid.z?.basis === 'sine-cosine' &&
  (field === 'w' || (settings.scalars.has(field) && wallConditions(settings, field)[0].valueWeight !== 0));

export interface BoxMode {
  /** Of the real part; the imaginary part follows `imaginaryOffset` later. */
  readonly index: number;
  /** Mode numbers and wavenumbers along x, y and z. */
  readonly numbers: readonly number[];
  readonly k: readonly number[];
  readonly magnitude: number;
  readonly weight: number;
}

export const imaginaryOffset = (space: ModeSpace): number => space.rows * space.lanes;

/** Visits this rank's modes with |k| up to `limit`. */
export function forEachMode(space: ModeSpace, limit: number, visit: (mode: BoxMode) => void): void {
  const { down } = space;
  const units = space.alongAxes(space.fast.unit, space.middle.unit, down.unit, 0);
  const position = space.alongAxes(false, false, true, false).indexOf(true);
  space.forEachColumn((column) => {
    const across = space.alongAxes(column.fast, column.middle, 0, 0);
    const acrossSquared = across.reduce((sum, number, i) => sum + (number * units[i]) ** 2, 0);
    for (let slot = 0; slot < space.rows; slot++) {
      const magnitude = Math.sqrt(acrossSquared + (down.modeIn(slot) * down.unit) ** 2);
      if (magnitude > limit) continue;
      const numbers = across.with(position, down.modeIn(slot));
      visit({
        index: space.indexOf(column) + slot * space.lanes,
        numbers,
        k: numbers.map((number, i) => number * units[i]),
        magnitude,
        weight: column.weight * down.weightOf(slot),
      });
    }
  });
}

/** The shell of a wavenumber. The nudge sends one that lies between two shells upward, whatever its round-off. */
export const shellOf = (magnitude: number, width: number): number => Math.round(magnitude / width + 1e-10);

/** The solenoidal part. The mean, at k = 0, is left as it is. */
export function projected({ k, kSquared }: Columns, vector: readonly Complex[]): Complex[] {
  const potential = scaled(pseudoInverse(kSquared), combination(k, vector));
  return vector.map((component, i) => minus(component, scaled(k[i], potential)));
}

/** A field, or a component of the vorticity or of a gradient. */
export function boxQuantity(columns: Columns, modes: ReadonlyMap<string, Float64Array>, name: Quantity): Complex {
  const field = (wanted: string): Column => columns.of(modes.get(wanted) as Float64Array);
  const gradient = asGradient(name);
  if (gradient) return differentiated(columns.k[gradient.axis], field(gradient.field));
  return curl(columns.k, VELOCITY.map(field))[VORTICITY.indexOf(name)] ?? field(name);
}

/** The wavenumbers that limit the step. */
export function boxResolution(space: ModeSpace): Resolution & { readonly lowest: number } {
  const highest = [space.fast, space.middle, space.down].map((axis) => axis.highest * axis.unit);
  const wavenumbers = space.alongAxes(highest[0], highest[1], highest[2], 0);
  const lowest = Math.min(...presentAxes(space.grid).map(({ axis }) => lowestWavenumber(axis)));
  return { wavenumbers: () => wavenumbers, highest: Math.max(...highest), lowest };
}
