/** All that SIMSON is told of a run: bls.i, bla.i, the sizes in par.f, and the velocity file from which it starts. */
import { basename, dirname } from 'node:path';
import { type AxisName, lengthOf, meanWeights } from '../../../case/axes';
import { MAX_POINTS } from '../../../case/schema';
import { InputError } from '../../../schema/problem';
import { withBinary } from '../binaryFile';
import { Entry, inputLines } from '../fortranText';
import { attempt, SourceFolder } from '../sourceFolder';
import { readBla, readBls } from './inputFiles';
import type { ListReader } from './listReader';
import { coefficients, type FieldFile, readFieldFile } from './velocityFile';

export interface StartFile extends FieldFile {
  readonly path: string;
  readonly bulkVelocity: number;
  /** From the fourth record, in the user's units; 0 where it has none. */
  readonly baseFlow: Readonly<Record<'bstart' | 'blength' | 'rlam' | 'spanv', number>>;
}

export interface SimsonInput {
  readonly folder: SourceFolder;
  readonly bls?: ListReader;
  readonly bla?: ListReader;
  /** The parameters of par.f. */
  readonly compiled: ReadonlyMap<string, number>;
  /** The file that bla.i names as its start, if it is there. */
  readonly startFile?: StartFile;
  readonly flowType: number;
  readonly reynolds: number;
  /** Along SIMSON's x, y and z. */
  readonly box: readonly [length: number, height: number, span: number];
}

/** 0 for a value that the file does not have. */
export const valueIn = (file: ListReader | undefined, name: string): number => file?.values.get(name) ?? 0;

function readCompiled(path: string): Map<string, number> {
  const compiled = new Map<string, number>();
  inputLines(path).forEach((line, index) => {
    const list = /^\s*parameter\s*\(([^)!]*)/i.exec(line)?.[1].toLowerCase() ?? '';
    for (const [, name, value] of list.matchAll(/\b(n[xyz]|nf[xyz]d|nfzsym)\s*=\s*(\d+)\s*(?=,|$)/g))
      compiled.set(name, new Entry(value, `${path}:${index + 1}: ${name}`).whole(name.length > 2 ? 0 : 1, MAX_POINTS));
  });
  return compiled;
}

function readStart(path: string): StartFile {
  return withBinary(path, (file) => {
    const layout = readFieldFile(file);
    const weights = meanWeights(layout.axes.z);
    const bulkVelocity = weights.reduce((sum, weight, z) => sum + weight * coefficients(file, layout, 0, 0, z)[0], 0);
    const { start, end, width, dstar, flowType } = layout;
    const reals = start > end ? [...file.reals(end + 4, Math.floor((start - end - 8) / width), width)] : [];
    const [bstart = 0, blength = 0, rlam = 0, spanv = 0] = flowType < 0 ? [0, 0, ...reals] : reals;
    // A file holds both values even where its type has no use for them.
    const [hasExponent, isSwept] = [
      [-2, -1, 7, 8, 9],
      [-2, 8, 9],
    ].map((types) => types.includes(flowType));
    const baseFlow = {
      bstart: bstart / dstar,
      blength: blength / dstar,
      rlam: hasExponent ? rlam : 0,
      spanv: isSwept ? spanv : 0,
    };
    return { ...layout, path, bulkVelocity, baseFlow };
  });
}

/** `path` is either of the two files. One of another name is told by which of the two it can be read as. */
export function readInput(path: string): SimsonInput {
  const folder = new SourceFolder(dirname(path));
  const name = basename(path);
  const isBls =
    /^bls/i.test(name) ||
    (!/^bla/i.test(name) && !attempt(() => readBla(path)).value && !!attempt(() => readBls(path)).value);
  const [blsPath, blaPath] = isBls ? [path, folder.find('bla.i')] : [folder.find('bls.i'), path];
  const [bls, bla] = [blsPath ? readBls(blsPath) : undefined, blaPath ? readBla(blaPath) : undefined];
  const startName = bla?.names.get('namnin') ?? bls?.names.get('namnut') ?? '';
  const startPath = folder.find(startName.replace(/^\.\//, ''));
  const start = attempt(() => (startPath ? readStart(startPath) : undefined));
  const startFile = start.value;
  if (!bls && !startFile) {
    const cure = `Put bls.i or ${startName} beside it.`;
    throw new InputError(start.problem ?? `${path} does not give the Reynolds number or the box. ${cure}`);
  }
  const parameters = folder.find('par.f');
  const fromFile = makesStart({ bls, bla }) ? undefined : startFile;
  const sideOf = (axis: AxisName, key: string): number =>
    fromFile ? lengthOf(fromFile.axes[axis]) : valueIn(bls, key);
  return {
    folder,
    bls,
    bla,
    compiled: parameters ? readCompiled(parameters) : new Map(),
    startFile,
    flowType: fromFile?.flowType ?? valueIn(bls, 'fltype'),
    reynolds: fromFile?.reynolds ?? valueIn(bls, 're'),
    box: [sideOf('x', 'xl'), sideOf('z', 'h2'), sideOf('y', 'zl')],
  };
}

/** Whether the run starts from what bls.i describes, and not from some later field. */
export function makesStart({ bls, bla }: Pick<SimsonInput, 'bls' | 'bla'>): boolean {
  return !!bls && (!bla || bla.names.get('namnin')?.toLowerCase() === bls.names.get('namnut')?.toLowerCase());
}
