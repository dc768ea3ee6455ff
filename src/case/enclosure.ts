/** Which cases are enclosures, what they cannot do, and their size. */
import { abs, add, dependsOn, type Expression, isZero, multiply, substitute } from '../formula/expression';
import { significant } from '../formula/rounding';
import { planeSampler } from '../formula/sample';
import { scalarVariable } from '../formula/scalarVariables';
import { extremesOf, peakOf } from '../physics/domain';
import { isCurved, metricOf } from '../physics/geometry';
import { rotationOf } from '../physics/rotation';
import { VELOCITY } from '../physics/term';
import type { Problem } from '../schema/problem';
import {
  AXES,
  type AxisName,
  DIFFERENCE_ORDERS,
  type Grid,
  hasWalls,
  lengthOf,
  presentAxes,
  productPoints,
  spacingOf,
  subtractionOf,
} from './axes';
import { endConditions, inflowAt, inletSide, isOnAxis, isProjected } from './enclosureGrid';
import type { FamilyRules, Load } from './families';
import { keysInUse } from './givenFields';
import { sphericalMap } from './planeMap';
import type { Case } from './schema';
import { SIDES, wallConditions, walledAxes } from './walls';

/** The eigenvectors of an axis this long take about a minute. */
const MAX_POINTS = 1025;
/** Past this, round-off spoils the fourth derivatives at the ends. */
const MAX_SPLINE_POINTS = 257;
/** The share of the flow through the walls that may be unaccounted for. */
const IMBALANCE = 2e-3;
const WALL_SAMPLES = { across: 2000, periodic: 24 };

function* bases(settings: Case): Iterable<Problem> {
  const { grid } = settings;
  if (walledAxes(grid).length === 0)
    yield {
      path: ['grid'],
      message: 'An enclosure needs two ends along x or z. Give one of them the basis "chebyshev".',
    };
  for (const { name, axis } of presentAxes(grid)) {
    const at = (key: string): string[] => ['grid', name, key];
    const most =
      axis.basis === 'fourier-polynomial' && subtractionOf(axis).kind === 'spline' ? MAX_SPLINE_POINTS : MAX_POINTS;
    if (axis.points > most)
      yield { path: at('points'), message: `This axis of an enclosure takes at most ${most} points.` };
    if (axis.basis.startsWith('compact'))
      yield {
        path: at('basis'),
        message: 'An enclosure has no compact differences. Use "chebyshev", "fourier-polynomial" or "second-order".',
      };
    for (const key of ['subtraction', 'end_points'] as const)
      if (axis[key] && axis.basis !== 'fourier-polynomial')
        yield {
          path: at(key),
          message: 'This belongs to the basis "fourier-polynomial". Remove it, or use that basis.',
        };
    if (axis.end_points && axis.subtraction === 'spline')
      yield { path: at('end_points'), message: 'Splines need no one-sided differences. Remove this.' };
  }
  if (grid.z?.basis !== 'sine-cosine') return;
  if (!settings.given_velocity)
    yield {
      path: ['grid', 'z', 'basis'],
      message:
        'Beside a bounded x, a cosine series only carries scalars in a given velocity. Use "chebyshev", with free-slip walls.',
    };
  for (const name of settings.scalars.keys())
    if (wallConditions(settings, name)[0].valueWeight)
      yield {
        path: ['boundaries', 'z_min', name],
        message: 'A cosine series has { gradient = 0 } at both lids. For other walls give z the basis "chebyshev".',
      };
}

/** Whether a side's table says anything. */
const isSet = ({ velocity, scalars }: Case['boundaries']['x_min' | 'z_min']): boolean =>
  velocity !== 'no-slip' ||
  [...scalars.values()].some((condition) => !('gradient' in condition && isZero(condition.gradient)));

function* sides(settings: Case): Iterable<Problem> {
  const { grid, boundaries, given_velocity: given } = settings;
  for (const across of ['x', 'z'] as const) {
    for (const [side, name] of SIDES[across].entries()) {
      const [path, wall] = [['boundaries', name], boundaries[name]];
      if (!isSet(wall)) continue;
      if (!grid[across] || grid[across].basis === 'fourier')
        yield { path, message: `The grid has no ends along ${across}. Remove this, or give it an axis that has.` };
      else if (across === 'x' && isOnAxis(settings, side))
        yield { path, message: 'This end is the axis of symmetry, which has its own conditions. Remove this.' };
      else if (given && wall.velocity !== 'no-slip')
        yield { path: [...path, 'velocity'], message: 'The velocity is given everywhere. Remove this.' };
      else if (!given && !isProjected(settings)) {
        const { gradientWeight, equals } = wallConditions(settings, across === 'x' ? 'u' : 'w', across)[side];
        if (gradientWeight || !isZero(equals))
          yield {
            path: [...path, 'velocity'],
            message: 'No fluid crosses the ends of a column. Add a second axis, or close this end.',
          };
      }
    }
  }
}

