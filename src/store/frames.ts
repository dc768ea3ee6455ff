/** The snapshots of any run, as the analyses stream them. */
import type { FieldAxis } from '../analysis/fieldGrid';
import type { Frames } from '../analysis/tools/stream';
import { settingsOf } from '../case/check';
import { isCurved } from '../physics/geometry';
import { InputError } from '../schema/problem';
import type { SavedRun } from './savedRun';
import { caseTable, withSnapshot } from './snapshot';

const gridKey = (axes: readonly FieldAxis[]): string => axes.map(({ name, points }) => `${name} ${points}`).join();

/** Opens each snapshot once, for its time. A damaged one is left out, and `warn` is told. */
export async function openFrames(run: SavedRun, warn: (message: string) => void): Promise<Frames> {
  const [indices, times]: number[][] = [[], []];
  const faults: InputError[] = [];
  for (const index of run.indices('fields')) {
    try {
      times.push(await withSnapshot(run, index, ({ time }) => time));
      indices.push(index);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push(error);
    }
  }
  if (indices.length === 0) throw faults[0] ?? new InputError(`${run.path} has no snapshot yet.`);
  for (const { message } of faults) warn(`${message} It is left out.`);
  const { axes, context } = await withSnapshot(run, indices.at(-1), (snapshot) => snapshot);
  if (context.isMapped || isCurved(context.geometry))
    warn('This grid is curved. Means in space, spectra and budgets treat its coordinates as if they were Cartesian.');
  return {
    axes,
    times,
    context,
    settings: settingsOf(caseTable(run)),
    open: (position, use) =>
      withSnapshot(run, indices[position], (snapshot) => {
        if (gridKey(snapshot.axes) === gridKey(axes)) return use(snapshot);
        throw new InputError(`${snapshot.file.path} is on another grid than the last snapshot. Leave out its time.`);
      }),
  };
}
