import { accessSync, constants } from 'node:fs';
import { basename } from 'node:path';
import { parseToml } from '../schema/toml';
import { ForeignRun } from '../store/foreign/foreignRun';
import { isStopRequested } from '../store/live';
import { writerOf } from '../store/lock';
import type { RunDirectory } from '../store/runDirectory';
import type { SavedRun } from '../store/savedRun';
import type { RunSummary } from './api/runs';

const MAX_TITLE_LENGTH = 200;

export function isWritable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** One damaged member leaves the rest of a run of use. */
function orElse<T>(read: () => T, fallback: T): T {
  try {
    return read();
  } catch {
    return fallback;
  }
}

function summariseForeign({ path, origin, contents: { fields, notes } }: ForeignRun): RunSummary {
  const standing = { state: 'foreign', isLive: false, isReadOnly: true } as const;
  return { path, title: basename(path), ...standing, snapshots: fields.length, foreign: { origin, notes } };
}

export function summarise(run: SavedRun): RunSummary {
  if (run instanceof ForeignRun) return summariseForeign(run);
  const directory = run as RunDirectory;
  const { path } = directory;
  // A solver takes the lock before its first record and frees it after its last. Looking at the lock on both sides of
  // the record keeps a run that starts or ends just now from reading as interrupted.
  const wasHeld = writerOf(path) !== undefined;
  const record = directory.record();
  const isLive = wasHeld || writerOf(path) !== undefined;
  const atRest = record?.status === 'running' ? 'interrupted' : (record?.status ?? 'unknown');
  const title = orElse(() => parseToml(directory.caseText()).title, '');
  return {
    path,
    title: (typeof title === 'string' && title.trim().slice(0, MAX_TITLE_LENGTH)) || basename(path),
    state: isLive ? (isStopRequested(directory) ? 'stopping' : 'running') : atRest,
    record,
    isLive,
    isReadOnly: !isWritable(path),
    snapshots: orElse(() => directory.indices('fields').length, 0),
  };
}
