import { cross } from '../formula/expression';
import { vector } from '../schema/keys';
import { defineTerm, VELOCITY } from './term';

export const rotation = defineTerm({
  keys: {
    fluid: {
      rotation: vector({
        label: 'Rotation',
        help: 'Angular velocity of the frame. The Coriolis parameter f is twice its z component.',
        unit: '1/T',
        equation: String.raw`-2\,\boldsymbol{\Omega}\times\mathbf{u}`,
        default: [0, 0, 0],
      }),
    },
  },
  apply({ fluid }, flow, equations) {
    const planetaryVorticity = fluid.rotation.map((component) => 2 * component);
    cross(flow.velocity, planetaryVorticity).forEach((force, i) => equations.addSource(VELOCITY[i], force));
    equations.addFrequency(Math.hypot(...planetaryVorticity));
  },
});
