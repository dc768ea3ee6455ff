/**
 * A box whose velocity may be given by formulas. Products and saved fields take the formulas themselves; the modes of
 * the velocity, which only the history, the spectra and floats read, are their transform.
 */
import { dependsOn } from '../../formula/expression';
import { Columns } from '../../numerics/columns';
import { givenComponents } from '../../physics/givenVelocity';
import { VELOCITY } from '../../physics/term';
import type { SavedFields } from '../solver';
import { lazily } from '../spectral/discretisation';
import { BoxSolver } from './boxSolver';

export class GivenFlowBox extends BoxSolver {
  protected readonly given = givenComponents(this.settings);
  private readonly isUnsteady = !!this.given?.some((part) => dependsOn(part, 't'));

  private readonly passes = lazily(() => {
    const { space, saved } = this.discretisation;
    return [
      saved.compile({ compute: (tile) => this.given?.map((part) => tile.formula(part)) ?? [] }),
      Columns.compile(space, (columns) =>
        VELOCITY.forEach((name, i) => saved.take(columns, i, columns.of(this.velocity[i]), this.isOdd(name))),
      ),
    ];
  });

  private impose(time: number): void {
    for (const pass of this.passes()) pass(time);
    this.isPrimed = false;
  }

  override start(saved?: SavedFields): void {
    super.start(saved);
    if (this.given) this.impose(0);
  }

  protected override endStage(time: number, isLast: boolean): void {
    if (this.isUnsteady && (isLast || this.settings.particles.size > 0)) this.impose(time);
  }
}
