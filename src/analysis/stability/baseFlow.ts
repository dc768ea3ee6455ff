/** The parallel flow of a case, with lengths in units of half the distance between the walls and z from -1 to 1. */
import { type Axis, coordinates, hasWalls, lengthOf } from '../../case/axes';
import { wallPlane } from '../../case/gridChecks';
import type { Case } from '../../case/schema';
import { hasFreeStream, wallConditions, WALLS } from '../../case/walls';
import { add, constant, dependsOn, evaluate, type Expression, substitute } from '../../formula/expression';
import { planeSampler, type SampleGrid } from '../../formula/sample';
import { byField } from '../../physics/fieldFormulas';
import { inflowName, inflowOf } from '../../physics/inflow/keys';
import { laminarLayer } from '../../physics/plate/baseFlow';
import { rotationOf } from '../../physics/rotation';
import { actsOn, spongeRate } from '../../physics/sponge';
import { driftOf } from '../../physics/stokesDrift';
import { VELOCITY } from '../../physics/term';
import type { KeyPath } from '../../schema/keys';
import { formatPath, InputError } from '../../schema/problem';
import { differentiate, seriesThrough } from './chebyshevSeries';
import { omittedKey } from './omissions';
import type { Constraint } from './wallBasis';

/** Means are taken on at most this many points along x and y: a prime, so that few waves alias onto the mean. */
const MAX_MEAN_POINTS = 509;
const MAX_PROFILE_POINTS = 1025;
/** Chebyshev coefficients below this part of a formula's peak are round-off. */
const ROUND_OFF = 1e-14;

/** A Chebyshev series. It is empty where the profile is 0, so that absent couplings are exactly absent. */
export type Profile = Float64Array;

export interface BaseScalar {
  readonly name: string;
  readonly diffusivity: number;
  readonly buoyancy: readonly number[];
  readonly backgroundGradient: readonly number[];
  /** dT/dz of the initial profile and the background formula. */
  readonly slope: Profile;
  readonly damping: Profile;
  readonly walls: readonly Constraint[];
}

export interface BaseFlow {
  readonly halfHeight: number;
  /** Of the case's z axis. */
  readonly points: number;
  /** U and V. */
  readonly velocity: readonly Profile[];
  /** dU/dz and dV/dz. */
  readonly shear: readonly Profile[];
  /** The Stokes drift along x and y, and its slope. */
  readonly drift: readonly Profile[];
  readonly driftShear: readonly Profile[];
  /** The rate of the sponges. */
  readonly damping: Profile;
  /** The uniform W through porous walls. */
  readonly throughFlow: number;
  readonly viscosity: number;
  readonly rotation: readonly number[];
  /** On u and v alike. */
  readonly walls: readonly Constraint[];
  /** Where w is free at the top: whether a potential flow goes on above it, or w has no slope there. */
  readonly freeStream?: 'unbounded' | 'level';
  readonly scalars: readonly BaseScalar[];
}

const refusal = (path: KeyPath, message: string): InputError => new InputError(message, [{ path, message }]);

/** No value of a profile is larger than this. */
export const boundOf = (profile: Profile): number => profile.reduce((sum, value) => sum + Math.abs(value), 0);

function horizontalMeans(formula: Expression, grid: SampleGrid, path: KeyPath): { means: Float64Array; peak: number } {
  const [x, y] = (['x', 'y'] as const).map((name) => grid[name].subarray(0, dependsOn(formula, name) ? Infinity : 1));
  const sample = planeSampler(substitute(formula, { t: 0 }), { x, y, z: grid.z });
  let peak = 0;
  const means = grid.z.map((z, index) => {
    const plane = sample(index);
    let total = 0;
    // Summed by rows, to keep round-off down on a large plane.
    for (let first = 0; first < plane.length; first += x.length)
      total += plane.subarray(first, first + x.length).reduce((sum, value) => sum + value, 0);
    peak = plane.reduce((largest, value) => Math.max(largest, Math.abs(value)), peak);
    if (Number.isFinite(total)) return total / plane.length;
    throw refusal(
      path,
      `The formula is not finite at z = ${z}. Look for a division by zero, or a bad root or logarithm.`,
    );
  });
  return { means, peak };
}

function throughFlow(settings: Case, grid: SampleGrid): number {
  const path = (side: number): KeyPath => ['boundaries', WALLS[side], 'velocity', 'w'];
  const walls = wallConditions(settings, 'w').map(({ equals }, side) =>
    horizontalMeans(equals, wallPlane(grid, side), path(side)),
  );
  const [bottom, top] = walls.map(({ means }, side) => (side && hasFreeStream(settings) ? walls[0].means : means)[0]);
  const peak = Math.max(...walls.slice(0, hasFreeStream(settings) ? 1 : 2).map((wall) => wall.peak));
  if (Math.abs(bottom - top) > 1e-9 * peak)
    throw refusal(
      path(bottom ? 0 : 1),
      `The mean of w is ${bottom} at the bottom and ${top} at the top. Make them equal.`,
    );
  return Math.abs(bottom) > ROUND_OFF * peak ? bottom : 0;
}

/** A boundary layer is taken as parallel, with the profile that it has at the inflow. */
function laminarProfiles({ boundary_layer: layer, ...settings }: Case): Map<string, Expression> {
  const velocity = layer ? laminarLayer({ ...layer, growth: 'none' }, settings).velocity : [];
  return new Map(velocity.map((profile, i) => [VELOCITY[i], profile]));
}

