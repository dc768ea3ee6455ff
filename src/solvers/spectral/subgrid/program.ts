/**
 * Evaluates a closure's expressions on a grid. Their linear variables go from the modes to the grid like any input. A
 * filtered product takes a round trip first: formed on the grid, multiplied by the filter's gain in its modes.
 */
import { type Expression, substitute, variablesOf } from '../../../formula/expression';
import { type Column, Columns } from '../../../numerics/columns';
import { combination, type Complex, differentiated, scaled } from '../../../numerics/complex';
import type { AxisValues, GridTile } from '../../../numerics/gridTile';
import type { GridTransform } from '../../../numerics/gridTransform';
import type { Discretisation } from '../discretisation';
import { gradientOf, type Quantity } from '../explicitTerms';
import { Stencils } from './stencils';
import type { FilteredProduct, Linear, Meaning, SymbolicFlow } from './symbolicFlow';

export interface Wanted {
  /** Result i goes to work array i; or the first, to `target`. */
  readonly results?: readonly Expression[];
  readonly target?: Float64Array;
  readonly planeMeans?: readonly Expression[];
  readonly maxima?: readonly Expression[];
}

const baseOf = ({ field, axis }: Linear['terms'][number]): Quantity => (axis === 2 ? gradientOf(field, 2) : field);

export class SubgridProgram {
  private readonly steps: (() => void)[] = [];
  private readonly tables: [AxisValues, Float64Array][] = [];
  private means: (() => Float64Array)[] = [];
  private peaks: (() => number)[] = [];

  constructor(
    private readonly discretisation: Discretisation,
    private readonly flow: SymbolicFlow,
    private readonly transform: GridTransform,
    { results = [], target, planeMeans = [], maxima = [] }: Wanted,
  ) {
    const names = [...new Set(variablesOf(...results, ...planeMeans, ...maxima).map(({ name }) => name))];
    const ofKind = <T extends Meaning>(kind: T['kind']): [string, T][] =>
      [...flow.symbols].filter((entry): entry is [string, T] => entry[1].kind === kind && names.includes(entry[0]));
    const [products, linear] = [ofKind<FilteredProduct>('product'), ofKind<Linear>('linear')];
    const inputs = [...products, ...linear].map(([name]) => name);
    if (products.length) {
      const first = new SubgridProgram(discretisation, flow, transform, {
        results: products.map(([, { value }]) => value),
      });
      this.steps.push(() => first.run());
    }
    const meanings = <T>(entries: [string, T][]): T[] => entries.map(([, meaning]) => meaning);
    if (inputs.length)
      this.steps.push(
        Columns.compile(discretisation.space, (columns) => this.put(columns, meanings(products), meanings(linear))),
      );
    const compute = (tile: GridTile): Expression[] => {
      const values = Object.fromEntries(
        names.map((name) => [name, tile.inputs[inputs.indexOf(name)] ?? this.tabulated(tile, name)]),
      );
      const bind = (value: Expression): Expression => substitute(value, values);
      this.means = planeMeans.map((value) => tile.planeMean(bind(value)));
      this.peaks = maxima.map((value) => tile.maximum(bind(value)));
      return results.map(bind);
    };
    this.steps.push(transform.compile({ inputs: inputs.length, target, compute }));
  }

  private tabulated(tile: GridTile, name: string): Expression {
    const meaning = this.flow.symbols.get(name);
    if (meaning?.kind === 'formula') return tile.formula(meaning.value);
    if (meaning?.kind !== 'profile') throw new Error(`A closure has the unknown variable ${name}`);
    const table = tile.along(this.discretisation.space.columnName);
    this.tables.push([table, meaning.values]);
    return table.expression;
  }

  /** Where the last axis is not periodic no stencil acts along it, so one transform along it serves many inputs. */
  private put(columns: Columns, products: readonly FilteredProduct[], linear: readonly Linear[]): void {
    const { transform, discretisation } = this;
    const { space, basis, flow } = discretisation;
    const isPlanar = space.columnAxis.basis !== 'fourier';
    const stencils = new Stencils(columns, this.flow.places[0].spacing);
    const store = (index: number, value: Complex): void => {
      const [column] = columns.evaluate([value], isPlanar ? transform.size.column : space.rows);
      if (isPlanar) transform.putPlanes(columns, index, column);
      else transform.put(columns, index, column);
    };
    products.forEach(({ weights }, i) =>
      columns.pass.scope(() => {
        const modes = isPlanar ? transform.takePlanes(columns, i) : transform.take(columns, i);
        store(i, scaled(stencils.gain(weights), modes));
      }),
    );
    const bases = [...new Set(linear.flatMap(({ terms }) => terms.map(baseOf)))];
    const values = flow
      .quantities(columns, bases)
      .map((modes, i): Column => (isPlanar ? columns.valuesOf(basis, modes, undefined, flow.isOdd(bases[i])) : modes));
    linear.forEach(({ terms, weights, neighbour }, i) => {
      const parts = terms.map((term): Complex => {
        const value = values[bases.indexOf(baseOf(term))];
        return term.axis === undefined || term.axis === 2 ? value : differentiated(columns.k[term.axis], value);
      });
      const sum = combination(
        terms.map(({ factor }) => factor),
        parts,
      );
      const isPlain = parts.length === 1 && terms[0].factor === 1 && weights.length === 0;
      const filtered = isPlain ? parts[0] : scaled(stencils.gain(weights), sum);
      columns.pass.scope(() =>
        store(products.length + i, neighbour ? stencils.difference(filtered, neighbour) : filtered),
      );
    });
  }

  /** Collective, like the two below. */
  run(): this {
    for (const [table, values] of this.tables) table.set(values);
    for (const step of this.steps) step();
    return this;
  }

  planeMeans(): Float64Array[] {
    return this.means.map((mean) => mean());
  }

  maxima(): number[] {
    return this.peaks.map((peak) => peak());
  }
}
