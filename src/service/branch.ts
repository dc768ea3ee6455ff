/** New cases from an old run: the same again, or one that goes on from a snapshot. */
import { basename, dirname } from 'node:path';
import { editToml } from '../schema/toml';
import { seriesFile } from '../store/runDirectory';
import { snapshotIn } from '../store/savedFields';
import { type SavedRun, withMember } from '../store/savedRun';
import type { CaseDocument } from './api/cases';
import type { SnapshotTime } from './api/runs';

/** The snapshots that can be read. */
export async function snapshotTimes(run: SavedRun): Promise<SnapshotTime[]> {
  const times: SnapshotTime[] = [];
  for (const index of run.indices('fields')) {
    await withMember(run, seriesFile('fields', index), ({ attributes }) => {
      times.push({ index, time: Number(attributes.time) });
    }).catch(() => undefined);
  }
  return times;
}

/** It names no file, so that saving it cannot change the record of the run. */
export const caseOf = (run: SavedRun): CaseDocument => ({
  text: run.caseText(),
  name: basename(run.path),
  folder: dirname(run.path),
});

export async function branchCase(run: SavedRun, index: number): Promise<CaseDocument> {
  const { place } = await snapshotIn(run, index);
  const { text, name, folder } = caseOf(run);
  // Starts add up, so any that stayed would be laid over the snapshot.
  const cleared = ['initial', 'start'].reduce((rest, key) => editToml(rest, [key], undefined), text);
  return { text: editToml(cleared, ['start', 'field'], place), name: `${name}-branch`, folder };
}
