/** Figure files on disk. In a file, paths are relative to it, so that a project can be moved; in memory they are absolute. */
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, parse, relative, resolve, sep } from 'node:path';
import { decode } from 'fast-png';
import { InputError } from '../schema/problem';
import { causeOf, readText, writeWholeFile } from '../store/files';
import { formatFigure, mapPaths, parseFigure } from './document';
import type { Figure } from './schema';

export const MAX_PIXELS = 1e8;
const MAX_PICTURE_BYTES = 200e6;

export interface Picture {
  readonly png: Buffer;
  readonly width: number;
  readonly height: number;
}

export function readFigure(path: string): { figure: Figure; text: string } {
  const text = readText(path);
  const figure = mapPaths(parseFigure(text, path), (named) => resolve(dirname(path), named.replaceAll('\\', '/')));
  return { figure, text };
}

function checkPicture(png: Buffer, name: string): Picture {
  const isPng = png.length > 24 && png.toString('latin1', 1, 4) === 'PNG';
  if (isPng && png.readUInt32BE(16) * png.readUInt32BE(20) > MAX_PIXELS)
    throw new InputError(`${name} has more than the limit of ${MAX_PIXELS} pixels.`);
  try {
    const { width, height } = decode(png, { checkCrc: true });
    return { png, width, height };
  } catch {
    throw new InputError(`${name} is damaged or is not a PNG picture.`);
  }
}

export function readPicture(path: string): Picture {
  try {
    const status = statSync(path);
    if (!status.isFile() || status.size > MAX_PICTURE_BYTES)
      throw new InputError(`${path} is not a PNG file of at most 200 MB.`);
    return checkPicture(readFileSync(path), path);
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`Cannot read ${path}: ${causeOf(error)}.`);
  }
}

/** Keeps a picture that has no file yet in `folder`, under a name made from its content. */
export function keepPicture(png: Buffer, folder: string): string {
  checkPicture(png, 'The picture');
  const path = join(folder, `${createHash('sha256').update(png).digest('hex').slice(0, 12)}.png`);
  mkdirSync(folder, { recursive: true });
  writeWholeFile(path, png);
  return path;
}

/** Pictures that wait in `pictureFolder` are copied beside the file. */
export function writeFigure(path: string, figure: Figure, pictureFolder?: string): void {
  const { dir, name } = parse(resolve(path));
  const portable = mapPaths(figure, (named) => {
    if (dirname(named) !== pictureFolder) return relative(dir, named).replaceAll(sep, '/') || '.';
    const copy = `${name}-${basename(named)}`;
    writeWholeFile(join(dir, copy), readPicture(named).png);
    return copy;
  });
  writeWholeFile(path, formatFigure(portable, existsSync(path) ? readText(path) : ''));
}
