import type { Expression } from '../formula/expression';
import { choice, either, formula, type Key, number, table, tableWithScalars, type ValueOf } from '../schema/keys';

const speed = (label: string, help?: string): Key<Expression> => formula({ label, help, unit: 'L/T', default: 0 });
const through = speed('w', 'Blowing and suction. The mean flow in through one wall must leave through the other.');
const stress = (label: string, component: string): Key<Expression> =>
  formula({
    label,
    help: `The value of ν ∂${component}/∂z. At the top, a positive stress drags the fluid forward.`,
    unit: 'L²/T²',
    default: 0,
  });

const velocity = either(
  {
    label: 'Velocity',
    help: 'Values may be formulas of x, y and t.',
    default: 'no-slip',
    defaultIn: { lids: 'free-slip' },
  },
  [
    choice({ label: 'Wall at rest', example: 'no-slip' }, ['no-slip', 'free-slip']),
    table(
      { label: 'Moving or porous wall', example: { u: 1, v: 0, w: 0 } },
      { u: speed('u'), v: speed('v'), w: through },
    ),
    table(
      { label: 'Given stress', example: { stress_x: 1, stress_y: 0 } },
      { stress_x: stress('Stress along x', 'u'), stress_y: stress('Stress along y', 'v'), w: through },
    ),
  ],
);

const endVelocity = either({ label: 'Velocity', help: 'Values may be formulas of y, z and t.', default: 'no-slip' }, [
  choice({ label: 'Wall at rest, or open end', example: 'no-slip' }, ['no-slip', 'free-slip', 'inflow', 'outflow']),
  table(
    { label: 'Inflow or moving wall', example: { u: 1, v: 0, w: 0 } },
    { u: speed('u', 'Across the end, along +x.'), v: speed('v'), w: speed('w') },
  ),
]);

type ScalarCondition =
  | Readonly<Record<'value', Expression>>
  | Readonly<Record<'gradient', Expression>>
  | Readonly<Record<'flux', Expression>>
  | { readonly value_weight: number; readonly gradient_weight: number; readonly equals: Expression };

const scalarAcross = (axis: string): Key<ScalarCondition> =>
  either({ label: 'Scalar', help: `Gradients are along +${axis} at both walls.`, default: { gradient: 0 } }, [
    table({ label: 'Given value', example: { value: 0 } }, { value: formula({ label: 'Value' }) }),
    table(
      { label: 'Given gradient', example: { gradient: 0 } },
      { gradient: formula({ label: 'Gradient', unit: '1/L' }) },
    ),
    table(
      {
        label: 'Given flux',
        equation: String.raw`-\kappa\,\partial_${axis} T_{\mathrm{total}} = F`,
        example: { flux: 0 },
      },
      {
        flux: formula({
          label: 'Flux',
          help: `Along +${axis}, with that of the background: 0 insulates the wall.`,
          unit: 'L/T',
        }),
      },
    ),
    table(
      {
        label: 'Mixed (Robin)',
        equation: String.raw`a\,T + b\,\partial_${axis} T = c`,
        example: { value_weight: 1, gradient_weight: 0, equals: 0 },
      },
      {
        value_weight: number({ label: 'Value weight a' }),
        gradient_weight: number({ label: 'Gradient weight b', unit: 'L' }),
        equals: formula({ label: 'Right side c', default: 0 }),
      },
    ),
  ]);

const END = { default: {}, families: ['enclosure'] } as const;

const walls = {
  z_min: tableWithScalars({ label: 'Bottom wall', default: {} }, { velocity }, scalarAcross('z')),
  z_max: tableWithScalars({ label: 'Top wall', default: {} }, { velocity }, scalarAcross('z')),
  x_min: tableWithScalars({ label: 'Left end', ...END }, { velocity: endVelocity }, scalarAcross('x')),
  x_max: tableWithScalars({ label: 'Right end', ...END }, { velocity: endVelocity }, scalarAcross('x')),
};

export const boundaries = table(
  {
    label: 'Boundaries',
    help: 'Walls are no-slip and lids are free-slip, with no scalar flux, unless set here.',
    default: {},
    families: ['layer', 'lids', 'enclosure'],
  },
  walls,
);

export type Wall = ValueOf<typeof walls.z_min> | ValueOf<typeof walls.x_min>;
