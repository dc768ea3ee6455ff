/** Finding a case: a file, or a preset by name. */
import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { suggest } from '../formula/suggest';
import { installedPath } from '../kernels/installation';
import { InputError } from '../schema/problem';
import { readText } from './files';
import { CASE_FILE } from './runDirectory';

export interface CaseSource {
  /** For messages. */
  readonly name: string;
  readonly text: string;
  /** Paths in the case are relative to this. */
  readonly folder: string;
}

const PRESETS = installedPath('resources', 'presets');

export const presetNames = (): string[] =>
  readdirSync(PRESETS)
    .filter((file) => file.endsWith('.toml'))
    .map((file) => file.slice(0, -'.toml'.length))
    .sort();

export function readPreset(name: string): CaseSource {
  if (!presetNames().includes(name))
    throw new InputError(`There is no case file or preset ${name}. ${suggest(name, presetNames())}`);
  return { name, text: readText(join(PRESETS, `${name}.toml`)), folder: process.cwd() };
}

/** A file comes first, then a preset, then the case of a run directory: `--out taylor-green` does not hide the preset. */
export function readCaseSource(given: string): CaseSource {
  const isDirectory = existsSync(given) && statSync(given).isDirectory();
  const isFile = existsSync(given) ? !isDirectory : /[\\/.]/.test(given);
  if (!isFile && (!isDirectory || presetNames().includes(given))) return readPreset(given);
  const path = isDirectory ? join(given, CASE_FILE) : given;
  return { name: path, text: readText(path), folder: dirname(resolve(path)) };
}
