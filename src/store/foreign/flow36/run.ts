/** A run of FLOW36, opened at its `results`, at the `set_run` that holds that, or at the folder above. */
import { basename, dirname } from 'node:path';
import { AXES } from '../../../case/axes';
import { InputError } from '../../../schema/problem';
import { withBinary } from '../binaryFile';
import { tidy } from '../caseDraft';
import type { Contents, ForeignFormat, Libraries, Member } from '../format';
import { type GridField, GridFile, MemoryFile } from '../gridFile';
import { MAX_PARTICLES, particleSet } from '../particleSet';
import { attempt, bySteps, SourceFolder, type StepFiles } from '../sourceFolder';
import { readLog, readStatistics, STATISTICS_FILES, type Units } from './averages';
import { flow36Input } from './case';
import { everyNth, type Flow36Grid, modalRows, pointRows, readGrid, refined, refinements, valueCount } from './fields';
import { Parameters } from './parameters';

const FIELD = /^(?<name>u|v|w|phi|psi|T)(?<modal>c)?(?<fine>_fg)?_(?<step>\d{8})\.dat$/;
const POSITIONS = /^pos_(?<set>\d{3})_(?<step>\d{8})\.dat$/;
const LOG = 'time_check.dat';
const DESCRIPTIONS = {
  u: 'x velocity',
  v: 'y velocity',
  w: 'z velocity',
  phi: 'phase field',
  psi: 'surfactant',
  T: 'temperature',
};

const resultsIn = (folder: SourceFolder): SourceFolder | undefined =>
  [folder, folder.folder('results'), folder.folder('set_run')?.folder('results')].find(
    (one) => one?.names(FIELD).length,
  );

/** The input lies beside `results`, or beside `set_run`. */
function homeOf(folder: SourceFolder): string {
  const hasInput = (path: string): boolean => flow36Input.paths.some((input) => new SourceFolder(path).find(input));
  let home = (resultsIn(folder) ?? folder).path;
  for (const name of ['results', 'set_run']) if (basename(home) === name && !hasInput(home)) home = dirname(home);
  return home;
}

interface Source {
  readonly results: SourceFolder;
  readonly grid: Flow36Grid;
  readonly units?: Units;
  /** Of the surfactant's grid, as far as it is known. */
  readonly refinement: readonly number[];
}

const stampOf = ({ units }: Source, step: number): { step: number; time: number } => ({
  step,
  time: tidy(step * (units?.step ?? 1)),
});

/** A field that is saved both ways is read from its points. */
function openFields(source: Source, { step, files }: StepFiles, { transforms }: Libraries): GridFile {
  const { results, grid, units } = source;
  const sizes = AXES.map((name) => grid.axes[name].points);
  return new GridFile(files[0].path, (open) => {
    const fields = Object.entries(DESCRIPTIONS).flatMap(([name, description]): GridField[] => {
      const forms = files.filter(({ parts }) => parts.name === name);
      const chosen = forms.find(({ parts }) => !parts.modal) ?? forms.at(0);
      if (!chosen) return [];
      const [file, isModal] = [open(results.file(chosen.name)), !!chosen.parts.modal];
      file.isLittleEndian = grid.isLittleEndian;
      const fits = (factors: readonly number[]): boolean =>
        valueCount(refined(sizes, factors), isModal) * grid.width === file.size;
      const factors = (chosen.parts.fine && refinements(source.refinement).find(fits)) || [1, 1, 1];
      const own = refined(sizes, factors);
      const what = `the ${sizes.join(' x ')} points of x.dat, y.dat and z.dat`;
      const width = file.widthOf(0, valueCount(own, isModal), what, [grid.width]);
      const rows = isModal ? modalRows(file, own, width, transforms) : pointRows(file, own, width);
      return [{ name, description, row: chosen.parts.fine ? everyNth(rows, factors) : rows }];
    });
    const attributes = { ...stampOf(source, step), ...(units && { viscosity: 1 / units.reynolds }) };
    return { attributes, axes: grid.axes, fields };
  });
}

