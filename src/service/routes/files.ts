/** The service's disk, for the file dialog of a browser, which may be on another machine. */
import { readdir, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { Hono } from 'hono';
import { InputError } from '../../schema/problem';
import { causeOf } from '../../store/files';
import type { FolderEntry, FolderListing } from '../api/files';
import { inspectPath, isRun, typedPath } from '../paths';

const MAX_ENTRIES = 5000;
const { compare } = new Intl.Collator(undefined, { numeric: true });

async function describeEntry(folder: string, name: string): Promise<FolderEntry> {
  const path = join(folder, name);
  const status = await stat(path).catch(() => undefined);
  return { name, path, kind: !status?.isDirectory() ? 'file' : isRun(path) ? 'run' : 'folder' };
}

async function listFolder(path: string): Promise<FolderListing> {
  const all = await readdir(path).catch((error) => {
    throw new InputError(`Cannot list ${path}: ${causeOf(error)}.`);
  });
  const names = all.filter((name) => !name.startsWith('.')).sort(compare);
  const entries = await Promise.all(names.slice(0, MAX_ENTRIES).map((name) => describeEntry(path, name)));
  return {
    path,
    parent: dirname(path) === path ? undefined : dirname(path),
    entries: entries.sort((a, b) => Number(a.kind === 'file') - Number(b.kind === 'file')),
    omitted: names.length - entries.length,
  };
}

export const files = new Hono()
  .get('/list', async (context) => context.json(await listFolder(typedPath(context.req.query('path') ?? ''))))
  .get('/inspect', (context) => {
    const { path = '', folder } = context.req.query();
    return context.json(inspectPath(typedPath(path, folder)));
  });
