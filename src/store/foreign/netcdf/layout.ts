/** Finding the grid, the times and the fields in a NetCDF file that follows no more than the usual customs. */
import { AXES, type AxisName } from '../../../case/axes';
import { MAX_POINTS } from '../../../case/schema';
import { InputError } from '../../../schema/problem';
import { type DataFile, sizeOf, type VariableInfo } from '../../dataFile';
import { rises } from '../gridFile';
import { someOf } from '../sourceFolder';

const MAX_TIMES = 1e6;
/** Far more than any compression gains on a flow, so that a header cannot claim a field that fills a disk. */
const MAX_VALUES_PER_BYTE = 10_000;

const USUAL_NAMES: Readonly<Record<AxisName | 't', RegExp>> = {
  x: /^([ni]?_?x(_?[a-z]{1,3})?|lon(gitude)?|i)$/i,
  y: /^([nj]?_?y(_?[a-z]{1,3})?|lat(itude)?|j)$/i,
  z: /^([nk]?_?z(_?[a-z]{1,3})?|depth|height|alt(itude)?|lev(el)?|k)$/i,
  t: /^(n?t|times?|record|step)$/i,
};
const FIELD_NAMES = Object.entries({
  u: /^(u|u_?x|v_?x|vel(ocity)?_?x)$/i,
  v: /^(v|u_?y|v_?y|vel(ocity)?_?y)$/i,
  w: /^(w|u_?z|v_?z|vel(ocity)?_?z)$/i,
  p: /^(p|pressure)$/i,
});

export interface LayoutAxis {
  readonly name: AxisName;
  readonly dimension: string;
  /** Ascending. */
  readonly points: Float64Array;
  readonly isReversed: boolean;
  /** What the attribute `basis` of the coordinate says. */
  readonly basis?: string;
}

export interface Layout {
  /** In the order z, y, x. */
  readonly axes: readonly LayoutAxis[];
  readonly timeDimension?: string;
  /** NaN where the file gives none. */
  readonly times: readonly number[];
  /** By our names. */
  readonly fields: ReadonlyMap<string, VariableInfo>;
  readonly notes: readonly string[];
}

function roleOf(file: DataFile, dimension: string): AxisName | 't' | undefined {
  const declared = String(file.variables.find(({ name }) => name === dimension)?.attributes.axis).toLowerCase();
  const roles = [...AXES, 't'] as const;
  return roles.find((role) => role === declared) ?? roles.find((role) => USUAL_NAMES[role].test(dimension));
}

/** The values along a dimension: of the variable of its name, or of one named like its role. */
function valuesAlong(file: DataFile, dimension: string, role: AxisName | 't'): VariableInfo | undefined {
  const along = file.variables.filter(({ dimensions }) => `${dimensions}` === dimension);
  return along.find(({ name }) => name === dimension) ?? along.find(({ name }) => USUAL_NAMES[role].test(name));
}

function axisAlong(file: DataFile, name: AxisName, dimension: string, size: number): LayoutAxis {
  if (size > MAX_POINTS)
    throw new InputError(`${file.path} claims ${size} points along ${name}, and ${MAX_POINTS} is the limit.`);
  const variable = valuesAlong(file, dimension, name);
  const points = variable ? file.read(variable.name) : Float64Array.from({ length: size }, (_, i) => i);
  const isReversed = points[0] > points[size - 1];
  if (points.length !== size || !rises(isReversed ? points.reverse() : points))
    throw new InputError(`${file.path}: the points of ${dimension} do not rise, nor do they fall.`);
  const { basis } = variable?.attributes ?? {};
  return { name, dimension, points, isReversed, basis: typeof basis === 'string' ? basis : undefined };
}

