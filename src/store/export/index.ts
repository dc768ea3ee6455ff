/** Writing the snapshots of any run for other programs. */
import { settingsOf } from '../../case/check';
import { InputError } from '../../schema/problem';
import { parseToml } from '../../schema/toml';
import { attempt } from '../foreign/sourceFolder';
import { withNewFolder } from '../newFolder';
import { RunDirectory } from '../runDirectory';
import type { SavedRun } from '../savedRun';
import { withSnapshot } from '../snapshot';
import { type SimsonOptions, writeVelocityFile } from './simson';
import { collectionText, type VtkOptions, writeRectilinearGrid } from './vtk';

export const COLLECTION_FILE = 'fields.pvd';

export interface ExportOptions extends VtkOptions, SimsonOptions {
  readonly format: 'vtk' | 'simson';
  /** Their numbers; all of them by default. */
  readonly snapshots?: readonly number[];
  readonly signal?: AbortSignal;
  onSnapshot?(done: number, total: number): void;
}

/** Returns the number of snapshots. If it fails, nothing is left in `out`. */
export async function exportFields(run: SavedRun, out: string, options: ExportOptions): Promise<number> {
  const present = run.indices('fields');
  const indices = [...new Set(options.snapshots ?? present)].sort((a, b) => a - b);
  if (!present.length) throw new InputError(`${run.path} has no snapshot yet.`);
  const absent = options.snapshots?.find((index) => !present.includes(index));
  if (absent !== undefined)
    throw new InputError(`${run.path} has no snapshot ${absent}. They go from ${present[0]} to ${present.at(-1)}.`);
  const settings = attempt(() => settingsOf(parseToml(run.caseText()))).value;
  const isVtk = options.format === 'vtk';
  return withNewFolder(out, run instanceof RunDirectory ? undefined : run.path, async (folder) => {
    const written: { name: string; time: number }[] = [];
    for (const index of indices) {
      const name = `fields_${String(index).padStart(6, '0')}.${isVtk ? 'vtr' : 'u'}`;
      await withSnapshot(
        run,
        index,
        async (snapshot) => {
          await folder.stream(name, (descriptor) =>
            isVtk
              ? writeRectilinearGrid(descriptor, snapshot, options)
              : writeVelocityFile(descriptor, snapshot, settings, options),
          );
          written.push({ name, time: snapshot.time });
        },
        options.signal,
      );
      options.signal?.throwIfAborted();
      options.onSnapshot?.(written.length, indices.length);
    }
    if (isVtk) folder.writeText(COLLECTION_FILE, collectionText(written));
    return written.length;
  });
}
