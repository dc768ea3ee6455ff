/** Other codes' data in the form of Whorl's files. */
import type { Attributes, Dataset } from '../../analysis/dataset';
import { type Axis, AXES, type AxisName, coordinates } from '../../case/axes';
import { InputError } from '../../schema/problem';
import { DataFile, type FullRange, sizeOf, type VariableInfo } from '../dataFile';
import { BinaryFile } from './binaryFile';

/** The values along x at our indices of y and z. */
export type RowReader = (y: number, z: number) => Float64Array;

export interface GridField {
  readonly name: string;
  readonly description: string;
  readonly row: RowReader;
}

export interface GridContents {
  /** `time`, and `step` and `viscosity` where they are known. */
  readonly attributes: Attributes;
  /** An axis of one point is left out of the file. */
  readonly axes: Readonly<Record<AxisName, Axis>>;
  readonly fields: readonly GridField[];
}

/** Rows from whole planes, of which the last is kept. */
export function rowsOfPlanes(nx: number, plane: (z: number) => Float64Array): RowReader {
  let kept: { z: number; values: Float64Array } | undefined;
  return (y, z) => {
    if (kept?.z !== z) kept = { z, values: plane(z) };
    return kept.values.subarray(y * nx, (y + 1) * nx);
  };
}

/** A snapshot that is read a row at a time. */
export class GridFile extends DataFile {
  readonly attributes: Attributes;
  readonly variables: readonly VariableInfo[];
  private readonly contents: GridContents;
  private readonly files: BinaryFile[] = [];

  /** The files that `describe` opens stay open as long as this does. */
  constructor(
    readonly path: string,
    describe: (open: (path: string) => BinaryFile) => GridContents,
  ) {
    super();
    try {
      this.contents = describe((file) => this.files[this.files.push(new BinaryFile(file)) - 1]);
      if (!Number.isFinite(this.contents.attributes.time)) throw new InputError(`${path} is damaged: it has no time.`);
    } catch (error) {
      this.close();
      throw error;
    }
    const { attributes, axes, fields } = this.contents;
    const dimensions = AXES.filter((name) => axes[name].points > 1).reverse();
    const shape = dimensions.map((name) => axes[name].points);
    this.attributes = attributes;
    this.variables = [
      ...dimensions.toReversed().map((name) => ({
        name,
        dimensions: [name],
        shape: [axes[name].points],
        attributes: { long_name: name, basis: axes[name].basis },
      })),
      ...fields.map(({ name, description }) => ({ name, dimensions, shape, attributes: { long_name: description } })),
    ];
  }

  protected readBlock(name: string, block: readonly FullRange[], values: Float64Array): void {
    const { axes, fields } = this.contents;
    const field = fields.find((one) => one.name === name);
    if (!field) return copyBlock(coordinates(axes[name as AxisName]), this.variable(name).shape, block, values);
    const { dimensions } = this.variable(name);
    const [x, y, z] = AXES.map((axis) => block[dimensions.indexOf(axis)] ?? [0, 1, 1]);
    for (let k = z[0], n = 0; k < z[1]; k += z[2]) {
      for (let j = y[0]; j < y[1]; j += y[2]) {
        const row = field.row(j, k);
        for (let i = x[0]; i < x[1]; i += x[2]) values[n++] = row[i];
      }
    }
  }

  close(): void {
    for (const file of this.files.splice(0)) file.close();
  }
}

function copyBlock(
  all: Float64Array,
  shape: readonly number[],
  block: readonly FullRange[],
  values: Float64Array,
): void {
  let n = 0;
  const visit = (d: number, offset: number): void => {
    if (d === shape.length) return void (values[n++] = all[offset]);
    const [[from, to, stride], size] = [block[d], sizeOf(shape.slice(d + 1))];
    for (let i = from; i < to; i += stride) visit(d + 1, offset + i * size);
  };
  visit(0, 0);
}

/** Averages or particles, which are read whole. */
export class MemoryFile extends DataFile {
  readonly attributes: Attributes;
  readonly variables: readonly (VariableInfo & { readonly values: Float64Array })[];

  constructor(
    readonly path: string,
    { attributes, variables }: Dataset,
  ) {
    super();
    const lengthOf = (dimension: string): number =>
      variables.find(({ name }) => name === dimension)?.values.length ?? 0;
    this.attributes = attributes;
    this.variables = variables
      .filter(({ name }, index) => variables.findIndex((other) => other.name === name) === index)
      .map((variable) => ({ attributes: {}, ...variable, shape: variable.dimensions.map(lengthOf) }));
  }

  protected readBlock(name: string, block: readonly FullRange[], values: Float64Array): void {
    const { shape, values: all } = this.variable(name) as this['variables'][number];
    copyBlock(all, shape, block, values);
  }

  close(): void {}
}

export const rises = (points: Float64Array): boolean =>
  points.every((at, i) => Number.isFinite(at) && (i === 0 || at > points[i - 1]));

export const boundedAxis = (nodes: Float64Array): Axis => ({
  basis: 'compact6',
  points: nodes.length,
  range: [nodes[0], nodes[nodes.length - 1]],
  nodes,
});

/** A box whose points are too close for the doubles, or too far apart, comes only from a damaged header. */
export const isSoundAxis = (axis: Axis): boolean => axis.points === 1 || rises(coordinates(axis));
