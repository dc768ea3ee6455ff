/** The localised disturbance of Lundbladh et al. (1999, equation 99, with the sign that makes it solenoidal). */
import { derivative } from '../../formula/derivative';
import {
  add,
  apply,
  divide,
  type Expression,
  multiply,
  negate,
  square,
  subtract,
  variable,
} from '../../formula/expression';
import { list, number, table, type ValueOf } from '../../schema/keys';
import { nearestOffset } from '../domain';
import type { Domain } from '../term';

export const vortexPairKey = table(
  {
    label: 'Localised vortices',
    help: 'Two pairs of counter-rotating vortices on the bottom wall, the seed of a wave packet or a turbulent spot. X, Y and Z are the distances from the centre over the scales.',
    equation: String.raw`\psi = A\,X Y Z^3 e^{-X^2 - Y^2 - Z^2},\quad v = \partial_z\psi,\quad w = -\partial_y\psi`,
    families: ['layer'],
    example: { amplitude: 0.01, position: [0, 0], scales: [2, 2, 2] },
  },
  {
    amplitude: number({ label: 'Amplitude A', unit: 'L²/T' }),
    position: list({ label: 'Centre', unit: 'L' }, number({ label: 'Centre', unit: 'L' }), ['x', 'y']),
    scales: list({ label: 'Scales', unit: 'L' }, number({ label: 'Scale', unit: 'L', above: 0 }), ['x', 'y', 'z']),
    angle: number({ label: 'Angle', help: 'Of the vortices, from x toward y.', unit: 'degrees', default: 0 }),
  },
);

export function vortexPairFields(pair: ValueOf<typeof vortexPairKey>, grid: Domain): [string, Expression][] {
  const { amplitude, position, scales, angle } = pair;
  const [cos, sin] = [Math.cos, Math.sin].map((part) => part((angle * Math.PI) / 180));
  const [x, y] = (['x', 'y'] as const).map((name, i) => nearestOffset(name, position[i], grid));
  const [along, across, up] = [
    add(multiply(cos, x), multiply(sin, y)),
    subtract(multiply(cos, y), multiply(sin, x)),
    subtract(variable('z'), grid.z?.range[0] ?? 0),
  ].map((distance, i) => divide(distance, scales[i]));
  const bell = (distance: Expression): Expression => multiply(distance, apply('exp', negate(square(distance))));
  const psi = multiply(amplitude, bell(along), bell(across), multiply(square(up), bell(up)));
  const [byX, byY, byZ] = ['x', 'y', 'z'].map((name) => derivative(psi, name));
  return [
    ['u', multiply(-sin, byZ)],
    ['v', multiply(cos, byZ)],
    ['w', subtract(multiply(sin, byX), multiply(cos, byY))],
  ];
}
