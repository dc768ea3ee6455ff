/** What a grid program sees: its inputs, the coordinates, and totals to add to. A tile is one group of rows. */
import { AXES, type AxisName } from '../case/axes';
import {
  add,
  apply,
  type Expression,
  fold,
  lift,
  multiply,
  substitute,
  type Value,
  variable,
  variablesOf,
} from '../formula/expression';
import { planeSampler } from '../formula/sample';
import { roundUp, View } from '../kernels/pass';
import { type Assignment, read } from '../kernels/pointwise';
import type { GridTransform } from './gridTransform';

/** Values that depend on one coordinate. */
export interface AxisValues {
  readonly expression: Expression;
  /** One value for each point of the whole axis. */
  set(values: ArrayLike<number>): void;
}

const ORIGIN = Float64Array.of(0);

const hasLookup = (expression: Expression): boolean =>
  fold<boolean>(
    () => false,
    ({ kind }, operands) => kind === 'lookup' || operands.includes(true),
  )(expression);

export class GridTile {
  readonly inputs: readonly Expression[];
  readonly folds: Assignment[] = [];
  private readonly totals: Float64Array[] = [];
  private readonly unsteady: ((time: number) => void)[] = [];
  private readonly formulas = new Map<Expression, Expression>();
  private readonly hasMiddle: boolean;
  private rowWeight?: Value;

  constructor(
    private readonly transform: GridTransform,
    inputs: number,
  ) {
    this.inputs = Array.from({ length: inputs }, (_, i) => variable(`input ${i}`));
    this.hasMiddle = !!transform.space.middle.name;
  }

  along(name: AxisName): AxisValues {
    const { space, groupSize, planes, rows, size } = this.transform;
    if (name === space.fast.name) {
      const array = space.kernels.allocate(size.fast * groupSize);
      return {
        expression: read(new View(array)),
        set: (values) => array.forEach((_, i) => (array[i] = values[Math.floor(i / groupSize)])),
      };
    }
    const { first, count } = name === space.middle.name ? rows : planes;
    const array = space.kernels.allocate(roundUp(count, groupSize));
    const isPerPlane = this.hasMiddle && name === space.columnName;
    return {
      expression: isPerPlane
        ? read(new View(array).stepping(0, 1), 'one')
        : read(new View(array).stepping(this.hasMiddle ? 1 : 0, groupSize), 'lane pairs'),
      set: (values) => array.forEach((_, i) => (array[i] = values[first + Math.min(i, count - 1)])),
    };
  }

  /** Values that are the same on every plane across the last axis: one for each point of a whole plane, row by row. */
  overPlane(values: Float64Array): Expression {
    const { space, groupSize, rows, size } = this.transform;
    const groupLength = size.fast * groupSize;
    const array = space.kernels.allocate(Math.ceil(rows.count / groupSize) * groupLength);
    array.forEach((_, i) => {
      const row = Math.min(Math.floor(i / groupLength) * groupSize + (i % groupSize), rows.count - 1);
      array[i] = values[(rows.first + row) * size.fast + Math.floor((i % groupLength) / groupSize)];
    });
    return read(new View(array).stepping(1, this.hasMiddle ? groupLength : 0));
  }

  /** A steady formula of the first axis and one other. Each plane has it in all its lanes, or each lane has its row. */
  private tabulated(expression: Expression, [first, other]: readonly AxisName[]): Expression {
    const { space, groupSize, planes, rows, size } = this.transform;
    const sample = planeSampler(
      substitute(expression, { x: 0, y: 0, z: 0, [first]: variable('x'), [other]: variable('z') }),
      {
        x: this.transform.coordinates(first),
        y: ORIGIN,
        z: this.transform.coordinates(other),
      },
    );
    const isByRow = other === space.middle.name;
    const held = isByRow ? rows : planes;
    const copies = this.hasMiddle && !isByRow ? groupSize : 1;
    const length = size.fast * groupSize;
    const array = space.kernels.allocate(size.fast * roundUp(held.count * copies, groupSize));
    for (let slot = 0; slot * size.fast < array.length; slot += copies) {
      const start = Math.floor(slot / groupSize) * length + (slot % groupSize);
      sample(held.first + Math.min(slot / copies, held.count - 1)).forEach((value, i) =>
        array.fill(value, start + i * groupSize, start + i * groupSize + copies),
      );
    }
    return read(new View(array).stepping(isByRow ? 1 : 0, length));
  }

