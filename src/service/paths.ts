/** Paths as users type them, and telling what a path holds by its content. */
import { existsSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { readText } from '../store/files';
import { findInput, findRun } from '../store/foreign';
import { netcdf } from '../store/foreign/netcdf/run';
import { attempt } from '../store/foreign/sourceFolder';
import { isRunDirectory } from '../store/openRun';
import { kindOfText, type PathInfo, type PathKind } from './api/files';

/** Absolute, with `~` expanded and without the quotes that file managers put around a copied path. */
export function typedPath(typed: string, folder = ''): string {
  const bare = typed.trim().replace(/^"(.*)"$/, '$1');
  return resolve(
    folder,
    bare.replace(/^~(?=$|[\\/])/, () => homedir()),
  );
}

export const isRun = isRunDirectory;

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

/** A file of another code opens the run in its folder. A NetCDF file, whose neighbours may be anything, opens alone. */
function inspectForeign(path: string, isFolder: boolean): Partial<PathInfo> {
  const [own, isInput] = [findRun(path), !!findInput(path)];
  if (isFolder) return own && !(isInput && own.format === netcdf) ? { kind: 'run' } : { isInput };
  if (isInput && !own) return { isInput };
  const around = findRun(dirname(path));
  const isMember = around && around.format !== netcdf && (!own || own.format === around.format);
  return { run: isMember ? dirname(path) : own && path };
}

export function inspectPath(path: string): PathInfo {
  const known = {
    path,
    kind: kindOf(path),
    run: [dirname(path), dirname(dirname(path))].find(isRun),
    sweep: [path, dirname(path)].find(isSweep),
  };
  if (known.run || known.sweep || (known.kind !== 'folder' && known.kind !== 'file')) return known;
  return { ...known, ...attempt(() => inspectForeign(path, known.kind === 'folder')).value };
}

/** Whether the path opens as a run, of Whorl or of another code. */
export function opensAsRun(path: string): boolean {
  const { kind, run } = inspectPath(path);
  return kind === 'run' || run === path;
}
