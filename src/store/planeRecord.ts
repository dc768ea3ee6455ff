/** A run's planes across x, from `planes/NAME`, as the inflow of another. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { suggest } from '../formula/suggest';
import { VELOCITY } from '../physics/term';
import { InputError } from '../schema/problem';
import type { PlanePoints } from '../solvers/inflow/inflow';
import type { PlaneRecord } from '../solvers/inflow/recorded';
import type { Hdf5 } from './hdf5';
import { type NetcdfFile, withNetcdf } from './netcdfReader';
import { numberedFile, RunDirectory } from './runDirectory';

/** A repeated record is read at two places, each of which may straddle two files. */
const FILES_HELD = 4;
/** A staggered field has dimensions of its own, such as `z:w`. */
const PLANE_DIMENSIONS = /^time\nz(:.*)?(\ny(:.*)?)?$/;

const rises = (values: Float64Array): boolean =>
  values.every((value, n) => Number.isFinite(value) && (n === 0 || value > values[n - 1]));
const isEven = (y: Float64Array): boolean =>
  y.every((at, j) => j < 2 || Math.abs(at - y[j - 1] - (y[1] - y[0])) < 1e-6 * (y[1] - y[0]));

function inspect(file: NetcdfFile): { times: Float64Array; points: Map<string, PlanePoints> } {
  const times = file.read('time');
  const fields = file.variables.filter(({ dimensions }) => PLANE_DIMENSIONS.test(dimensions.join('\n')));
  const points = new Map(
    fields.map(({ name, dimensions: [, z, y] }) => [
      name,
      { y: y ? file.read(y) : Float64Array.of(0), z: file.read(z) },
    ]),
  );
  const isSound = fields.every(({ name, shape: [rows, heights, width = 1] }) => {
    const { y, z } = points.get(name) as PlanePoints;
    return (
      rows === times.length &&
      heights === z.length &&
      heights > 1 &&
      width === y.length &&
      rises(y) &&
      isEven(y) &&
      rises(z)
    );
  });
  if (!isSound || !VELOCITY.every((name) => points.has(name)))
    throw new InputError(`${file.path} does not hold u, v and w on a plane across x. Record a plane with axis = "x".`);
  return { times, points };
}

function filesOf(directory: RunDirectory, wanted?: string): string[] {
  const all = directory.has('planes') ? readdirSync(directory.file('planes'), { withFileTypes: true }) : [];
  const names = all.filter((entry) => entry.isDirectory()).map(({ name }) => name);
  if (wanted === undefined && names.length > 1)
    throw new InputError(`${directory.path} has several planes: ${names.join(', ')}. Name one as inflow.record.plane.`);
  if (wanted !== undefined && names.length && !names.includes(wanted))
    throw new InputError(`${directory.path} has no plane ${wanted}. ${suggest(wanted, names)}`);
  const folder = join('planes', wanted ?? names[0] ?? '');
  const indices = names.length ? directory.numbered(folder) : [];
  if (indices.length === 0)
    throw new InputError(`${directory.path} has no planes. Run it with a [planes.NAME] that has axis = "x".`);
  const gap = indices.findIndex((index, n) => index !== indices[0] + n);
  if (gap > 0)
    throw new InputError(`${directory.file(numberedFile(folder, indices[0] + gap))} is missing from the record.`);
  return indices.map((index) => directory.file(numberedFile(folder, index)));
}

export function openPlaneRecord(hdf5: Hdf5, path: string, plane?: string): PlaneRecord {
  const paths = filesOf(RunDirectory.open(path), plane);
  const parts = paths.map((file) => withNetcdf(hdf5, file, inspect));
  const layouts = parts.map(({ points }) => `${[...points].map(([name, { y, z }]) => [name, y, z])}`);
  const odd = layouts.findIndex((layout) => layout !== layouts[0]);
  if (odd > 0) throw new InputError(`${paths[odd]} has other fields or points than ${paths[0]}.`);
  const places = parts.flatMap(({ times }, file) => Array.from(times, (time, row) => ({ time, file, row })));
  const times = Float64Array.from(places, ({ time }) => time);
  if (!rises(times)) throw new InputError(`The times of the planes in ${path} do not rise.`);
  const [{ points }] = parts;
  const span = (points.get('u') as PlanePoints).y;
  const held = new Map<number, Map<string, Float64Array>>();
  return {
    times,
    points,
    width: span.length > 1 ? (span.length * (span[span.length - 1] - span[0])) / (span.length - 1) : 0,
    read(field, index) {
      const { file, row } = places[index];
      const fields =
        held.get(file) ??
        withNetcdf(hdf5, paths[file], (open) => new Map([...points.keys()].map((name) => [name, open.read(name)])));
      held.delete(file);
      held.set(file, fields);
      for (const old of held.keys()) if (held.size > FILES_HELD) held.delete(old);
      const { y, z } = points.get(field) as PlanePoints;
      return (fields.get(field) as Float64Array).subarray(row * y.length * z.length, (row + 1) * y.length * z.length);
    },
  };
}
