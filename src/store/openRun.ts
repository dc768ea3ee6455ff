import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { findRun } from './foreign';
import { ForeignRun } from './foreign/foreignRun';
import { CASE_FILE, HISTORY_FILE, RECORD_FILE, RunDirectory, SERIES } from './runDirectory';
import type { SavedRun } from './savedRun';

/** A case file alone does not make a run: users keep their own under that name. */
export const isRunDirectory = (path: string): boolean =>
  existsSync(join(path, CASE_FILE)) &&
  [RECORD_FILE, HISTORY_FILE, ...SERIES].some((name) => existsSync(join(path, name)));

/** Opens any run for reading: a run directory, a folder or snapshot of another code, or plain NetCDF. */
export async function openRun(path: string): Promise<SavedRun> {
  const found = isRunDirectory(path) ? undefined : findRun(path);
  return found ? ForeignRun.open(path, found) : RunDirectory.open(path);
}
