/** `[variable_density]`: two miscible fluids, after Chung and Pullin (2010). */
import { choice, flag, formula, number, optional, table, type ValueOf, vector } from '../schema/keys';
import { seed } from './startKeys';

const fringe = table(
  {
    label: 'Unmixing fringes',
    help: 'Layers that turn mixture back into light fluid at the bottom and heavy fluid at the top, so that the turbulence lasts. Defaults scale with ℓ, the width of the box over 2π.',
    equation: String.raw`\omega_s = \Lambda_1\lambda_1(\rho_1/\rho - 1) + \Lambda_2\lambda_2(\rho_2/\rho - 1)`,
    example: {},
  },
  {
    rate: optional(
      number({
        label: 'Rate Λ',
        help: 'Of the faster fringe; the other is slowed to conserve mass. If left out, 10 √(A g/ℓ), with the Atwood number A.',
        unit: '1/T',
        above: 0,
        example: 10,
      }),
    ),
    thickness: optional(
      number({ label: 'Thickness', help: 'Of each. If left out, 2πℓ/10.', unit: 'L', above: 0, example: '2*pi/10' }),
    ),
    ramp: optional(
      number({ label: 'Ramp', help: 'The width of each edge. If left out, 6 cells.', unit: 'L', above: 0, example: 1 }),
    ),
    wavenumber: optional(
      number({
        label: 'Wavenumber',
        help: 'The rate varies over each plane in a fixed random pattern. If left out, 16/ℓ.',
        unit: '1/L',
        above: 0,
        example: 16,
      }),
    ),
    bandwidth: optional(
      number({
        label: 'Bandwidth',
        help: 'The standard deviation of the pattern’s Gaussian filter. If left out, a quarter of the wavenumber.',
        unit: '1/L',
        above: 0,
        example: 4,
      }),
    ),
    seed,
  },
);

const blobs = table(
  {
    label: 'Random blobs',
    help: 'Starts from pure fluids in equal parts: heavy where a random field is positive, light where it is negative.',
    example: { spectrum: '(k >= 3)*(k <= 5)' },
  },
  {
    spectrum: formula({ label: 'Spectrum', help: 'Of the random field: a formula of the wavenumber k.' }, ['k']),
    thickness: optional(
      number({
        label: 'Interface thickness',
        help: 'The jump over the steepest slope, typically. If left out, the shortest wavelength of the grid.',
        unit: 'L',
        above: 0,
        example: 0.3,
      }),
    ),
    seed,
  },
);

export const variableDensityKey = table(
  {
    label: 'Variable density',
    help: 'Two miscible fluids in a periodic box, with no Boussinesq approximation. The viscosity is μ/ρ₀, where ρ₀ is the mean of their densities.',
    equation: String.raw`\partial_t\rho + \nabla\cdot(\rho\mathbf{u}) = 0,\quad \nabla\cdot\mathbf{u} = -D\,\nabla^2\ln\rho`,
    families: ['box'],
    example: { light_density: 0.5, heavy_density: 1.5, diffusivity: 0.01, gravity: [0, 0, -2] },
  },
  {
    light_density: number({ label: 'Light density', least: 1e-100, most: 1e100 }),
    heavy_density: number({
      label: 'Heavy density',
      help: 'Up to 7 times that of the light one.',
      least: 1e-100,
      most: 1e100,
    }),
    diffusivity: number({ label: 'Diffusivity D', help: 'Of one fluid into the other.', unit: 'L²/T', least: 0 }),
    gravity: vector({ label: 'Gravity', help: '[0, 0, -g] pulls down.', unit: 'L/T²', default: [0, 0, 0] }),
    initial_mole_fraction: optional(
      formula(
        {
          label: 'Initial mole fraction',
          help: 'Of the heavy fluid, (ρ − ρ₁)/(ρ₂ − ρ₁): a formula of x, y and z, from 0 to 1. If left out, 1/2.',
          example: '0.5 + 0.4*cos(z)',
        },
        ['x', 'y', 'z'],
      ),
    ),
    blobs: optional(blobs),
    fringe: optional(fringe),
    mean_flow: optional(
      choice(
        {
          label: 'Mean velocity held',
          help: 'A uniform pressure gradient keeps this mean at its initial value. If left out: mid-plane with fringes, else volume.',
          example: 'volume',
        },
        ['mid-plane', 'volume'],
      ),
    ),
    uniform_kinematic_viscosity: flag({
      label: 'Uniform kinematic viscosity',
      help: 'The fluids share ν, and not μ.',
      default: false,
    }),
    tolerance: number({
      label: 'Tolerance of the iteration',
      help: 'On the relative change of the baroclinic acceleration in a sweep. Mass is conserved whatever it is.',
      least: 1e-13,
      most: 1,
      default: 0.01,
    }),
    max_sweeps: number({
      label: 'Most sweeps',
      help: 'In a stage.',
      integer: true,
      least: 0,
      most: 1000,
      default: 100,
    }),
  },
);

export type VariableDensity = ValueOf<typeof variableDensityKey>;
