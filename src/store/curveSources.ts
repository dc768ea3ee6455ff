/** Reads the columns of a run's history, statistics, profiles or spectra, or of a reference table. */
import { existsSync, statSync } from 'node:fs';
import { type Table, tableOf } from '../analysis/curves/columns';
import { hasSnapshots, type RunData, type Source } from '../analysis/curves/source';
import { parseTable } from '../analysis/curves/textTable';
import type { Dataset } from '../analysis/dataset';
import { InputError } from '../schema/problem';
import { readText } from './files';
import { openRun } from './openRun';
import { isNetcdfName, readNetcdfTable } from './resultFiles';
import { HISTORY_FILE, seriesFile, STATISTICS_FILE } from './runDirectory';
import { type SavedRun, withMember } from './savedRun';

export const MAX_TABLE_BYTES = 32e6;
const TABLES_KEPT = 16;

const tables = new Map<string, { stamp: string; table: Table }>();

/** A plot asks for its tables at each zoom, so they are parsed again only when their files change. */
function readTable(path: string): Table {
  const status = existsSync(path) ? statSync(path) : undefined;
  const stamp = `${status?.size} ${status?.ctimeMs}`;
  const kept = tables.get(path);
  if (kept?.stamp === stamp) return kept.table;
  if (/\.(xlsx?|ods)$/i.test(path)) throw new InputError(`${path} is a workbook. Save the sheet as CSV.`);
  const table = parseTable(readText(path, MAX_TABLE_BYTES), path);
  if (tables.size >= TABLES_KEPT) tables.delete([...tables.keys()][0]);
  tables.set(path, { stamp, table });
  return table;
}

/** The member of the run that holds the data, if there is one yet. */
export function memberFor(directory: SavedRun, data: RunData, snapshot?: number): string | undefined {
  const member = hasSnapshots(data)
    ? seriesFile(data, snapshot ?? directory.indices(data).at(-1) ?? 0)
    : { history: HISTORY_FILE, statistics: STATISTICS_FILE }[data];
  return directory.has(member) ? member : undefined;
}

export const readDataset = (directory: SavedRun, member: string): Promise<Dataset> =>
  withMember(directory, member, (file) => file.readAll());

export async function readSource({ table, run, data = 'history', snapshot }: Source): Promise<Table> {
  if (table !== undefined) return isNetcdfName(table) ? readNetcdfTable(table) : readTable(table);
  if (run === undefined) throw new InputError('A curve needs a run or a table.');
  const directory = await openRun(run);
  const member = memberFor(directory, data, snapshot);
  if (!member) {
    const which = hasSnapshots(data) && snapshot !== undefined ? ` for snapshot ${snapshot}` : '';
    throw new InputError(`${run} has no ${data}${which}.`);
  }
  if (data === 'history') return directory.history();
  return tableOf(await readDataset(directory, member));
}
