import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function findRoot(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json'))) {
    if (folder === dirname(folder)) throw new Error('Whorl cannot find its own package.json. Install it again.');
    folder = dirname(folder);
  }
  return folder;
}

const root = findRoot();

/** A file of the installed program, whether this code runs from the sources or from a bundle. */
export const installedPath = (...parts: string[]): string => join(root, ...parts);

export const VERSION: string = JSON.parse(readFileSync(installedPath('package.json'), 'utf8')).version;
