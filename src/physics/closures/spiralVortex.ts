/**
 * Chung and Pullin's (2010) stretched-spiral vortex: Voelkl's vortices and match, with a spectrum that viscosity ends,
 *   K = (C/2) lv^(2/3) Gamma(-1/3, kc^2 lv^2),   lv^2 = 2 nu/(3 |a|),
 * where a = e.S.e is the resolved stretching along the vortex.
 */
import { abs, add, divide, lift, multiply, select, subtract } from '../../formula/expression';
import type { Closure } from './closure';
import { SPECTRUM_END, survivingShareOf } from './spiralSpectrum';
import { matchedVortices, stretchedVortex, vortexTransport } from './stretchedVortex';
import { contraction } from './tensor';

export const spiralVortex: Closure = {
  ...stretchedVortex,
  measures: ['coefficient', 'energy'],
  model(settings, flow) {
    const { strain, viscosity, dilatation } = flow;
    const { alignment, whole, coefficient, width, stretching } = matchedVortices(settings, flow);
    const axial = add(stretching, multiply(1 / 3, dilatation));
    const viscousRate = multiply(
      flow.profile(({ spacing }) => (2 / 3) * (Math.PI / spacing[2]) ** 2),
      viscosity,
    );
    const energy = multiply(whole, survivingShareOf(select(axial, divide(viscousRate, abs(axial)), SPECTRUM_END)));
    return {
      ...vortexTransport(flow, alignment, energy, width, settings.mixing_constant),
      measures: { coefficient, energy },
      spiral: {
        alignment,
        cell: {
          coefficient,
          viscosity: lift(viscosity),
          resolvedDissipation: multiply(2, viscosity, contraction(strain, strain)),
          stretching: subtract(axial, dilatation),
        },
      },
    };
  },
};
