/** Reading users' text, and writing files that appear whole or not at all. */
import { closeSync, fsyncSync, openSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { decodeText } from '../schema/decode';
import { formatBytes } from '../case/estimate';
import { InputError, messageOf } from '../schema/problem';

export const PARTIAL_PREFIX = '.partial-';

export const errorCode = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;

/** The system's reason in words, without Node's call name and path. */
export function causeOf(error: unknown): string {
  const code = errorCode(error);
  if (code === 'ENOSPC' || code === 'EDQUOT') return `the disk is full (${code}: no space left)`;
  const known = [...getSystemErrorMap().values()].find(([name]) => name === code);
  return known ? `${known[1]} (${code})` : messageOf(error);
}

export class WriteError extends Error {
  constructor(path: string, cause: unknown) {
    super(`Cannot write ${path}: ${causeOf(cause)}.`, { cause });
  }
}

export function readText(path: string, maxBytes = 4e6): string {
  try {
    const status = statSync(path);
    if (!status.isFile()) throw new InputError(`${path} is not a file.`);
    if (status.size > maxBytes) throw new InputError(`${path} is larger than the limit of ${formatBytes(maxBytes)}.`);
    return decodeText(readFileSync(path), path);
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`Cannot read ${path}: ${causeOf(error)}.`);
  }
}

export function withFile<T>(path: string, flags: string, use: (descriptor: number) => T): T {
  const descriptor = openSync(path, flags);
  try {
    return use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

export interface WriteOptions {
  /** Where the unfinished file lives; on the same file system. Beside the target by default. */
  readonly scratch?: string;
  /** False skips waiting for the disk, for files that a power cut may take. */
  readonly durable?: boolean;
}

/** Has `write` make the file under another name, then renames it. */
export function writeWhole(path: string, write: (partial: string) => void, options: WriteOptions = {}): void {
  const { scratch = dirname(path), durable = true } = options;
  const partial = join(scratch, `${PARTIAL_PREFIX}${process.pid}-${basename(path)}`);
  try {
    rmSync(partial, { force: true });
    write(partial);
    if (durable) withFile(partial, 'r+', fsyncSync);
    renameSync(partial, path);
  } catch (error) {
    rmSync(partial, { force: true });
    throw errorCode(error) ? new WriteError(path, error) : error;
  }
}

export function writeWholeFile(path: string, content: string | Uint8Array, options?: WriteOptions): void {
  writeWhole(path, (partial) => writeFileSync(partial, content), options);
}

export const bytesOf = (values: ArrayBufferView): Uint8Array =>
  new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
