/** Named arrays on named dimensions: what a NetCDF file holds, in memory. */
export type Attributes = Readonly<Record<string, string | number>>;

/** A variable with one dimension of its own name is that dimension's coordinate. */
export interface Variable {
  readonly name: string;
  readonly dimensions: readonly string[];
  readonly values: Float64Array;
  readonly attributes?: Attributes;
}

export interface Dataset {
  readonly attributes: Attributes;
  readonly variables: readonly Variable[];
}

export const isCoordinate = ({ name, dimensions }: Pick<Variable, 'name' | 'dimensions'>): boolean =>
  dimensions.length === 1 && dimensions[0] === name;

/** Variables of one `group` belong on one plot. */
export interface PlotHints {
  readonly group?: string;
  readonly scale?: 'log';
}

/** A variable with the description that plots use for its label. */
export function described(
  name: string,
  dimensions: readonly string[],
  values: ArrayLike<number>,
  description: string,
  hints: PlotHints = {},
): Variable {
  return { name, dimensions, values: Float64Array.from(values), attributes: { long_name: description, ...hints } };
}

export function valuesOf(dataset: Dataset, name: string): Float64Array {
  const found = dataset.variables.find((variable) => variable.name === name);
  if (!found) throw new Error(`The data have no variable ${name}`);
  return found.values;
}
