/** The layout of a run directory, and reading it. Nothing here writes. */
import { existsSync, lstatSync, readdirSync, realpathSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import type { Table } from '../analysis/curves/columns';
import { InputError } from '../schema/problem';
import type { DataFile } from './dataFile';
import { readText } from './files';
import { loadHdf5 } from './hdf5';
import { readHistory } from './historyReader';
import { NetcdfFile } from './netcdfReader';
import { RUN_FORMAT, type RunRecord, runRecordSchema } from './runRecord';
import type { SavedRun } from './savedRun';

export const CASE_FILE = 'case.toml';
export const RECORD_FILE = 'run.json';
export const HISTORY_FILE = 'history.csv';
export const BASE_FLOW_FILE = 'base_flow.nc';
export const STATISTICS_FILE = 'statistics.nc';
export const LOG_FILE = 'log.txt';
export const CHECKPOINT_FOLDER = 'checkpoint';
/** Files of the same number in these folders belong to the same time. */
export const SERIES = ['fields', 'spectra', 'profiles', 'drops'] as const;
/** The files of particles' tracks are numbered by themselves. */
export type Series = (typeof SERIES)[number] | 'tracks';

export const numberedFile = (folder: string, index: number): string =>
  join(folder, `${String(index).padStart(6, '0')}.nc`);
export const seriesFile: (series: Series, index: number) => string = numberedFile;

export class RunDirectory implements SavedRun {
  readonly path: string;

  constructor(path: string) {
    this.path = resolve(path);
  }

  /** Refuses anything that is not a run, or is one from a newer Whorl. */
  static open(path: string): RunDirectory {
    const directory = new RunDirectory(path);
    if (!directory.has(CASE_FILE)) throw new InputError(`${path} is not a run directory: it has no ${CASE_FILE}.`);
    directory.record();
    return directory;
  }

  /** The path of a member. A link that leads out of the directory is refused, since the run may be a stranger's. */
  file(...parts: string[]): string {
    let path = this.path;
    for (const part of join(...parts).split(sep)) {
      path = join(path, part);
      if (existsSync(path) && !realpathSync(path).startsWith(join(realpathSync(this.path), sep))) {
        throw new InputError(`${path} leads outside the run directory. Replace the link with a copy.`);
      }
    }
    return path;
  }

  has(name: string): boolean {
    return existsSync(join(this.path, name));
  }

  caseText(): string {
    return readText(this.file(CASE_FILE));
  }

  async openMember(member: string): Promise<DataFile> {
    return new NetcdfFile(await loadHdf5(), this.file(member));
  }

  stamp(member: string): string {
    const status = lstatSync(join(this.path, member), { throwIfNoEntry: false });
    return `${join(this.path, member)}|${status?.size}|${status?.ctimeMs}`;
  }

  async history(): Promise<Table> {
    return readHistory(this.file(HISTORY_FILE));
  }

  /** Undefined if the file is missing or damaged: the rest of the run is still of use. */
  record(): RunRecord | undefined {
    let content: { format?: unknown } | null;
    try {
      content = JSON.parse(readText(this.file(RECORD_FILE)));
    } catch {
      return undefined;
    }
    if (typeof content?.format === 'number' && content.format > RUN_FORMAT) {
      throw new InputError(`${this.path} has format ${content.format}, from a newer Whorl. Update Whorl to open it.`);
    }
    return runRecordSchema.safeParse(content).data;
  }

  /** The numbers of the files in a series, ascending. */
  indices(series: Series): number[] {
    return this.numbered(series);
  }

  /** The same for any folder of numbered files. */
  numbered(folder: string): number[] {
    const names = this.has(folder) ? readdirSync(this.file(folder)) : [];
    return names
      .filter((name) => /^\d{6,}\.nc$/.test(name))
      .map((name) => parseInt(name, 10))
      .sort((a, b) => a - b);
  }
}
