import type * as H5 from 'h5wasm/node';
import type { Attributes, Dataset } from '../analysis/dataset';
import { InputError } from '../schema/problem';
import { type Hdf5, openHdf5 } from './hdf5';
import { SLAB_VALUES } from './netcdfWriter';

/** The most values that one read returns. */
export const MAX_READ_VALUES = 2 ** 28 - 1;
const MAX_DATASET_VALUES = 2 ** 24;
const BOOKKEEPING = /^(CLASS|NAME|DIMENSION_LIST|REFERENCE_LIST|_.*)$/;

export interface VariableInfo {
  readonly name: string;
  readonly dimensions: readonly string[];
  readonly shape: readonly number[];
  readonly attributes: Attributes;
}

/** Indices from the first up to, and without, the second; in strides of the third. */
export type Range = readonly [from: number, to: number, stride?: number];

function attributesOf(holder: H5.File | H5.Dataset): Attributes {
  const entries = Object.entries(holder.attrs).flatMap(([name, attribute]) => {
    if (BOOKKEEPING.test(name)) return [];
    const [value] = [attribute.json_value].flat();
    return typeof value === 'number' || typeof value === 'string' ? [[name, value] as const] : [];
  });
  return Object.fromEntries(entries);
}

/** An open NetCDF-4 file. Any fault in it is an `InputError` that names the file. */
export class NetcdfFile {
  readonly attributes: Attributes;
  readonly variables: readonly VariableInfo[];
  private readonly file: H5.File;
  private readonly datasets = new Map<string, H5.Dataset>();

  constructor(
    hdf5: Hdf5,
    readonly path: string,
  ) {
    this.file = this.guarded(() => openHdf5(hdf5, path, 'r'));
    try {
      this.attributes = this.guarded(() => attributesOf(this.file));
      this.variables = this.guarded(() => this.file.keys().flatMap((name) => this.inspect(hdf5, name)));
    } catch (error) {
      this.close();
      throw error;
    }
  }

  private guarded<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw error instanceof InputError
        ? error
        : new InputError(`${this.path} is missing, damaged or not a NetCDF-4 file.`);
    }
  }

  private inspect(hdf5: Hdf5, name: string): VariableInfo[] {
    const dataset = this.file.get(name);
    if (!(dataset instanceof hdf5.Dataset) || !dataset.shape) return [];
    if (dataset.metadata.virtual_sources?.length)
      throw new InputError(`${this.path} keeps ${name} in another file, which is refused.`);
    this.datasets.set(name, dataset);
    const dimensions = dataset.shape.map((_, index) => dataset.get_attached_scales(index)[0]?.slice(1) ?? name);
    return [{ name, dimensions, shape: dataset.shape, attributes: attributesOf(dataset) }];
  }

  variable(name: string): VariableInfo {
    const found = this.variables.find((variable) => variable.name === name);
    if (!found) throw new InputError(`${this.path} has no variable ${name}.`);
    return found;
  }

  /** A block of a variable, last dimension fastest. Dimensions with no range are read whole. */
  read(name: string, ranges: readonly (Range | undefined)[] = []): Float64Array {
    const { shape } = this.variable(name);
    const dataset = this.datasets.get(name) as H5.Dataset;
    const block = shape.map((size, i): [number, number, number] => [
      ranges[i]?.[0] ?? 0,
      ranges[i]?.[1] ?? size,
      ranges[i]?.[2] ?? 1,
    ]);
    if (block.some(([from, to, stride], i) => !(from >= 0 && from <= to && to <= shape[i] && stride >= 1))) {
      throw new InputError(`${this.path}: the range asked of ${name} lies outside it.`);
    }
    const counts = block.map(([from, to, stride]) => Math.ceil((to - from) / stride));
    const total = counts.reduce((a, b) => a * b, 1);
    if (total > MAX_READ_VALUES) throw new InputError(`${this.path}: ${name} is too large to read at once.`);
    return this.guarded(() => {
      if (shape.length === 0) return Float64Array.of(Number(dataset.value));
      const values = new Float64Array(total);
      const [[from, to, stride], ...rest] = block;
      const rowLength = total / counts[0];
      const slabRows = Math.max(1, Math.floor(SLAB_VALUES / rowLength));
      for (let row = 0; row < counts[0] && total > 0; row += slabRows) {
        const slab = dataset.slice([
          [from + row * stride, Math.min(to, from + (row + slabRows) * stride), stride],
          ...rest,
        ]);
        values.set(slab as Float64Array, row * rowLength);
      }
      return values;
    });
  }

  /** All of a small file, such as statistics or spectra. */
  readAll(): Dataset {
    const total = this.variables.reduce((sum, { shape }) => sum + shape.reduce((a, b) => a * b, 1), 0);
    if (total > MAX_DATASET_VALUES) throw new InputError(`${this.path} is too large to read at once.`);
    const variables = this.variables.map(({ name, dimensions, attributes }) => ({
      name,
      dimensions,
      attributes,
      values: this.read(name),
    }));
    return { attributes: this.attributes, variables };
  }

  close(): void {
    this.file.close();
  }
}

export function withNetcdf<T>(hdf5: Hdf5, path: string, use: (file: NetcdfFile) => T): T {
  const file = new NetcdfFile(hdf5, path);
  try {
    return use(file);
  } finally {
    file.close();
  }
}
