/** Three-point stencils along periodic axes, as factors of the modes. They are exact, and need no neighbouring rank. */
import { AXES } from '../../../case/axes';
import { add, apply, type Expression, multiply, subtract } from '../../../formula/expression';
import { read } from '../../../kernels/pointwise';
import type { Columns } from '../../../numerics/columns';
import { type Complex, plus, scaled, timesI } from '../../../numerics/complex';

export class Stencils {
  /** exp(i k h) along each axis that is periodic. */
  private readonly waves: (Complex | undefined)[];

  constructor(columns: Columns, spacing: readonly number[]) {
    const { grid, columnName, down } = columns.space;
    this.waves = AXES.map((name, axis) => {
      if (grid[name]?.basis !== 'fourier') return undefined;
      const angle = multiply(spacing[axis], columns.k[axis]);
      if (name !== columnName) return columns.perLane([{ re: apply('cos', angle), im: apply('sin', angle) }])[0];
      const step = down.unit * spacing[axis];
      const [re, im] = (['cos', 'sin'] as const).map((wave) =>
        read(columns.perRow(`${wave} ${step}`, (slot) => Math[wave](step * down.modeIn(slot)))),
      );
      return { re, im };
    });
  }

  /** Of the filters (w, 1 - 2w, w). */
  gain(weights: readonly number[]): Expression {
    return multiply(
      ...this.waves.flatMap((wave) => (wave ? weights.map((w) => add(multiply(2 * w, wave.re), 1 - 2 * w)) : [])),
    );
  }

  /** f(x + side h) - f(x). */
  difference(modes: Complex, { axis, side }: { axis: number; side: number }): Complex {
    const wave = this.waves[axis];
    if (!wave) throw new Error(`A closure needs neighbours along ${AXES[axis]}, which is not periodic`);
    return plus(scaled(subtract(wave.re, 1), modes), timesI(scaled(multiply(side, wave.im), modes)));
  }
}
