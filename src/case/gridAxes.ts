import { tilted } from '../physics/slope';
import type { Case } from './schema';

/** The case with its buoyancy and background gradients in the axes of the grid, so that nothing else need know of a slope. */
export function inGridAxes(settings: Case): Case {
  const { fluid, scalars, buoyancy_function: buoyancy } = settings;
  const turn = (vector: readonly number[]): number[] => tilted(vector, fluid.slope);
  return {
    ...settings,
    scalars: new Map(
      [...scalars].map(([name, scalar]) => [
        name,
        { ...scalar, buoyancy: turn(scalar.buoyancy), background_gradient: turn(scalar.background_gradient) },
      ]),
    ),
    buoyancy_function: buoyancy && { ...buoyancy, direction: turn(buoyancy.direction) },
  };
}
