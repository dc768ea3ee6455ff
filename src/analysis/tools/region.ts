/** The points that an analysis takes, and the cells into which it averages them: one for each point of the kept axes. */
import { AXES, type AxisName, meanWeights } from '../../case/axes';
import { evaluate } from '../../formula/expression';
import { FormulaError, parseFormula, type Scope } from '../../formula/parse';
import { InputError } from '../../schema/problem';
import type { PlotHints, Variable } from '../dataset';
import { type FieldAxis, nearestIndex, perAxis, recogniseAxis, type Selection } from '../fieldGrid';
import { product } from '../sampleField';
import { caseAxis, extentOf } from '../sweep/fieldDifference';
import type { Places } from './catalogue';
import { badOption, listed } from './options';

/** 1.6 GB. */
const MAX_HELD_VALUES = 2e8;

export function requireRoom(values: number, cure: string): void {
  if (values > MAX_HELD_VALUES)
    throw new InputError(`This needs more than the limit of ${MAX_HELD_VALUES} values. ${cure}`);
}

/** Unlike `described`, this makes no copy of the values. */
export const result = (
  name: string,
  dimensions: readonly string[],
  values: Float64Array,
  description: string,
  hints: PlotHints = {},
): Variable => ({ name, dimensions, values, attributes: { long_name: description, ...hints } });

export const coordinateOf = ({ name, points, basis }: FieldAxis): Variable => ({
  name,
  dimensions: [name],
  values: points,
  attributes: { long_name: name, basis },
});

/** The named axes, in the order of storage. `what` says why they must be periodic. */
export function periodicAxes(
  axes: readonly FieldAxis[],
  names: readonly string[],
  option: string,
  what: string,
): FieldAxis[] {
  const periodic = axes.filter(({ period }) => period).map(({ name }) => name);
  const cure = periodic.length ? `Choose among ${periodic.toReversed().join(', ')}.` : 'This grid has none.';
  if (names.length === 0) throw badOption(option, `${what} needs a periodic axis. ${cure}`);
  for (const name of names) {
    const axis = axes.find((candidate) => candidate.name === name);
    if (!axis?.period)
      throw badOption(
        option,
        `${what} needs a periodic axis, and ${name} is ${axis ? 'bounded' : 'not in the grid'}. ${cure}`,
      );
  }
  return axes.filter(({ name }) => names.includes(name));
}

function indicesAt(axis: FieldAxis, text: string, constants: Scope): number[] {
  const { name, points } = axis;
  const numberOf = (formula: string): number => {
    try {
      return evaluate(parseFormula(formula, constants));
    } catch (error) {
      throw error instanceof FormulaError ? badOption(name, error.message) : error;
    }
  };
  const [low, high, slack] = [points[0], points[0] + extentOf(axis), 1e-6 * extentOf(axis)];
  const outside = badOption(name, `Give a range a:b that holds a grid point, or positions, from ${low} to ${high}.`);
  if (text.includes(':')) {
    const [from = -Infinity, to = Infinity, ...more] = text
      .split(':')
      .map((end) => (end.trim() ? numberOf(end) : undefined));
    const within = [...points.keys()].filter((i) => points[i] >= from - slack && points[i] <= to + slack);
    if (within.length === 0 || more.length) throw outside;
    return within;
  }
  const positions = listed(text).map(numberOf);
  if (!positions.length || !positions.every((at) => at >= low - slack && at <= high + slack)) throw outside;
  return [...new Set(positions.map((at) => nearestIndex(points, at)))].sort((a, b) => a - b);
}

export class Region {
  readonly selection: Selection;
  /** The axes that are not averaged over, at their chosen points, in the order of storage. */
  readonly kept: readonly FieldAxis[];
  /** Those of them that have more than one point. */
  readonly dimensions: readonly AxisName[];
  readonly cells: number;
  /** The share of each cell in a mean over the region: its volume, or equal shares among listed positions. */
  readonly shares: Float64Array;

  constructor(
    readonly axes: readonly FieldAxis[],
    readonly over: readonly AxisName[] = [],
    places: Places = {},
    constants: Scope = { names: [], value: () => NaN },
  ) {
    for (const name of AXES.filter((axis) => places[axis] !== undefined)) {
      if (!axes.some((axis) => axis.name === name)) throw badOption(name, `The grid has no ${name} axis.`);
      if (over.includes(name))
        throw badOption(name, `The analysis runs along all of ${name}, so it cannot take a part.`);
    }
    this.selection = perAxis((name) => {
      const [axis, text] = [axes.find((candidate) => candidate.name === name), places[name]];
      return !axis ? [0] : text === undefined ? [...axis.points.keys()] : indicesAt(axis, text, constants);
    });
    this.kept = axes
      .filter(({ name }) => !over.includes(name))
      .map((axis) => {
        const indices = this.selection[axis.name];
        if (indices.length === axis.points.length) return axis;
        return recogniseAxis(
          axis.name,
          Float64Array.from(indices, (index) => axis.points[index]),
        );
      });
    this.dimensions = this.kept.filter(({ points }) => points.length > 1).map(({ name }) => name);
    this.cells = product(this.kept.map(({ points }) => points.length));
    this.shares = this.kept.reduce((outer, axis) => {
      const count = axis.points.length;
      const isEven = count === 1 || places[axis.name]?.includes(':') === false;
      const inner = isEven ? new Float64Array(count).fill(1 / count) : meanWeights(caseAxis(axis));
      return new Float64Array(outer.length * count).map((_, n) => outer[Math.floor(n / count)] * inner[n % count]);
    }, Float64Array.of(1));
  }

  get coordinates(): Variable[] {
    return this.kept.filter(({ name }) => this.dimensions.includes(name)).map(coordinateOf);
  }

  /** Where the axes with a single point lie. */
  get positions(): Record<string, number> {
    return Object.fromEntries(
      this.kept.flatMap(({ name, points }) => (points.length === 1 ? [[name, points[0]]] : [])),
    );
  }

  /** The mean over the region of a row of values in each cell. */
  mean(rows: Float64Array): Float64Array {
    const mean = new Float64Array(rows.length / this.cells);
    for (let cell = 0, n = 0; cell < this.cells; cell++)
      for (let i = 0; i < mean.length; i++) mean[i] += this.shares[cell] * rows[n++];
    return mean;
  }

  /** Variables for the whole region, and with `_local` for each cell, from a row of sums in each cell. */
  wholeAndLocal(sums: readonly Float64Array[], describe: (sums: readonly Float64Array[]) => Variable[]): Variable[] {
    const local = (this.cells > 1 ? describe(sums) : []).map(({ name, dimensions, values, attributes }) => ({
      name: `${name}_local`,
      dimensions: [...this.dimensions, ...dimensions],
      values,
      attributes: {
        ...attributes,
        ...(attributes?.group && dimensions.length > 0 && { group: `${attributes.long_name}, local` }),
      },
    }));
    return [...describe(sums.map((rows) => this.mean(rows))), ...local];
  }
}
