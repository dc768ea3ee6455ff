/** Keys that choose how the equations are damped and filtered. */
import { choice, flag, list, number, optional, table } from '../schema/keys';

export const hyperviscosity = table(
  {
    label: 'Hyperviscosity',
    help: 'Damps the shortest waves of the velocity and the scalars, along every axis that has waves: not between walls.',
    equation: String.raw`\partial_t\hat{f} = \dots - \frac{1}{T}\left(\frac{k}{k_{\max}}\right)^{p}\hat{f}`,
    example: { order: 8, time: 0.1 },
  },
  {
    order: number({ label: 'Order p', help: '2 is the Laplacian.', least: 2, most: 64, default: 8 }),
    time: number({ label: 'Decay time T', help: 'Of the highest wavenumber.', unit: 'T', above: 0 }),
    anisotropic: flag({
      label: 'Each axis apart',
      help: 'Sums the rate over the axes, each with its own highest wavenumber.',
      default: false,
    }),
  },
);

export const FILTER_KINDS = ['compact', 'spectral', 'top-hat', 'helmholtz'] as const;

export const filter = table(
  { label: 'Filter', help: 'Removes waves near the grid spacing.', example: { kind: 'compact' } },
  {
    kind: choice(
      {
        label: 'Kind',
        help: 'Across walls, "compact" works on every basis and "spectral" on Chebyshev; the others act along waves only.',
        default: 'compact',
      },
      FILTER_KINDS,
    ),
    applies_to: choice(
      {
        label: 'Applies to',
        help: 'The fields once a step, so that its loss depends on the step; or the explicit terms at every stage.',
        default: 'fields',
      },
      ['fields', 'explicit-terms'],
    ),
    axes: optional(
      list(
        { label: 'Axes', help: 'All on which the kind works, if left out.', example: ['z'] },
        choice({ label: 'Axis', example: 'z' }, ['x', 'y', 'z']),
      ),
    ),
    coupling: number({
      label: 'Coupling',
      help: 'Of the compact filter: 0 is explicit, and toward 0.5 it spares ever shorter waves.',
      least: 0,
      most: 0.499,
      default: 0.4,
    }),
    order: number({
      label: 'Order',
      help: 'Of the spectral filter, exp(-36 (k/kmax)^order).',
      least: 2,
      most: 128,
      default: 36,
    }),
    width: number({
      label: 'Width',
      help: 'Of the top-hat filter, an even number; or the length of the Helmholtz filter.',
      unit: 'cells',
      above: 0,
      default: 2,
    }),
  },
);
