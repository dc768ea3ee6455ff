import type * as H5 from 'h5wasm/node';
import type { Attributes } from '../analysis/dataset';
import { InputError } from '../schema/problem';
import { countOf, DataFile, type FullRange, type VariableInfo } from './dataFile';
import { type Hdf5, openHdf5 } from './hdf5';
import { SLAB_VALUES } from './netcdfWriter';

const BOOKKEEPING = /^(CLASS|NAME|DIMENSION_LIST|REFERENCE_LIST|_(?!FillValue$).*)$/;

function attributesOf(holder: H5.File | H5.Dataset): Attributes {
  const entries = Object.entries(holder.attrs).flatMap(([name, attribute]) => {
    if (BOOKKEEPING.test(name)) return [];
    const [value] = [attribute.json_value].flat();
    return typeof value === 'number' || typeof value === 'string' ? [[name, value] as const] : [];
  });
  return Object.fromEntries(entries);
}

/** An open NetCDF-4 file. */
export class NetcdfFile extends DataFile {
  readonly attributes: Attributes;
  readonly variables: readonly VariableInfo[];
  private readonly file: H5.File;
  private readonly datasets = new Map<string, H5.Dataset>();

  constructor(
    hdf5: Hdf5,
    readonly path: string,
  ) {
    super();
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
    // NetCDF-4 keeps an empty dataset for a dimension that has no coordinate.
    if (String(dataset.attrs.NAME?.json_value).startsWith('This is a netCDF dimension but not')) return [];
    return [{ name, dimensions, shape: dataset.shape, attributes: attributesOf(dataset) }];
  }

  protected readBlock(name: string, block: readonly FullRange[], values: Float64Array): void {
    const dataset = this.datasets.get(name) as H5.Dataset;
    this.guarded(() => {
      if (block.length === 0) return values.set([Number(dataset.value)]);
      const [[from, to, stride], ...rest] = block;
      const rows = countOf(block[0]);
      const rowLength = values.length / rows;
      const slabRows = Math.max(1, Math.floor(SLAB_VALUES / rowLength));
      for (let row = 0; row < rows; row += slabRows) {
        const slab = dataset.slice([
          [from + row * stride, Math.min(to, from + (row + slabRows) * stride), stride],
          ...rest,
        ]);
        const isLong = slab instanceof BigInt64Array || slab instanceof BigUint64Array;
        values.set(isLong ? Array.from(slab as BigInt64Array, Number) : (slab as Float64Array), row * rowLength);
      }
    });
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