  /**
   * A formula of x, y, z and t. Its parts that depend on one coordinate at most are tabulated, not computed at each
   * point; and so are steady parts of two coordinates that hold a lookup.
   */
  formula(expression: Expression): Expression {
    const known = this.formulas.get(expression);
    if (known || expression.kind === 'constant') return known ?? expression;
    const { space } = this.transform;
    const names = variablesOf(expression).map(({ name }) => name);
    const axes = AXES.filter((name) => space.grid[name] && names.includes(name));
    let result: Expression;
    if (axes.length === 2 && axes[0] === space.fast.name && !names.includes('t') && hasLookup(expression)) {
      result = this.tabulated(expression, axes);
    } else if (axes.length > 1 && 'operands' in expression) {
      result = apply(expression.kind, ...expression.operands.map((operand) => this.formula(operand)));
    } else {
      const [axis = space.columnName] = axes;
      const table = this.along(axis);
      const line = { x: this.transform.coordinates(axis), y: ORIGIN, z: ORIGIN };
      const ofX = substitute(expression, { x: 0, y: 0, z: 0, [axis]: variable('x') });
      const update = (t: number): void => table.set(planeSampler(substitute(ofX, { t }), line)(0));
      if (names.includes('t')) this.unsteady.push(update);
      else update(0);
      result = table.expression;
    }
    this.formulas.set(expression, result);
    return result;
  }

  private fold(value: Value, kind: 'sum' | 'maximum'): Float64Array {
    const { space, groupSize, planes } = this.transform;
    const parts = space.kernels.allocate(this.hasMiddle ? planes.count * groupSize : roundUp(planes.count, groupSize));
    this.totals.push(parts);
    this.folds.push([new View(parts).stepping(0, groupSize), value, kind]);
    return parts;
  }

  /** Returns a collective function that gives, after the program has run, the largest of a value that is not negative. */
  maximum(value: Value): () => number {
    const known = lift(value);
    if (known.kind === 'constant') return () => known.value;
    const parts = this.fold(value, 'maximum');
    const peak = new Float64Array(1);
    return () => {
      const largest = parts.reduce((a, b) => Math.max(a, b), 0);
      // MPI's maximum may drop a value that is not a number.
      peak[0] = Number.isNaN(largest) ? Infinity : largest;
      this.transform.space.world.reduce(peak, 'max');
      return peak[0];
    };
  }

  /** The value, and 0 in the rows that only fill up a group. */
  private inRealRows(value: Value): Expression {
    const { space, groupSize, rows } = this.transform;
    if (this.hasMiddle && !this.rowWeight) {
      const weights = space.kernels.allocate(roundUp(rows.count, groupSize)).fill(1, 0, rows.count);
      this.rowWeight = rows.count % groupSize ? read(new View(weights).stepping(1, groupSize), 'lane pairs') : 1;
    }
    return multiply(this.rowWeight ?? 1, value);
  }

  /** Likewise, the mean of a value along the middle axis, on the whole grid of the other two, the first fastest. */
  meanAcrossRows(value: Value): () => Float64Array {
    const { space, groupSize, planes, size } = this.transform;
    const length = size.fast * groupSize;
    const parts = space.kernels.allocate(
      length * (this.hasMiddle ? planes.count : Math.ceil(planes.count / groupSize)),
    );
    const view = new View(parts).stepping(0, length);
    this.totals.push(parts);
    this.folds.push([view, add(read(view), this.inRealRows(value))]);
    const lanes = this.hasMiddle ? groupSize : 1;
    return () => {
      const means = new Float64Array(size.column * size.fast);
      for (let plane = 0; plane < planes.count; plane++) {
        const start = this.hasMiddle ? plane * length : Math.floor(plane / groupSize) * length + (plane % groupSize);
        for (let i = 0; i < size.fast; i++) {
          let sum = 0;
          for (let lane = 0; lane < lanes; lane++) sum += parts[start + i * groupSize + lane];
          means[(planes.first + plane) * size.fast + i] = sum / size.middle;
        }
      }
      space.world.reduce(means, 'sum');
      return means;
    };
  }

  /** Likewise, the mean of a value over each plane. */
  planeMean(value: Value): () => Float64Array {
    const { space, groupSize, planes, size } = this.transform;
    const parts = this.fold(this.inRealRows(value), 'sum');
    const perPlane = this.hasMiddle ? groupSize : 1;
    return () => {
      const means = new Float64Array(size.column);
      for (let i = 0; i < planes.count * perPlane; i++)
        means[planes.first + Math.floor(i / perPlane)] += parts[i] / (size.fast * size.middle);
      space.world.reduce(means, 'sum');
      return means;
    };
  }

  /** Brings the formulas to a time, and empties the totals. */
  begin(time: number): void {
    for (const update of this.unsteady) update(time);
    for (const parts of this.totals) parts.fill(0);
  }

  /** The assignments with the inputs replaced by their data. */
  bind(assignments: readonly Assignment[], data: readonly Expression[]): Assignment[] {
    const inputs = Object.fromEntries(this.inputs.map((_, i) => [`input ${i}`, data[i]]));
    return assignments.map(([target, value, kind]) => [target, substitute(lift(value), inputs), kind]);
  }
}
