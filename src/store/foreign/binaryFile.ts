/** A binary file of either byte order, read at any place. Any fault in it is an `InputError` that names the file. */
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { endianness } from 'node:os';
import { MAX_POINTS } from '../../case/schema';
import { InputError } from '../../schema/problem';
import { causeOf } from '../files';

/** The bytes of a real number. */
export type Width = 4 | 8;

/** What a Fortran `write` leaves between two equal 4-byte counts. */
export interface FortranRecord {
  readonly start: number;
  readonly length: number;
  /** Where the next one begins. */
  readonly end: number;
}

export class BinaryFile {
  readonly size: number;
  isLittleEndian = true;
  private readonly descriptor: number;

  constructor(readonly path: string) {
    try {
      const status = statSync(path);
      if (!status.isFile()) throw new InputError(`${path} is not a file.`);
      this.size = status.size;
      this.descriptor = openSync(path, 'r');
    } catch (error) {
      throw error instanceof InputError ? error : new InputError(`Cannot read ${path}: ${causeOf(error)}.`);
    }
  }

  fault(what: string): InputError {
    return new InputError(`${this.path} ${what}.`);
  }

  /** In memory of their own, so that any typed array can view them. */
  bytes(offset: number, length: number): Buffer<ArrayBuffer> {
    const isWithin = offset >= 0 && length >= 0 && offset + length <= this.size;
    const buffer = Buffer.allocUnsafeSlow(isWithin ? length : 0);
    if (!isWithin || readSync(this.descriptor, buffer, 0, length, offset) < length)
      throw this.fault(`is cut off or damaged: it ends after ${this.size} bytes`);
    return buffer;
  }

  private ordered(offset: number, count: number, width: Width): ArrayBuffer {
    const buffer = this.bytes(offset, count * width);
    if (this.isLittleEndian !== (endianness() === 'LE')) buffer[width === 8 ? 'swap64' : 'swap32']();
    return buffer.buffer;
  }

  integers(offset: number, count: number): Int32Array {
    return new Int32Array(this.ordered(offset, count, 4));
  }

  longIntegers(offset: number, count: number): BigInt64Array {
    return new BigInt64Array(this.ordered(offset, count, 8));
  }

  reals(offset: number, count: number, width: Width): Float64Array {
    const buffer = this.ordered(offset, count, width);
    return width === 8 ? new Float64Array(buffer) : new Float64Array(new Float32Array(buffer));
  }

  /** Takes the byte order in which `fits` holds, and says whether there is one. */
  findByteOrder(fits: () => boolean): boolean {
    return [true, false].some((isLittleEndian) => {
      this.isLittleEndian = isLittleEndian;
      return fits();
    });
  }

  record(offset: number): FortranRecord {
    const [length] = this.integers(offset, 1);
    if (length < 0 || this.integers(offset + 4 + length, 1)[0] !== length)
      throw this.fault(`is damaged: the record at byte ${offset} does not end as it begins`);
    return { start: offset + 4, length, end: offset + length + 8 };
  }

  /** Refuses the sizes that a header claims, before anything is allocated for them. */
  requirePoints(sizes: ArrayLike<number>): void {
    const claimed = Array.from(sizes);
    if (!claimed.every((size) => Number.isInteger(size) && size >= 1 && size <= MAX_POINTS))
      throw this.fault(`is damaged: it claims ${claimed.join(' x ')} points, and an axis has 1 to ${MAX_POINTS}`);
  }

  /** The precision of `count` reals that fill the file from `offset` on. */
  widthOf(offset: number, count: number, what: string, widths: readonly Width[] = [8, 4]): Width {
    const width = widths.find((trial) => offset + count * trial === this.size);
    if (width) return width;
    throw this.fault(
      `is cut off or damaged: it has ${this.size} bytes, and ${what} need ${offset + count * widths[0]}`,
    );
  }

  close(): void {
    closeSync(this.descriptor);
  }
}

export function withBinary<T>(path: string, use: (file: BinaryFile) => T): T {
  const file = new BinaryFile(path);
  try {
    return use(file);
  } finally {
    file.close();
  }
}
