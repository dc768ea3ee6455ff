/** Named arrays on named dimensions, read in blocks: a NetCDF file, or what another code's files hold, seen as one. */
import type { Attributes, Dataset } from '../analysis/dataset';
import { InputError } from '../schema/problem';

/** The most values that one read returns. */
export const MAX_READ_VALUES = 2 ** 28 - 1;
const MAX_DATASET_VALUES = 2 ** 24;

export interface VariableInfo {
  readonly name: string;
  readonly dimensions: readonly string[];
  readonly shape: readonly number[];
  readonly attributes: Attributes;
}

/** Indices from the first up to, and without, the second; in strides of the third. */
export type Range = readonly [from: number, to: number, stride?: number];
export type FullRange = [from: number, to: number, stride: number];

export const countOf = ([from, to, stride]: FullRange): number => Math.ceil((to - from) / stride);
export const sizeOf = (shape: readonly number[]): number => shape.reduce((a, b) => a * b, 1);

/** Any fault in it is an `InputError` that names the file. */
export abstract class DataFile {
  abstract readonly path: string;
  abstract readonly attributes: Attributes;
  abstract readonly variables: readonly VariableInfo[];

  /** Fills `values` with a block that is not empty and lies within the variable. */
  protected abstract readBlock(name: string, block: readonly FullRange[], values: Float64Array): void;

  abstract close(): void;

  variable(name: string): VariableInfo {
    const found = this.variables.find((variable) => variable.name === name);
    if (!found) throw new InputError(`${this.path} has no variable ${name}.`);
    return found;
  }

  /** A block of a variable, last dimension fastest. Dimensions with no range are read whole. */
  read(name: string, ranges: readonly (Range | undefined)[] = []): Float64Array {
    const { shape } = this.variable(name);
    const block = shape.map((size, i): FullRange => [ranges[i]?.[0] ?? 0, ranges[i]?.[1] ?? size, ranges[i]?.[2] ?? 1]);
    if (block.some(([from, to, stride], i) => !(from >= 0 && from <= to && to <= shape[i] && stride >= 1))) {
      throw new InputError(`${this.path}: the range asked of ${name} lies outside it.`);
    }
    const total = sizeOf(block.map(countOf));
    if (total > MAX_READ_VALUES) throw new InputError(`${this.path}: ${name} is too large to read at once.`);
    const values = new Float64Array(total);
    if (total > 0) this.readBlock(name, block, values);
    return values;
  }

  /** All of a small file, such as statistics or spectra. */
  readAll(): Dataset {
    const total = this.variables.reduce((sum, { shape }) => sum + sizeOf(shape), 0);
    if (total > MAX_DATASET_VALUES) throw new InputError(`${this.path} is too large to read at once.`);
    const variables = this.variables.map(({ name, dimensions, attributes }) => ({
      name,
      dimensions,
      attributes,
      values: this.read(name),
    }));
    return { attributes: this.attributes, variables };
  }
}
