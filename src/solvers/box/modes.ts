import type { Case } from '../../case/schema';
import { wallConditions } from '../../case/walls';
import type { ModeSpace } from '../../numerics/modeSpace';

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
