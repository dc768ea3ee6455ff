import { derivative, gradientOf } from '../formula/derivative';
import { abs, add, type Expression, isZero, substitute, subtract } from '../formula/expression';
import { significant } from '../formula/rounding';
import { formula, type Key, optional, table } from '../schema/keys';
import { DIRECTIONS, peakOf } from './domain';
import { defineTerm, type Domain, VELOCITY } from './term';

type Components = Readonly<Record<(typeof VELOCITY)[number], Expression>>;

export interface GivenCase {
  readonly grid: Domain;
  readonly given_velocity?: Components;
}

/** The divergence may be this share of its terms, so that coefficients can be typed to a few digits. */
const DIVERGENCE_SHARE = 1e-3;

/** u, v and w as formulas of t and the axes that the grid has; nothing, if the velocity is computed. */
export function givenComponents({ grid, given_velocity: given }: GivenCase): Expression[] | undefined {
  const absent = Object.fromEntries(DIRECTIONS.flatMap((name) => (grid[name] ? [] : [[name, 0]])));
  return given && VELOCITY.map((name) => substitute(given[name], absent));
}

export function curlOf(vector: readonly Expression[]): Expression[] {
  const slopes = vector.map(gradientOf);
  return [0, 1, 2].map((i) => subtract(slopes[(i + 2) % 3][(i + 1) % 3], slopes[(i + 1) % 3][(i + 2) % 3]));
}

const component = (label: string): Key<Expression> => formula({ label, unit: 'L/T', default: 0 });

/** Transport in a known flow. It adds nothing to the equations: a solver takes it in place of its own velocity. */
export const givenVelocity = defineTerm({
  keys: {
    top: {
      given_velocity: optional(
        table(
          {
            label: 'Given velocity',
            help: 'Solenoidal formulas of x, y, z and t that carry the scalars. No momentum equation is solved.',
            equation: String.raw`\mathbf{u} = \mathbf{U}(\mathbf{x}, t),\quad \nabla\cdot\mathbf{U} = 0`,
            families: ['box'],
            example: { u: 1 },
          },
          { u: component('u'), v: component('v'), w: component('w') },
        ),
      ),
    },
  },
  *problems(settings: GivenCase) {
    const stretching = givenComponents(settings)?.map((part, i) => derivative(part, DIRECTIONS[i])) ?? [];
    if (stretching.every(isZero)) return;
    // The second time is special to no formula.
    for (const t of [0, 0.618]) {
      const [divergence, scale] = [stretching, stretching.map(abs)].map((parts) =>
        peakOf(substitute(add(...parts), { t }), settings.grid),
      );
      if (!(divergence > DIVERGENCE_SHARE * scale)) continue;
      const message = `The divergence of this velocity reaches ${significant(divergence, 3)} at t = ${t}. Give a solenoidal one.`;
      return yield { path: ['given_velocity'], message };
    }
  },
  apply: () => undefined,
});
