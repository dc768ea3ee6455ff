/** TLab's grid, fields and particles. Its x is ours, its y our z, and its z our -y. */
import type { Dataset } from '../../../analysis/dataset';
import { type Axis, type AxisName, lengthOf } from '../../../case/axes';
import { InputError } from '../../../schema/problem';
import { type BinaryFile, withBinary } from '../binaryFile';
import { boundedAxis, type GridField, GridFile, rises } from '../gridFile';
import { MAX_PARTICLES, particleSet } from '../particleSet';

const HEADER_INTEGERS = 5;
const MAX_PARAMETERS = 1000;

export interface TlabGrid {
  readonly axes: Readonly<Record<AxisName, Axis>>;
  readonly isLittleEndian: boolean;
}

/** A periodic axis is evenly spaced, and its length reaches one step beyond its last point. */
function axisFrom(nodes: Float64Array, length: number): Axis {
  const [points, first] = [nodes.length, nodes[0]];
  const isPeriodic = nodes.every((at, i) => Math.abs(at - first - (i * length) / points) < 1e-6 * length);
  return isPeriodic ? { basis: 'fourier', points, range: [first, first + length] } : boundedAxis(nodes);
}

/** Five Fortran records: the sizes, the lengths, and the points of each axis. */
export function readGrid(path: string): TlabGrid {
  return withBinary(path, (file) => {
    if (!file.findByteOrder(() => file.integers(0, 1)[0] === 12))
      throw file.fault('is damaged, or is not a grid of TLab');
    const sizes = file.integers(4, 3);
    file.requirePoints(sizes);
    let record = file.record(file.record(0).end);
    const width = record.length === 12 ? 4 : 8;
    const lengths = file.reals(record.start, 3, width);
    const [x, z, span] = Array.from(sizes, (size, i) => {
      record = file.record(record.end);
      if (record.length !== size * width)
        throw file.fault(`is damaged: it claims ${sizes.join(' x ')} points, and has others`);
      const nodes = file.reals(record.start, size, width);
      if (!rises(nodes)) throw file.fault(`is damaged: the points of ${'xyz'[i]} do not rise`);
      return axisFrom(nodes, lengths[i]);
    });
    const [low, high] = span.range;
    const y = span.nodes
      ? boundedAxis(span.nodes.map((at) => low + high - at).reverse())
      : { ...span, range: [0 - low, lengthOf(span) - low] };
    return { axes: { x, y, z }, isLittleEndian: file.isLittleEndian };
  });
}

/** The offset of the data, the sizes and the step; then the time, the viscosity and more, as far as the offset. */
export function readFieldHeader(file: BinaryFile): { offset: number; sizes: number[]; parameters: Float64Array } {
  const countIn = (): number => (file.integers(0, 1)[0] - 4 * HEADER_INTEGERS) / 8;
  if (!file.findByteOrder(() => Number.isInteger(countIn()) && countIn() >= 0 && countIn() <= MAX_PARAMETERS))
    throw file.fault('is damaged: it does not begin like a field of TLab');
  const [offset, ...sizes] = file.integers(0, 4);
  file.requirePoints(sizes);
  return { offset, sizes, parameters: file.reals(4 * HEADER_INTEGERS, countIn(), 8) };
}

/** By the number that ends the name of a `flow` file: our name, what it is, and its sign. */
const FLOW: readonly (readonly [string, string, number?])[] = [
  ['u', 'x velocity'],
  ['w', 'z velocity'],
  ['v', 'y velocity', -1],
  ['internal_energy', 'internal energy per mass'],
  ['density', 'density'],
];

export interface FieldFile {
  readonly kind: 'flow' | 'scal';
  readonly number: number;
  readonly path: string;
}

export function openFields(gridPath: string, { axes }: TlabGrid, step: number, files: readonly FieldFile[]): GridFile {
  const [nx, ny, nz] = [axes.x.points, axes.y.points, axes.z.points];
  return new GridFile(files[0].path, (open) => {
    let stamp: Float64Array | undefined;
    const fields = files.map(({ kind, number, path }): GridField => {
      const file = open(path);
      const { offset, sizes, parameters } = readFieldHeader(file);
      if (`${sizes}` !== `${[nx, nz, ny]}`)
        throw file.fault(`claims ${sizes.join(' x ')} points, and ${gridPath} has ${nx} x ${nz} x ${ny}`);
      const width = file.widthOf(offset, nx * ny * nz, `its ${sizes.join(' x ')} points`);
      if (parameters.length) stamp ??= parameters;
      const [name, description, sign = 1] =
        kind === 'scal'
          ? [`s${number}`, `scalar ${number}`]
          : (FLOW[number - 1] ?? [`flow${number}`, `flow variable ${number}`]);
      const row = (y: number, z: number): Float64Array => {
        const plane = axes.y.basis === 'fourier' ? (ny - y) % ny : ny - 1 - y;
        const values = file.reals(offset + (plane * nz + z) * nx * width, nx, width);
        return sign < 0 ? values.map((value) => 0 - value) : values;
      };
      return { name, description, row };
    });
    const rank = ({ name }: GridField): number => (name.length === 1 ? 'uvw'.indexOf(name) : 3);
    const [time = step, viscosity] = stamp ?? [];
    const attributes = { step, time, ...(Number.isFinite(viscosity) ? { viscosity } : {}) };
    return { attributes, axes, fields: fields.sort((a, b) => rank(a) - rank(b)) };
  });
}

/** After the number of tasks and the count of each, eight bytes for each particle. */
function particleValues<T>(
  path: string,
  read: (file: BinaryFile, offset: number, count: number) => T,
  isLittleEndian: boolean,
): T {
  return withBinary(path, (file) => {
    file.isLittleEndian = isLittleEndian;
    const [tasks] = file.integers(0, 1);
    const count = file.integers(4, Math.min(tasks, 2 ** 24)).reduce((sum, part) => sum + part, 0);
    if (!(count > 0 && count <= MAX_PARTICLES))
      throw file.fault(`claims ${count} particles, and Whorl reads 1 to ${MAX_PARTICLES}`);
    file.widthOf(4 + 4 * tasks, count, `its ${count} particles`, [8]);
    return read(file, 4 + 4 * tasks, count);
  });
}

/** The positions, and the velocities if there are six files. Particles move between tasks, so their tags give the order. */
export function readParticles(
  { axes, isLittleEndian }: TlabGrid,
  time: number,
  paths: readonly string[],
  tagPath?: string,
): Dataset {
  const parts = paths.map((path) =>
    particleValues(path, (file, offset, count) => file.reals(offset, count, 8), isLittleEndian),
  );
  const tags = tagPath
    ? particleValues(tagPath, (file, offset, count) => file.longIntegers(offset, count), isLittleEndian)
    : undefined;
  const odd = [...parts, tags ?? parts[0]].findIndex(({ length }) => length !== parts[0].length);
  if (odd >= 0) throw new InputError(`${paths[odd] ?? tagPath} has another number of particles than ${paths[0]}.`);
  const order = Uint32Array.from(parts[0].keys());
  if (tags) order.sort((a, b) => Number(tags[a] - tags[b]));
  const [x, y, z, u, v, w] = parts.map((values) => Float64Array.from(order, (particle) => values[particle]));
  const [low, high] = axes.y.range;
  const mirror = axes.y.points === 1 ? 0 : axes.y.basis === 'fourier' ? high - low : low + high;
  const own = w ? [u, w.map((value) => 0 - value), v] : [];
  return { attributes: { time }, variables: particleSet('particles', [x, z.map((at) => mirror - at), y], own) };
}
