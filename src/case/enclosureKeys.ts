/** The keys that only an enclosure has. */
import { GEOMETRIES } from '../physics/geometry';
import { choice, flag, formula, list, number, optional, table, vector } from '../schema/keys';

const families = ['enclosure'] as const;

export const geometryKey = optional(
  choice(
    {
      label: 'Geometry',
      help: 'The curved ones are axisymmetric, with v the swirl. "cylindrical": x is the radius and z the axis. "spherical": x is the colatitude in radians and z the radius.',
      families,
      example: 'cartesian',
    },
    GEOMETRIES,
  ),
);

/** In an axis. */
export const subtractionKeys = {
  subtraction: optional(
    choice(
      {
        label: 'Subtraction',
        help: 'For "fourier-polynomial": a quintic (the default) or a cubic from one-sided differences, or a quintic from splines across the seam.',
        families,
        example: 'quintic',
      },
      ['quintic', 'cubic', 'spline'],
    ),
  ),
  end_points: optional(
    number({
      label: 'End points',
      help: 'Of those one-sided differences: 5 for a quintic and 4 for a cubic, if left out.',
      integer: true,
      least: 4,
      most: 6,
      families,
      example: 5,
    }),
  ),
};

export const projectionKey = optional(
  table(
    { label: 'Projection', help: 'How an enclosure finds its pressure.', families, example: { method: 'improved' } },
    {
      method: choice(
        {
          label: 'Method',
          help: '"improved" predicts the pressure at each step. "incremental" takes the last one, which freezes its gradient across Chebyshev walls.',
          default: 'improved',
        },
        ['improved', 'incremental'],
      ),
      filter_pressure: flag({
        label: 'Filter the pressure',
        help: 'Drops its two highest Chebyshev modes along each axis.',
        default: false,
      }),
    },
  ),
);

/** In each `[scalars.NAME]`. */
export const pointSourcesKey = list(
  {
    label: 'Point sources',
    help: 'Each has a `position` and a `rate`, a formula of t. Along a missing axis it is a line, and the rate is per unit length.',
    equation: String.raw`\partial_t T = \dots + Q(t)\,\delta(\mathbf{x} - \mathbf{x}_0)`,
    families,
    default: [],
  },
  table(
    { label: 'Source', example: { position: [0, 0, 0], rate: 1 } },
    { position: vector({ label: 'Position', unit: 'L' }), rate: formula({ label: 'Rate Q', unit: 'L³/T' }, ['t']) },
  ),
);
