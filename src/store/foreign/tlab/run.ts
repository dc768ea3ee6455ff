/** A folder of TLab's: `grid`, and files whose names hold the step and the number of the variable. */
import { InputError } from '../../../schema/problem';
import { withBinary } from '../binaryFile';
import type { Contents, ForeignFormat, Libraries, Member } from '../format';
import { MemoryFile } from '../gridFile';
import { withAnyNetcdf } from '../netcdf/open';
import { attempt, bySteps, someOf, type SourceFolder } from '../sourceFolder';
import { profilesOf, readLog, readNetcdfAverages, readTextAverages } from './averages';
import { tlabInput } from './case';
import { type FieldFile, openFields, readFieldHeader, readGrid, readParticles, type TlabGrid } from './fields';

const FIELD = /^(?<kind>flow|scal)\.(?<step>\d{1,9}|ics)\.(?<number>\d{1,3})$/;
const PARTICLES = /^part\.(?<step>\d{1,9})\.(?<number>[1-6]|id)$/;
const AVERAGES = /^avg(?:(?<scalar>\d{1,3})s)?(?<step>\d{1,9})(?:\.nc)?$/;
const UNREAD = /^(planes[IJK]\.|tower\.|traj\.|j?pdf\d|cavg\d|[xzr](sp|cr)\d)/;
const [GRID, LOG] = ['grid', 'dns.out'];

/** The time of a step: from a field's header, or else from the log. */
function clockOf(folder: SourceFolder): (step: number) => number | undefined {
  let logged: Map<number, number> | undefined;
  const readSteps = (): Map<number, number> =>
    new Map(
      readLog(folder.file(LOG))
        .split('\n')
        .map((row) => row.split(',', 2).map(Number) as [number, number]),
    );
  return (step) =>
    attempt(() => withBinary(folder.file(`flow.${step}.1`), readFieldHeader).parameters.at(0)).value ??
    (logged ??= attempt(readSteps).value ?? new Map()).get(step);
}

function tracksOf(folder: SourceFolder, grid: TlabGrid): Member[] {
  const clock = clockOf(folder);
  return bySteps(folder, PARTICLES).map(({ step, files }) => {
    const nameOf = (number: number | string): string => `part.${step}.${number}`;
    const numbers = [4, 5, 6].every((number) => folder.has(nameOf(number))) ? [1, 2, 3, 4, 5, 6] : [1, 2, 3];
    return {
      files: files.map(({ path }) => path),
      open() {
        const time = clock(step);
        if (time === undefined) throw new InputError(`Neither a field nor ${LOG} gives the time of ${files[0].path}.`);
        const paths = numbers.map((number) => folder.file(nameOf(number)));
        const tags = folder.has(nameOf('id')) ? folder.file(nameOf('id')) : undefined;
        return new MemoryFile(paths[0], readParticles(grid, time, paths, tags));
      },
    };
  });
}

function profileMembers(folder: SourceFolder, grid: TlabGrid, { hdf5 }: Libraries): Member[] {
  return bySteps(folder, AVERAGES).map(({ step, files }) => ({
    files: files.map(({ path }) => path),
    open() {
      const parts = files.map(({ name, parts: { scalar = 0 } }) => {
        const path = folder.file(name);
        const averages = name.endsWith('.nc') ? withAnyNetcdf(hdf5, path, readNetcdfAverages) : readTextAverages(path);
        return { ...averages, path, scalar: Number(scalar) };
      });
      return new MemoryFile(
        parts[0].path,
        profilesOf(
          step,
          grid.axes.z.points,
          parts.sort((a, b) => a.scalar - b.scalar),
        ),
      );
    },
  }));
}

function contents(folder: SourceFolder, libraries: Libraries): Contents {
  if (!folder.has(GRID))
    throw new InputError(`${folder.pathOf(GRID)} is missing. TLab's fields need the grid that they were run on.`);
  const grid = readGrid(folder.file(GRID));
  // The initial fields, `ics`, are the same as those of step 0.
  const steps = bySteps(folder, FIELD).filter(({ step }, i, all) => step >= 0 || all[i + 1]?.step !== 0);
  const fields = steps.map(({ step, files }) => ({
    files: files.map(({ path }) => path),
    open() {
      const parts = files.map(({ name, parts: { kind, number } }) => ({
        kind,
        number: Number(number),
        path: folder.file(name),
      }));
      return openFields(folder.pathOf(GRID), grid, Math.max(0, step), parts as FieldFile[]);
    },
  }));
  const missing = steps
    .filter(({ files }) => files[0].parts.kind === 'flow')
    .flatMap(({ files }) => [1, 2, 3].map((number) => `flow.${files[0].parts.step}.${number}`))
    .filter((name) => !folder.has(name));
  const unread = folder.names(UNREAD);
  return {
    fields,
    profiles: profileMembers(folder, grid, libraries),
    tracks: tracksOf(folder, grid),
    log: folder.has(LOG) ? { file: folder.pathOf(LOG), read: () => readLog(folder.file(LOG)) } : undefined,
    notes: [
      ...(missing.length ? [`Parts of the velocity are missing: ${someOf(missing)}.`] : []),
      ...(unread.length ? [`Planes, towers, trajectories, PDFs and spectra are not read: ${someOf(unread)}.`] : []),
    ],
  };
}

export const tlab: ForeignFormat = {
  name: 'TLab',
  holdsRun: (folder) => folder.names(FIELD).length > 0 || (folder.has(GRID) && folder.has(LOG)),
  isSnapshot: (_, name) => FIELD.test(name),
  contents,
  input: tlabInput,
};
