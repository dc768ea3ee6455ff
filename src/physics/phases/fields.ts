/** What a view can derive from two phases. */
import { abs, apply, divide, add, multiply, subtract } from '../../formula/expression';
import type { StratifiedField } from '../stratifiedFields';
import { PHASE, SURFACTANT, type Surfactant } from './keys';
import { adsorptionFactor } from './mixture';

export const SURFACE_CONCENTRATION = 'psi_surface';

/**
 * psi peaks within a few points of the interface, so its interpolant on that surface is striped by the grid. This has
 * the same values there, but is level across a profile in equilibrium: what the interface would hold beside this fluid.
 */
export function surfactantFields({ surfactant }: { readonly surfactant?: Surfactant }): [string, StratifiedField][] {
  if (!surfactant) return [];
  const build: StratifiedField['build'] = ({ field }) => {
    const psi = apply('max', 0, field(SURFACTANT));
    const lifted = multiply(psi, divide(adsorptionFactor(surfactant, field(PHASE)), adsorptionFactor(surfactant, 0)));
    return divide(lifted, add(lifted, abs(subtract(1, psi))));
  };
  return [[SURFACE_CONCENTRATION, { description: 'surfactant, continued from the interface', build }]];
}
