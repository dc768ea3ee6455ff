import { curvaturesOf } from '../formula/derivative';
import { type Expression, multiply, substitute } from '../formula/expression';
import { flag } from '../schema/keys';
import { horizontalMean, peakOf } from './domain';
import type { FieldFormulas } from './fieldFormulas';
import { defineTerm, type Domain } from './term';

interface HeldCase {
  readonly grid: Domain;
  readonly fluid: { readonly viscosity: number; readonly hold_mean_flow: boolean };
  readonly scalars: ReadonlyMap<string, object>;
  readonly initial: FieldFormulas;
}

function holdingForces({ grid, fluid, initial }: HeldCase): ['u' | 'v', Expression][] {
  if (!fluid.hold_mean_flow) return [];
  return (['u', 'v'] as const).map((name) => {
    const curvature = curvaturesOf(substitute(initial[name], { t: 0 }))[2];
    return [name, multiply(-fluid.viscosity, horizontalMean(curvature, grid))];
  });
}

/** The steady force under which any parallel flow U(z), V(z) solves the viscous equations, as linear theory assumes. */
export const heldFlow = defineTerm({
  name: 'held_flow',
  keys: {
    fluid: {
      hold_mean_flow: flag({
        label: 'Hold the mean flow',
        help: 'Cancels the viscous spreading of the horizontal mean of the initial formulas, for measuring growth rates.',
        equation: String.raw`\partial_t\mathbf{u} = \dots - \nu\,\mathbf{U}_0''(z)`,
        default: false,
      }),
    },
  },
  *problems(settings: HeldCase) {
    if (settings.fluid.hold_mean_flow && !settings.grid.z)
      yield {
        path: ['fluid', 'hold_mean_flow'],
        message: 'The mean flow is a profile in z. Add a z axis, or remove this.',
      };
    for (const [name, force] of holdingForces(settings)) {
      const message = 'To be held, the mean flow needs a finite second derivative in z. Give a smooth formula.';
      if (!Number.isFinite(peakOf(force, settings.grid))) yield { path: ['initial', name], message };
    }
  },
  apply(settings: HeldCase, flow, equations) {
    for (const [name, force] of holdingForces(settings)) equations.addSource(name, flow.formula(force));
  },
});
