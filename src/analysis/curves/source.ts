/** Where a curve's numbers come from. */

export const RUN_DATA = ['history', 'statistics', 'profiles', 'spectra', 'drops'] as const;
export type RunData = (typeof RUN_DATA)[number];

/** Either `table`, or `run` with `data`. */
export interface Source {
  readonly table?: string;
  readonly run?: string;
  readonly data?: RunData;
  /** For profiles, spectra and drops; the last one if left out. */
  readonly snapshot?: number;
}

export const hasSnapshots = (data?: RunData): data is 'profiles' | 'spectra' | 'drops' =>
  data === 'profiles' || data === 'spectra' || data === 'drops';
export const sourceOf = ({ table, run, data, snapshot }: Source): Source => ({ table, run, data, snapshot });
export const sourceKey = (source: Source): string => JSON.stringify(sourceOf(source));
