/** Paths as users type them, and telling what a path holds by its content. */
import { existsSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { readText } from '../store/files';
import { CASE_FILE, HISTORY_FILE, RECORD_FILE, SERIES } from '../store/runDirectory';
import { kindOfText, type PathInfo, type PathKind } from './api/files';

/** Absolute, with `~` expanded and without the quotes that file managers put around a copied path. */
export function typedPath(typed: string, folder = ''): string {
  const bare = typed.trim().replace(/^"(.*)"$/, '$1');
  return resolve(
    folder,
    bare.replace(/^~(?=$|[\\/])/, () => homedir()),
  );
}

/** A case file alone does not make a run: users keep their own under that name. */
export const isRun = (path: string): boolean =>
  existsSync(join(path, CASE_FILE)) &&
  [RECORD_FILE, HISTORY_FILE, ...SERIES].some((name) => existsSync(join(path, name)));

export const SWEEP_FILE = 'sweep.toml';
export const isSweep = (path: string): boolean => [SWEEP_FILE, 'runs'].every((name) => existsSync(join(path, name)));

function kindOf(path: string): PathKind {
  if (!existsSync(path)) return 'missing';
  if (statSync(path).isDirectory()) return isRun(path) ? 'run' : 'folder';
  try {
    return kindOfText(path, readText(path));
  } catch {
    return kindOfText(path, '');
  }
}

export function inspectPath(path: string): PathInfo {
  return {
    path,
    kind: kindOf(path),
    run: [dirname(path), dirname(dirname(path))].find(isRun),
    sweep: [path, dirname(path)].find(isSweep),
  };
}
