/** Every kind of wall as one linear condition per field. */
import { derivative } from '../formula/derivative';
import { add, constant, divide, type Expression, isZero, negate } from '../formula/expression';
import { wholeBackground } from '../physics/background';
import type { Wall } from './boundaryKeys';
import type { Case } from './schema';

/** valueWeight f + gradientWeight df/dz = equals, a formula of x, y, z and t. */
export interface WallCondition {
  readonly valueWeight: number;
  readonly gradientWeight: number;
  readonly equals: Expression;
}

export const WALLS = ['z_min', 'z_max'] as const;

const value = (equals: Expression = constant(0)): WallCondition => ({ valueWeight: 1, gradientWeight: 0, equals });
const gradient = (equals: Expression = constant(0)): WallCondition => ({ valueWeight: 0, gradientWeight: 1, equals });

function conditionAt({ velocity, scalars }: Wall, field: string, settings: Case): WallCondition {
  const [scalar, properties] = [scalars.get(field), settings.scalars.get(field)];
  if (scalar && properties) {
    if ('value' in scalar) return value(scalar.value);
    if ('gradient' in scalar) return gradient(scalar.gradient);
    if ('flux' in scalar) {
      const fall = isZero(scalar.flux) ? 0 : divide(scalar.flux, properties.diffusivity);
      return gradient(negate(add(fall, derivative(wholeBackground(properties), 'z'))));
    }
    return { valueWeight: scalar.value_weight, gradientWeight: scalar.gradient_weight, equals: scalar.equals };
  }
  if (typeof velocity === 'string') return field === 'w' || velocity === 'no-slip' ? value() : gradient();
  if (field === 'w') return value(velocity.w);
  if ('u' in velocity) return value(field === 'u' ? velocity.u : velocity.v);
  return gradient(divide(field === 'u' ? velocity.stress_x : velocity.stress_y, settings.fluid.viscosity));
}

/** The conditions on a velocity component or a scalar, at the bottom and at the top. */
export const wallConditions = (settings: Case, field: string): WallCondition[] =>
  WALLS.map((wall) => conditionAt(settings.boundaries[wall], field, settings));

/** Whether each wall gives the field's value, and not its slope. */
export const givenValues = (settings: Case, field: string): boolean[] =>
  wallConditions(settings, field).map(({ gradientWeight }) => gradientWeight === 0);
