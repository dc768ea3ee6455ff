/** The codes whose files Whorl reads, and telling which of them a path holds. */
import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { readText } from '../files';
import { flow36 } from './flow36/run';
import type { ForeignFormat, InputFormat } from './format';
import { MAX_INPUT_BYTES } from './fortranText';
import { netcdf } from './netcdf/run';
import { simson } from './simson/run';
import { attempt, SourceFolder } from './sourceFolder';
import { tlab } from './tlab/run';

/** NetCDF is last, since the others' folders may hold some. */
export const FORMATS: readonly ForeignFormat[] = [flow36, tlab, simson, netcdf];

export interface FoundRun {
  readonly format: ForeignFormat;
  readonly folder: SourceFolder;
  /** The name of a file, if the path is one snapshot and not the whole folder. */
  readonly only?: string;
}

export function findRun(path: string): FoundRun | undefined {
  const status = statSync(path, { throwIfNoEntry: false });
  if (!status) return undefined;
  const real = status.isDirectory() ? resolve(path) : realpathSync(path);
  const only = status.isDirectory() ? undefined : basename(real);
  const folder = new SourceFolder(only ? dirname(real) : real);
  const format = FORMATS.find((one) => (only ? one.isSnapshot(folder, only) : one.holdsRun(folder)));
  return format && { format, folder, only };
}

export interface FoundInput {
  readonly code: string;
  readonly input: InputFormat;
  readonly file: string;
}

/** An input file, by its usual name or else its content; or the input in a folder. */
export function findInput(path: string, formats = FORMATS): FoundInput | undefined {
  const status = statSync(path, { throwIfNoEntry: false });
  if (!status) return undefined;
  const known = formats.flatMap(({ name, input }) => (input ? [{ code: name, input }] : []));
  if (status.isDirectory()) {
    const folder = new SourceFolder(resolve(path));
    for (const one of known) {
      const file = one.input.paths.reduce<string | undefined>((found, at) => found ?? folder.find(at), undefined);
      if (file) return { ...one, file };
    }
    return undefined;
  }
  const text = attempt(() => readText(path, MAX_INPUT_BYTES)).value ?? '';
  const found =
    known.find(({ input }) => input.paths.some((usual) => basename(usual) === basename(path).toLowerCase())) ??
    known.find(({ input }) => input.recognises(text));
  return found && { ...found, file: resolve(path) };
}
