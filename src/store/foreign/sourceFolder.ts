/** A folder that another code wrote. Nothing here writes, or follows a link out of it. */
import { type Dirent, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { groups } from 'd3-array';
import { InputError } from '../../schema/problem';
import { causeOf } from '../files';
import { RunDirectory } from '../runDirectory';

const { compare } = new Intl.Collator('en', { numeric: true });

export class SourceFolder {
  private listing?: Map<string, Dirent>;

  constructor(readonly path: string) {}

  private get entries(): Map<string, Dirent> {
    try {
      return (this.listing ??= new Map(readdirSync(this.path, { withFileTypes: true }).map((one) => [one.name, one])));
    } catch (error) {
      throw new InputError(`Cannot list ${this.path}: ${causeOf(error)}.`);
    }
  }

  /** The names of its files and links that match, with numbers in their order. */
  names(pattern = /^/): string[] {
    return [...this.entries.values()]
      .filter((entry) => (entry.isFile() || entry.isSymbolicLink()) && !entry.name.startsWith('.'))
      .map(({ name }) => name)
      .filter((name) => pattern.test(name))
      .sort(compare);
  }

  has(name: string): boolean {
    return this.entries.has(name);
  }

  /** The path of an entry, for reading it. */
  file(name: string): string {
    const entry = this.entries.get(name);
    return entry && !entry.isSymbolicLink() ? join(this.path, name) : new RunDirectory(this.path).file(name);
  }

  /** The same for naming it. */
  pathOf(name: string): string {
    return join(this.path, name);
  }

  folder(name: string): SourceFolder | undefined {
    const isFolder = this.has(name) && statSync(this.pathOf(name), { throwIfNoEntry: false })?.isDirectory();
    return isFolder ? new SourceFolder(this.file(name)) : undefined;
  }

  /** The file at a relative path, in any letter case, if it is there. */
  find(relative: string): string | undefined {
    const [first, ...rest] = relative.split('/');
    const name = this.has(first)
      ? first
      : [...this.entries.keys()].find((other) => other.toLowerCase() === first.toLowerCase());
    if (name === undefined) return undefined;
    return rest.length ? this.folder(name)?.find(rest.join('/')) : this.file(name);
  }
}

/** The result, or the message of the input's fault. */
export function attempt<T>(read: () => T): { value: T; problem?: undefined } | { value?: undefined; problem: string } {
  try {
    return { value: read() };
  } catch (error) {
    if (error instanceof InputError) return { problem: error.message };
    throw error;
  }
}

/** A few names, and how many more there are. */
export const someOf = (names: readonly string[], most = 3): string =>
  names.slice(0, most).join(', ') + (names.length > most ? ` and ${names.length - most} more` : '');

export interface StepFiles {
  readonly step: number;
  /** `parts` holds the named groups of the pattern. */
  readonly files: readonly { name: string; path: string; parts: Readonly<Record<string, string | undefined>> }[];
}

/** The files whose names match, by the group `step` of the pattern, in its order. A step that is no number is -1. */
export function bySteps(folder: SourceFolder, pattern: RegExp): StepFiles[] {
  const files = folder
    .names(pattern)
    .map((name) => ({ name, path: folder.pathOf(name), parts: pattern.exec(name)?.groups ?? {} }));
  const steps = groups(files, ({ parts: { step } }) => (/^\d+$/.test(step) ? Number(step) : -1));
  return steps.map(([step, ofStep]) => ({ step, files: ofStep })).sort((a, b) => a.step - b.step);
}
