/** New cases from an old run: the same again, or one that goes on from a snapshot. */
import { existsSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { InputError } from '../schema/problem';
import { editToml } from '../schema/toml';
import { loadHdf5 } from '../store/hdf5';
import { withNetcdf } from '../store/netcdfReader';
import { type RunDirectory, seriesFile } from '../store/runDirectory';
import type { CaseDocument } from './api/cases';
import type { SnapshotTime } from './api/runs';

/** The snapshots that can be read. */
export async function snapshotTimes(directory: RunDirectory): Promise<SnapshotTime[]> {
  const hdf5 = await loadHdf5();
  return directory.indices('fields').flatMap((index) => {
    try {
      const path = directory.file(seriesFile('fields', index));
      return [{ index, time: withNetcdf(hdf5, path, (file) => Number(file.attributes.time)) }];
    } catch {
      return [];
    }
  });
}

/** It names no file, so that saving it cannot change the record of the run. */
export const caseOf = (directory: RunDirectory): CaseDocument => ({
  text: directory.caseText(),
  name: basename(directory.path),
  folder: dirname(directory.path),
});

export function branchCase(directory: RunDirectory, index: number): CaseDocument {
  const path = directory.file(seriesFile('fields', index));
  if (!existsSync(path)) throw new InputError(`${directory.path} has no snapshot ${index}.`);
  const { text, name, folder } = caseOf(directory);
  // Starts add up, so any that stayed would be laid over the snapshot.
  const cleared = ['initial', 'start'].reduce((rest, key) => editToml(rest, [key], undefined), text);
  return { text: editToml(cleared, ['start', 'field'], { path }), name: `${name}-branch`, folder };
}
