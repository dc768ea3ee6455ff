import { SPECTRAL } from '../../schema/families';
import { choice, number, optional, table, type ValueOf } from '../../schema/keys';

export const lesKey = table(
  {
    label: 'Large-eddy simulation',
    help: 'A model of the eddies that the grid cannot hold. Each key below says which models use it.',
    equation: String.raw`\partial_t\mathbf{u} = \ldots - \nabla\cdot\boldsymbol{\tau},\quad \partial_t T = \ldots - \nabla\cdot\mathbf{q}`,
    families: SPECTRAL,
    example: { model: 'dynamic' },
  },
  {
    model: choice({ label: 'Model', default: 'dynamic' }, [
      'none',
      'smagorinsky',
      'dynamic',
      'dynamic-mixed',
      'stretched-vortex',
      'spiral-vortex',
    ]),
    coefficient: optional(
      number({
        label: 'Smagorinsky constant',
        help: 'For smagorinsky. If left out: 0.1 with walls, and 0.17 without.',
        equation: String.raw`\nu_t = (C_s D \Delta)^2 \sqrt{2\,\mathbf{S}:\mathbf{S}}`,
        least: 0,
        most: 2,
      }),
    ),
    wall_damping: number({
      label: 'Wall damping length',
      help: 'For smagorinsky: A in wall units, after van Driest. 0 turns the damping off.',
      equation: String.raw`D = 1 - e^{-z^+/A}`,
      least: 0,
      default: 26,
    }),
    prandtl: number({
      label: 'Subgrid Prandtl number',
      help: 'For smagorinsky: the eddy viscosity over the eddy diffusivity of each scalar.',
      least: 0.01,
      default: 0.7,
    }),
    filter_ratio: number({
      label: 'Test filter ratio',
      help: 'For the dynamic models: the width of the test filter (1, 2, 1)/4 over that of the grid.',
      above: 1,
      most: 10,
      default: 'sqrt(6)',
    }),
    averaging: choice(
      {
        label: 'Average over',
        help: 'For the dynamic models. Choose "planes" for a layered flow in a periodic box.',
        default: 'periodic-axes',
      },
      ['periodic-axes', 'planes'],
    ),
    alignment: choice(
      {
        label: 'Vortex alignment',
        help: 'For the vortex models: along the most stretching direction, or shared with the intermediate one.',
        default: 'e3',
      },
      ['e3', 'e2+e3'],
    ),
    structure_integral: choice(
      {
        label: 'Structure integral',
        help: "For the vortex models: Voelkl's formula for Q, which is 15 to 20% low on cubic cells, or Q itself.",
        default: 'approximate',
      },
      ['approximate', 'exact'],
    ),
    spectrum_cutoff: optional(
      number({
        label: 'Spectrum cut-off',
        help: 'For stretched-vortex: J, where the subgrid spectrum ends at kη = J. It never ends if left out.',
        least: 0.01,
        most: 1000,
        example: 1,
      }),
    ),
    mixing_constant: number({
      label: 'Mixing constant',
      help: 'For the vortex models: γ in the flux of a scalar, which is wound about the vortex.',
      equation: String.raw`\mathbf{q} = -\gamma\,\frac{\Delta}{2}\sqrt{K}\,(\mathbf{I} - \mathbf{e}\mathbf{e})\cdot\nabla T`,
      least: 0,
      most: 100,
      default: 1,
    }),
    spacing: choice(
      {
        label: 'Spacing Δ',
        help: 'With the 2/3 rule: that of the modes kept, which is 3/2 of the cell, or that of the grid itself.',
        default: 'dealiased',
      },
      ['dealiased', 'grid'],
    ),
    saved_fields: choice(
      {
        label: 'Saved fields',
        help: 'Subgrid fields in each snapshot: "main" leaves out the stresses but uw, and the scalar fluxes.',
        default: 'main',
      },
      ['none', 'main', 'all'],
    ),
  },
);

export type LesSettings = ValueOf<typeof lesKey>;
