/** K-theory: turbulence as a given diffusivity that varies with height. The solver takes it implicitly, with the molecular one. */
import { derivative } from '../formula/derivative';
import { constant, type Expression, isZero, multiply } from '../formula/expression';
import { formula, optional, tableWithScalars, type ValueOf } from '../schema/keys';
import { type StratifiedCase, wholeBackground } from './background';
import { extremesOf } from './domain';
import { defineTerm } from './term';

const key = tableWithScalars(
  {
    label: 'Eddy diffusivity',
    help: 'Formulas of z, added to the viscosity and to each diffusivity along z.',
    equation: String.raw`\partial_t f = \dots + \partial_z\bigl(K(z)\,\partial_z f\bigr)`,
    families: ['enclosure'],
    example: { velocity: 0 },
  },
  {
    velocity: formula(
      { label: 'Of momentum', help: 'Only in a column: a grid of z alone.', unit: 'L²/T', default: 0 },
      ['z'],
    ),
  },
  formula({ label: 'Scalar', unit: 'L²/T', default: 0 }, ['z']),
);

type MixedCase = StratifiedCase & { readonly eddy_diffusivity: ValueOf<typeof key> | undefined };

/** Of a velocity component or a scalar. */
export const eddyDiffusivityOf = ({ eddy_diffusivity: eddy }: MixedCase, field: string): Expression =>
  eddy ? (eddy.scalars.get(field) ?? eddy.velocity) : constant(0);

export const eddyDiffusivity = defineTerm({
  keys: { top: { eddy_diffusivity: optional(key) } },
  *problems({ eddy_diffusivity: eddy, grid }: MixedCase) {
    if (!eddy) return;
    if (!grid.z || grid.z.basis === 'fourier')
      return yield { path: ['eddy_diffusivity'], message: 'This needs a z axis with two ends.' };
    for (const [name, profile] of [['velocity', eddy.velocity] as const, ...eddy.scalars]) {
      const [path, [least, greatest]] = [['eddy_diffusivity', name], extremesOf(profile, grid)];
      if (!(least >= -1e-12 * greatest && greatest < Infinity))
        yield { path, message: `This runs from ${least} to ${greatest}. It must be finite and not negative.` };
      if (name === 'velocity' && !isZero(profile) && (grid.x || grid.y))
        yield { path, message: 'An eddy viscosity needs a column. Remove it, or the x and y axes.' };
    }
  },
  apply(settings: MixedCase, flow, equations) {
    for (const [name, scalar] of settings.scalars) {
      const eddy = eddyDiffusivityOf(settings, name);
      if (isZero(eddy) || scalar.hold_background) continue;
      equations.addSource(
        name,
        flow.formula(derivative(multiply(eddy, derivative(wholeBackground(scalar), 'z')), 'z')),
      );
    }
  },
});
