/** Loads h5wasm and confines it to one file at a time. */
import { devNull } from 'node:os';
import { resolve } from 'node:path';
import type * as H5 from 'h5wasm/node';

export type Hdf5 = typeof H5;

let library: Promise<Hdf5> | undefined;
const permitted = new Set<string>();
let writeFailure: string | undefined;

/** Emscripten's numbers for the failures that a user can mend. */
const ERRNO_NAMES: Readonly<Record<number, string>> = {
  2: 'EACCES',
  19: 'EDQUOT',
  22: 'EFBIG',
  51: 'ENOSPC',
  69: 'EROFS',
};

/** h5wasm prints each error's trace to such a file, and never closes it. The traces are of no use to a user. */
const TRACE_FILE = /^\/tmp\/tmpfile_\w{6}$/;

interface FileSystemHooks {
  open(path: string, ...rest: unknown[]): unknown;
  write(...rest: unknown[]): unknown;
  close(stream: unknown): void;
  ErrnoError: new (errno: number) => Error;
}

function intercept(files: FileSystemHooks): void {
  const { open, write } = files;
  let trace: unknown;
  // HDF5 lets a file keep its data in other files, by which a stranger's run could read anything on the disk.
  files.open = (path, ...rest) => {
    if (TRACE_FILE.test(path)) {
      if (trace) files.close(trace);
      return (trace = open.call(files, devNull, 'r+'));
    }
    if (!permitted.has(resolve(path))) throw new files.ErrnoError(2);
    return open.call(files, path, ...rest);
  };
  // HDF5 reports a failed write late, or not at all, and without the system's reason.
  files.write = (...rest) => {
    try {
      return write.call(files, ...rest);
    } catch (error) {
      writeFailure ??= ERRNO_NAMES[(error as { errno: number }).errno] ?? 'EIO';
      throw error;
    }
  };
}

async function load(): Promise<Hdf5> {
  // Emscripten takes Electron's global `navigator` for a browser's (see the README of h5wasm).
  const navigator = Object.getOwnPropertyDescriptor(globalThis, 'navigator');
  if (navigator?.configurable) Object.defineProperty(globalThis, 'navigator', { value: undefined, configurable: true });
  try {
    const hdf5 = await import('h5wasm/node');
    const module = await hdf5.ready;
    module.activate_throwing_error_handler();
    intercept(module.FS as unknown as FileSystemHooks);
    return hdf5;
  } finally {
    if (navigator?.configurable) Object.defineProperty(globalThis, 'navigator', navigator);
  }
}

export const loadHdf5 = (): Promise<Hdf5> => (library ??= load());

export function openHdf5(hdf5: Hdf5, path: string, mode: 'r' | 'w'): H5.File {
  permitted.add(resolve(path));
  try {
    // NetCDF-4 lists variables and attributes in the order of their creation.
    return new hdf5.File(resolve(path), mode, { track_order: true });
  } finally {
    permitted.clear();
  }
}

/** Runs `write`, and throws with the system's error code if any byte of it did not reach the disk. */
export function checkingWrites(write: () => void): void {
  writeFailure = undefined;
  try {
    write();
  } catch (error) {
    if (!writeFailure) throw error;
  }
  if (writeFailure) throw Object.assign(new Error(writeFailure), { code: writeFailure });
}
