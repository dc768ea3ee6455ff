import { type Grid, highestMode, lowestWavenumber, presentAxes } from './axes';

/** Spherical shells of wavenumber in a periodic box. Shell n holds the modes with |k|/width nearest to n. */
export interface Shells {
  /** The largest of the axes' lowest wavenumbers, so that no shell is empty in a box that is not a cube. */
  readonly width: number;
  /** Enough to reach the corners: a sum over the shells misses no energy. */
  readonly count: number;
  /** The last shell that the grid holds in every direction. */
  readonly complete: number;
}

export function shellsOf(grid: Grid): Shells {
  const resolved = presentAxes(grid)
    .map(({ axis }) => ({ lowest: lowestWavenumber(axis), modes: highestMode(axis, grid) }))
    .filter(({ modes }) => modes > 0);
  if (resolved.length === 0) return { width: 1, count: 1, complete: 0 };
  const width = Math.max(...resolved.map(({ lowest }) => lowest));
  const reach = resolved.map(({ lowest, modes }) => (lowest * modes) / width);
  return {
    width,
    count: Math.round(Math.hypot(...reach) + 1e-9) + 1,
    complete: Math.max(1, Math.floor(Math.min(...reach) + 1e-9)),
  };
}
