import { described, type Variable } from '../../analysis/dataset';
import { trackVariable } from '../../analysis/tracks';
import { AXES } from '../../case/axes';
import { VELOCITY } from '../../physics/term';

/** The most particles of a set that are read. */
export const MAX_PARTICLES = 5e7;

/** Components along our axes. */
type Vectors = readonly Float64Array[];

/** The variables of one set in a file of tracks. */
export function particleSet(set: string, position: Vectors, own: Vectors = [], fluid: Vectors = []): Variable[] {
  const along = (quantity: string, values: Float64Array, description: string): Variable =>
    described(trackVariable(set, quantity), [set], values, description);
  return [
    described(
      set,
      [set],
      position[0].map((_, particle) => particle),
      'particle number',
    ),
    ...position.map((values, i) => along(AXES[i], values, AXES[i])),
    ...fluid.map((values, i) => along(VELOCITY[i], values, `${VELOCITY[i]} of the fluid at the particle`)),
    ...own.map((values, i) => along(`particle:${VELOCITY[i]}`, values, `${VELOCITY[i]} of the particle`)),
  ];
}