function timesIn(file: DataFile, dimension: string | undefined, count: number): number[] {
  if (count > MAX_TIMES) throw new InputError(`${file.path} claims ${count} times, and ${MAX_TIMES} is the limit.`);
  const single = file.variables.find(({ name, shape }) => /^(t|time)$/i.test(name) && sizeOf(shape) === 1);
  const variable = dimension === undefined ? single : valuesAlong(file, dimension, 't');
  const values = variable
    ? file.read(variable.name)
    : [count === 1 ? Number(file.attributes.time ?? file.attributes.t) : NaN];
  return Array.from({ length: count }, (_, i) => values[i] ?? NaN);
}

/** The grid is that of u, or else that of the largest variable. Undefined if there is no field. */
export function readLayout(file: DataFile, fileBytes: number): Layout | undefined {
  const extended = ({ dimensions, shape }: VariableInfo): string[] =>
    dimensions.filter((dimension, d) => shape[d] > 1 && roleOf(file, dimension) !== 't');
  const candidates = file.variables.filter(
    (variable) =>
      !variable.dimensions.includes(variable.name) &&
      extended(variable).length > 0 &&
      extended(variable).length <= 3 &&
      sizeOf(variable.shape) > 0 &&
      !AXES.some((axis) => axis === variable.name),
  );
  const bySize = candidates.toSorted(
    (a, b) => extended(b).length - extended(a).length || sizeOf(b.shape) - sizeOf(a.shape),
  );
  const model =
    bySize.find((one) => FIELD_NAMES[0][1].test(one.name) && extended(one).length === extended(bySize[0]).length) ??
    bySize.at(0);
  if (!model) return undefined;
  if (sizeOf(model.shape) > MAX_VALUES_PER_BYTE * fileBytes)
    throw new InputError(`${file.path} is damaged: it claims ${model.shape.join(' x ')} values in ${fileBytes} bytes.`);
  const sizeAlong = (dimension: string): number => model.shape[model.dimensions.indexOf(dimension)];
  // Dimensions of other names take the axes that are left, with x varying fastest.
  const free = AXES.filter((axis) => !extended(model).some((dimension) => roleOf(file, dimension) === axis));
  const axes = extended(model)
    .reverse()
    .map((dimension) =>
      axisAlong(file, (roleOf(file, dimension) ?? free.shift()) as AxisName, dimension, sizeAlong(dimension)),
    )
    .sort((a, b) => b.name.localeCompare(a.name));
  if (new Set(axes.map(({ name }) => name)).size < axes.length)
    throw new InputError(`${file.path}: two dimensions of ${model.name} stand for one axis. Name them x, y and z.`);
  const timeDimension = model.dimensions.find((dimension) => roleOf(file, dimension) === 't');
  const fits = (variable: VariableInfo): boolean =>
    `${extended(variable).sort()}` === `${extended(model).sort()}` &&
    variable.dimensions.every((dimension, d) => variable.shape[d] === (sizeAlong(dimension) ?? 1));
  const fields = new Map<string, VariableInfo>();
  for (const variable of candidates.filter(fits)) {
    const usual = FIELD_NAMES.find(([, pattern]) => pattern.test(variable.name))?.[0];
    const isFree = usual && !fields.has(usual) && !candidates.some(({ name }) => name === usual);
    fields.set(isFree ? usual : variable.name.replace(/[/\p{Cc}]|^\.?$/gu, '_'), variable);
  }
  const others = candidates
    .filter((variable) => !fits(variable) && extended(variable).length > 1)
    .map(({ name }) => name);
  const counted = axes.filter(({ name, dimension }) => !valuesAlong(file, dimension, name)).map(({ name }) => name);
  return {
    axes,
    timeDimension,
    times: timesIn(file, timeDimension, timeDimension === undefined ? 1 : sizeAlong(timeDimension)),
    fields,
    notes: [
      ...(others.length ? [`Variables on another grid than ${model.name} are not read: ${someOf(others)}.`] : []),
      ...(counted.length ? [`There are no coordinates along ${counted.join(', ')}: the points are numbered.`] : []),
    ],
  };
}
