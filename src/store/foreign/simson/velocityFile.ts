/**
 * SIMSON's velocity and pressure files: a record of nx/2 complex coefficients for each y (from the top down), then
 * each spanwise mode, then each field. The field is their plain sum.
 */
import type { BinaryFile, Width } from '../binaryFile';
import { type GridField, GridFile, type RowReader, rowsOfPlanes } from '../gridFile';
import { complexArray, type LineTransforms } from '../lineTransforms';
import { type Header, isSpatial, readHeader } from './header';

export interface FieldFile extends Header {
  /** Where the first record of coefficients begins. */
  readonly start: number;
  /** 1 in a pressure file. */
  readonly fieldCount: number;
}

export const recordBytes = (nx: number, width: Width): number => nx * width + 8;

/** Refuses a file whose size is not the one that its header gives. */
export function locateFields(file: BinaryFile, header: Header): FieldFile {
  const { axes, width, storedModes, prandtl, end } = header;
  const fieldBytes = recordBytes(axes.x.points, width) * axes.z.points * storedModes;
  // Releases differ in which flow types have a fourth record, so it is told by the size that it leaves.
  const fourth = file.record(end);
  const starts = fourth.length <= 64 * width ? [end, fourth.end] : [end];
  for (const fieldCount of [3 + prandtl.length, 3, 1]) {
    const start = starts.find((at) => at + fieldCount * fieldBytes === file.size);
    if (start !== undefined && file.record(start).length === axes.x.points * width)
      return { ...header, start, fieldCount };
  }
  const points = `${axes.x.points} x ${axes.z.points} x ${axes.y.points}`;
  const needed = end + (3 + prandtl.length) * fieldBytes;
  throw file.fault(`is cut off or damaged: it has ${file.size} bytes, and its ${points} points need ${needed}`);
}

export function readFieldFile(file: BinaryFile): FieldFile {
  const header = readHeader(file);
  if (!header) throw file.fault('is damaged, or is not a velocity file of SIMSON');
  return locateFields(file, header);
}

/** The coefficients of one spanwise mode at our index of z, with real and imaginary parts in turn. */
export function coefficients(
  file: BinaryFile,
  layout: FieldFile,
  field: number,
  mode: number,
  z: number,
): Float64Array {
  const { axes, width, storedModes, start } = layout;
  const record = (field * storedModes + mode + 1) * axes.z.points - 1 - z;
  return file.reals(start + record * recordBytes(axes.x.points, width) + 4, axes.x.points, width);
}

/** `isSpanwise` marks SIMSON's w, which is our -v, and is odd where the other fields are even. */
function rowsOf(
  file: BinaryFile,
  layout: FieldFile,
  transforms: LineTransforms,
  field: number,
  isSpanwise = false,
): RowReader {
  const [nx, ny] = [layout.axes.x.points, layout.axes.y.points];
  const sign = isSpanwise ? -1 : 1;
  // Half a box along x turns the odd modes over.
  const oddSign = isSpatial(layout.flowType) ? -sign : sign;
  return rowsOfPlanes(nx, (z) => {
    const plane = complexArray(nx * ny);
    const put = (row: number, values: Float64Array, factor: number): void => {
      for (let k = 0; k < nx / 2; k++) {
        plane.re[row * nx + k] = factor * (k % 2 ? oddSign : sign) * values[2 * k];
        plane.im[row * nx + k] = factor * (k % 2 ? oddSign : sign) * values[2 * k + 1];
      }
    };
    for (let mode = 0; mode < layout.storedModes; mode++) {
      // SIMSON leaves junk in the Nyquist mode.
      if (2 * mode === ny) continue;
      const values = coefficients(file, layout, field, mode, z);
      // Our y is SIMSON's -z.
      put((ny - mode) % ny, values, 1);
      if (layout.isSymmetric && mode > 0) put(mode, values, sign);
    }
    return transforms.toPoints(plane, nx, ny, nx / 2);
  });
}

export function openVelocityFile(path: string, pressurePath: string | undefined, transforms: LineTransforms): GridFile {
  return new GridFile(path, (open) => {
    const file = open(path);
    const layout = readFieldFile(file);
    if (layout.fieldCount < 3) throw file.fault('holds a pressure, and no velocity');
    const fields: GridField[] = [
      { name: 'u', description: 'x velocity', row: rowsOf(file, layout, transforms, 0) },
      { name: 'v', description: 'y velocity', row: rowsOf(file, layout, transforms, 2, true) },
      { name: 'w', description: 'z velocity', row: rowsOf(file, layout, transforms, 1) },
    ];
    if (pressurePath) {
      const other = open(pressurePath);
      fields.push({ name: 'p', description: 'pressure', row: rowsOf(other, readFieldFile(other), transforms, 0) });
    }
    for (let n = 1; n <= layout.fieldCount - 3; n++)
      fields.push({ name: `s${n}`, description: `scalar ${n}`, row: rowsOf(file, layout, transforms, 2 + n) });
    const attributes = { time: layout.time, viscosity: 1 / layout.reynolds, simson_flow_type: layout.flowType };
    return { attributes, axes: layout.axes, fields };
  });
}