/** All x, then all y, then all z. Positions are in wall units, from the lower wall. */
function openParticles(source: Source, reynolds: number, { step, files }: StepFiles): MemoryFile {
  const { results, grid } = source;
  const vectorsIn = (name: string, known?: number): Float64Array[] =>
    withBinary(results.file(name), (file) => {
      file.isLittleEndian = grid.isLittleEndian;
      const count = known ?? Math.ceil(file.size / (3 * grid.width));
      if (count < 1 || count > MAX_PARTICLES)
        throw file.fault(`has ${count} particles, and Whorl reads 1 to ${MAX_PARTICLES}`);
      file.widthOf(0, 3 * count, `${count} particles`, [grid.width]);
      return AXES.map((_, i) => file.reals(i * count * grid.width, count, grid.width));
    });
  const variables = files.flatMap(({ name, parts }) => {
    const position = vectorsIn(name).map((part, i) => part.map((at) => at / reynolds - Number(i === 2)));
    const [own, fluid] = ['vel', 'vel_f']
      .map((kind) => name.replace('pos', kind))
      .map((other) => (results.has(other) ? vectorsIn(other, position[0].length) : []));
    return particleSet(`set${Number(parts.set)}`, position, own, fluid);
  });
  return new MemoryFile(files[0].path, { attributes: stampOf(source, step), variables });
}

function readParameters(folder: SourceFolder): Pick<Source, 'units' | 'refinement'> {
  const home = new SourceFolder(homeOf(folder));
  const file = flow36Input.paths.map((path) => home.find(path)).find(Boolean);
  if (!file) throw new InputError(`${home.pathOf(flow36Input.paths[0])} is missing.`);
  const parameters = Parameters.read(file);
  return {
    units: { reynolds: parameters.required('re').positive(), step: parameters.required('dt').positive() },
    refinement: AXES.map((name) => parameters.entry(`exp_${name}`)?.whole(1, 64) ?? 1),
  };
}

function contents(folder: SourceFolder, libraries: Libraries): Contents {
  const results = resultsIn(folder) ?? folder;
  const { value: parameters, problem } = attempt(() => readParameters(folder));
  const source: Source = { results, grid: readGrid(results), refinement: [1, 1, 1], ...parameters };
  const { units, grid } = source;
  const members = (steps: StepFiles[], open: (files: StepFiles) => GridFile | MemoryFile): Member[] =>
    steps.map((one) => ({ files: one.files.map(({ path }) => path), open: () => open(one) }));
  const steps = bySteps(results, FIELD);
  const averages = STATISTICS_FILES.filter((name) => results.has(name)).map((name) => results.pathOf(name));
  const incomplete = steps.find(
    ({ files }) => ![...'uvw'].every((name) => files.some(({ parts }) => parts.name === name)),
  );
  const notes = [
    problem && `${problem} Without it, times are counted in steps, and particles are not read.`,
    incomplete && `Parts of the velocity are missing, first at step ${incomplete.step}.`,
    steps.some(({ files }) => files.some(({ parts }) => parts.fine)) &&
      'The surfactant is read at the points of the flow only.',
  ];
  return {
    fields: members(steps, (one) => openFields(source, one, libraries)),
    tracks: units && members(bySteps(results, POSITIONS), (one) => openParticles(source, units.reynolds, one)),
    statistics: averages.length
      ? { files: averages, open: () => new MemoryFile(averages[0], readStatistics(results, grid.axes.z)) }
      : undefined,
    log: results.has(LOG) ? { file: results.pathOf(LOG), read: () => readLog(results.file(LOG), units) } : undefined,
    notes: notes.filter((note) => typeof note === 'string'),
  };
}

export const flow36: ForeignFormat = {
  name: 'FLOW36',
  // A `results` that links out of the folder is refused here, with the reason.
  holdsRun: (folder) => resultsIn(folder) !== undefined,
  isSnapshot: (_, name) => FIELD.test(name),
  contents,
  input: flow36Input,
  homeOf,
};
