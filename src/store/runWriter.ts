/** The one writer of a run directory. */
import { existsSync, mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Dataset } from '../analysis/dataset';
import type { SpreadArray } from '../numerics/communicator';
import { InputError } from '../schema/problem';
import { AppendOnlyFile } from './appendOnlyFile';
import { checkpointName, listCheckpoints, writeCheckpoint } from './checkpoint';
import { causeOf, errorCode, PARTIAL_PREFIX, writeWhole } from './files';
import type { Hdf5 } from './hdf5';
import { LIVE_FOLDER } from './live';
import { Lock, LOCK_FILE } from './lock';
import { withNetcdf } from './netcdfReader';
import { writeNetcdf } from './netcdfWriter';
import {
  CASE_FILE,
  CHECKPOINT_FOLDER,
  HISTORY_FILE,
  LOG_FILE,
  RECORD_FILE,
  RunDirectory,
  SERIES,
  seriesFile,
} from './runDirectory';
import type { RunRecord } from './runRecord';

/** The newest, and one to fall back on if that is damaged. */
const CHECKPOINTS_KEPT = 2;
/** Room set aside so that a run which fills the disk can still record why it failed. */
const RESERVE = { name: `${PARTIAL_PREFIX}reserve`, bytes: 16_384 };

/** How far the outputs had come at a checkpoint. */
export interface OutputMark {
  readonly snapshots: number;
  readonly tracks?: number;
  readonly historyBytes: number;
}

const isLeftover = (name: string): boolean => name.startsWith(PARTIAL_PREFIX);

/** Refuses a path that a new run may not take. */
export function requireVacant(path: string): void {
  if (!existsSync(path)) return;
  if (!statSync(path).isDirectory()) throw new InputError(`${path} is a file. Choose a new directory for the run.`);
  const names = readdirSync(path).filter((name) => name !== LOCK_FILE && !isLeftover(name));
  if (names.includes(CASE_FILE) && names.includes(RECORD_FILE)) {
    throw new InputError(`${path} already holds a run. Choose a new directory, or go on with: whorl resume ${path}`);
  }
  if (names.length) throw new InputError(`${path} is not empty. Choose a new directory for the run.`);
}

export function lockForWriting(path: string): Lock {
  try {
    mkdirSync(path, { recursive: true });
    const lock = new Lock(path);
    // A killed run may have left a request to stop. One that comes from now on is meant for this writer.
    rmSync(join(path, LIVE_FOLDER), { recursive: true, force: true });
    return lock;
  } catch (error) {
    const code = errorCode(error);
    if (!code) throw error;
    const message = `Cannot write to ${path}: ${causeOf(error)}.`;
    throw code === 'ENOSPC' || code === 'EDQUOT' ? new Error(message) : new InputError(message);
  }
}

export class RunWriter {
  snapshots = 0;
  tracks = 0;
  private readonly history: AppendOnlyFile;
  private readonly logFile: AppendOnlyFile;

  /** The caller holds the directory's lock. */
  constructor(
    readonly directory: RunDirectory,
    private readonly hdf5: Hdf5,
    caseText: string,
  ) {
    for (const name of readdirSync(directory.path).filter(isLeftover))
      rmSync(join(directory.path, name), { force: true });
    this.put(CASE_FILE, (partial) => writeFileSync(partial, caseText));
    this.put(RESERVE.name, (partial) => writeFileSync(partial, Buffer.alloc(RESERVE.bytes)), false);
    this.history = new AppendOnlyFile(directory.file(HISTORY_FILE));
    this.logFile = new AppendOnlyFile(directory.file(LOG_FILE));
  }

  private put(name: string, write: (partial: string) => void, durable = true): void {
    const path = this.directory.file(name);
    const create = (partial: string): void => {
      write(partial);
      mkdirSync(dirname(path), { recursive: true });
    };
    writeWhole(path, create, { scratch: this.directory.path, durable });
  }

  writeRecord(record: RunRecord): void {
    this.put(
      RECORD_FILE,
      (partial) => writeFileSync(partial, `${JSON.stringify(record, null, 2)}\n`),
      record.status !== 'running',
    );
  }

  writeDataset(name: string, dataset: Parameters<typeof writeNetcdf>[2]): void {
    this.put(name, (partial) => writeNetcdf(this.hdf5, partial, dataset));
  }

  readDataset(name: string): Dataset {
    return withNetcdf(this.hdf5, this.directory.file(name), (file) => file.readAll());
  }

  remove(name: string): void {
    rmSync(this.directory.file(name));
  }

  log(line: string): void {
    this.logFile.appendLine(`${new Date().toISOString().slice(0, 19)}Z  ${line}`);
  }

  /** Column names hold no comma, quote or line break: the case check sees to that. */
  appendHistory(row: ReadonlyMap<string, number>): void {
    if (this.history.length === 0) this.history.appendLine([...row.keys()].join(','));
    this.history.appendLine([...row.values()].join(','));
  }

  writeCheckpoint<Progress extends object>(
    step: number,
    progress: Progress,
    arrays: ReadonlyMap<string, SpreadArray>,
  ): void {
    this.history.sync();
    const mark: OutputMark = { snapshots: this.snapshots, tracks: this.tracks, historyBytes: this.history.length };
    this.put(join(CHECKPOINT_FOLDER, checkpointName(step)), (partial) =>
      writeCheckpoint(partial, { ...progress, ...mark }, arrays),
    );
    for (const old of listCheckpoints(this.directory).slice(CHECKPOINTS_KEPT)) rmSync(old);
  }

  /** Takes back all that was written after a checkpoint, for the run is about to write it again. */
  rewind({ snapshots, tracks = 0, historyBytes }: OutputMark, checkpointsToDrop: readonly string[]): void {
    const { directory } = this;
    for (const path of checkpointsToDrop) rmSync(path);
    this.history.truncate(historyBytes);
    this.snapshots = snapshots;
    this.tracks = tracks;
    for (const series of [...SERIES, 'tracks'] as const) {
      const later = directory.indices(series).filter((index) => index >= (series === 'tracks' ? tracks : snapshots));
      for (const index of later.reverse()) rmSync(directory.file(seriesFile(series, index)));
    }
  }

  freeReserve(): void {
    rmSync(join(this.directory.path, RESERVE.name), { force: true });
  }

  close(): void {
    this.freeReserve();
    rmSync(join(this.directory.path, LIVE_FOLDER), { recursive: true, force: true });
    this.history.close();
    this.logFile.close();
  }
}
