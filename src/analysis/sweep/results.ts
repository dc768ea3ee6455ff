/** One number from a run: a history column or a formula of them, reduced over time, or an attribute of the statistics. */
import { FormulaError } from '../../formula/parse';
import { quote, suggest } from '../../formula/suggest';
import { InputError } from '../../schema/problem';
import { evaluateColumns } from '../curves/columnFormula';
import type { Column } from '../curves/columns';
import type { Attributes } from '../dataset';
import { alongLine, fractionalIndex } from '../interpolation';

export const REDUCTIONS = ['final', 'mean', 'max', 'min', 'statistics'] as const;
/** These say how the run went rather than what the flow did. */
const BOOKKEEPING = [
  'step',
  'time',
  'dt',
  'cfl',
  'divergence',
  'samples',
  'time_start',
  'time_end',
  'interval',
  'shell_width',
];

export interface RunData {
  readonly history: readonly Column[];
  readonly statistics: Attributes;
}

/** `REDUCTION:QUANTITY`. A bare quantity is its final value; that of a probe, such as centre:u, has a colon of its own. */
export function parseResult(result: string): { reduction: (typeof REDUCTIONS)[number]; quantity: string } {
  const reduction = REDUCTIONS.find((known) => result.trim().startsWith(`${known}:`));
  const quantity = reduction ? result.trim().slice(reduction.length + 1) : result;
  if (!quantity.trim())
    throw new InputError(`The result ${quote(result)} names nothing. Write it as mean:dissipation.`);
  return { reduction: reduction ?? 'final', quantity: quantity.trim() };
}

export const usualResults = ({ history, statistics }: RunData): string[] => [
  ...history.map(({ name }) => name).filter((name) => !BOOKKEEPING.includes(name)),
  ...Object.keys(statistics)
    .filter((name) => typeof statistics[name] === 'number' && !BOOKKEEPING.includes(name))
    .map((name) => `statistics:${name}`),
];

/** By the trapezoidal rule, since rows are not evenly spaced in time. */
export function timeMean(times: Float64Array, values: Float64Array, from: number): number {
  const last = times.length - 1;
  const first = fractionalIndex(times, from);
  let [time, value, sum] = [alongLine(times, first), alongLine(values, first), 0];
  const span = times[last] - time;
  for (let row = Math.floor(first) + 1; row <= last; row++) {
    sum += ((value + values[row]) / 2) * (times[row] - time);
    [time, value] = [times[row], values[row]];
  }
  return span > 0 ? sum / span : value;
}

/** Throws a `FormulaError` if the run does not hold what the result names. */
export function evaluateResult(result: string, { history, statistics }: RunData, meanFrom?: number): number {
  const { reduction, quantity } = parseResult(result);
  if (reduction === 'statistics') {
    const names = Object.keys(statistics);
    if (names.includes(quantity)) return Number(statistics[quantity]);
    throw new FormulaError(
      names.length ? `The statistics have no such number. ${suggest(quantity, names)}` : 'The run has no statistics.',
    );
  }
  const times = evaluateColumns('time', history);
  const values = evaluateColumns(quantity, history, times.length);
  if (reduction === 'final') return values[values.length - 1];
  if (reduction !== 'mean') return values.reduce((a, b) => Math[reduction](a, b), values[0]);
  const end = times[times.length - 1];
  if (meanFrom !== undefined && meanFrom > end)
    throw new FormulaError(`The mean begins at ${meanFrom}, after the end at ${end}.`);
  return timeMean(times, values, meanFrom ?? end / 2);
}
