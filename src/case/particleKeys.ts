import { choice, list, named, number, optional, path, table, type ValueOf, vector } from '../schema/keys';

/** In one set. Every rank holds every particle. */
export const MAX_PARTICLES = 10_000_000;
/** Each of these costs a sum over the whole grid at every stage. */
export const MAX_SPECTRAL_PARTICLES = 10_000;
/** More floats than this are sampled once a step, unless their set says otherwise. */
export const MULTISTEP_FLOATS = 20_000;

const count = { integer: true, least: 1, most: MAX_PARTICLES };

const random = table(
  { label: 'At random', help: 'Evenly likely anywhere in the region.', example: { count: 1000 } },
  {
    count: number({ label: 'Number of particles', ...count }),
    heights: list(
      {
        label: 'On planes',
        help: 'The particles are dealt in turn to the planes at these z.',
        unit: 'L',
        default: [],
      },
      number({ label: 'z', unit: 'L', example: 0 }),
    ),
    seed: number({
      label: 'Seed',
      help: 'The same seed gives the same places on any grid and any number of ranks.',
      integer: true,
      least: 0,
      most: 2 ** 32 - 1,
      default: 1,
    }),
  },
);

const extent = (axis: string): ReturnType<typeof optional<readonly number[]>> =>
  optional(
    list(
      { label: `Range of ${axis}`, help: 'Equal ends make a plane.', unit: 'L', example: [0, 1] },
      number({ label: axis, unit: 'L' }),
      ['from', 'to'],
    ),
  );

const inertia = table(
  {
    label: 'Inertia',
    help: 'Small heavy spheres, which do not act back on the flow. Without it the particles move with the fluid.',
    equation: String.raw`\dot{\mathbf{v}} = f\,\frac{\mathbf{u} - \mathbf{v}}{\tau} + \mathbf{g}`,
    example: { response_time: 0.1 },
  },
  {
    response_time: number({
      label: 'Response time',
      help: 'τ = (ρp/ρ) d²/(18 ν). It may be far shorter than the step.',
      unit: 'T',
      least: 1e-100,
    }),
    drag: choice(
      {
        label: 'Drag',
        help: 'Stokes: f = 1. Schiller and Naumann: f = 1 + 0.15 Re^0.687, with Re = |u - v| d/ν.',
        default: 'stokes',
      },
      ['stokes', 'schiller-naumann'],
    ),
    diameter: number({
      label: 'Diameter',
      help: 'A particle rebounds when its centre is half of this from a wall.',
      unit: 'L',
      least: 0,
      default: 0,
    }),
    gravity: vector({
      label: 'Gravity',
      help: 'Less buoyancy: (1 - ρ/ρp) g. With Stokes drag the settling velocity is τ times this.',
      unit: 'L/T²',
      default: [0, 0, 0],
    }),
    restitution: number({
      label: 'Restitution',
      help: 'The share of its speed toward a wall with which a particle leaves it: 1 is elastic.',
      least: 0,
      most: 1,
      default: 1,
    }),
    velocity: optional(
      vector({ label: 'Velocity at release', help: "The fluid's, if left out.", unit: 'L/T', example: [0, 0, 0] }),
    ),
  },
);

const particleSet = table(
  {
    label: 'Set',
    help: 'Place it with one of random, lattice, positions and file.',
    example: { random: { count: 1000 } },
  },
  {
    release_time: number({
      label: 'Release at',
      help: 'The particles are held in place until then.',
      unit: 'T',
      least: 0,
      default: 0,
    }),
    interpolation: choice(
      {
        label: 'Interpolation',
        help: 'From 2 or 4 points along each axis; or "spectral", which is exact, and slow for more than a few hundred.',
        default: 'cubic',
      },
      ['linear', 'cubic', 'spectral'],
    ),
    stepping: choice(
      {
        label: 'Stepping of floats',
        help: `"stages" share the flow's scheme. "multistep" is third order and samples only once a step. "automatic" takes it for more than ${MULTISTEP_FLOATS} floats.`,
        default: 'automatic',
      },
      ['automatic', 'stages', 'multistep'],
    ),
    positions: optional(
      list(
        { label: 'At given positions', unit: 'L', example: [[0, 0, 0]] },
        vector({ label: 'Position', unit: 'L', example: [0, 0, 0] }),
      ),
    ),
    file: optional(
      path({ label: 'From a file', help: 'A table with the columns x, y and z; relative to the case file.' }),
    ),
    lattice: optional(
      list(
        { label: 'On a lattice', help: 'At the centres of this many equal cells of the region.', example: [8, 1, 8] },
        number({ label: 'Particles', ...count }),
        ['x', 'y', 'z'],
      ),
    ),
    random: optional(random),
    region: optional(
      table(
        { label: 'Region', help: 'For random and lattice. An axis that is left out is filled.', example: {} },
        { x: extent('x'), y: extent('y'), z: extent('z') },
      ),
    ),
    inertia: optional(inertia),
  },
);

export const particlesKey = named(
  {
    label: 'Particles',
    help: 'Named sets of floats or inertial particles, which record the velocity and the scalars along their tracks.',
    equation: String.raw`\dot{\mathbf{x}} = \mathbf{u}(\mathbf{x}, t)`,
  },
  particleSet,
  16,
);

export type ParticleSettings = ValueOf<typeof particleSet>;
export type Inertia = ValueOf<typeof inertia>;
export type Interpolation = ParticleSettings['interpolation'];
