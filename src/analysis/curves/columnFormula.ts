/** Formulas of a table's columns, such as sqrt(uu) or -dE/dt. */
import { variable, variablesOf } from '../../formula/expression';
import { FormulaError, parseFormula } from '../../formula/parse';
import { planeSampler } from '../../formula/sample';
import { type Column, findColumn } from './columns';

/** Rows evaluated at a time, which bounds the memory of a long formula. */
const BLOCK_ROWS = 4096;
const NAME = String.raw`[\p{L}_][\p{L}\p{N}_]*`;
const WHOLE_NAME = new RegExp(`^${NAME}$`, 'u');
const DERIVATIVE = new RegExp(String.raw`(?<![\p{L}\p{N}_.])d(${NAME})\s*/\s*d(${NAME})`, 'gu');

/** df/dx from the parabola through each point and its two nearest neighbours: second order at any spacing. */
export function derivative(f: Float64Array, x: Float64Array): Float64Array {
  const slope = (i: number): number => (f[i + 1] - f[i]) / (x[i + 1] - x[i]);
  return f.map((_, i) => {
    if (f.length < 3) return slope(0);
    const j = Math.min(Math.max(i - 1, 0), f.length - 3);
    return slope(j) + ((slope(j + 1) - slope(j)) * (2 * x[i] - x[j] - x[j + 1])) / (x[j + 2] - x[j]);
  });
}

/** The values of a column or of a formula. Only a formula with no column in it takes its length from `rows`. */
export function evaluateColumns(formula: string, columns: readonly Column[], rows = 0): Float64Array {
  const whole = findColumn(columns, formula.trim());
  if (whole) return whole.values;

  const known = new Map<string, Float64Array>();
  for (const { aliases = [], values } of columns)
    for (const alias of aliases) if (WHOLE_NAME.test(alias)) known.set(alias, values);
  for (const { name, values } of columns) known.set(name, values);
  // A history has a column dt, so dE/dt is a quotient only where dE is a column too.
  const text = formula.replace(DERIVATIVE, (written, top: string, bottom: string) => {
    const [f, x] = [known.get(top), known.get(bottom)];
    if (!f || !x || known.has(`d${top}`)) return written;
    if (f.length !== x.length) throw new FormulaError(`${top} and ${bottom} lie on different coordinates.`);
    known.set(`d${top}_d${bottom}_`, derivative(f, x));
    return `d${top}_d${bottom}_`;
  });

  // The prefix keeps columns named x, y or z apart from the sampler's own coordinates.
  const expression = parseFormula(text, { names: [...known.keys()], value: (name) => variable(`:${name}`) });
  const valuesOf = (name: string): Float64Array => known.get(name.slice(1)) as Float64Array;
  const lengths = new Set(variablesOf(expression).map(({ name }) => valuesOf(name).length));
  if (lengths.size > 1) throw new FormulaError('The formula mixes columns that lie on different coordinates.');
  const [length = rows] = lengths;
  const block = (index: number): [number, number] => [index * BLOCK_ROWS, (index + 1) * BLOCK_ROWS];
  const grid = { x: new Float64Array(BLOCK_ROWS), y: new Float64Array(1), z: new Float64Array(1) };
  const sample = planeSampler(expression, grid, (name, index) => valuesOf(name).subarray(...block(index)));
  const result = new Float64Array(length);
  for (let index = 0; index * BLOCK_ROWS < length; index++) {
    const target = result.subarray(...block(index));
    target.set(sample(index).subarray(0, target.length));
  }
  return result;
}