function* geometry(settings: Case): Iterable<Problem> {
  const { grid, fluid, scalars } = settings;
  if (!isCurved(grid.geometry)) return;
  const isSpherical = grid.geometry === 'spherical';
  if (grid.y)
    yield { path: ['grid', 'y'], message: 'A curved geometry is axisymmetric, with v as its swirl. Remove this axis.' };
  if (!grid.x || !hasWalls(grid.x) || (isSpherical && !hasWalls(grid.z)))
    return yield {
      path: ['grid', 'geometry'],
      message: `This needs two ends along x${isSpherical ? ' and along z' : ''}. Use the basis "chebyshev".`,
    };
  if (grid.x.range[0] < 0 || (isSpherical && grid.x.range[1] > Math.PI))
    yield {
      path: ['grid', 'x', 'range'],
      message: isSpherical ? 'The colatitude lies from 0 to pi, in radians.' : 'The radius cannot be negative.',
    };
  if (isSpherical && !((grid.z?.range[0] ?? 0) > 0))
    yield { path: ['grid', 'z', 'range'], message: 'A shell has a positive inner radius.' };
  const asymmetric = 'This is not symmetric about the axis. Give it a z component only.';
  if (fluid.rotation[0] || fluid.rotation[1]) yield { path: ['fluid', 'rotation'], message: asymmetric };
  const flat = [
    ...['slope', 'geostrophic_velocity', ...(isSpherical ? ['latitude'] : [])].map((key) => ['fluid', key]),
    ...[...scalars.keys()].flatMap((name) =>
      ['background', 'point_sources', ...(isSpherical ? ['background_gradient'] : [])].map((key) => [
        'scalars',
        name,
        key,
      ]),
    ),
    ...['eddy_diffusivity', 'given_velocity'].map((key) => [key]),
  ];
  for (const path of keysInUse(settings, flat))
    yield { path, message: 'This needs the Cartesian geometry. Remove it.' };
  for (const [name, { background_gradient: gradient }] of scalars) {
    if (!isSpherical && (gradient[0] || gradient[1]))
      yield { path: ['scalars', name, 'background_gradient'], message: asymmetric };
    for (const [side, { valueWeight, gradientWeight }] of wallConditions(settings, name, 'x').entries())
      if (isSpherical && valueWeight && gradientWeight)
        yield { path: ['boundaries', SIDES.x[side], name], message: 'On a cone, give a value, a gradient or a flux.' };
  }
}

function* sources(settings: Case): Iterable<Problem> {
  const { grid, scalars, projection } = settings;
  for (const [name, { point_sources }] of scalars) {
    for (const [index, { position }] of point_sources.entries()) {
      const path = ['scalars', name, 'point_sources', index, 'position'];
      for (const { name: along, axis } of presentAxes(grid)) {
        const [at, [low, high]] = [position[AXES.indexOf(along)], axis.range];
        if (at < low || at > high)
          yield { path, message: `${along} = ${at} lies outside the grid, ${low} to ${high}.` };
      }
      const side = inletSide(settings, name, position);
      const place = { t: 0, y: position[1], z: position[2] };
      if (side >= 0 && !(extremesOf(substitute(inflowAt(settings, 'x', side), place), grid)[0] > 0))
        yield { path, message: 'No wind enters here to carry this source in. Move it inside.' };
    }
  }
  if (projection && !isProjected(settings))
    yield { path: ['projection'], message: 'A column, or a given velocity, needs no projection. Remove this.' };
  if (projection?.filter_pressure && presentAxes(grid).every(({ axis }) => axis.basis !== 'chebyshev'))
    yield {
      path: ['projection', 'filter_pressure'],
      message: 'This filters Chebyshev series, and the grid has none. Remove it.',
    };
}

/** By the midpoint rule, over the other axes. */
function wallIntegral(formula: Expression, grid: Grid, across: AxisName, at: number): number {
  const [x, y, z] = AXES.map((name) => {
    const axis = grid[name];
    if (!axis || name === across) return Float64Array.of(axis ? at : 0);
    const count = dependsOn(formula, name) ? WALL_SAMPLES[name === 'y' ? 'periodic' : 'across'] : 1;
    return Float64Array.from({ length: count }, (_, j) => axis.range[0] + (lengthOf(axis) * (j + 0.5)) / count);
  });
  const sample = planeSampler(formula, { x, y, z });
  const sum = z.reduce((total, _, k) => sample(k).reduce((a, b) => a + b, total), 0);
  return presentAxes(grid).reduce(
    (area, { name, axis }) => (name === across ? area : area * lengthOf(axis)),
    sum / (x.length * y.length * z.length),
  );
}

