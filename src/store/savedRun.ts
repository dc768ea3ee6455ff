/**
 * What the viewer, the plots and the analyses read. Its members have the names and the form of those of a run
 * directory, whichever code wrote the files behind them.
 */
import type { Table } from '../analysis/curves/columns';
import type { DataFile } from './dataFile';
import type { Series } from './runDirectory';

export interface SavedRun {
  /** Absolute. */
  readonly path: string;
  caseText(): string;
  /** The numbers of the members of a series, ascending, and so in the order of time. */
  indices(series: Series): number[];
  has(member: string): boolean;
  /** A member of a series (see `seriesFile`), or the statistics. The caller closes it. */
  openMember(member: string): Promise<DataFile>;
  /** Changes whenever the member does. */
  stamp(member: string): string;
  history(): Promise<Table>;
}

export async function withMember<T>(
  run: SavedRun,
  member: string,
  use: (file: DataFile) => T | Promise<T>,
): Promise<T> {
  const file = await run.openMember(member);
  try {
    return await use(file);
  } finally {
    file.close();
  }
}
