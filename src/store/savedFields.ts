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

/** Recognises an axis by its points. Evenly spaced ones are periodic unless the file says otherwise. */
export function axisOf(file: NetcdfFile, name: AxisName): Axis | undefined {
  if (!file.variables.some((variable) => variable.name === name)) return undefined;
  const nodes = file.read(name);
  if (!nodes.every((at, i) => i === 0 || at > nodes[i - 1]))
    throw new InputError(`${file.path}: the points of ${name} do not rise.`);
  const [points, first, last] = [nodes.length, nodes[0], nodes[nodes.length - 1]];
  const { basis: declared = 'fourier' } = file.variable(name).attributes;
  const series: Axis[] = [
    { basis: 'fourier', points, range: [first, points > 1 ? last + (last - first) / (points - 1) : first + 1] },
    { basis: 'sine-cosine', points, range: [first, last] },
    { basis: 'chebyshev', points, range: [first, last] },
  ];
  const fits = (axis: Axis): boolean =>
    (axis.basis === declared || axis.basis === 'chebyshev') &&
    coordinates(axis).every((at, i) => Math.abs(at - nodes[i]) < 1e-6 * lengthOf(axis));
  return series.find(fits) ?? { basis: 'compact6', points, range: [first, last], nodes };
}

export function openSavedFields(hdf5: Hdf5, path: string): SavedFields {
  return withNetcdf(hdf5, path, (file) => {
    const grid: Grid = {
      x: axisOf(file, 'x'),
      y: axisOf(file, 'y'),
      z: axisOf(file, 'z'),
      dealias: 'none',
      dealias_z: false,
      velocity_coarsening: 1,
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
