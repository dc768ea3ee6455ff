/** The files of planes and towers: KIND/NAME/000000.nc and on, each with a stretch of steps along `time`. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { type Dataset, isCoordinate } from '../analysis/dataset';
import type { OptionsOf } from '../analysis/tools/catalogue';
import { badOption, chooseTimes } from '../analysis/tools/options';
import { requireRoom } from '../analysis/tools/region';
import { RECORD_KINDS } from '../case/records';
import { suggest } from '../formula/suggest';
import { InputError } from '../schema/problem';
import { sizeOf } from './dataFile';
import { numberedFile, RunDirectory } from './runDirectory';
import { type SavedRun, withMember } from './savedRun';

/** The folder of each record, by its name. */
function recordFolders(run: RunDirectory): Map<string, string> {
  const kinds = RECORD_KINDS.filter((kind) => run.has(kind));
  return new Map(kinds.flatMap((kind) => readdirSync(run.file(kind)).map((name) => [name, join(kind, name)] as const)));
}

/** The chosen rows of a record, joined. `fieldOption` is the option that named the fields. */
export async function readRecord(
  run: SavedRun,
  options: Partial<OptionsOf<'records'>>,
  fieldOption = 'fields',
): Promise<Dataset> {
  const folders = run instanceof RunDirectory ? recordFolders(run) : new Map<string, string>();
  if (!(run instanceof RunDirectory) || folders.size === 0)
    throw new InputError(`${run.path} has no planes or towers. Add [planes.NAME] or [towers.NAME] to a case.`);
  const { record = [...folders.keys()][0] } = options;
  const folder = folders.get(record);
  if (!folder) throw badOption('record', `The run has no ${record}. ${suggest(record, [...folders.keys()])}`);
  const members = run.numbered(folder).map((index) => numberedFile(folder, index));
  if (members.length === 0) throw badOption('record', `${record} has no file yet.`);

  const stretches: Float64Array[] = [];
  for (const member of members) stretches.push(await withMember(run, member, (file) => file.read('time')));
  const rows = chooseTimes(
    stretches.flatMap((times) => [...times]),
    options,
  );
  const { attributes, axes, series } = await withMember(run, members[0], (file) => {
    const inTime = file.variables.filter(({ dimensions }) => dimensions[0] === 'time');
    const held = inTime.filter(({ dimensions }) => dimensions.length > 1).map(({ name }) => name);
    for (const name of options.fields ?? [])
      if (!held.includes(name)) throw badOption(fieldOption, `${record} does not hold ${name}. ${suggest(name, held)}`);
    return {
      attributes: file.attributes,
      axes: file.variables
        .filter((info) => isCoordinate(info) && info.name !== 'time')
        .map((info) => ({ ...info, values: file.read(info.name) })),
      series: inTime
        .filter(({ name }) => !held.includes(name) || (options.fields ?? held).includes(name))
        .map((info) => ({ ...info, size: sizeOf(info.shape.slice(1)) })),
    };
  });
  requireRoom(
    rows.length * series.reduce((sum, { size }) => sum + size, 0),
    'Take a shorter interval, or fewer fields.',
  );
  const joined = series.map((info) => ({ ...info, values: new Float64Array(rows.length * info.size) }));
  for (let i = 0, first = 0, next = 0; next < rows.length; first += stretches[i++].length) {
    const start = next;
    while (rows[next] < first + stretches[i].length) next++;
    if (next === start) continue;
    await withMember(run, members[i], (file) => {
      for (const { name, size, values } of joined) {
        if (sizeOf(file.variable(name).shape.slice(1)) !== size)
          throw new InputError(`${file.path} is on another grid than the first file.`);
        values.set(file.read(name, [[rows[start] - first, rows[next - 1] - first + 1, options.every]]), start * size);
      }
    });
    await setImmediate();
  }
  return { attributes: { ...attributes, record }, variables: [...axes, ...joined] };
}
