/** Random perturbations of a start (TLab manual 2024, section 2.2). Each leaves its fields as the results of a grid program. */
import { AXES, endPoint, presentAxes } from '../../case/axes';
import { perturbationKey } from '../../case/phases';
import type { Case } from '../../case/schema';
import { derivative } from '../../formula/derivative';
import {
  add,
  apply,
  type Expression,
  multiply,
  square,
  substitute,
  subtract,
  type Value,
  variable,
} from '../../formula/expression';
import { curl } from '../../numerics/complex';
import type { GridTile } from '../../numerics/gridTile';
import { InputError } from '../../schema/problem';
import type { Discretisation } from './discretisation';
import { RandomField } from './randomField';

/** Tell these streams of random numbers from those of the other starts. */
const [VELOCITY_STREAM, SCALAR_STREAM] = [3, 4];

type Scalar = Case['scalars'] extends ReadonlyMap<string, infer Entry> ? Entry : never;
export type ScalarPerturbation = NonNullable<Scalar['perturbation']>;

/** Forms fields, and returns the factor that brings the largest plane mean of their squares to `meanSquare`. */
function formScaled(
  { saved }: Discretisation,
  inputs: number,
  meanSquare: number,
  path: readonly string[],
  compute: (tile: GridTile) => Value[],
): number {
  let means = (): Float64Array => new Float64Array();
  saved.compile({
    inputs,
    compute(tile) {
      const fields = compute(tile);
      means = tile.planeMean(add(...fields.map(square)));
      return fields;
    },
  })();
  const peak = means().reduce((a, b) => Math.max(a, b));
  if (peak > 0 && peak < Infinity) return Math.sqrt(meanSquare / peak);
  const message =
    peak === 0
      ? 'The shape is zero at every height of the grid. Move or widen it.'
      : 'The shape or its slope is not finite at some height. Give a smooth formula.';
  throw new InputError(message, [{ path: [...path, 'shape'], message }]);
}

/**
 * u, v and w as the curl of f(z) a, for a random potential a: solenoidal, and confined to the shape f, which no
 * projection would leave it. Returns the factor by which to add them.
 */
export function formBroadband(
  discretisation: Discretisation,
  broadband: NonNullable<Case['start']['broadband']>,
): number {
  const { grid } = discretisation.settings;
  const path = ['start', 'broadband'];
  // In two dimensions the flow stays in its plane.
  const isSolid = presentAxes(grid).length === 3;
  const potential = new RandomField(discretisation, {
    spectrum: broadband.spectrum,
    path: [...path, 'spectrum'],
    seeds: AXES.map((name, i) => (isSolid || !grid[name] ? [broadband.seed, VELOCITY_STREAM, i] : undefined)),
    kind: 'potential',
  });
  potential.put((a, k) => [...curl(k, a), a[0], a[1]]);
  // A double zero at each wall, reached within the size of an eddy, leaves the fluid there at rest.
  const fading = (grid.z && endPoint(grid.z) ? grid.z.range : []).map((wall) =>
    square(apply('tanh', multiply(potential.wavenumber, subtract(variable('z'), wall)))),
  );
  const shape = multiply(broadband.shape, ...fading);
  return formScaled(discretisation, 5, 2 * broadband.peak_energy, path, (tile) => {
    const [u, v, w, ax, ay] = tile.inputs;
    const [f, slope] = [tile.formula(shape), grid.z ? tile.formula(derivative(shape, 'z')) : 0];
    return [subtract(multiply(f, u), multiply(slope, ay)), add(multiply(f, v), multiply(slope, ax)), multiply(f, w)];
  });
}

function randomScalar(discretisation: Discretisation, name: string, { spectrum, seed, of }: ScalarPerturbation): void {
  new RandomField(discretisation, {
    spectrum,
    path: [...perturbationKey(discretisation.settings, name), 'spectrum'],
    seeds: [[seed, SCALAR_STREAM]],
    kind: of === 'value' ? 'field' : 'surface',
  }).put((components) => components);
}

/** What is added to a scalar's value. Returns the factor by which to add it. */
export function formScalarNoise(
  discretisation: Discretisation,
  name: string,
  perturbation: ScalarPerturbation,
): number {
  randomScalar(discretisation, name, perturbation);
  return formScaled(
    discretisation,
    1,
    perturbation.amplitude ** 2,
    perturbationKey(discretisation.settings, name),
    (tile) => [multiply(tile.formula(perturbation.shape), tile.inputs[0])],
  );
}

/** A scalar's formula with its interface moved, or its thickness changed, by a random surface. */
export function formRoughInterface(
  discretisation: Discretisation,
  name: string,
  perturbation: ScalarPerturbation,
  formula: Expression,
): void {
  const { of, amplitude, centre } = perturbation;
  randomScalar(discretisation, name, perturbation);
  discretisation.saved.compile({
    inputs: 1,
    compute(tile) {
      const [x, y, z] = AXES.map((axis) => tile.formula(variable(axis)));
      const change = multiply(-amplitude, tile.inputs[0]);
      const moved =
        of === 'position' ? add(z, change) : add(centre, multiply(subtract(z, centre), apply('exp', change)));
      return [substitute(formula, { x, y, z: moved })];
    },
  })();
}
