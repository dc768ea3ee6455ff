/** What a case with two phases cannot ask for, and whether its grid holds the interface. */
import { derivative } from '../formula/derivative';
import { type Expression, isZero, substitute } from '../formula/expression';
import { significant } from '../formula/rounding';
import { extremesOf, peakOf } from '../physics/domain';
import { MAX_DENSITY_RATIO, MAX_VISCOSITY_RATIO, PHASE, type PhaseField } from '../physics/phases/keys';
import { isCorrected } from '../physics/phases/transport';
import type { Problem } from '../schema/problem';
import {
  type Axis,
  AXES,
  type AxisName,
  coordinates,
  DIFFERENCE_ORDERS,
  endPoint,
  fastSize,
  hasWalls,
  highestWavenumber,
  lengthOf,
  presentAxes,
  velocityGrid,
} from './axes';
import { hasShapes, isPhaseScalar } from './phases';
import type { Case } from './schema';
import { MAX_SHAPES } from './shapeKeys';
import { wallConditions, WALLS } from './walls';

/**
 * The spectrum of the tanh profile falls as exp(-2.2 k eps), so to 1e-4 at this k eps. With the 2/3 rule that is a
 * thickness of two spacings, which is what differences are asked for.
 */
const RESOLVED_WAVENUMBER = 4;
const DIFFERENCED_SPACINGS = 2;

/** Tables that would act on phi and psi as on a dye, or that assume one fluid. */
const INCOMPATIBLE = {
  energy_budget: 'The budget has no surface energy and one density.',
  mixing_patches: 'Patches would mix the two phases.',
  hyperviscosity: 'It would thicken the interface.',
  filter: 'It would thicken the interface.',
  given_velocity: 'The interface must be free to move the fluid.',
  boundary_layer: 'Its fringe would make and destroy drops.',
  bodies: 'The interface has no condition on a body.',
  les: 'The closures know nothing of an interface.',
};

function* ratios({ density_ratio, viscosity_ratio }: PhaseField): Iterable<Problem> {
  for (const [key, ratio, limit] of [
    ['density_ratio', density_ratio, MAX_DENSITY_RATIO],
    ['viscosity_ratio', viscosity_ratio, MAX_VISCOSITY_RATIO],
  ] as const) {
    if (Math.max(ratio, 1 / ratio) <= limit * (1 + 1e-12)) continue;
    const message = `The method holds for ratios from ${1 / limit} to ${limit}, not ${significant(ratio, 6)}. Bring it within that limit.`;
    yield { path: ['phase_field', key], message };
  }
}

/** Both fields are conserved, so nothing may add to them or carry them through a wall. */
function* sources(settings: Case): Iterable<Problem> {
  for (const name of [...settings.scalars.keys()].filter((scalar) => isPhaseScalar(settings, scalar))) {
    if (!isZero(settings.forcing.scalars.get(name) ?? 0))
      yield { path: ['forcing', name], message: 'This field is conserved, and takes no source. Remove this.' };
    for (const [side, { valueWeight, equals }] of wallConditions(settings, name).entries()) {
      const message = 'This field has no gradient at a wall, which the interface meets at a right angle. Remove this.';
      if (valueWeight || !isZero(equals)) yield { path: ['boundaries', WALLS[side], name], message };
    }
  }
  for (const [side, { equals }] of wallConditions(settings, 'w').entries()) {
    const message = 'Two phases need walls that nothing passes through. Set this to 0.';
    if (!isZero(equals)) yield { path: ['boundaries', WALLS[side], 'velocity', 'w'], message };
  }
  for (const [name, { fields }] of settings.sponges) {
    const message = 'A sponge would make and destroy drops. Set fields = "velocity".';
    if (fields !== 'velocity') yield { path: ['sponges', name], message };
  }
}

function* shapes({ grid, start }: Case): Iterable<Problem> {
  for (const key of ['drops', 'layers'] as const) {
    const message = `Give at most ${MAX_SHAPES}. [start.drop_array] holds any number of drops.`;
    if (start[key].length > MAX_SHAPES) yield { path: ['start', key], message };
  }
  const [low, high] = grid.z && endPoint(grid.z) ? grid.z.range : [-Infinity, Infinity];
  const outside = `This lies wholly outside the walls, ${low} to ${high}. Move it.`;
  for (const [index, { centre, radius, along }] of start.drops.entries()) {
    if (along !== 'z' && (centre[2] + radius <= low || centre[2] - radius >= high))
      yield { path: ['start', 'drops', index], message: outside };
  }
  for (const [index, { bottom, top }] of start.layers.entries()) {
    const path = ['start', 'layers', index];
    if (!grid.z) yield { path, message: 'A layer needs a z axis.' };
    else if (!bottom && !top) yield { path, message: 'Give the layer a bottom, a top, or both.' };
    else if (!(bottom && top) && grid.z.basis === 'fourier')
      yield { path, message: 'Where z is periodic, a layer needs both a bottom and a top.' };
  }
  if (start.surfactant) {
    const [least, most] = extremesOf(start.surfactant.bulk, grid);
    const message = `A concentration is at least 0 and less than 1; this reaches ${significant(least < 0 ? least : most, 4)}.`;
    if (least < 0 || most >= 1) yield { path: ['start', 'surfactant', 'bulk'], message };
  }
  const { drop_array: array } = start;
  if (!array) return;
  const path = ['start', 'drop_array'];
  if (array.height !== undefined && (array.counts[2] > 1 || !grid.z))
    yield {
      path: [...path, 'height'],
      message: 'A height places one plane of drops: it needs a z axis, and a count of 1 along it.',
    };
  else if (array.height !== undefined && (array.height + array.radius <= low || array.height - array.radius >= high))
    yield { path: [...path, 'height'], message: outside };
  for (const { name, axis } of presentAxes(grid)) {
    const most = Math.ceil(lengthOf(axis) / (2 * array.radius)) - 1;
    const message = `These drops would overlap: ${most} of this radius fit along ${name}. Use fewer or smaller ones.`;
    if (array.counts[AXES.indexOf(name)] > most) yield { path: [...path, 'counts'], message };
  }
}

