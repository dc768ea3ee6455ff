/** Everything that damps a mode at a rate of its own: diffusion, which may differ along z, and hyperviscosity. */
import { AXES, highestWavenumber, velocityGrid } from '../../case/axes';
import type { Case } from '../../case/schema';
import { add, apply, divide, type Expression, multiply, square, type Value } from '../../formula/expression';
import type { Columns } from '../../numerics/columns';
import { kinematicRange } from '../../physics/phases/mixture';

/** Of a scalar, or else of the velocity: with two phases, of the more viscous. */
export function diffusivities(settings: Case, field: string): { vertical: number; horizontal: number } {
  const { fluid, scalars } = settings;
  const scalar = scalars.get(field);
  const vertical = scalar?.diffusivity ?? fluid.viscosity * kinematicRange(settings)[1];
  return { vertical, horizontal: (scalar ? scalar.horizontal_diffusivity : fluid.horizontal_viscosity) ?? vertical };
}

/** value^exponent, by squaring where it can be. */
function power(value: Value, exponent: number): Expression {
  if (!Number.isInteger(exponent) || exponent < 2) return apply('power', value, exponent);
  return multiply(square(power(value, Math.floor(exponent / 2))), exponent % 2 ? value : 1);
}

function hyperviscousRate(settings: Case, field: string, { k, kSquared }: Columns): Value {
  const { hyperviscosity } = settings;
  const grid = settings.scalars.has(field) ? settings.grid : velocityGrid(settings.grid);
  const highest = AXES.map((name) => highestWavenumber(grid[name], grid));
  if (!hyperviscosity || !highest.some(Boolean)) return 0;
  const { order, time, anisotropic } = hyperviscosity;
  const squares = anisotropic
    ? highest.map((most, i) => most && divide(square(k[i]), most ** 2))
    : [divide(kSquared, Math.max(...highest) ** 2)];
  return multiply(1 / time, add(...squares.map((ratio) => power(ratio, order / 2))));
}

/** The decay rate of each mode of a field beyond that of isotropic diffusion. */
export function extraDampingRate(settings: Case, field: string, columns: Columns): Expression {
  const { vertical, horizontal } = diffusivities(settings, field);
  return add(
    multiply(horizontal - vertical, add(...columns.k.slice(0, 2).map(square))),
    hyperviscousRate(settings, field, columns),
  );
}

/** The whole rate. Between walls it leaves out the diffusion across them. */
export const dampingRate = (settings: Case, field: string, columns: Columns): Expression =>
  add(multiply(diffusivities(settings, field).vertical, columns.kSquared), extraDampingRate(settings, field, columns));
