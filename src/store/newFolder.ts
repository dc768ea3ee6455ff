/** A folder of results that is filled completely or left as it was found. */
import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { InputError } from '../schema/problem';
import { causeOf, errorCode, PARTIAL_PREFIX, WriteError, writeWhole } from './files';

export class NewFolder {
  /** The entries that have been made in it. */
  readonly made = new Set<string>();

  constructor(readonly path: string) {}

  write(name: string, write: (partial: string) => void): void {
    const path = join(this.path, name);
    const create = (partial: string): void => {
      write(partial);
      this.made.add(name.split(sep)[0]);
      mkdirSync(dirname(path), { recursive: true });
    };
    writeWhole(path, create, { scratch: this.path });
  }

  /** For content that comes in turns. */
  async stream(name: string, write: (descriptor: number) => Promise<void>): Promise<void> {
    const [partial, path] = [PARTIAL_PREFIX + name, name].map((one) => join(this.path, one));
    this.made.add(basename(partial)).add(name);
    try {
      const descriptor = openSync(partial, 'w');
      await write(descriptor).finally(() => closeSync(descriptor));
      renameSync(partial, path);
    } catch (error) {
      throw errorCode(error) ? new WriteError(path, error) : error;
    }
  }

  writeText(name: string, text: string): void {
    this.write(name, (partial) => writeFileSync(partial, text));
  }
}

/** With the links resolved, as far as the path exists. */
const realPath = (path: string): string =>
  existsSync(path) || dirname(path) === path ? realpathSync(path) : join(realPath(dirname(path)), basename(path));

/** `source` is a file or folder that must not be written to. */
export async function withNewFolder<T>(
  out: string,
  source: string | undefined,
  fill: (folder: NewFolder) => Promise<T>,
): Promise<T> {
  const folder = new NewFolder(resolve(out));
  if (source !== undefined && join(realPath(folder.path), sep).startsWith(join(realpathSync(source), sep)))
    throw new InputError(`${out} lies in ${source}, which Whorl does not write to. Choose a directory elsewhere.`);
  let top: string | undefined;
  try {
    if (existsSync(out) && (!statSync(out).isDirectory() || readdirSync(out).length))
      throw new InputError(`${out} is not an empty directory. Choose a new one.`);
    top = mkdirSync(folder.path, { recursive: true });
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`Cannot write to ${out}: ${causeOf(error)}.`);
  }
  try {
    return await fill(folder);
  } catch (error) {
    for (const name of folder.made) rmSync(join(folder.path, name), { recursive: true, force: true });
    // Another command may be filling a neighbour, so only what is empty goes.
    for (let path = folder.path; top && path.startsWith(top) && !readdirSync(path).length; path = dirname(path))
      rmdirSync(path);
    throw error;
  }
}
