import { cross } from '../formula/expression';
import { number, optional, type Values, vector } from '../schema/keys';
import { slopeKey, tilted } from './slope';
import { defineTerm, VELOCITY } from './term';

const keys = {
  rotation: vector({
    label: 'Rotation',
    help: 'Angular velocity of the frame. The Coriolis parameter f is twice its z component.',
    unit: '1/T',
    equation: String.raw`-2\,\boldsymbol{\Omega}\times\mathbf{u}`,
    default: [0, 0, 0],
  }),
  coriolis_parameter: optional(
    number({ label: 'Coriolis parameter', help: 'An f-plane: a rotation of f/2 about z.', unit: '1/T', example: 1e-4 }),
  ),
  latitude: optional(
    number({
      label: 'Latitude',
      help: 'An f-plane with f = 2Ω sin(latitude), in place of the Coriolis parameter. South is negative.',
      unit: 'degrees',
      least: -90,
      most: 90,
      example: 45,
    }),
  ),
  planet_rotation: number({
    label: 'Rotation of the planet',
    help: "The Ω that goes with the latitude. The default is the Earth's, for times in seconds.",
    unit: '1/T',
    default: 7.292115e-5,
  }),
  slope: slopeKey,
};

export type Rotating = Values<typeof keys>;

/** The angular velocity of the frame in the axes of the grid, however it was given. */
export function rotationOf({
  rotation: omega,
  coriolis_parameter = 0,
  latitude = 0,
  planet_rotation,
  slope,
}: Rotating): number[] {
  return tilted(
    omega.with(2, omega[2] + coriolis_parameter / 2 + planet_rotation * Math.sin((latitude * Math.PI) / 180)),
    slope,
  );
}

export const rotation = defineTerm({
  keys: { fluid: keys },
  *problems({ fluid }) {
    const ways = [fluid.rotation[2] || undefined, fluid.coriolis_parameter, fluid.latitude];
    if (ways.filter((way) => way !== undefined).length > 1) {
      yield {
        path: ['fluid', fluid.latitude === undefined ? 'coriolis_parameter' : 'latitude'],
        message: 'Give the rotation about z once: as latitude, as coriolis_parameter, or in rotation.',
      };
    }
  },
  apply({ fluid }, flow, equations) {
    const planetaryVorticity = rotationOf(fluid).map((component) => 2 * component);
    cross(flow.velocity, planetaryVorticity).forEach((force, i) => equations.addSource(VELOCITY[i], force));
    equations.addFrequency(Math.hypot(...planetaryVorticity));
  },
});
