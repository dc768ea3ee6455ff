/** The axes of an enclosure as operators, the places where its fields live, and formulas at those places. */
import { AXES } from '../../case/axes';
import { isStaggered } from '../../case/enclosureGrid';
import type { Case } from '../../case/schema';
import {
  apply,
  constant,
  evaluate,
  type Expression,
  fold,
  multiply,
  variable,
  variablesOf,
} from '../../formula/expression';
import { planeSampler, type SampleGrid } from '../../formula/sample';
import type { Kernels } from '../../kernels/kernels';
import { Parameter } from '../../kernels/pointwise';
import { type AxisOperators, axisOperators, type Site } from '../../numerics/tensor/axisOperators';
import { held, TensorGrid } from '../../numerics/tensor/tensorGrid';
import { type Metric, metricOf } from '../../physics/geometry';
import { VELOCITY } from '../../physics/term';

/** Bit i is set if a field lives on the cells of the staggered axis i. */
export type Place = number;
export const NODES: Place = 0;

export interface Field {
  readonly value: Expression;
  readonly place: Place;
}

const ORIGIN = Float64Array.of(0);

export class Mesh {
  /** By x, y and z. */
  readonly axes: readonly (AxisOperators | undefined)[];
  readonly grid: TensorGrid;
  readonly metric: Metric;
  /** The place of the pressure. */
  readonly centres: Place;
  private readonly tables = new Map<Expression, Expression[]>();

  constructor(
    readonly settings: Case,
    readonly kernels: Kernels,
  ) {
    const { grid } = settings;
    this.axes = AXES.map((name) => grid[name] && axisOperators(grid[name], grid, isStaggered(settings, name)));
    this.centres = this.axes.reduce((place, axis, i) => place | (Number(axis?.cells !== axis?.nodes) << i), NODES);
    this.grid = new TensorGrid(kernels, this.counts(this.centres));
    this.metric = metricOf(grid.geometry);
  }

  /** A velocity component lives on the faces that it crosses, and a scalar on the nodes. */
  placeOf(field: string): Place {
    const component = VELOCITY.findIndex((name) => name === field);
    return component >= 0 ? this.centres & ~(1 << component) : field === 'p' ? this.centres : NODES;
  }

  site(axis: number, place: Place): Site | undefined {
    return this.axes[axis]?.[place & (1 << axis) ? 'cells' : 'nodes'];
  }

  points(place: Place): SampleGrid {
    const [x, y, z] = AXES.map((_, axis) => this.site(axis, place)?.points ?? ORIGIN);
    return { x, y, z };
  }

  counts(place: Place): number[] {
    return AXES.map((name) => this.points(place)[name].length);
  }

  /** An array of a function of the three indices; 0 beyond the place's points. */
  byIndex(place: Place, valueAt: (index: readonly number[]) => number): Expression {
    const [array, [columns, rows, planes], { strides }] = [this.grid.allocate(), this.counts(place), this.grid];
    const index = [0, 0, 0];
    for (index[2] = 0; index[2] < planes; index[2]++)
      for (index[1] = 0; index[1] < rows; index[1]++)
        for (index[0] = 0; index[0] < columns; index[0]++)
          array[index[0] + index[1] * strides[1] + index[2] * strides[2]] = valueAt(index);
    return held(array);
  }

  /** Writes a formula of x, y and z to an array. */
  sample(formula: Expression, place: Place, array: Float64Array): void {
    const [sampler, [columns, rows, planes]] = [planeSampler(formula, this.points(place)), this.counts(place)];
    for (let k = 0; k < planes; k++)
      this.grid.unpack(sampler(k), [columns, rows, 1], array.subarray(k * this.grid.strides[2]));
  }

  /** A formula of x, y and z as an array, made once, or as a constant. */
  table(formula: Expression, place: Place): Expression {
    if (formula.kind === 'constant') return formula;
    const known = this.tables.get(formula) ?? [];
    this.tables.set(formula, known);
    if (!known[place]) {
      const array = this.grid.allocate();
      this.sample(formula, place, array);
      known[place] = held(array);
    }
    return known[place];
  }

  /** 1 at an end of an axis, and 0 elsewhere. */
  atEnd(axis: number, side: number): Expression {
    return apply('equal', variable(AXES[axis]), this.axes[axis]?.axis.range[side] ?? NaN);
  }

  /** The weights of the mean over the volume, or over the points at which `where` is 1. With `across`, over a wall. */
  meanWeights(place: Place, where: Expression = constant(1), across?: number): Expression {
    const density = this.grid.allocate();
    const { spread, scale } = this.metric;
    this.sample(multiply(where, spread, scale, across === 0 ? 1 : scale), place, density);
    const [x, y, z] = this.counts(place).map((count, axis) =>
      axis === across ? new Float64Array(count).fill(1) : (this.site(axis, place)?.weights ?? [1]),
    );
    let total = 0;
    this.grid.forEachLine(this.counts(place), (start, copy) => {
      const line = copy / x.length;
      const share = y[line % y.length] * z[Math.floor(line / y.length)];
      for (let i = 0; i < x.length; i++) total += density[start + i] *= share * x[i];
    });
    density.forEach((weight, n) => (density[n] = total && weight / total));
    return held(density);
  }
}

/** Formulas of x, y, z and t for the kernels. Their steady parts are tables, and their parts in t alone are numbers. */
export class Formulas {
  /** All that have been bound. */
  readonly bound: Expression[] = [];
  private readonly numbers = new Map<Expression, Parameter>();

  constructor(private readonly mesh: Mesh) {}

  bind(formula: Expression, place: Place): Expression {
    this.bound.push(formula);
    const hoisted = (part: Expression): Expression => {
      if (!variablesOf(part).some(({ name }) => name === 't')) return this.mesh.table(part, place);
      if (!this.numbers.has(part)) this.numbers.set(part, new Parameter(this.mesh.kernels));
      return (this.numbers.get(part) as Parameter).expression;
    };
    const { mixed } = fold<{ inTime: boolean; inSpace: boolean; mixed?: Expression }>(
      (leaf) => ({
        inTime: leaf.kind === 'variable' && leaf.name === 't',
        inSpace: leaf.kind === 'variable' && leaf.name !== 't',
      }),
      (node, parts) => {
        const [inTime, inSpace] = [parts.some((part) => part.inTime), parts.some((part) => part.inSpace)];
        const operands = (): Expression[] => parts.map((part, i) => part.mixed ?? hoisted(node.operands[i]));
        return { inTime, inSpace, mixed: inTime && inSpace ? apply(node.kind, ...operands()) : undefined };
      },
    )(formula);
    return mixed ?? hoisted(formula);
  }

  setTime(t: number): void {
    for (const [formula, parameter] of this.numbers) parameter.set(evaluate(formula, { t }));
  }
}
