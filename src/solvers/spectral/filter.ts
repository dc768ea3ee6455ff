/** The case's filter. Along an axis with waves it is a gain for each mode; across finite differences, a banded solve. */
import {
  AXES,
  type AxisName,
  DIFFERENCE_ORDERS,
  ghostPoints,
  hasWalls,
  highestWavenumber,
  spacingOf,
} from '../../case/axes';
import { filterableAxes } from '../../case/basisRules';
import type { Case } from '../../case/schema';
import {
  abs,
  add,
  apply,
  constant,
  divide,
  evaluate,
  type Expression,
  multiply,
  square,
  subtract,
  type Value,
} from '../../formula/expression';
import type { SparseMatrix } from '../../kernels/linear';
import { read } from '../../kernels/pointwise';
import type { Columns } from '../../numerics/columns';
import { type Complex, minus, scaled } from '../../numerics/complex';
import type { ModeSpace } from '../../numerics/modeSpace';
import { Tridiagonal } from '../../numerics/tridiagonal';

type Settings = NonNullable<Case['filter']>;

/** For a wave of `angle` radians a cell, where the highest that is kept has `highest`. */
function gain({ kind, coupling, order, width }: Settings, angle: Value, highest: number): Expression {
  const cosine = (multiple: number): Expression => apply('cos', multiply(multiple, angle));
  if (kind === 'spectral') return apply('exp', multiply(-36, apply('power', divide(abs(angle), highest || 1), order)));
  if (kind === 'compact') {
    return subtract(
      1,
      divide(
        multiply((1 - 2 * coupling) / 4, square(subtract(1, cosine(1)))),
        add(1, multiply(2 * coupling, cosine(1))),
      ),
    );
  }
  // The trapezoid rule over `width` cells.
  const terms = Array.from({ length: width / 2 }, (_, m) => multiply(2 * (m + 1) === width ? 1 : 2, cosine(m + 1)));
  return divide(add(1, ...terms), width);
}

export class Filter {
  private readonly axes: readonly AxisName[];
  /** The gain of each row of a column. */
  private readonly rowGains?: number[];
  /** (c, 1, c) removed = (1 - 2c)/16 (1, -4, 6, -4, 1) f, by index; the two points at each wall are spared. */
  private readonly banded?: { fourthDifference: SparseMatrix; factors: Tridiagonal };

  constructor(
    private readonly settings: Case,
    private readonly filter: Settings,
    { columnName, columnAxis: axis, rows, down }: ModeSpace,
  ) {
    this.axes = filter.axes ?? filterableAxes(settings);
    if (!this.axes.includes(columnName) || filter.kind === 'helmholtz') return;
    const byRow = <T>(value: (n: number) => T): T[] => Array.from({ length: rows }, (_, n) => value(n));
    if (axis.basis in DIFFERENCE_ORDERS) {
      const { coupling } = filter;
      const isSpared = (n: number): boolean => Math.min(n, rows - 1 - n) < 2 + ghostPoints(axis);
      const centred = (n: number, entries: number[]): SparseMatrix[number] =>
        entries.map((entry, i) => [n + i - (entries.length >> 1), entry]);
      this.banded = {
        fourthDifference: byRow((n) =>
          centred(n, isSpared(n) ? [] : [1, -4, 6, -4, 1].map((entry) => (entry * (1 - 2 * coupling)) / 16)),
        ),
        factors: new Tridiagonal(byRow((n) => centred(n, isSpared(n) ? [1] : [coupling, 1, coupling]))),
      };
    } else if (hasWalls(axis)) {
      this.rowGains = byRow((n) => evaluate(gain(filter, (Math.PI * n) / (rows - 1), Math.PI)));
    } else {
      this.rowGains = byRow((slot) => evaluate(this.gainAlong(columnName, down.modeIn(slot) * down.unit)));
    }
  }

  private gainAlong(name: AxisName, wavenumber: Value): Expression {
    const { grid } = this.settings;
    const spacing = spacingOf(grid[name]);
    return gain(this.filter, multiply(spacing, wavenumber), spacing * highestWavenumber(grid[name], grid));
  }

  /** The value filtered, if the filter is one that applies to this kind of value. */
  apply(columns: Columns, kind: Settings['applies_to'], value: Complex): Complex {
    const { filter, axes, rowGains, banded } = this;
    if (kind !== filter.applies_to) return value;
    const wavenumber = (name: AxisName): Expression => columns.k[AXES.indexOf(name)];
    if (filter.kind === 'helmholtz') {
      const squares = axes.map((name) =>
        square(multiply(filter.width * spacingOf(this.settings.grid[name]), wavenumber(name))),
      );
      return scaled(divide(1, add(1, ...squares)), value);
    }
    const across = axes
      .filter((name) => name !== columns.space.columnName)
      .map((name) => this.gainAlong(name, wavenumber(name)));
    const [{ re: laneGain }] = columns.perLane([{ re: multiply(...across), im: constant(0) }]);
    const damped = scaled(multiply(laneGain, rowGains ? read(columns.perRow(rowGains, (n) => rowGains[n])) : 1), value);
    if (!banded) return damped;
    const [column] = columns.evaluate([damped]);
    return minus(column, banded.factors.solve(columns, columns.product(banded.fourthDifference, column)));
  }
}
