import { choice, list, number, optional, table, type ValueOf, vector } from '../../schema/keys';

const listed = table(
  { label: 'Particle', example: { position: [0, 0, 0], amount: 1 } },
  {
    position: vector({ label: 'Position', unit: 'L' }),
    amount: number({ label: 'Amount', help: 'Its integral of the scalar.', default: 1 }),
    core: optional(number({ label: 'Core', help: 'That of the others, if left out.', unit: 'L', above: 0 })),
    shape: list(
      { label: 'Shape', help: 'The matrix M in exp(-x·Mx/core²).', default: [1, 1, 1, 0, 0, 0] },
      number({ label: 'Entry' }),
      ['xx', 'yy', 'zz', 'xy', 'xz', 'yz'],
    ),
  },
);

const noise = table(
  { label: 'Noise', help: 'Added to the initial formula at each node of the lattice.', example: { amplitude: 1 } },
  {
    amplitude: number({
      label: 'Amplitude',
      help: 'Values are evenly likely between this and its negative.',
      least: 0,
    }),
    seed: number({ label: 'Seed', integer: true, least: 0, most: 2 ** 32 - 1, default: 1 }),
  },
);

export const gaussianParticlesKey = table(
  {
    label: 'Gaussian particles',
    help: 'Carries the filtered scalar on particles instead of the grid, for Péclet numbers beyond its reach.',
    equation: String.raw`\partial_t\bar T + \bar{\mathbf{u}}\cdot\nabla\bar T = \kappa\nabla^2\bar T - \tfrac{\sigma^2}{2}\bar S_{ij}\,\partial_i\partial_j\bar T`,
    families: ['box'],
    example: { filter_width: 0.4, remesh_every: 1 },
  },
  {
    filter_width: number({ label: 'Filter width', help: 'σ in the kernel exp(-r²/σ²).', unit: 'L', least: 0 }),
    shape: choice(
      { label: 'Shape', help: 'Anisotropic particles are stretched and turned by the flow.', default: 'round' },
      ['round', 'anisotropic'],
    ),
    model: choice(
      {
        label: 'Model',
        help: '"unfiltered-velocity" moves round particles with the velocity at their centres, and is the fastest. "none" has the filtered velocity and no closure.',
        default: 'tensor-diffusivity',
      },
      ['tensor-diffusivity', 'unfiltered-velocity', 'none'],
    ),
    core: optional(
      number({
        label: 'Core',
        help: 'Of new particles; the filter width, if left out. The start is the initial formula filtered at this width.',
        unit: 'L',
        above: 0,
      }),
    ),
    spacing: optional(
      number({
        label: 'Spacing',
        help: 'Of the lattice on which particles are made; half the core, if left out.',
        unit: 'L',
        above: 0,
      }),
    ),
    remesh_every: optional(
      number({ label: 'Remesh every', help: 'At exact multiples; never, if left out.', unit: 'T', above: 0 }),
    ),
    cutoff: optional(
      number({
        label: 'Cut-off',
        help: 'No particle is made where the scalar is smaller in size; a millionth of its peak, if left out.',
        least: 0,
      }),
    ),
    domain: choice(
      {
        label: 'Domain',
        help: '"unbounded" needs a given velocity. The grid is then a window, and a remeshing drops what lies outside.',
        default: 'periodic',
      },
      ['periodic', 'unbounded'],
    ),
    noise: optional(noise),
    particles: list({ label: 'Single particles', help: 'Added to those of the initial formula.', default: [] }, listed),
  },
);

export type GaussianSettings = ValueOf<typeof gaussianParticlesKey>;
