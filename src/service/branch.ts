/** A new case that goes on from a snapshot of a run. */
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

export function branchCase(directory: RunDirectory, index: number): CaseDocument {
  const path = directory.file(seriesFile('fields', index));
  if (!existsSync(path)) throw new InputError(`${directory.path} has no snapshot ${index}.`);
  // Starts add up, so any that stayed would be laid over the snapshot.
  const cleared = ['initial', 'start'].reduce((text, key) => editToml(text, [key], undefined), directory.caseText());
  return {
    text: editToml(cleared, ['start', 'field'], { path }),
    name: `${basename(directory.path)}-branch`,
    folder: dirname(directory.path),
  };
}
