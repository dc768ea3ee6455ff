/** Sums over modes. Each tile or block has a partial sum of its own, and these are added in a fixed order. */
import { add, multiply, type Value } from '../formula/expression';
import { View } from '../kernels/pass';
import { type Assignment, read } from '../kernels/pointwise';
import type { Columns } from './columns';
import type { ModeSpace } from './modeSpace';

/** Named quantities, each summed down the columns and kept by horizontal mode. */
export class ModeTotals {
  private readonly parts = new Map<string, Float64Array>();

  constructor(private readonly space: ModeSpace) {}

  /** Adds `value`, weighted so that the sum over all modes is a mean in space. */
  add(columns: Columns, name: string, value: Value): Assignment {
    const parts = this.parts.get(name) ?? this.space.allocate(1);
    this.parts.set(name, parts);
    return [columns.perTile(parts, 2 * columns.lanes), multiply(columns.weight, value), 'sum'];
  }

  clear(): void {
    for (const parts of this.parts.values()) parts.fill(0);
  }

  /** Collective. */
  totals(): Map<string, number> {
    const sums = Float64Array.from(this.parts.values(), (parts) => {
      let sum = 0;
      for (let i = 0; i < parts.length; i++) sum += parts[i];
      return sum;
    });
    this.space.world.reduce(sums, 'sum');
    return new Map([...this.parts.keys()].map((name, i) => [name, sums[i]]));
  }

  /** Collective. The total of each |mode| of one axis, summed over the other. */
  along(role: 'fast' | 'middle', name: string): Float64Array {
    const { space } = this;
    const parts = this.parts.get(name) as Float64Array;
    const sums = new Float64Array(space[role].highest + 1);
    space.forEachColumn((column) => {
      const at = space.indexOf(column, 1);
      sums[Math.abs(column[role])] += parts[at] + parts[at + space.lanes];
    });
    space.world.reduce(sums, 'sum');
    return sums;
  }
}

/** Named quantities, each summed over the horizontal modes and kept by row. The pass must go by block. */
export class RowTotals {
  private readonly parts = new Map<string, Float64Array>();

  constructor(
    private readonly space: ModeSpace,
    private readonly rows = space.rows,
  ) {}

  add(columns: Columns, name: string, value: Value): Assignment {
    const length = this.rows * columns.lanes;
    const parts = this.space.kernels.allocate(this.space.blocks.count * length);
    this.parts.set(name, parts);
    const view = new View(parts).stepping(0, length);
    return [view, add(read(view), multiply(columns.weight, value))];
  }

  clear(): void {
    for (const parts of this.parts.values()) parts.fill(0);
  }

  /** Collective. */
  profiles(): Map<string, Float64Array> {
    const { rows, space } = this;
    const all = new Float64Array(this.parts.size * rows);
    const profiles = [...this.parts].map(([name, parts], i): [string, Float64Array] => {
      const sums = all.subarray(i * rows, (i + 1) * rows);
      for (let at = 0; at < parts.length; at++) sums[Math.floor(at / space.lanes) % rows] += parts[at];
      return [name, sums];
    });
    space.world.reduce(all, 'sum');
    return new Map(profiles);
  }
}
