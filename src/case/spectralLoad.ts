/** What the box and the layer hold and do. */
import { closureOf } from '../physics/closures';
import { inflowOf } from '../physics/inflow/keys';
import { hasDensityContrast, kinematicRange } from '../physics/phases/mixture';
import { coefficientCount, type Grid, hasWalls, pointCount, presentAxes, productPoints } from './axes';
import type { Load } from './families';
import type { Case } from './schema';

/** Walls need solves, and a 2-D grid prunes less. */
const SLOWER = { walls: 1.3, plane: 1.5, perScalar: 0.45, perTransform: 0.17 };

/** The points on which products are formed; and the bytes of a field as modes, in a work array, and on the case's grid. */
export function spectralSizes(
  grid: Grid,
): Record<'productPoints' | 'spectralBytes' | 'workBytes' | 'fieldBytes', number> {
  const axes = presentAxes(grid).map(({ axis }) => ({
    modes: coefficientCount(axis, grid),
    products: productPoints(axis, grid),
  }));
  const product = (key: 'modes' | 'products'): number => axes.reduce((count, axis) => count * axis[key], 1);
  const last = axes[axes.length - 1];
  const spectralBytes = 8 * product('modes');
  const workBytes = (spectralBytes * last.products) / last.modes;
  return { productPoints: product('products'), spectralBytes, workBytes, fieldBytes: 8 * pointCount(grid) };
}

/** The transforms that two phases add to a stage; most are of inputs, which need work arrays. */
function phaseTransforms(settings: Case): number {
  const { phase_field: phases, surfactant, grid } = settings;
  if (!phases) return 0;
  const axes = presentAxes(grid).length;
  const [least, most] = kinematicRange(settings);
  const gradients = [true, surfactant, phases.model === 'flux-corrected', hasDensityContrast(settings)].filter(Boolean);
  return 1 + axes * (gradients.length + (least < most || hasDensityContrast(settings) ? 3 : 0));
}

/** Tables of the base flow in three programs, and a layer's means in x and z. In 3-D each fills up to 16 rows. */
function inflowBytes(settings: Case): number {
  const { grid, scalars, window } = settings;
  if (!inflowOf(settings) || !grid.x) return 0;
  const [fields, across] = [3 + scalars.size, (grid.z ?? grid.y)?.points ?? 1];
  const tables = 3 * fields * (window ? 2 : 1) * productPoints(grid.x, grid);
  const means = hasWalls(grid.z) ? (4 * fields - 1) * grid.x.points : 0;
  return 8 * across * ((grid.y && grid.z ? 16 : 1) * (tables + means) + 4 * means);
}

export function spectralLoad(settings: Case): Load {
  const { grid, scalars, advection, energy_budget } = settings;
  const { productPoints: points, spectralBytes, workBytes, fieldBytes } = spectralSizes(grid);
  // Each unknown has one Runge-Kutta register. Work arrays hold fields transformed along the last axis only.
  const isLayer = hasWalls(grid.z);
  const stateBytes = ((isLayer ? 2 : 3) + scalars.size + (hasDensityContrast(settings) ? 2 : 0)) * spectralBytes;
  const isRotational = advection.form ? advection.form === 'rotational' : grid.z?.basis !== 'second-order';
  const forTerms = isRotational ? Math.max(6 + scalars.size, 4 + 4 * scalars.size) : 12 + 4 * scalars.size;
  // A coarser velocity has its own arrays, on fewer planes.
  const forVelocity =
    grid.velocity_coarsening > 1
      ? (isRotational ? 6 + scalars.size : 12) / (isLayer ? 1 : grid.velocity_coarsening)
      : 0;
  const workArrays =
    Math.max(forTerms, energy_budget ? 5 + 4 * scalars.size : 0) + forVelocity + phaseTransforms(settings);
  // A closure has arrays of its own, and borrows work arrays to write its fields.
  const closure = closureOf(settings)?.cost ?? { fields: 0, fieldsPerScalar: 0, time: 0 };
  const closureFields = closure.fields + closure.fieldsPerScalar * scalars.size;
  const closureBytes =
    closureFields * workBytes * (grid.dealias === '3/2' && !isLayer ? 2 / 3 : 1) +
    Math.max(0, Math.min(17, closureFields) - forTerms) * workBytes;
  return {
    productPoints: points,
    memoryBytes: 1.05 * (2 * stateBytes + workArrays * workBytes + closureBytes + fieldBytes) + inflowBytes(settings),
    largestArrayBytes: Math.max(fieldBytes, 1.05 * workBytes),
    stateBytes,
    relativeCost:
      (isLayer ? SLOWER.walls : 1) *
      (presentAxes(grid).length === 3 ? 1 : SLOWER.plane) *
      (1 + SLOWER.perScalar * scalars.size + SLOWER.perTransform * phaseTransforms(settings)) *
      (1 + closure.time),
  };
}