export function* phaseProblems(settings: Case): Iterable<Problem> {
  const { phase_field: phases, surfactant, start, time, fluid } = settings;
  if (start.surfactant && !surfactant)
    yield { path: ['start', 'surfactant'], message: 'There is no surfactant. Add [surfactant], or remove this.' };
  if (!phases) {
    const message = 'This needs two phases. Add [phase_field], or remove it.';
    if (surfactant) yield { path: ['surfactant'], message };
    for (const key of ['drops', 'layers', 'drop_array', 'phase_noise'] as const)
      if ([start[key] ?? []].flat().length) yield { path: ['start', key], message };
    return;
  }
  for (const [table, reason] of Object.entries(INCOMPATIBLE)) {
    const given = settings[table as keyof Case];
    if (given instanceof Map ? given.size : given)
      yield { path: [table], message: `${reason} Remove this, or [phase_field].` };
  }
  if (fluid.horizontal_viscosity !== undefined)
    yield { path: ['fluid', 'horizontal_viscosity'], message: 'Two phases have isotropic viscosities. Remove this.' };
  if (time.scheme !== 'rk3')
    yield { path: ['time', 'scheme'], message: 'Two phases need "rk3", the one scheme that damps the stiffest modes.' };
  yield* ratios(phases);
  yield* sources(settings);
  yield* shapes(settings);
}

/** The largest component along an axis of the normal to the interface at the start; 1 if there is no telling. */
function facing(settings: Case, thickness: number, name: AxisName): number {
  const { grid, start, initial } = settings;
  if (start.drop_array || start.phase_noise?.of === 'value' || start.drops.some(({ along }) => along !== name))
    return 1;
  if (!hasShapes(settings)) {
    const formula = substitute(initial.scalars.get(PHASE) as Expression, { t: 0 });
    return start.field ? 1 : Math.min(1, Math.SQRT2 * thickness * peakOf(derivative(formula, name), grid));
  }
  const heights = start.layers.flatMap(({ bottom, top }) => [bottom ?? [], top ?? []].flat());
  const slopes = heights.map((height) => (name === 'z' ? Infinity : peakOf(derivative(height, name), grid)));
  return Math.sin(Math.atan(Math.max(0, ...slopes)));
}

/** The thinnest interface that an axis holds. */
export function thinnestInterface({ grid }: Case, name: AxisName): number {
  const coarse = velocityGrid(grid);
  const axis = coarse[name] as Axis;
  if (!hasWalls(axis)) return RESOLVED_WAVENUMBER / highestWavenumber(axis, coarse);
  const z = coordinates(axis);
  const widest = Math.max(...z.subarray(1).map((at, j) => at - z[j]));
  return widest * (axis.basis in DIFFERENCE_ORDERS ? DIFFERENCED_SPACINGS : RESOLVED_WAVENUMBER / Math.PI);
}

function* resolution(settings: Case, { thickness }: PhaseField): Iterable<Problem> {
  const { grid } = settings;
  for (const { name, axis } of presentAxes(grid)) {
    const share = facing(settings, thickness, name);
    const shortfall = (at: Axis): number =>
      (share * thinnestInterface({ ...settings, grid: { ...grid, [name]: at } }, name)) / thickness;
    const lacking = shortfall(axis);
    if (!(lacking > 1 && lacking < Infinity)) continue;
    const [ends, unit] = [endPoint(axis), hasWalls(axis) ? 1 : grid.velocity_coarsening];
    const sized = (least: number): number => unit * fastSize(Math.ceil(least / unit)) + ends;
    let points = sized(Math.min(1e6, 0.9 * lacking * (axis.points - ends)));
    while (points < 4097 && shortfall({ ...axis, points }) > 1) points = sized(points - ends + 1);
    const message =
      `The interface is too thin for the grid along ${name}, and phi will ripple. Raise grid.${name}.points from ` +
      `${axis.points} to ${points}, or the thickness to ${significant(1.005 * lacking * thickness, 3)}.`;
    yield { path: ['phase_field', 'thickness'], message };
  }
}

export function* phaseWarnings(settings: Case): Iterable<Problem> {
  const { phase_field: phases, start, initial } = settings;
  if (!phases) return;
  yield* resolution(settings, phases);
  for (const key of ['correction', 'wall_clearance', 'gradient_threshold'] as const) {
    const message = `The model "${phases.model}" has no correction, so this is not used.`;
    if (phases[key] !== undefined && !isCorrected(phases)) yield { path: ['phase_field', key], message };
  }
  if (phases.density_ratio === 1 && phases.weight === 'excess' && phases.gravity.some(Boolean))
    yield { path: ['phase_field', 'gravity'], message: 'With a density ratio of 1, gravity does nothing.' };
  if (isZero(initial.scalars.get(PHASE) ?? 0) && !start.field && !start.phase_noise) {
    const message =
      'phi starts at 0 everywhere, as an even mixture. Place drops or layers under [start], or give initial.phi.';
    yield { path: ['phase_field'], message };
  }
}
