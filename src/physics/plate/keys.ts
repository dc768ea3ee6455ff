import { evaluate } from '../../formula/expression';
import { choice, either, formula, list, number, table, type ValueOf } from '../../schema/keys';
import type { Problem } from '../../schema/problem';
import { extremesOf } from '../domain';
import { laminarLayer, type PlateCase } from './baseFlow';
import { EXPONENTS } from './similarity';

export const boundaryLayerKey = table(
  {
    label: 'Boundary layer',
    help: 'A laminar layer on a plate at the bottom of z: that of Blasius, Falkner-Skan or Falkner-Skan-Cooke. The initial formulas are added to it.',
    equation: String.raw`f''' + f f'' + \frac{2m}{m + 1}(1 - f'^2) = 0`,
    families: ['layer'],
    example: { displacement_thickness: 1, growth: 'none' },
  },
  {
    displacement_thickness: number({
      label: 'Displacement thickness',
      help: 'At the inflow, which is the start of the x axis.',
      unit: 'L',
      above: 0,
      default: 1,
    }),
    free_stream_velocity: either(
      {
        label: 'Free stream',
        help: 'A number is its value at the inflow, and the exponent gives the rest. A formula of x or a table gives all of it.',
        unit: 'L/T',
        default: 1,
      },
      [
        formula({ label: 'Number or formula', unit: 'L/T', example: 1 }, ['x']),
        table(
          { label: 'Table', example: { x: [0, 100, 200], u: [1, 0.95, 0.95] } },
          {
            x: list(
              { label: 'Positions', help: 'Rising. A cubic spline joins them.', unit: 'L' },
              number({ label: 'x', unit: 'L', example: 0 }),
            ),
            u: list({ label: 'Velocities', unit: 'L/T' }, number({ label: 'u', unit: 'L/T', above: 0, example: 1 })),
          },
        ),
      ],
    ),
    exponent: number({
      label: 'Exponent m',
      help: "The profile is that under a free stream C xᵐ: 0 for Blasius, below 0 in an adverse gradient. Hartree's β is 2m/(m + 1).",
      ...EXPONENTS,
      default: 0,
    }),
    spanwise_velocity: number({
      label: 'Spanwise free stream',
      help: 'Along the leading edge of a swept plate.',
      unit: 'L/T',
      default: 0,
    }),
    growth: choice(
      {
        label: 'Growth',
        help: 'Along x; or in time, as seen from a point that moves downstream; or none. A force keeps the last two parallel.',
        default: 'spatial',
      },
      ['spatial', 'temporal', 'none'],
    ),
    reference_speed: number({
      label: 'Reference speed',
      help: 'Of that point, for temporal growth: best the group velocity of the disturbance.',
      unit: 'L/T',
      least: 0,
      default: 0,
    }),
    top: choice(
      {
        label: 'Condition at the top',
        help: 'The departure from the laminar layer decays as a potential flow; has no gradient; vanishes; or has no tangential part and no vorticity. With "wall", the top is as in [boundaries].',
        default: 'asymptotic',
        defaultIn: { staggered: 'gradient' },
      },
      ['asymptotic', 'gradient', 'value', 'tangential', 'wall'],
    ),
  },
);

export type BoundaryLayer = ValueOf<typeof boundaryLayerKey>;

export const hasOpenTop = (layer: BoundaryLayer | undefined): boolean => !!layer && layer.top !== 'wall';

/** What is wrong with the laminar layer itself, in any solver. */
export function* laminarLayerProblems(layer: BoundaryLayer, settings: PlateCase): Iterable<Problem> {
  const at = (...keys: string[]): string[] => ['boundary_layer', ...keys];
  const { free_stream_velocity: given, growth, reference_speed } = layer;
  const { grid } = settings;
  if (growth === 'spatial' && !grid.x)
    return yield { path: at('growth'), message: 'The grid has no x axis. Add one, or choose "temporal" or "none".' };
  if (growth === 'temporal' && reference_speed === 0)
    yield { path: at('reference_speed'), message: 'Temporal growth needs a positive speed here, such as 0.4 U.' };
  if (growth !== 'temporal' && reference_speed !== 0)
    yield { path: at('reference_speed'), message: 'This is for growth = "temporal". Choose that, or remove this.' };
  const path = at('free_stream_velocity');
  if (!('kind' in given)) {
    const { x, u } = given;
    if (x.length < 2 || x.length !== u.length)
      return yield { path, message: `Give as many x as u, and at least 2, not ${x.length} and ${u.length}.` };
    const fall = x.findIndex((point, i) => point <= x[i - 1]);
    if (fall >= 0) return yield { path: [...path, 'x', fall], message: 'The positions must rise.' };
  }
  const { freeStream } = laminarLayer(layer, settings);
  const [least, most] =
    growth === 'spatial' ? extremesOf(freeStream, grid) : [0, 1].map(() => evaluate(freeStream, { t: 0 }));
  if (!(least > 0 && most < Infinity))
    yield { path, message: 'The free stream must be positive and finite all along the x axis.' };
}