/** The case whose layer has, at the inflow, the profile that this one has at a station. */
export function atStation(settings: Case, x: number): Case {
  const { boundary_layer: layer, grid } = settings;
  if (layer?.growth !== 'spatial' || !grid.x) throw new InputError('--x needs a [boundary_layer] that grows along x.');
  const [low, high] = grid.x.range;
  if (x < low || x > high) throw new InputError(`--x must lie on the x axis, ${low} to ${high}.`);
  const { freeStream, displacementThickness } = laminarLayer(layer, settings);
  const local = {
    free_stream_velocity: substitute(freeStream, { x }),
    displacement_thickness: evaluate(displacementThickness, { x }),
  };
  return { ...settings, boundary_layer: { ...layer, ...local, growth: 'none' } };
}

export function baseFlowOf(settings: Case): BaseFlow {
  const { x, y, z } = settings.grid;
  if (inflowOf(settings)?.base_flow !== undefined)
    throw refusal(
      [inflowName(settings), 'base_flow'],
      'Linear modes need a profile from formulas or [boundary_layer]. Remove this.',
    );
  if (!z || !hasWalls(z)) {
    const reason = z
      ? `this z axis is ${z.basis === 'fourier' ? 'periodic' : 'between lids'}`
      : 'this case has no z axis';
    const cure = 'Give z the basis "chebyshev".';
    throw refusal(
      z ? ['grid', 'z', 'basis'] : ['grid'],
      `Linear modes are found between two walls, and ${reason}. ${cure}`,
    );
  }
  if (hasWalls(x)) throw refusal(['grid', 'x', 'basis'], 'Linear modes are waves along x. Give x the basis "fourier".');
  const omitted = omittedKey(settings);
  if (omitted)
    throw refusal(omitted, `Linear modes leave out ${formatPath(omitted)}. Remove it, or measure the growth in a run.`);
  const halfHeight = lengthOf(z) / 2;
  const along = (axis: Axis | undefined, most: number): Float64Array =>
    coordinates(axis, Math.min(axis?.points ?? 1, most));
  const grid = {
    x: along(x, MAX_MEAN_POINTS),
    y: along(y, MAX_MEAN_POINTS),
    z: along({ ...z, basis: 'chebyshev' }, MAX_PROFILE_POINTS),
  };

  const seriesOf = (formula: Expression, path: KeyPath): Profile => {
    const { means, peak } = horizontalMeans(formula, grid, path);
    const series = seriesThrough(means);
    return series.slice(0, series.findLastIndex((value) => Math.abs(value) > ROUND_OFF * peak) + 1);
  };
  const profileOf = (name: string): Profile => {
    const scalar = settings.scalars.get(name);
    const start = scalar?.release_time ? 0 : (byField(settings.initial).get(name) ?? 0);
    return seriesOf(add(start, scalar?.background ?? laminarProfiles(settings).get(name) ?? 0), ['initial', name]);
  };
  const slopeOf = (profile: Profile): Profile => differentiate(profile).slice(0, -1);
  const wallsOf = (field: string): Constraint[] =>
    wallConditions(settings, field).map(({ valueWeight, gradientWeight }, side) => ({
      side,
      weights: [valueWeight, gradientWeight / halfHeight],
    }));

  const [, top] = wallConditions(settings, 'w');
  const velocity = ['u', 'v'].map((name) => profileOf(name).map((value) => value / halfHeight));
  const drift = (settings.stokes_drift ? driftOf(settings.stokes_drift, z.range) : [constant(0), constant(0)]).map(
    (part) => seriesOf(part, ['stokes_drift']).map((value) => value / halfHeight),
  );
  const dampingOf = (field: string): Profile => {
    const sponges = [...settings.sponges.values()].filter((layer) => actsOn(layer, field));
    return seriesOf(add(...sponges.map((layer) => spongeRate(layer, settings.grid))), ['sponges']);
  };
  return {
    halfHeight,
    points: z.points,
    velocity,
    shear: velocity.map(slopeOf),
    drift,
    driftShear: drift.map(slopeOf),
    damping: dampingOf('u'),
    throughFlow: throughFlow(settings, grid) / halfHeight,
    viscosity: settings.fluid.viscosity / halfHeight ** 2,
    rotation: rotationOf(settings.fluid),
    walls: wallsOf('u'),
    freeStream: hasFreeStream(settings) && !top.valueWeight ? (top.decaysToward ? 'unbounded' : 'level') : undefined,
    scalars: [...settings.scalars].map(([name, scalar]) => ({
      name,
      diffusivity: scalar.diffusivity / halfHeight ** 2,
      buoyancy: scalar.buoyancy.map((component) => component / halfHeight),
      backgroundGradient: scalar.background_gradient.map((component) => component * halfHeight),
      slope: slopeOf(profileOf(name)),
      damping: dampingOf(name),
      walls: wallsOf(name),
    })),
  };
}

/** Shear and buoyancy can make no wave grow faster than about this. */
export function growthBound({ shear, driftShear, scalars }: BaseFlow): number {
  const stratification = scalars.map(({ buoyancy, backgroundGradient, slope }) =>
    Math.sqrt(Math.hypot(...buoyancy) * (Math.hypot(...backgroundGradient) + boundOf(slope))),
  );
  return stratification.reduce(
    (sum, rate) => sum + rate,
    (Math.hypot(...shear.map(boundOf)) + Math.hypot(...driftShear.map(boundOf))) / 2,
  );
}
