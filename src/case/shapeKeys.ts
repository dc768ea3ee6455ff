/** The parts of `[start]` that place the second phase and its surfactant. */
import { SPECTRAL } from '../schema/families';
import { choice, formula, list, number, optional, table, vector } from '../schema/keys';

export const MAX_SHAPES = 64;

const radius = number({ label: 'Radius', unit: 'L', above: 0 });
const DROP = { centre: [1, 1, 0], radius: 0.4 };
const LAYER = { bottom: '0.05*sin(x)' };

const drops = list(
  {
    label: 'Drops',
    help: `Of [phase_field]: up to ${MAX_SHAPES}, each with a \`centre\`, a \`radius\` and, for a cylinder, the axis that it lies \`along\`.`,
    families: SPECTRAL,
    default: [],
  },
  table(
    { label: 'Drop', example: DROP },
    {
      centre: vector({ label: 'Centre', unit: 'L' }),
      radius,
      along: optional(choice({ label: 'Cylinder along', example: 'x' }, ['x', 'y', 'z'])),
    },
  ),
);

const dropArray = table(
  {
    label: 'Array of drops',
    help: 'Of [phase_field]: equal drops, each in the middle of one cell of a lattice that fills the box.',
    families: SPECTRAL,
    example: { counts: [4, 2, 1], radius: 0.3 },
  },
  {
    counts: list({ label: 'Counts' }, number({ label: 'Count', integer: true, least: 1, most: 1000 }), ['x', 'y', 'z']),
    radius,
    height: optional(number({ label: 'Height', help: 'The z of a single plane of drops.', unit: 'L', example: 0 })),
  },
);

const layers = list(
  {
    label: 'Layers and waves',
    help: 'Of [phase_field]: the phase of the drops fills the space from each `bottom` to its `top`. These are formulas of x and y; without one, the layer reaches the wall.',
    families: SPECTRAL,
    default: [],
  },
  table(
    { label: 'Layer', example: LAYER },
    {
      bottom: optional(formula({ label: 'Bottom', unit: 'L', example: 0 }, ['x', 'y'])),
      top: optional(formula({ label: 'Top', unit: 'L', example: 0 }, ['x', 'y'])),
    },
  ),
);

const surfactant = table(
  {
    label: 'Surfactant in equilibrium',
    help: 'Of [surfactant]: as much on every interface as balances this much in the bulk.',
    families: SPECTRAL,
    example: { bulk: 0.01 },
  },
  {
    bulk: formula({ label: 'Bulk concentration', help: 'From 0 to 1; a formula of x, y and z.' }, ['x', 'y', 'z']),
    coverage: formula(
      {
        label: 'Coverage',
        help: 'The share of that excess over the bulk that is there; a formula of x, y and z.',
        default: 1,
      },
      ['x', 'y', 'z'],
    ),
  },
);

export const shapeKeys = { drops, drop_array: optional(dropArray), layers, surfactant: optional(surfactant) };
