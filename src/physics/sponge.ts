import {
  abs,
  apply,
  constant,
  divide,
  type Expression,
  multiply,
  square,
  substitute,
  subtract,
  variable,
} from '../formula/expression';
import { choice, either, named, number, table, type ValueOf } from '../schema/keys';
import { horizontalMean, spanOf } from './domain';
import { byField, type FieldFormulas, fieldFormulas } from './fieldFormulas';
import { defineTerm, type Domain, VELOCITY } from './term';

/** Slinn and Riley's (1998) Gaussian falls by this many standard deviations across the layer. */
const DEVIATIONS = 3.5;

const key = table(
  { label: 'Sponge', example: { side: 'z_max', thickness: 0.2, rate: 1 } },
  {
    side: choice(
      {
        label: 'Side',
        help: 'The two ends of a periodic axis are one place, and a sponge there reaches in from both.',
      },
      ['x_min', 'x_max', 'y_min', 'y_max', 'z_min', 'z_max'],
    ),
    thickness: number({ label: 'Thickness L', unit: 'L', above: 0 }),
    rate: number({
      label: 'Rate σ₀',
      help: 'At the end itself. About the frequency of the waves absorbs them best.',
      unit: '1/T',
      least: 0,
    }),
    shape: choice(
      {
        label: 'Shape',
        help: 'At a distance d from the end: exp(-(3.5 d/L)²/2), or (1 - d/L) to the exponent.',
        default: 'gaussian',
      },
      ['gaussian', 'power'],
    ),
    exponent: number({ label: 'Exponent', help: 'Of the power shape.', above: 0, most: 16, default: 2 }),
    fields: choice({ label: 'Acts on', default: 'all' }, ['all', 'velocity', 'scalars']),
    toward: either(
      {
        label: 'Toward',
        help: 'The initial formulas, their mean over x and y, or other formulas.',
        default: 'initial-mean',
      },
      [
        choice({ label: 'The start', example: 'initial-mean' }, ['initial-mean', 'initial']),
        fieldFormulas({ label: 'Formulas', example: { u: 0 } }, 'L/T'),
      ],
    ),
  },
);

export type Sponge = ValueOf<typeof key>;

interface SpongeCase {
  readonly grid: Domain;
  readonly fluid: object;
  readonly scalars: ReadonlyMap<string, { readonly release_time: number }>;
  readonly sponges: ReadonlyMap<string, Sponge>;
  readonly initial: FieldFormulas;
  readonly start: { readonly field?: object; readonly turbulent?: object };
}

export const directionOf = ({ side }: Sponge): keyof Domain => side[0] as keyof Domain;

export const actsOn = ({ fields }: Sponge, field: string): boolean =>
  fields === 'all' || (fields === 'velocity') === VELOCITY.some((name) => name === field);

export function spongeRate(sponge: Sponge, grid: Domain): Expression {
  const axis = grid[directionOf(sponge)];
  if (!axis) return constant(0);
  const [fromLow, fromHigh] = axis.range.map((end) =>
    divide(abs(subtract(variable(directionOf(sponge)), end)), sponge.thickness),
  );
  const depth =
    axis.basis === 'fourier' ? apply('min', fromLow, fromHigh) : sponge.side.endsWith('min') ? fromLow : fromHigh;
  const shape =
    sponge.shape === 'gaussian'
      ? apply('exp', multiply(-0.5 * DEVIATIONS ** 2, square(depth)))
      : apply('power', apply('max', subtract(1, depth), 0), sponge.exponent);
  return multiply(sponge.rate, shape);
}

export function targetOf(
  { toward }: Pick<Sponge, 'toward'>,
  field: string,
  { grid, initial, scalars }: Pick<SpongeCase, 'grid' | 'initial' | 'scalars'>,
): Expression {
  if (typeof toward !== 'string') return byField(toward).get(field) as Expression;
  // A dye that comes later is absent from the start.
  if (scalars.get(field)?.release_time) return constant(0);
  const start = substitute(byField(initial).get(field) as Expression, { t: 0 });
  if (toward === 'initial') return start;
  if (grid.z) return horizontalMean(start, grid);
  // With no z axis, y runs across the flow in its place.
  return substitute(horizontalMean(substitute(start, { y: variable('z'), z: 0 }), grid), { z: variable('y') });
}

export const sponge = defineTerm({
  keys: {
    top: {
      sponges: named(
        {
          label: 'Sponges',
          help: 'Layers at the ends of an axis that absorb what enters them.',
          equation: String.raw`\partial_t f = \dots - \sigma(\mathbf{x})\,(f - f_0)`,
        },
        key,
        12,
      ),
    },
  },
  *problems({ sponges, grid, start }: SpongeCase) {
    for (const [name, layer] of sponges) {
      const at = (part: keyof Sponge): string[] => ['sponges', name, part];
      const axis = grid[directionOf(layer)];
      const room = axis ? spanOf(axis) / (axis.basis === 'fourier' ? 2 : 1) : Infinity;
      if (!axis)
        yield { path: at('side'), message: `The grid has no ${directionOf(layer)} axis. Choose another side.` };
      if (layer.thickness > room)
        yield { path: at('thickness'), message: `There is room for a thickness of ${room} at most.` };
      if (typeof layer.toward === 'string' && (start.field || start.turbulent)) {
        const message =
          'A sponge knows only the initial formulas, not a saved or turbulent start. Give its own formulas here.';
        yield { path: at('toward'), message };
      }
    }
  },
  apply(settings: SpongeCase, flow, equations) {
    for (const layer of settings.sponges.values()) {
      const rate = flow.formula(spongeRate(layer, settings.grid));
      equations.addRelaxation(rate);
      for (const field of [...VELOCITY, ...settings.scalars.keys()].filter((name) => actsOn(layer, name)))
        equations.addSource(
          field,
          multiply(rate, subtract(flow.formula(targetOf(layer, field, settings)), flow.field(field))),
        );
    }
  },
});
