/** A snapshot, of Whorl or of another code, as the start of another run. */
import { existsSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { perAxis } from '../analysis/fieldGrid';
import { AXES, type Grid } from '../case/axes';
import { InputError } from '../schema/problem';
import type { SavedFields } from '../solvers/solver';
import { type DataFile, sizeOf } from './dataFile';
import { findRun } from './foreign';
import { ForeignRun } from './foreign/foreignRun';
import { loadHdf5 } from './hdf5';
import { NetcdfFile } from './netcdfReader';
import { openRun } from './openRun';
import { RECORD_FILE, type RunDirectory, seriesFile } from './runDirectory';
import { axisOf } from './savedAxes';
import type { SavedRun } from './savedRun';

/** The key `start.field`. */
export type SnapshotPlace = { readonly path: string; readonly snapshot?: number };

export interface StartingSnapshot {
  /** Names the very file, so that it means the same when its run has gone on. */
  readonly place: SnapshotPlace;
  open(): DataFile;
}

export async function ownSnapshot(path: string): Promise<StartingSnapshot> {
  const hdf5 = await loadHdf5();
  return { place: { path }, open: () => new NetcdfFile(hdf5, path) };
}

/** The last one by default. */
export async function snapshotIn(run: SavedRun, index = run.indices('fields').at(-1)): Promise<StartingSnapshot> {
  if (index === undefined) throw new InputError(`${run.path} has no snapshot yet.`);
  const name = seriesFile('fields', index);
  if (!run.has(name)) throw new InputError(`${run.path} has no snapshot ${index}.`);
  if (!(run instanceof ForeignRun)) return ownSnapshot((run as RunDirectory).file(name));
  const member = run.member(name);
  const [path] = member.files;
  const ofFile = run.contents.fields.filter(({ files }) => files[0] === path);
  return { place: ofFile.length > 1 ? { path, snapshot: ofFile.indexOf(member) } : { path }, open: member.open };
}

export async function findSnapshot({ path, snapshot }: SnapshotPlace): Promise<StartingSnapshot> {
  const status = statSync(path, { throwIfNoEntry: false });
  if (!status) throw new InputError(`There is no snapshot or run directory at ${path}.`);
  const isOfWhorl = existsSync(join(dirname(dirname(path)), RECORD_FILE)) && /fields.\d+\.nc$/.test(path);
  if (status.isDirectory() || (!isOfWhorl && findRun(path))) return snapshotIn(await openRun(path), snapshot);
  if (snapshot) throw new InputError(`${path} holds one snapshot, so it has no snapshot ${snapshot}.`);
  return ownSnapshot(path);
}

/** `ours` is the grid of the new run, which settles what the file leaves open. */
export function openSavedFields({ open }: StartingSnapshot, ours: Grid): SavedFields {
  const file = open();
  try {
    const axes = perAxis((name) => axisOf(file, name, ours[name]?.basis));
    const grid: Grid = { ...axes, dealias: 'none', dealias_z: false, velocity_coarsening: 1 };
    const dimensions = AXES.filter((name) => grid[name]).reverse();
    const shape = dimensions.map((name) => grid[name]?.points ?? 1);
    const fields = file.variables.filter(
      (variable) => `${variable.dimensions}|${variable.shape}` === `${dimensions}|${shape}`,
    );
    if (!fields.some(({ name }) => name === 'u'))
      throw new InputError(`${file.path} is not a snapshot: it has no u on (z, y, x).`);
    const rowLength = sizeOf(shape.slice(1));
    return {
      grid,
      names: fields.map(({ name }) => name),
      reader(name) {
        let row = 0;
        // It stays open between pieces, since a file of modes is transformed once.
        let again: DataFile | undefined;
        return (piece) => {
          if (piece.length === 0) return;
          again ??= open();
          piece.set(again.read(name, [[row, (row += piece.length / rowLength)]]));
          if (row === shape[0]) again.close();
        };
      },
    };
  } finally {
    file.close();
  }
}
