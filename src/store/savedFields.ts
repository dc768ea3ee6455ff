/** A snapshot as the start of another run. */
import { statSync } from 'node:fs';
import { type Axis, AXES, type AxisName, coordinates, type Grid, lengthOf } from '../case/axes';
import { InputError } from '../schema/problem';
import type { SavedFields } from '../solvers/solver';
import type { Hdf5 } from './hdf5';
import { type NetcdfFile, withNetcdf } from './netcdfReader';
import { RunDirectory, seriesFile } from './runDirectory';

/** The file itself, or the last snapshot of a run directory. */
export function snapshotPath(path: string): string {
  const status = statSync(path, { throwIfNoEntry: false });
  if (!status) throw new InputError(`There is no snapshot or run directory at ${path}.`);
  if (!status.isDirectory()) return path;
  const directory = RunDirectory.open(path);
  const last = directory.indices('fields').at(-1);
  if (last === undefined) throw new InputError(`${path} has no snapshot yet.`);
  return directory.file(seriesFile('fields', last));
}

/** Recognises an axis by its points. */
export function axisOf(file: NetcdfFile, name: AxisName): Axis | undefined {
  if (!file.variables.some((variable) => variable.name === name)) return undefined;
  const values = file.read(name);
  const [points, first, last] = [values.length, values[0], values[values.length - 1]];
  const candidates: Axis[] = [
    { basis: 'fourier', points, range: [first, points > 1 ? last + (last - first) / (points - 1) : first + 1] },
    { basis: 'chebyshev', points, range: [first, last] },
  ];
  const axis = candidates.find((candidate) =>
    coordinates(candidate).every((at, i) => Math.abs(at - values[i]) < 1e-6 * lengthOf(candidate)),
  );
  if (!axis)
    throw new InputError(`${file.path}: the points of ${name} are neither uniform nor Chebyshev points, ascending.`);
  return axis;
}

export function openSavedFields(hdf5: Hdf5, path: string): SavedFields {
  return withNetcdf(hdf5, path, (file) => {
    const grid: Grid = {
      x: axisOf(file, 'x'),
      y: axisOf(file, 'y'),
      z: axisOf(file, 'z'),
      dealias: 'none',
      dealias_z: false,
    };
    const dimensions = AXES.filter((name) => grid[name]).reverse();
    const shape = dimensions.map((name) => grid[name]?.points ?? 1);
    const fields = file.variables.filter(
      (variable) => `${variable.dimensions}|${variable.shape}` === `${dimensions}|${shape}`,
    );
    if (!fields.some(({ name }) => name === 'u'))
      throw new InputError(`${path} is not a snapshot: it has no u on (z, y, x).`);
    const rowLength = shape.slice(1).reduce((a, b) => a * b, 1);
    return {
      grid,
      names: fields.map(({ name }) => name),
      reader(name) {
        let row = 0;
        return (piece) =>
          piece.set(withNetcdf(hdf5, path, (again) => again.read(name, [[row, (row += piece.length / rowLength)]])));
      },
    };
  });
}
