import { choice, formula, list, named, number, optional, table, type ValueOf } from '../../schema/keys';

const IN_PLANE = ['first axis', 'second axis'];
const length = number({ label: 'Length', unit: 'L' });

const body = table(
  {
    label: 'Body',
    help: 'Give its shape by one of radius, size, vertices and formula, measured from its position.',
    example: { radius: 0.5, position: [3, 3] },
  },
  {
    radius: optional(number({ label: 'Circle of radius', unit: 'L', above: 0, example: 0.5 })),
    size: optional(
      list(
        { label: 'Rectangle of size', unit: 'L', example: [1, 1] },
        { ...length, above: 0 } as typeof length,
        IN_PLANE,
      ),
    ),
    vertices: optional(
      list(
        {
          label: 'Polygon',
          help: 'Its corners in order, either way round.',
          unit: 'L',
          example: [
            [0, 0],
            [1, 0],
            [0, 1],
          ],
        },
        list({ label: 'Corner', unit: 'L', example: [0, 0] }, length, IN_PLANE),
      ),
    ),
    formula: optional(
      formula(
        { label: 'Where a formula holds', help: 'The shape is where it is positive, or true.', example: 'x^2 < 1' },
        ['x', 'y', 'z'],
      ),
    ),
    solid: choice({ label: 'Solid', help: '"outside" makes the shape a container.', default: 'inside' }, [
      'inside',
      'outside',
    ]),
    position: list(
      {
        label: 'Position',
        help: "Along the grid's two axes. Formulas of t move the body.",
        unit: 'L',
        default: [0, 0],
      },
      formula({ label: 'Position', unit: 'L' }, ['t']),
      IN_PLANE,
    ),
    angle: formula(
      {
        label: 'Angle',
        help: 'About its position, from the first axis toward the second. A formula of t turns the body.',
        unit: 'degrees',
        default: 0,
      },
      ['t'],
    ),
    velocity: optional(
      table(
        {
          label: 'Imposed velocity',
          help: 'Added to that of the motion without moving the shape: a sliding lid, or a region of given flow.',
          example: { u: 1 },
        },
        {
          u: formula({ label: 'u', unit: 'L/T', default: 0 }),
          v: formula({ label: 'v', unit: 'L/T', default: 0 }),
          w: formula({ label: 'w', unit: 'L/T', default: 0 }),
        },
      ),
    ),
  },
);

export const USUAL_METHOD = { margin: 0, extrapolation_order: 1, window: 6, passes: 1 };

const method = table(
  {
    label: 'Immersed boundary',
    help: 'How the velocity of the bodies is imposed after each stage.',
    families: ['box'],
    example: {},
  },
  {
    margin: number({
      label: 'Solid margin',
      help: 'A strip at rest along each side, which confines the flow.',
      unit: 'cells',
      least: 0,
      default: USUAL_METHOD.margin,
    }),
    extrapolation_order: number({
      label: 'Order of extrapolation',
      help: '0 is a plain mask. 1 and 2 continue the flow into the solid, by a line or a parabola along the normal.',
      integer: true,
      least: 0,
      most: 2,
      default: USUAL_METHOD.extrapolation_order,
    }),
    window: number({
      label: 'Window',
      help: "The depth over which that continuation fades to the body's velocity.",
      unit: 'cells',
      least: 3,
      most: 24,
      default: USUAL_METHOD.window,
    }),
    passes: number({
      label: 'Passes',
      help: 'How often the velocity is imposed and made solenoidal again. More leave less slip.',
      integer: true,
      least: 1,
      most: 20,
      default: USUAL_METHOD.passes,
    }),
  },
);

export const bodyKeys = {
  bodies: named(
    {
      label: 'Bodies',
      help: 'Named solids, fixed or moving, in a periodic box of two axes. Where they overlap, the later one counts.',
      equation: String.raw`\mathbf{u} = \dot{\mathbf{X}} + \boldsymbol{\Omega}\times(\mathbf{x} - \mathbf{X})\ \text{on the body}`,
      families: ['box'],
    },
    body,
    64,
  ),
  immersed_boundary: optional(method),
};

export type BodySettings = ValueOf<typeof body>;
