/** Paths as users type them, and telling what a path holds by its content. */
import { existsSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, extname, join, resolve } from 'node:path';
import { readText } from '../store/files';
import { CASE_FILE, HISTORY_FILE, RECORD_FILE, SERIES } from '../store/runDirectory';
import type { PathInfo, PathKind } from './api/files';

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

/** By the tables that the text names, so that a file with a syntax error still goes to the editor that can mend it. */
export function kindOfText(name: string, text: string): 'case' | 'figure' | 'file' {
  if (/^\s*(\[\[\s*panels?\s*\]\]|panels\s*=)|^\s*\{[^]*"panels"\s*:/m.test(text)) return 'figure';
  const isCase = /^[ \t]*\[\s*(grid|fluid)\s*[.\]]/m.test(text) || extname(name).toLowerCase() === '.toml';
  return isCase ? 'case' : 'file';
}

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
  return { path, kind: kindOf(path), run: [dirname(path), dirname(dirname(path))].find(isRun) };
}
