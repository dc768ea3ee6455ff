/** Histories, datasets and reference tables all reach a plot as named columns of numbers. NaN marks a gap. */
import { significant } from '../../formula/rounding';
import { InputError } from '../../schema/problem';
import { type Attributes, type Dataset, isCoordinate, type Variable } from '../dataset';

export interface ColumnInfo {
  /** What a formula calls it. */
  readonly name: string;
  /** Other names by which a curve may ask for it, such as a table's heading. */
  readonly aliases?: readonly string[];
  readonly description: string;
  /** The column that it is usually drawn against. A coordinate has none. */
  readonly against?: string;
  /** Columns of one group belong on one plot. */
  readonly group?: string;
  readonly isLog?: boolean;
}

export interface Column extends ColumnInfo {
  readonly values: Float64Array;
}

export interface Table {
  readonly columns: readonly Column[];
  /** What the reader left out, or wants the user to check. */
  readonly notes: readonly string[];
  readonly attributes?: Attributes;
}

export const MAX_COLUMNS = 2000;
/** A variable with more rows than this is a field, not a family of curves. */
export const MAX_CURVES_PER_VARIABLE = 16;

function textAttribute({ attributes }: Variable, name: string): string | undefined {
  return attributes?.[name] === undefined ? undefined : String(attributes[name]);
}

/** The variables of a dataset. Row i of a 2-D variable E becomes the column E_i, counted from 1. */
export function tableOf(dataset: Dataset): Table {
  const coordinates = new Map(dataset.variables.filter(isCoordinate).map(({ name, values }) => [name, values]));
  const columns = dataset.variables.flatMap((variable): Column[] => {
    const { name, dimensions, values } = variable;
    const along = dimensions.at(-1) ?? '';
    const length = coordinates.get(along)?.length;
    if (!length || dimensions.length > 2) return [];
    const description = textAttribute(variable, 'long_name') ?? name;
    const group = textAttribute(variable, 'group');
    const common = { against: along === name ? undefined : along, isLog: textAttribute(variable, 'scale') === 'log' };
    if (dimensions.length === 1) return [{ ...common, name, description, group, values }];
    const rows = values.length / length;
    return Array.from({ length: rows > MAX_CURVES_PER_VARIABLE ? 0 : rows }, (_, row) => ({
      ...common,
      name: `${name}_${row + 1}`,
      description: `${description}, ${dimensions[0]} = ${significant(coordinates.get(dimensions[0])?.[row] ?? row + 1, 3)}`,
      group: group ?? description,
      values: values.subarray(row * length, (row + 1) * length),
    }));
  });
  if (columns.length > MAX_COLUMNS) throw new InputError(`The data hold more than the limit of ${MAX_COLUMNS} curves.`);
  return { columns, notes: [], attributes: dataset.attributes };
}

export function findColumn<C extends ColumnInfo>(columns: readonly C[], name: string): C | undefined {
  return columns.find((column) => column.name === name) ?? columns.find(({ aliases }) => aliases?.includes(name));
}

/** A plot that a table offers by itself: one for each group, and one for each column outside the groups. */
export interface ReadyPlot<C = ColumnInfo> {
  readonly title: string;
  /** That of the first curve. Others may have their own of the same description, as stations have their own z+. */
  readonly x: C;
  readonly ys: readonly C[];
}

export function readyPlots<C extends ColumnInfo>(columns: readonly C[]): ReadyPlot<C>[] {
  const plots: { title: string; x: C; ys: C[] }[] = [];
  for (const column of columns) {
    const x = column.against && findColumn(columns, column.against);
    if (!x) continue;
    const title = column.group ?? column.description;
    const plot = plots.find((other) => other.title === title && other.x.description === x.description);
    if (plot) plot.ys.push(column);
    else plots.push({ title, x, ys: [column] });
  }
  const isRepeated = (title: string): boolean => plots.filter((plot) => plot.title === title).length > 1;
  return plots.map((plot) => (isRepeated(plot.title) ? { ...plot, title: `${plot.title} (${plot.x.name})` } : plot));
}
