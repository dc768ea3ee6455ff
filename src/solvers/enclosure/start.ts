/** Initial formulas and saved fields, brought to the places of the unknowns. */
import { Matrix } from 'ml-matrix';
import { AXES, type Axis, endPoint, highestMode, lengthOf } from '../../case/axes';
import { startFormulas } from '../../case/perturbations';
import type { Expression } from '../../formula/expression';
import { interpolationFrom } from '../../numerics/tensor/axisOperators';
import { appliedAlong } from '../../numerics/tensor/matrices';
import type { SavedFields } from '../solver';
import { refuseKey } from '../spectral/initialFields';
import type { Mesh } from './mesh';
import type { Unknown } from './unknowns';

/** `matrices` take each axis of the values to the unknown's points. */
function addTo(
  { values: array, place }: Unknown,
  mesh: Mesh,
  values: Float64Array,
  counts: readonly number[],
  matrices: readonly (Matrix | undefined)[],
): void {
  const [moved, own] = [appliedAlong(matrices, values, counts), mesh.counts(place)];
  mesh.grid.unpack(
    mesh.grid.pack(array, own).map((value, n) => value + moved[n]),
    own,
    array,
  );
}

/** Along a periodic axis, only the modes that dealiasing keeps. */
export function addInitialField(mesh: Mesh, unknown: Unknown): void {
  const [sampled, counts] = [mesh.grid.workArray(0), mesh.counts(unknown.place)];
  mesh.sample(startFormulas(mesh.settings).get(unknown.name) as Expression, unknown.place, sampled);
  const filters = mesh.axes.map((along) =>
    along?.axis.basis === 'fourier' ? along.interpolation(along.nodes.points) : undefined,
  );
  addTo(unknown, mesh, mesh.grid.pack(sampled, counts), counts, filters);
}

/** A snapshot is stretched onto this grid's ranges. One that lacks a periodic axis is uniform along it. */
export function addSavedFields(mesh: Mesh, unknowns: readonly Unknown[], saved: SavedFields): void {
  const { grid } = mesh.settings;
  const path = ['start', 'field', 'path'];
  for (const name of AXES) {
    const [theirs, ours] = [saved.grid[name], grid[name]];
    if (theirs ? !ours || endPoint(theirs) !== endPoint(ours) : ours && endPoint(ours))
      throw refuseKey(
        path,
        `The snapshot's ${name} axis is ${theirs?.basis ?? 'missing'}, and this grid's is ${ours?.basis ?? 'missing'}. Both must be periodic, or both bounded.`,
      );
  }
  const counts = AXES.map((name) => saved.grid[name]?.points ?? 1);
  for (const unknown of unknowns.filter(({ name }) => saved.names.includes(name))) {
    const values = new Float64Array(counts[0] * counts[1] * counts[2]);
    saved.reader(unknown.name)(values);
    if (!values.every(Number.isFinite))
      throw refuseKey(path, `The snapshot's ${unknown.name} is not finite. Choose an earlier one.`);
    const matrices = AXES.map((name) => {
      const [theirs, ours, points] = [saved.grid[name], grid[name] as Axis, mesh.points(unknown.place)[name]];
      if (!theirs) return Matrix.ones(points.length, 1);
      const positions = points.map(
        (at) => theirs.range[0] + ((at - ours.range[0]) / lengthOf(ours)) * lengthOf(theirs),
      );
      return interpolationFrom(theirs, positions, Math.min((theirs.points - 1) >> 1, highestMode(ours, grid)));
    });
    addTo(unknown, mesh, values, counts, matrices);
  }
}
