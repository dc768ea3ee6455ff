import { cross } from '../formula/expression';
import { list, number } from '../schema/keys';
import { type Rotating, rotationOf } from './rotation';
import { defineTerm, type Domain, VELOCITY } from './term';

interface GeostrophicCase {
  readonly grid: Domain;
  readonly fluid: Rotating & { readonly geostrophic_velocity: readonly number[] };
  readonly scalars: ReadonlyMap<string, object>;
}

/** The uniform pressure gradient that balances the Coriolis force on a given wind, and so drives an Ekman layer. */
export const geostrophic = defineTerm({
  name: 'geostrophic',
  keys: {
    fluid: {
      geostrophic_velocity: list(
        {
          label: 'Geostrophic velocity',
          help: 'The flow far from the walls, held by a uniform pressure gradient that p leaves out.',
          unit: 'L/T',
          equation: String.raw`\partial_t\mathbf{u} = \dots + 2\,\boldsymbol{\Omega}\times\mathbf{U}_g`,
          default: [0, 0],
        },
        number({ label: 'Geostrophic velocity', unit: 'L/T' }),
        ['x', 'y'],
      ),
    },
  },
  *problems({ fluid }: GeostrophicCase) {
    if (fluid.geostrophic_velocity.some(Boolean) && !rotationOf(fluid)[2])
      yield {
        path: ['fluid', 'geostrophic_velocity'],
        message: 'This needs rotation about z. Give the fluid a Coriolis parameter.',
      };
  },
  apply({ fluid }: GeostrophicCase, _, equations) {
    const wind = [...fluid.geostrophic_velocity, 0].map((component) => 2 * component);
    cross(rotationOf(fluid), wind).forEach((force, i) => equations.addSource(VELOCITY[i], force));
  },
});
