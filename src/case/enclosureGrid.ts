/** What a case means for an enclosure: which axes are staggered, and the conditions and sources of each field. */
import {
  abs,
  add,
  apply,
  constant,
  divide,
  evaluate,
  type Expression,
  isZero,
  multiply,
  select,
  substitute,
  variable,
} from '../formula/expression';
import { byField } from '../physics/fieldFormulas';
import { eddyDiffusivityOf } from '../physics/eddyDiffusivity';
import { extremesOf } from '../physics/domain';
import { metricOf, ON_AXIS } from '../physics/geometry';
import { givenComponents } from '../physics/givenVelocity';
import { VELOCITY } from '../physics/term';
import { AXES, type AxisName, coordinates, hasWalls, lengthOf, meanWeights, presentAxes, productPoints } from './axes';
import { quadratureWeights } from './polynomials';
import type { Case } from './schema';
import { SIDES, type WallCondition, wallConditions } from './walls';

export const STREAMFUNCTION = 'streamfunction';

/** A column has no flow along its one axis, and a given velocity needs no pressure. */
export const isProjected = ({ grid, given_velocity }: Case): boolean => !given_velocity && presentAxes(grid).length > 1;

export const isStaggered = (settings: Case, name: AxisName): boolean =>
  isProjected(settings) && ['second-order', 'fourier-polynomial'].includes(settings.grid[name]?.basis ?? '');

export const hasStreamfunction = (settings: Case): boolean =>
  isProjected(settings) &&
  hasWalls(settings.grid.x) &&
  hasWalls(settings.grid.z) &&
  !settings.grid.y &&
  !settings.scalars.has(STREAMFUNCTION);

/** The molecular ones of a velocity component or a scalar, along x, y and z. */
export function diffusivitiesOf({ fluid, scalars }: Case, field: string): number[] {
  const { diffusivity = fluid.viscosity, horizontal_diffusivity: horizontal = diffusivity } = scalars.get(field) ?? {};
  return [horizontal, horizontal, diffusivity];
}

/** Whether an end of x lies on the axis of symmetry. */
export const isOnAxis = ({ grid }: Case, side: number): boolean =>
  Math.abs(evaluate(metricOf(grid.geometry).spread, { x: grid.x?.range[side] ?? 1 })) <= ON_AXIS;

/** The given velocity across an end of an axis, into the domain. */
export function inflowAt(settings: Case, across: AxisName, side: number): Expression {
  const speed = givenComponents(settings)?.[AXES.indexOf(across)] ?? constant(0);
  return multiply(side ? -1 : 1, substitute(speed, { [across]: settings.grid[across]?.range[side] ?? 0 }));
}

/** A unit source at a position along an axis, shared by the two nodes beside it. A wall passes its share inward. */
function delta({ grid }: Case, name: AxisName, position: number): Expression {
  const axis = grid[name];
  if (!axis) return constant(1);
  const count = axis.basis === 'fourier' ? productPoints(axis, grid) : axis.points;
  const nodes = coordinates(axis, count);
  const weights = axis.basis === 'fourier-polynomial' ? quadratureWeights(nodes, 2) : meanWeights(axis, count);
  const below = Math.max(
    0,
    nodes.findLastIndex((node) => node <= position),
  );
  const share = (position - nodes[below]) / ((nodes[below + 1] ?? axis.range[1]) - nodes[below]) || 0;
  // Chebyshev walls would feel the ringing of a spike, so there it is smoothed by (1, 2, 1)/4.
  const shares =
    axis.basis === 'chebyshev' ? [1 - share, 2 - share, 1 + share, share].map((part) => part / 4) : [1 - share, share];
  const parts = shares.map((part, n) => {
    const offset = n + 1 - shares.length / 2;
    const j = hasWalls(axis) ? Math.max(1, Math.min(count - 2, below + offset)) : (below + offset) % count;
    return multiply(part / (weights[j] * lengthOf(axis)), apply('equal', variable(name), nodes[j]));
  });
  return add(...parts);
}

/** A source that stands on an end of x, in a given wind with no diffusion along it, sets the value that the wind brings in. */
export const inletSide = (settings: Case, field: string, position: readonly number[]): number =>
  hasWalls(settings.grid.x) && !diffusivitiesOf(settings, field)[0]
    ? (settings.grid.x?.range.indexOf(position[0]) ?? -1)
    : -1;

/** The point sources on one end of x, per unit area; or with the side -1, all others, per unit volume. */
function pointSources(settings: Case, field: string, side: number): Expression {
  const sources = (settings.scalars.get(field)?.point_sources ?? []).filter(
    ({ position }) => inletSide(settings, field, position) === side,
  );
  return add(
    ...sources.map(({ position, rate }) =>
      multiply(
        rate,
        multiply(...AXES.map((name, i) => (side >= 0 && i === 0 ? 1 : delta(settings, name, position[i])))),
      ),
    ),
  );
}

/** The forcing of a field, with its point sources. */
export const sourceFormula = (settings: Case, field: string): Expression =>
  add(byField(settings.forcing).get(field) ?? 0, pointSources(settings, field, -1));

const ZERO_VALUE: WallCondition = { valueWeight: 1, gradientWeight: 0, equals: constant(0) };
const ZERO_SLOPE: WallCondition = { valueWeight: 0, gradientWeight: 1, equals: constant(0) };

/** Derivatives are by the coordinate. An end has no condition where a scalar that does not diffuse across it is not blown in. */
export function endConditions(settings: Case, field: string, across: AxisName): (WallCondition | undefined)[] {
  const { grid, scalars, boundaries } = settings;
  const axis = grid[across];
  if (across === 'y' || !axis || !hasWalls(axis)) return [];
  const { scale, hoop, curvature } = metricOf(grid.geometry);
  return wallConditions(settings, field, across).map((condition, side) => {
    if (across === 'x' && isOnAxis(settings, side)) return ['u', 'v'].includes(field) ? ZERO_VALUE : ZERO_SLOPE;
    if (!scalars.has(field)) {
      if (!condition.gradientWeight || boundaries[SIDES[across][side]].velocity === 'outflow') return condition;
      // On a curved wall the shear is r d(f/r)/dn.
      const growth = across === 'z' ? curvature : field === VELOCITY[1] ? hoop : constant(0);
      return { ...condition, valueWeight: -evaluate(growth, { x: 1, z: 1, [across]: axis.range[side] }) };
    }
    const inflow = inflowAt(settings, across, side);
    const emitted = across === 'x' ? pointSources(settings, field, side) : constant(0);
    if (!isZero(emitted)) {
      const carried = select(emitted, divide(emitted, abs(inflow)), 0);
      return {
        ...ZERO_VALUE,
        equals: add(condition.gradientWeight ? 0 : divide(condition.equals, condition.valueWeight), carried),
      };
    }
    const diffuses =
      diffusivitiesOf(settings, field)[AXES.indexOf(across)] ||
      (across === 'z' && evaluate(eddyDiffusivityOf(settings, field), { z: axis.range[side] }) > 0);
    const isIdle = !diffuses && !condition.valueWeight && isZero(condition.equals);
    if (isIdle && [0, 0.618].every((t) => extremesOf(substitute(inflow, { t }), grid)[1] <= 0)) return undefined;
    return across === 'x' && condition.gradientWeight
      ? { ...condition, equals: multiply(scale, condition.equals) }
      : condition;
  });
}
