/** NetCDF in its classic forms (CDF-1, 2 and 5), which are not HDF5: a header, then big-endian arrays. */
import type { Attributes } from '../../../analysis/dataset';
import { DataFile, type FullRange, sizeOf, type VariableInfo } from '../../dataFile';
import { BinaryFile } from '../binaryFile';

const MAX_ITEMS = 10_000;
const MAX_RANK = 16;
const MAX_TEXT_BYTES = 1e6;
const TEXT = 2;

type Reader = readonly [bytes: number, read: (from: DataView, offset: number) => number];

/** By the number of the type. */
const TYPES: Readonly<Record<number, Reader>> = {
  1: [1, (from, at) => from.getInt8(at)],
  [TEXT]: [1, (from, at) => from.getUint8(at)],
  3: [2, (from, at) => from.getInt16(at)],
  4: [4, (from, at) => from.getInt32(at)],
  5: [4, (from, at) => from.getFloat32(at)],
  6: [8, (from, at) => from.getFloat64(at)],
  7: [1, (from, at) => from.getUint8(at)],
  8: [2, (from, at) => from.getUint16(at)],
  9: [4, (from, at) => from.getUint32(at)],
  10: [8, (from, at) => Number(from.getBigInt64(at))],
  11: [8, (from, at) => Number(from.getBigUint64(at))],
};

const padded = (bytes: number): number => 4 * Math.ceil(bytes / 4);

class HeaderReader {
  readonly version: number;
  private offset = 4;

  constructor(private readonly file: BinaryFile) {
    this.version = file.bytes(3, 1)[0];
  }

  private take(length: number): Buffer<ArrayBuffer> {
    if (length > MAX_TEXT_BYTES) throw this.file.fault(`is damaged: its header claims an entry of ${length} bytes`);
    return this.file.bytes((this.offset += padded(length)) - padded(length), length);
  }

  integer(isLong = this.version === 5): number {
    return isLong ? Number(this.take(8).readBigUInt64BE()) : this.take(4).readUInt32BE();
  }

  name(): string {
    return this.take(this.integer()).toString();
  }

  type(): number {
    const type = this.integer(false);
    if (!TYPES[type]) throw this.file.fault(`is damaged: its header has the unknown type ${type}`);
    return type;
  }

  several<T>(most: number, read: () => T): T[] {
    const length = this.integer();
    if (length > most)
      throw this.file.fault(`is damaged: its header claims a list of ${length}, and ${most} is the limit`);
    return Array.from({ length }, read);
  }

  /** A list that begins with its tag. */
  list<T>(read: () => T): T[] {
    this.integer(false);
    return this.several(MAX_ITEMS, read);
  }

  /** Of a list of numbers, the first. */
  attributes(): Attributes {
    const entries = this.list(() => {
      const [name, type] = [this.name(), this.type()];
      const [bytes, read] = TYPES[type];
      const value = this.take(this.integer() * bytes);
      return [
        name,
        type === TEXT || !value.length ? value.toString().replaceAll('\0', '') : read(new DataView(value.buffer), 0),
      ];
    });
    return Object.fromEntries(entries);
  }
}

interface StoredVariable extends VariableInfo {
  readonly type: number;
  readonly start: number;
  /** Whether its first dimension is the unlimited one, along which all such variables take turns. */
  readonly hasRecords: boolean;
}

export class ClassicFile extends DataFile {
  readonly attributes: Attributes;
  readonly variables: readonly StoredVariable[];
  private readonly file: BinaryFile;
  private readonly recordBytes: number;

  constructor(readonly path: string) {
    super();
    const file = (this.file = new BinaryFile(path));
    try {
      const header = new HeaderReader(file);
      const records = header.integer();
      const known = header.list(() => ({ name: header.name(), size: header.integer() }));
      this.attributes = header.attributes();
      const all = header.list((): StoredVariable => {
        const name = header.name();
        const own = header.several(MAX_RANK, () => known[header.integer()]);
        if (!own.every(Boolean)) throw file.fault(`is damaged: ${name.slice(0, 60)} has an unknown dimension`);
        const [attributes, type] = [header.attributes(), header.type()];
        header.integer();
        const [dimensions, shape] = [own.map((one) => one.name), own.map(({ size }) => size || records)];
        return {
          name,
          dimensions,
          shape,
          attributes,
          type,
          start: header.integer(header.version > 1),
          hasRecords: own[0]?.size === 0,
        };
      });
      const bytesOf = ({ shape, type, hasRecords }: StoredVariable): number =>
        sizeOf(shape.slice(Number(hasRecords))) * TYPES[type][0];
      const slices = all.filter(({ hasRecords }) => hasRecords).map(bytesOf);
      this.recordBytes = slices.length === 1 ? slices[0] : slices.reduce((sum, bytes) => sum + padded(bytes), 0);
      for (const variable of all.filter(({ shape }) => sizeOf(shape) > 0)) {
        const end = variable.start + (variable.hasRecords ? (records - 1) * this.recordBytes : 0) + bytesOf(variable);
        if (end > file.size)
          throw file.fault(`is cut off or damaged: it has ${file.size} bytes, and its header claims ${end}`);
      }
      this.variables = all.filter(({ type }) => type !== TEXT);
    } catch (error) {
      file.close();
      throw error;
    }
  }

  protected readBlock(name: string, block: readonly FullRange[], values: Float64Array): void {
    const { shape, type, start, hasRecords } = this.variable(name) as StoredVariable;
    const [bytes, read] = TYPES[type];
    const strides = shape.map((_, d) =>
      d === 0 && hasRecords ? this.recordBytes : sizeOf(shape.slice(d + 1)) * bytes,
    );
    let n = 0;
    const visit = (d: number, offset: number): void => {
      const [from, to, stride] = block[d] ?? [0, 1, 1];
      if (d < shape.length && (d < shape.length - 1 || strides[d] !== bytes)) {
        for (let i = from; i < to; i += stride) visit(d + 1, offset + i * strides[d]);
        return;
      }
      const row = new DataView(this.file.bytes(offset + from * bytes, (to - from) * bytes).buffer);
      for (let i = 0; i < to - from; i += stride) values[n++] = read(row, i * bytes);
    };
    visit(0, start);
  }

  close(): void {
    this.file.close();
  }
}
