/** A NetCDF file of fields on a rectilinear grid, at one time or many; or a folder of such files. */
import { statSync } from 'node:fs';
import { InputError } from '../../../schema/problem';
import type { Hdf5 } from '../../hdf5';
import type { Contents, ForeignFormat, Libraries, Member } from '../format';
import { attempt, someOf, type SourceFolder } from '../sourceFolder';
import { type Layout, readLayout } from './layout';
import { netcdfForm, openAnyNetcdf, withAnyNetcdf } from './open';
import { guessBases, PlainSnapshot } from './plainSnapshot';

const USUAL_NAME = /\.(nc4?|cdf|netcdf)$/i;
const MOST_FILES_TRIED = 500;
const MAX_REMEMBERED = 20_000;

/** Opening a file takes long beside looking at its date, and a run is listed for each request. */
const remembered = new Map<string, unknown>();

function remember<T>(what: string, path: string, read: (bytes: number) => T): T {
  const status = statSync(path, { throwIfNoEntry: false });
  const key = `${what}|${path}|${status?.size}|${status?.ctimeMs}`;
  if (remembered.size > MAX_REMEMBERED) remembered.clear();
  if (!remembered.has(key)) remembered.set(key, read(status?.size ?? 0));
  return remembered.get(key) as T;
}

const layoutOf = (hdf5: Hdf5, path: string): Layout | undefined =>
  remember('layout', path, (bytes) => withAnyNetcdf(hdf5, path, (file) => readLayout(file, bytes)));

function isSnapshot(folder: SourceFolder, name: string): boolean {
  return USUAL_NAME.test(name) || !!attempt(() => netcdfForm(folder.file(name))).value;
}

function contents(folder: SourceFolder, { hdf5 }: Libraries, only?: string): Contents {
  const names = only ? [only] : folder.names().filter((name) => isSnapshot(folder, name));
  const files = names.map((name) => ({ name, ...attempt(() => layoutOf(hdf5, folder.file(name))) }));
  // Averages may lie among the snapshots.
  const rank = files.reduce((most, { value }) => Math.max(most, value?.axes.length ?? 0), 1);
  const records = files.flatMap(({ name, value: layout }) =>
    layout?.axes.length === rank ? layout.times.map((time, record) => ({ name, layout, record, time })) : [],
  );
  const hasTimes = records.every(({ time }) => Number.isFinite(time));
  const ordered = hasTimes ? records.sort((a, b) => a.time - b.time) : records.map((one, time) => ({ ...one, time }));
  const last = ordered.at(-1);
  const guess = ({ name, layout, record }: (typeof records)[number]): Map<string, string> =>
    remember('bases', folder.file(name), () =>
      withAnyNetcdf(hdf5, folder.file(name), (file) => guessBases(new PlainSnapshot(file, layout, record, 0), layout)),
    );
  const guesses = (last && attempt(() => guess(last)).value) ?? new Map<string, string>();
  const sound = ordered.map(({ name, layout, record, time }): Member => ({
    files: [folder.pathOf(name)],
    open: () => new PlainSnapshot(openAnyNetcdf(hdf5, folder.file(name)), layout, record, time, guesses),
  }));
  const damaged = files.flatMap(({ name, problem }): Member[] => {
    const open = (): never => {
      throw new InputError(problem ?? '');
    };
    return problem ? [{ files: [folder.pathOf(name)], open }] : [];
  });
  if (!sound.length) damaged.at(0)?.open();
  const unread = files.filter(({ value, problem }) => !problem && value?.axes.length !== rank).map(({ name }) => name);
  const periodic = [...guesses]
    .filter(([, basis]) => basis === 'fourier')
    .map(([name]) => name)
    .sort();
  const notes = [
    ...(last?.layout.notes ?? []),
    unread.length > 0 && `There are no fields on the grid in ${someOf(unread)}.`,
    !hasTimes &&
      ordered.length > 1 &&
      'Not every snapshot has a time, so they are numbered in the order of their names.',
    periodic.length > 0 && `Taken as periodic, since the fields join up across the ends: ${periodic.join(', ')}.`,
  ];
  return { fields: [...sound, ...damaged], notes: notes.filter((note) => note !== false) };
}

export const netcdf: ForeignFormat = {
  name: 'NetCDF',
  holdsRun: (folder) =>
    [...folder.names(USUAL_NAME), ...folder.names()]
      .slice(0, MOST_FILES_TRIED)
      .some((name) => isSnapshot(folder, name)),
  isSnapshot,
  contents,
};
