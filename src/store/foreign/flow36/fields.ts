/** FLOW36's axes and fields: raw reals with no header, x fastest, then z from the top down, then y. */
import { type Axis, type AxisName, coordinates } from '../../../case/axes';
import { type BinaryFile, type Width, withBinary } from '../binaryFile';
import { isSoundAxis, type RowReader, rowsOfPlanes } from '../gridFile';
import { type ComplexArray, complexArray, type LineTransforms } from '../lineTransforms';
import type { SourceFolder } from '../sourceFolder';

export interface Flow36Grid {
  readonly axes: Readonly<Record<AxisName, Axis>>;
  readonly isLittleEndian: boolean;
  readonly width: Width;
}

/** The points along x, y and z. */
export type Sizes = readonly number[];

/** The first z is 1, which shows the byte order and the precision. */
export function readGrid(results: SourceFolder): Flow36Grid {
  const form = withBinary(results.file('z.dat'), (file) => {
    const width = ([8, 4] as const).find((trial) => file.findByteOrder(() => file.reals(0, 1, trial)[0] === 1));
    if (!width) throw file.fault('is damaged: its first point is not 1');
    return { width, isLittleEndian: file.isLittleEndian };
  });
  const [x, y, z] = (['x', 'y', 'z'] as const).map((name) =>
    withBinary(results.file(`${name}.dat`), (file): Axis => {
      file.isLittleEndian = form.isLittleEndian;
      const points = file.size / form.width;
      file.requirePoints([points]);
      const nodes = file.reals(0, points, form.width);
      // x.dat and y.dat end at the length of the box, though the true points are L/n apart and stop short of it.
      const length = nodes[points - 1];
      const axis: Axis =
        name === 'z'
          ? { basis: 'chebyshev', points, range: [-1, 1] }
          : { basis: 'fourier', points, range: [0, points > 1 ? length : 1] };
      const expected = name === 'z' ? coordinates(axis).reverse() : nodes.map((_, i) => (i * length) / (points - 1));
      const fits = nodes.every((at, i) => Math.abs(at - expected[i]) <= 1e-5 * Math.abs(length));
      if (points > 1 ? !fits || !isSoundAxis(axis) : name === 'z')
        throw file.fault('is cut off or damaged: its points are not those of FLOW36');
      return axis;
    }),
  );
  return { axes: { x, y, z }, ...form };
}

/** The modes that survive the 2/3 rule: along x, along y those from 0 up and the negative ones, and along z. */
function keptModes([nx, ny, nz]: Sizes): { mx: number; positive: number; my: number; mz: number } {
  const twoThirds = (count: number): number => Math.floor((2 * Math.floor(count)) / 3);
  const positive = twoThirds(ny / 2 + 1);
  return { mx: twoThirds(nx / 2 + 1), positive, my: positive + twoThirds(ny / 2), mz: twoThirds(nz) };
}

export function valueCount(sizes: Sizes, isModal: boolean): number {
  const { mx, my, mz } = keptModes(sizes);
  return isModal ? 2 * mx * my * mz : sizes[0] * sizes[1] * sizes[2];
}

export function pointRows(file: BinaryFile, [nx, , nz]: Sizes, width: Width): RowReader {
  return (y, z) => file.reals((y * nz + nz - 1 - z) * nx * width, nx, width);
}

/**
 * Modes shaped (mx, mz, my, 2), the first index fastest, of
 * f = 1/(nx ny) sum of (c_0/2 + sum of c_n T_n(z)) exp(i (kx x + ky y)).
 */
export function modalRows(file: BinaryFile, sizes: Sizes, width: Width, transforms: LineTransforms): RowReader {
  const [nx, ny, nz] = sizes;
  const { mx, my, mz, positive } = keptModes(sizes);
  const summedAlongZ = (mode: number): ComplexArray => {
    const slab = complexArray(mx * nz);
    [slab.re, slab.im].forEach((part, i) => {
      const values = file.reals((i * my + mode) * mx * mz * width, mx * mz, width);
      part.set(values.map((value, n) => value / (nx * ny * (n < mx ? 2 : 1))));
    });
    transforms.apply('inverse cosine', slab, { length: nz, step: mx, lines: mx, lineStep: 1 });
    return slab;
  };
  let slabs: ComplexArray[] | undefined;
  return rowsOfPlanes(nx, (z) => {
    slabs ??= Array.from({ length: my }, (_, mode) => summedAlongZ(mode));
    const plane = complexArray(nx * ny);
    const from = (nz - 1 - z) * mx;
    slabs.forEach((slab, mode) => {
      const row = mode < positive ? mode : ny - my + mode;
      for (const part of ['re', 'im'] as const) plane[part].set(slab[part].subarray(from, from + mx), row * nx);
    });
    return transforms.toPoints(plane, nx, ny, mx);
  });
}

const MAX_REFINEMENT = 16;

export const refined = ([nx, ny, nz]: Sizes, [x, y, z]: readonly number[]): Sizes => [nx * x, ny * y, (nz - 1) * z + 1];

/** The factors by which the surfactant's grid may be finer: those given, or else alike along the axes that are refined. */
export function refinements(given: readonly number[]): (readonly number[])[] {
  const factors = Array.from({ length: MAX_REFINEMENT }, (_, i) => i + 1);
  return [given, ...factors.map((n) => [n, n, n]), ...factors.map((n) => [1, n, n])];
}

/** A finer grid holds the points of the flow's. */
export function everyNth(rows: RowReader, [x, y, z]: readonly number[]): RowReader {
  return (j, k) => rows(j * y, k * z).filter((_, i) => i % x === 0);
}
