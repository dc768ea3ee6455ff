/** Writing another code's run as a run directory, and its input as a case. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { isCoordinate } from '../../analysis/dataset';
import { VERSION } from '../../kernels/installation';
import { InputError } from '../../schema/problem';
import { sizeOf } from '../dataFile';
import type { Hdf5 } from '../hdf5';
import { SLAB_VALUES, writeNetcdf } from '../netcdfWriter';
import { type NewFolder, withNewFolder } from '../newFolder';
import { CASE_FILE, HISTORY_FILE, LOG_FILE, RECORD_FILE, seriesFile, STATISTICS_FILE } from '../runDirectory';
import { RUN_FORMAT, type RunRecord } from '../runRecord';
import { findInput, findRun, FORMATS, type FoundInput } from '.';
import { ForeignRun } from './foreignRun';
import type { Member } from './format';
import { loadLibraries } from './libraries';
import { attempt } from './sourceFolder';

/** Beside a converted case, the snapshot from which it starts. */
const START_FILE = 'start.nc';

export interface Conversion {
  /** The name of the code. */
  readonly origin: string;
  /** Undefined if only an input was converted. */
  readonly snapshots?: number;
  /** What was not carried over. */
  readonly omissions: readonly string[];
}

export interface ConversionOptions {
  /** Converts only the input, even of a folder that holds a run. */
  readonly inputOnly?: boolean;
  readonly signal?: AbortSignal;
  onSnapshot?(done: number, total: number): void;
}

/** Fields pass through in slabs. */
function copyMember(hdf5: Hdf5, member: Member, folder: NewFolder, name: string): void {
  const file = member.open();
  try {
    const variables = file.variables.map((variable) => {
      if (isCoordinate(variable)) return { ...variable, values: file.read(variable.name) };
      const [rows, ...rest] = variable.shape;
      const step = Math.ceil(SLAB_VALUES / sizeOf(rest));
      const gather = (take: (piece: Float64Array) => void): void => {
        for (let row = 0; row < rows; row += step) take(file.read(variable.name, [[row, Math.min(rows, row + step)]]));
      };
      return { ...variable, gather };
    });
    folder.write(name, (partial) => writeNetcdf(hdf5, partial, { attributes: file.attributes, variables }));
  } finally {
    file.close();
  }
}

async function convertRun(run: ForeignRun, out: string, options: ConversionOptions): Promise<Conversion> {
  const { fields, profiles = [], tracks = [], statistics, log, notes } = run.contents;
  // A damaged snapshot is found before the hours that the others may take.
  const stamps = fields.map((member) => {
    const file = member.open();
    file.close();
    return file.attributes;
  });
  const { hdf5 } = await loadLibraries();
  return withNewFolder(out, run.path, async (folder) => {
    const lost: string[] = [];
    const ifSound = (write: () => void): boolean => {
      const { problem } = attempt(write);
      if (problem) lost.push(problem);
      return !problem;
    };
    for (const [index, member] of fields.entries()) {
      copyMember(hdf5, member, folder, seriesFile('fields', index));
      options.onSnapshot?.(index + 1, fields.length);
      await setImmediate();
      options.signal?.throwIfAborted();
    }
    for (const [series, members] of [['profiles', profiles] as const, ['tracks', tracks] as const]) {
      let count = 0;
      for (const member of members)
        if (ifSound(() => copyMember(hdf5, member, folder, seriesFile(series, count)))) count++;
    }
    if (statistics) ifSound(() => copyMember(hdf5, statistics, folder, STATISTICS_FILE));
    if (log) ifSound(() => folder.writeText(HISTORY_FILE, log.read()));

    const draft = run.draftCase();
    const start = fields.findIndex(({ files }) => files.includes(draft.startFile ?? ''));
    const converted = draft.finish(start < 0 ? undefined : join(folder.path, seriesFile('fields', start)));
    const omissions = [...notes, ...lost, ...converted.omissions];
    const record: RunRecord = {
      format: RUN_FORMAT,
      version: VERSION,
      status: 'finished',
      step: Number(stamps.at(-1)?.step ?? 0),
      time: Number(stamps.at(-1)?.time ?? 0),
      stages_per_step: 0,
      kernels: 'none',
      threads: 1,
      ranks: 1,
      converted_from: run.origin,
    };
    const said = [
      `Converted from the ${run.origin} run ${run.path}.`,
      ...run.listing(),
      ...omissions.map((one) => `Left out: ${one}`),
    ];
    folder.writeText(LOG_FILE, said.map((line) => `${line}\n`).join(''));
    folder.writeText(RECORD_FILE, `${JSON.stringify(record, null, 2)}\n`);
    folder.writeText(CASE_FILE, converted.text);
    return { origin: run.origin, snapshots: fields.length, omissions };
  });
}

async function convertInput({ code, input, file }: FoundInput, source: string, out: string): Promise<Conversion> {
  const draft = input.convert(file);
  const found = draft.startFile === undefined ? undefined : findRun(draft.startFile);
  const start = found && (await ForeignRun.open(draft.startFile ?? '', found)).contents.fields.at(-1);
  const { text, omissions } = draft.finish(start && START_FILE);
  return withNewFolder(out, source, async (folder) => {
    if (start) copyMember((await loadLibraries()).hdf5, start, folder, START_FILE);
    folder.writeText(CASE_FILE, text);
    return { origin: code, omissions };
  });
}

/** Throws an `InputError`, with nothing written, if `path` or `out` will not do. */
export async function convert(path: string, out: string, options: ConversionOptions = {}): Promise<Conversion> {
  if (!existsSync(path)) throw new InputError(`There is nothing at ${path}.`);
  if ([CASE_FILE, RECORD_FILE].every((name) => existsSync(join(path, name))))
    throw new InputError(`${path} is a run directory already.`);
  const run = options.inputOnly ? undefined : findRun(path);
  if (run) return convertRun(await ForeignRun.open(path, run), out, options);
  const input = findInput(path);
  if (input) return convertInput(input, path, out);
  const names = FORMATS.map(({ name }) => name).join(', ');
  throw new InputError(
    `${path} is no ${options.inputOnly ? '' : 'run or '}input that Whorl knows. It reads: ${names}.`,
  );
}