/** With no open end, incompressible fluid can enter only as fast as it leaves. */
function* balance(settings: Case): Iterable<Problem> {
  const { grid, time } = settings;
  if (!isProjected(settings)) return;
  const { spread, scale } = metricOf(grid.geometry);
  const ends = walledAxes(grid).flatMap((across) =>
    endConditions(settings, VELOCITY[AXES.indexOf(across)], across).map((condition, side) => ({
      ...{ across, side, isOpen: !!condition?.gradientWeight },
      inflow: multiply(side ? -1 : 1, condition?.equals ?? 0, spread, scale, across === 'z' ? scale : 1),
    })),
  );
  const crossed = ends.filter(({ inflow }) => !isZero(inflow));
  if (ends.some(({ isOpen }) => isOpen)) return;
  // Multiples of the golden ratio fall in step with no period that a user would choose.
  const moments = crossed.some(({ inflow }) => dependsOn(inflow, 't')) ? 6 : 1;
  for (let n = 0; n < moments; n++) {
    const t = ((n * 0.6180339887) % 1) * time.end;
    const [net, gross] = [add, abs].map((part) =>
      crossed.reduce(
        (sum, { across, side, inflow }) =>
          sum + wallIntegral(part(substitute(inflow, { t })), grid, across, grid[across]?.range[side] ?? 0),
        0,
      ),
    );
    // A formula such as sin(pi) leaves round-off on a wall that is closed.
    const negligible =
      (1e-12 * presentAxes(grid).reduce((size, { axis }) => size * lengthOf(axis), 1)) /
      Math.max(...presentAxes(grid).map(({ axis }) => lengthOf(axis)));
    if (!(Math.abs(net) > IMBALANCE * gross + negligible)) continue;
    const message = `The walls have a net inflow of ${significant(net, 4)}${moments > 1 ? ` at t = ${significant(t, 6)}` : ''}. Let as much out as in, or give an end of x the velocity "outflow".`;
    return yield { path: ['boundaries', SIDES[crossed[0].across][crossed[0].side], 'velocity'], message };
  }
}

/** Arrays of the whole grid: for the velocity with all its work, and for each scalar. */
const ARRAYS = { flow: 62, scalar: 10, stateOfFlow: 12, stateOfScalar: 3 };
/** The dense matrices that an axis keeps or passes through. */
const MATRICES = 40;

/** What rotation and the buoyancy of the start allow, as the solver limits its step. */
function longestStep({ grid, fluid, scalars, initial, buoyancy_function: buoyancy, time }: Case): number {
  const atStart = {
    t: 0,
    ...Object.fromEntries(
      [...initial.scalars].map(([name, formula]) => [scalarVariable(name).name, substitute(formula, { t: 0 })]),
    ),
  };
  const forces = [...scalars].map(([name, scalar]) =>
    multiply(Math.hypot(...scalar.buoyancy), abs(scalarVariable(name))),
  );
  const push = peakOf(substitute(add(...forces, abs(buoyancy?.formula ?? 0)), atStart), grid) || 0;
  const highest = Math.max(...presentAxes(grid).map(({ axis }) => 2 / spacingOf(axis)));
  return time.cfl / Math.max(11 * Math.hypot(...rotationOf(fluid)), 2 * Math.sqrt(push * highest));
}

function load(settings: Case): Load {
  const { grid, scalars } = settings;
  const counts = presentAxes(grid).map(({ axis }) =>
    axis.basis === 'fourier' ? productPoints(axis, grid) : axis.points,
  );
  const points = counts.reduce((a, b) => a * b, 1);
  const lineLength = grid.x ? counts[0] : 1;
  const arrayBytes = (8 * points * (lineLength + 8)) / lineLength;
  const products = counts.reduce((a, b) => a + b, 0);
  return {
    productPoints: points,
    memoryBytes:
      (ARRAYS.flow + ARRAYS.scalar * scalars.size) * arrayBytes +
      MATRICES * counts.reduce((bytes, count) => bytes + 8 * count ** 2, 0),
    largestArrayBytes: arrayBytes,
    stateBytes: (ARRAYS.stateOfFlow + ARRAYS.stateOfScalar * scalars.size) * 8 * points,
    relativeCost: (0.8 + products / 30) * ((settings.given_velocity ? 0 : counts.length / 2) + 0.25 * scalars.size),
    scheme: { stages: 1, stabilityLimit: 0.6, longestStep: longestStep(settings) },
  };
}

export const enclosureRules: FamilyRules = {
  claims: (grid, has) =>
    !!grid.geometry ||
    presentAxes(grid).some(({ axis }) => axis.basis === 'fourier-polynomial') ||
    (hasWalls(grid.x) && ![grid.x, grid.z].every((axis) => axis && axis.basis in DIFFERENCE_ORDERS)) ||
    (walledAxes(grid).length > 0 && ['projection', 'eddy_diffusivity', 'given_velocity'].some(has)),
  load,
  planeMap: sphericalMap,
  *problems(settings) {
    const problems = [bases, sides, geometry, sources].flatMap((rule) => [...rule(settings)]);
    yield* problems.length ? problems : balance(settings);
  },
};
