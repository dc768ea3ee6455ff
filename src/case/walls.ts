/** Every kind of wall as one linear condition per field. */
import { derivative } from '../formula/derivative';
import { add, constant, divide, type Expression, isZero, negate } from '../formula/expression';
import { wholeBackground } from '../physics/background';
import { periodicBaseFlow } from '../physics/inflow/baseFlow';
import { hasOpenTop } from '../physics/plate/keys';
import { eddyDiffusivityOf } from '../physics/eddyDiffusivity';
import { type Grid, hasWalls } from './axes';
import type { Wall } from './boundaryKeys';
import type { Case } from './schema';

/** valueWeight f + gradientWeight f' = equals, a formula of x, y, z and t. The derivative is along +x or +z, across the wall. */
export interface WallCondition {
  readonly valueWeight: number;
  readonly gradientWeight: number;
  readonly equals: Expression;
  /** At a free stream: each horizontal mode of the left side gains k f, and of the right side k times this. */
  readonly decaysToward?: Expression;
}

/** The two ends of each axis that can have them. */
export const SIDES = { x: ['x_min', 'x_max'], z: ['z_min', 'z_max'] } as const;
export type BoundedAxisName = keyof typeof SIDES;
export const WALLS = SIDES.z;

export const walledAxes = (grid: Grid): BoundedAxisName[] =>
  (['x', 'z'] as const).filter((name) => hasWalls(grid[name]));

export const value = (equals: Expression = constant(0)): WallCondition => ({
  valueWeight: 1,
  gradientWeight: 0,
  equals,
});
export const gradient = (equals: Expression = constant(0)): WallCondition => ({
  valueWeight: 0,
  gradientWeight: 1,
  equals,
});

function conditionAt(
  { velocity, scalars }: Wall,
  field: string,
  settings: Case,
  across: BoundedAxisName,
): WallCondition {
  const [scalar, properties] = [scalars.get(field), settings.scalars.get(field)];
  if (scalar && properties) {
    if ('value' in scalar) return value(scalar.value);
    if ('gradient' in scalar) return gradient(scalar.gradient);
    if ('flux' in scalar) {
      const { diffusivity, horizontal_diffusivity: horizontal = diffusivity } = properties;
      const fall = isZero(scalar.flux)
        ? 0
        : divide(scalar.flux, across === 'z' ? add(diffusivity, eddyDiffusivityOf(settings, field)) : horizontal);
      return gradient(negate(add(fall, derivative(wholeBackground(properties), across))));
    }
    return { valueWeight: scalar.value_weight, gradientWeight: scalar.gradient_weight, equals: scalar.equals };
  }
  if (velocity === 'outflow') return gradient();
  if (velocity === 'inflow') return value();
  const normal = across === 'z' ? 'w' : 'u';
  if (typeof velocity === 'string') return field === normal || velocity === 'no-slip' ? value() : gradient();
  if (field === 'w') return value(velocity.w);
  if ('u' in velocity) return value(field === 'u' ? velocity.u : velocity.v);
  return gradient(divide(field === 'u' ? velocity.stress_x : velocity.stress_y, settings.fluid.viscosity));
}

/** Whether the top of a layer that is periodic along x is open. */
export const hasFreeStream = ({ boundary_layer, grid }: Case): boolean =>
  hasOpenTop(boundary_layer) && !hasWalls(grid.x);

/** The conditions 100, 101, 110 and 150 of Lundbladh et al. (1999). Given u and v, continuity gives the slope of w. */
function freeStreamCondition(settings: Case, field: string): WallCondition {
  const base = periodicBaseFlow(settings).given.get(field) as Expression;
  const top = settings.boundary_layer?.top;
  if (top === 'value' || (top === 'tangential' && field !== 'w')) return value(base);
  return { ...gradient(derivative(base, 'z')), decaysToward: top === 'asymptotic' ? base : undefined };
}

/** The conditions on a velocity component or a scalar, at the lower and at the upper end of an axis. */
export const wallConditions = (settings: Case, field: string, across: BoundedAxisName = 'z'): WallCondition[] =>
  SIDES[across].map((wall) =>
    wall === 'z_max' && hasFreeStream(settings) && !settings.scalars.has(field)
      ? freeStreamCondition(settings, field)
      : conditionAt(settings.boundaries[wall], field, settings, across),
  );

/** Whether each wall gives the field's value, and not its slope. */
export const givenValues = (settings: Case, field: string): boolean[] =>
  wallConditions(settings, field).map(({ gradientWeight }) => gradientWeight === 0);
