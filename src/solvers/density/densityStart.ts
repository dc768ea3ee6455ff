/** The initial s = ln(rho/rho0): from a snapshot, random blobs or a formula. */
import { highestWavenumber, presentAxes } from '../../case/axes';
import { mixtureOf } from '../../case/density';
import { add, apply, constant, type Expression, multiply, subtract } from '../../formula/expression';
import { Columns } from '../../numerics/columns';
import { onAnyRank } from '../../numerics/communicator';
import type { SavedFields } from '../solver';
import type { Discretisation } from '../spectral/discretisation';
import { addSaved, refuseKey } from '../spectral/initialFields';
import { RandomField } from '../spectral/randomField';

const BLOB_STREAM = 12;

/** The logarithm is taken on the snapshot's own points, so that a run goes on from its own snapshot unchanged. */
const withLogarithm = (saved: SavedFields, reference: number): SavedFields => ({
  grid: saved.grid,
  names: saved.names,
  reader(name) {
    const fill = saved.reader(name);
    return (piece) => {
      fill(piece);
      for (let i = 0; i < piece.length; i++) piece[i] = Math.log(piece[i] / reference);
    };
  },
});

/** Makes a random field the input of the next program. Returns its factor in X2 = (1 + tanh(2 distance/thickness))/2. */
function putBlobs(discretisation: Discretisation): number {
  const { settings } = discretisation;
  const { blobs } = mixtureOf(settings);
  if (!blobs) return 0;
  const field = new RandomField(discretisation, {
    spectrum: blobs.spectrum,
    path: ['variable_density', 'blobs', 'spectrum'],
    seeds: [[blobs.seed, BLOB_STREAM]],
    kind: 'field',
  });
  field.put((components) => components);
  const highest = presentAxes(settings.grid).map(({ axis }) => highestWavenumber(axis, settings.grid));
  // The field has an r.m.s. of 1, so its slope is about its wavenumber.
  return 2 / (field.wavenumber * (blobs.thickness ?? (2 * Math.PI) / Math.min(...highest.filter(Boolean))));
}

export function loadLogDensity(discretisation: Discretisation, target: Float64Array, saved?: SavedFields): void {
  const { settings, space, saved: transform } = discretisation;
  const { reference, atwood, initial_mole_fraction: formula, blobs } = mixtureOf(settings);
  target.fill(0);
  if (saved?.names.includes('density'))
    return addSaved(discretisation, withLogarithm(saved, reference), new Map([['density', target]]));
  const steepness = putBlobs(discretisation);
  transform.compile({
    inputs: blobs ? 1 : 0,
    compute(tile) {
      const excess: Expression = blobs
        ? apply('tanh', multiply(steepness, tile.inputs[0]))
        : subtract(multiply(2, tile.formula(formula ?? constant(0.5))), 1);
      return [apply('log', add(1, multiply(atwood, excess)))];
    },
  })();
  Columns.compile(space, (columns) => void transform.take(columns, 0, columns.of(target)))();
  if (onAnyRank(space.world, !target.every(Number.isFinite))) {
    const message = 'A mole fraction lies between 0 and 1, and at some point of the grid this does not.';
    throw refuseKey(['variable_density', 'initial_mole_fraction'], message);
  }
}
