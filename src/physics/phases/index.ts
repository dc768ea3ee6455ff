/** Two phases with a diffuse interface, and a soluble surfactant on it (FLOW36 handbook 2023). */
import { type Expression, multiply } from '../../formula/expression';
import { optional } from '../../schema/keys';
import { defineTerm } from '../term';
import { addMixtureForces } from './forces';
import { PHASE, phaseFieldKey, SURFACTANT, surfactantKey } from './keys';
import type { TwoPhaseCase } from './mixture';
import { interfaceRates } from './rates';
import { interfaceGeometry, phaseFluxFactor, surfactantFluxFactor } from './transport';

export const twoPhases = defineTerm({
  keys: { top: { phase_field: optional(phaseFieldKey), surfactant: optional(surfactantKey) } },
  apply(settings: TwoPhaseCase, flow, equations) {
    const { phase_field: phases, surfactant, grid } = settings;
    if (!phases) return;
    const geometry = interfaceGeometry(phases, flow);
    const alongGradient = (factor: Expression): Expression[] =>
      geometry.gradient.map((slope) => multiply(factor, slope));
    equations.addFlux(PHASE, alongGradient(phaseFluxFactor(phases, grid, flow, geometry)));
    if (surfactant) equations.addFlux(SURFACTANT, alongGradient(surfactantFluxFactor(surfactant, flow)));
    addMixtureForces(settings, phases, flow, equations, geometry);
    const { frequency, relaxation } = interfaceRates(settings);
    equations.addFrequency(frequency);
    equations.addRelaxation(relaxation);
  },
});
