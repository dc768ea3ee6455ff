/** The results of analyses as files: NetCDF or CSV to write, and curves and maps to read back. */
import { appendFileSync, existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import Papa from 'papaparse';
import { MAX_CURVES_PER_VARIABLE, type Table, tableOf } from '../analysis/curves/columns';
import { type Dataset, isCoordinate, type Variable, valuesOf } from '../analysis/dataset';
import { nearestIndex } from '../analysis/fieldGrid';
import { stridesOf } from '../analysis/sampleField';
import { suggest } from '../formula/suggest';
import { InputError } from '../schema/problem';
import { type Range, sizeOf } from './dataFile';
import { writeWhole } from './files';
import { loadHdf5 } from './hdf5';
import { withNetcdf } from './netcdfReader';
import { writeNetcdf } from './netcdfWriter';

const ROWS_PER_BLOCK = 10_000;
const MAX_MAP_SIDE = 4096;

export const isNetcdfName = (path: string): boolean => /\.nc$/i.test(path);
export const isCsvName = (path: string): boolean => /\.csv$/i.test(path);

/** Refuses a place within a source, and one whose content would be lost. A former result may be replaced. */
export async function requirePlace(out: string, sources: readonly string[]): Promise<void> {
  const folder = dirname(resolve(out));
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    throw new InputError(`--out ${out}: there is no folder ${folder}. Make it first.`);
  const place = existsSync(out) ? realpathSync(out) : join(realpathSync(folder), basename(out));
  for (const source of sources) {
    if (join(place, sep).startsWith(join(realpathSync(source), sep)))
      throw new InputError(
        `--out ${out}: an analysis never writes to the run that it reads. Choose a place outside ${source}.`,
      );
  }
  if (!existsSync(out) || (isCsvName(out) && statSync(out).isFile())) return;
  const wasResult = async (): Promise<boolean> =>
    withNetcdf(await loadHdf5(), out, (file) => 'analysis' in file.attributes);
  if (!isNetcdfName(out) || !(await wasResult().catch(() => false)))
    throw new InputError(`--out ${out}: this exists, and would be lost. Choose another name.`);
}

/** The variables, grouped by their dimensions: each group makes a table with a row for each point. */
export function tablesOf({ variables }: Dataset): Variable[][] {
  const tables = new Map<string, Variable[]>();
  for (const variable of variables.filter((other) => !isCoordinate(other)))
    tables.set(`${variable.dimensions}`, [...(tables.get(`${variable.dimensions}`) ?? []), variable]);
  return [...tables.values()];
}

/** In full precision. Every heading starts with a letter, so none is a spreadsheet's formula. */
export function* csvBlocks(dataset: Dataset, table: readonly Variable[]): Iterable<string> {
  const [
    {
      dimensions,
      values: { length },
    },
  ] = table;
  const axes = dimensions.map((name) => valuesOf(dataset, name));
  const strides = stridesOf(axes.map((axis) => axis.length));
  yield `${Papa.unparse([[...dimensions, ...table.map(({ name }) => name)]])}\n`;
  for (let first = 0; first < length; first += ROWS_PER_BLOCK) {
    let text = '';
    for (let row = first; row < Math.min(length, first + ROWS_PER_BLOCK); row++) {
      const cells = [
        ...axes.map((axis, d) => axis[Math.floor(row / strides[d]) % axis.length]),
        ...table.map(({ values }) => values[row]),
      ];
      text += `${cells.map((cell) => (Number.isFinite(cell) ? cell : '')).join(',')}\n`;
    }
    yield text;
  }
}

/** The files written. A CSV file holds one table, so any others go beside it, named after their dimensions. */
export async function writeResult(out: string, dataset: Dataset): Promise<string[]> {
  const names = dataset.variables.map(({ name }) => name);
  const repeated = names.find((name, i) => names.indexOf(name) !== i);
  if (repeated) throw new InputError(`Two results would be named ${repeated}. Rename a field, as in name=formula.`);
  if (!isCsvName(out)) {
    const hdf5 = await loadHdf5();
    const streamed = ({ values, ...rest }: Variable): Parameters<typeof writeNetcdf>[2]['variables'][number] =>
      rest.dimensions.length > 1 ? { ...rest, gather: (take) => take(values) } : { ...rest, values };
    writeWhole(out, (partial) =>
      writeNetcdf(hdf5, partial, { ...dataset, variables: dataset.variables.map(streamed) }),
    );
    return [out];
  }
  return tablesOf(dataset).map((table, index) => {
    const path = index ? `${out.slice(0, -4)}.${table[0].dimensions.join('-') || 'totals'}${out.slice(-4)}` : out;
    writeWhole(path, (partial) => {
      for (const block of csvBlocks(dataset, table)) appendFileSync(partial, block);
    });
    return path;
  });
}

/** The curves of a NetCDF file. Its larger arrays are not read. */
export async function readNetcdfTable(path: string): Promise<Table> {
  return withNetcdf(await loadHdf5(), path, (file) => {
    const curves = file.variables.filter(
      ({ shape }) => shape.length === 1 || (shape.length === 2 && shape[0] <= MAX_CURVES_PER_VARIABLE),
    );
    if (curves.reduce((sum, { shape }) => sum + sizeOf(shape), 0) > 2 ** 26)
      throw new InputError(`${path} is too large to plot.`);
    return tableOf({
      attributes: file.attributes,
      variables: curves.map((info) => ({ ...info, values: file.read(info.name) })),
    });
  });
}

/**
 * Two dimensions of a variable: their coordinates, slowest first, and then the values. One of three dimensions is cut
 * across `axis`, or else across its first. Time, if it is left, runs along the bottom.
 */
export async function readMap(
  path: string,
  { name, axis, position }: { name: string; axis: string; position: number },
): Promise<Variable[]> {
  return withNetcdf(await loadHdf5(), path, (file) => {
    const maps = file.variables.filter(({ shape }) => shape.length === 2 || shape.length === 3);
    const info = maps.find((candidate) => candidate.name === name);
    if (!info)
      throw new InputError(
        `${path} has no variable ${name} of two or three dimensions. ${suggest(
          name,
          maps.map((map) => map.name),
        )}`,
      );
    const { dimensions, shape } = info;
    const cut = shape.length === 2 ? -1 : dimensions[0] === 'time' ? 0 : Math.max(0, dimensions.indexOf(axis));
    const ranges = dimensions.map((dimension, d): Range => {
      if (`${file.variable(dimension).shape}` !== `${shape[d]}`)
        throw new InputError(`${path}: ${name} has no coordinates.`);
      if (d !== cut) return [0, shape[d], Math.ceil(shape[d] / MAX_MAP_SIDE)];
      const index = nearestIndex(file.read(dimension), position);
      return [index, index + 1];
    });
    const [y, x] = dimensions.flatMap((dimension, d) =>
      d === cut ? [] : { ...file.variable(dimension), values: file.read(dimension, [ranges[d]]) },
    );
    if (![x, y].every(({ values }) => values.length > 1 && values.every((at, i) => i === 0 || at > values[i - 1])))
      throw new InputError(`${path}: a colour field needs two or more ascending values of ${x.name} and of ${y.name}.`);
    const values = file.read(name, ranges);
    if (y.name !== 'time') return [y, x, { ...info, values }];
    const [rows, columns] = [y.values.length, x.values.length];
    return [x, y, { ...info, values: values.map((_, n) => values[(n % rows) * columns + Math.floor(n / rows)]) }];
  });
}
