/** The parts of a start that are given on a grid: formulas, and a saved field. */
import { AXES, type Axis, coordinates, DIFFERENCE_ORDERS, endPoint } from '../../case/axes';
import { startFormulas } from '../../case/perturbations';
import { type Expression, isZero } from '../../formula/expression';
import { applyMatrix } from '../../kernels/linear';
import { copyLines, evenlySpaced } from '../../kernels/transforms';
import { type ColumnTransform, UNTRANSFORMED } from '../../numerics/columnBasis';
import { Columns } from '../../numerics/columns';
import { onAnyRank } from '../../numerics/communicator';
import { plus, scaled, ZERO } from '../../numerics/complex';
import { GridField } from '../../numerics/gridField';
import { GridTransform } from '../../numerics/gridTransform';
import { interpolationMatrix } from '../../numerics/interpolation';
import { VELOCITY } from '../../physics/term';
import { InputError } from '../../schema/problem';
import type { SavedFields } from '../solver';
import { type Discretisation, gridSize } from './discretisation';
import { formBroadband, formRoughInterface, formScalarNoise } from './perturbedFields';

export const refuseKey = (path: readonly string[], message: string): InputError =>
  new InputError(message, [{ path, message }]);

export function addTransformed(
  transform: GridTransform,
  target: Float64Array,
  isOdd: boolean,
  result = 0,
  factor = 1,
): void {
  Columns.compile(transform.space, (columns) => {
    const [modes, sum] = [...columns.evaluate([ZERO]), columns.of(target)];
    columns.assign([[sum, plus(sum, scaled(factor, transform.take(columns, result, modes, isOdd)))]]);
  })();
}

/** A series takes any number of its own kind of points. Other heights are interpolated to this grid's first. */
function fromOtherHeights(basis: ColumnTransform, theirs: Axis | undefined, ours: Axis | undefined): ColumnTransform {
  if (!theirs || !ours || (theirs.basis === ours.basis && !(ours.basis in DIFFERENCE_ORDERS))) return basis;
  const matrix = interpolationMatrix(theirs, coordinates({ ...ours, range: theirs.range }));
  return {
    ...UNTRANSFORMED,
    fromGrid(pass, values, coefficients, isOdd) {
      const [given, moved] = [theirs, ours].map(({ points }) => ({
        re: pass.scratch(points * pass.lanes),
        im: pass.scratch(points * pass.lanes),
        offsets: evenlySpaced(points, pass.lanes),
      }));
      copyLines(pass, values, given);
      applyMatrix(pass, matrix, given, moved);
      basis.fromGrid(pass, moved, coefficients, isOdd);
    },
  };
}

/** Transforming on the snapshot's own points, into this grid's modes, pads or truncates its spectrum. */
export function addSaved(
  { settings, space, basis, flow }: Discretisation,
  saved: SavedFields,
  targets: ReadonlyMap<string, Float64Array>,
): void {
  for (const name of AXES) {
    const [theirs, ours] = [saved.grid[name], settings.grid[name]];
    if (theirs ? !ours || endPoint(theirs) !== endPoint(ours) : ours && endPoint(ours)) {
      const message = `The snapshot's ${name} axis is ${theirs?.basis ?? 'missing'}, and this grid's is ${ours?.basis ?? 'missing'}. Both must be periodic, or both bounded.`;
      throw refuseKey(['start', 'field', 'path'], message);
    }
  }
  const size = gridSize(space, (_, name) => saved.grid[name]?.points ?? 1);

  const transform = new GridTransform(
    space,
    fromOtherHeights(basis, saved.grid.z, settings.grid.z),
    size,
    'own arrays',
  );
  const field = new GridField(transform);
  const forward = transform.compile({ source: field.values, compute: ({ inputs }) => inputs });
  for (const [name, target] of targets) {
    if (!saved.names.includes(name)) continue;
    field.scatter(saved.reader(name));
    if (onAnyRank(space.world, !field.values.every(Number.isFinite))) {
      throw refuseKey(['start', 'field', 'path'], `The snapshot's ${name} is not finite. Choose an earlier one.`);
    }
    transform.clear(0);
    forward();
    addTransformed(transform, target, flow.isOdd(name));
  }
}

/** Adds a field's initial formula to its modes; for a scalar, with its perturbation. */
export function addInitialField(discretisation: Discretisation, name: string, target: Float64Array): void {
  const { settings, saved, flow } = discretisation;
  const formula = startFormulas(settings).get(name) as Expression;
  const perturbation = settings.scalars.get(name)?.perturbation;
  const addResult = (factor?: number): void => addTransformed(saved, target, flow.isOdd(name), 0, factor);
  if (perturbation && perturbation.of !== 'value') {
    formRoughInterface(discretisation, name, perturbation, formula);
    return addResult();
  }
  if (perturbation) addResult(formScalarNoise(discretisation, name, perturbation));
  if (isZero(formula)) return;
  saved.compile({ compute: (tile) => [tile.formula(formula)] })(0);
  addResult();
}

/** Sets the modes of u, v, w and each scalar, in `targets`, to those of their formulas and perturbations plus any saved field. */
export function loadInitialFields(
  discretisation: Discretisation,
  targets: ReadonlyMap<string, Float64Array>,
  saved?: SavedFields,
): void {
  const { settings, flow } = discretisation;
  for (const [name, target] of targets) {
    target.fill(0);
    if (!settings.scalars.get(name)?.release_time) addInitialField(discretisation, name, target);
  }
  if (settings.start.broadband) {
    const factor = formBroadband(discretisation, settings.start.broadband);
    VELOCITY.forEach((name, i) =>
      addTransformed(discretisation.saved, targets.get(name) as Float64Array, flow.isOdd(name), i, factor),
    );
  }
  if (saved) addSaved(discretisation, saved, targets);
}
