import { add, apply, type Expression, multiply, negate } from '../../formula/expression';
import type { ResolvedFlow, Subgrid } from './closure';
import { traceless } from './tensor';

export const wholeGradient = (flow: ResolvedFlow, name: string): Expression[] =>
  flow.gradient(name).map((slope, axis) => add(slope, flow.backgroundGradient(name)[axis]));

/** tau = -2 nu_t S, and q = -kappa_t grad T. */
export function eddyTransport(
  flow: ResolvedFlow,
  viscosity: Expression,
  diffusivityOf: (scalar: string) => Expression,
): Omit<Subgrid, 'measures'> {
  const factor = multiply(-2, viscosity);
  const scalars = [...flow.scalars.keys()].map((name) => ({ name, diffusivity: diffusivityOf(name) }));
  return {
    stress: traceless((_i, _j, index) => multiply(factor, flow.strain[index])),
    fluxes: new Map(
      scalars.map(({ name, diffusivity }) => [
        name,
        wholeGradient(flow, name).map((slope) => negate(multiply(diffusivity, slope))),
      ]),
    ),
    diffusivity: scalars.reduce((largest, { diffusivity }) => apply('max', largest, diffusivity), viscosity),
  };
}
