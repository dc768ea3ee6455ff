import { type Axis, type AxisName, coordinates, lengthOf } from '../case/axes';
import { InputError } from '../schema/problem';
import type { DataFile } from './dataFile';

/**
 * Recognises an axis by its points. Evenly spaced ones have the basis that the file declares; failing that, the
 * `expected` one, or the reader's guess, or else they are periodic.
 */
export function axisOf(file: DataFile, name: AxisName, expected?: Axis['basis']): Axis | undefined {
  if (!file.variables.some((variable) => variable.name === name)) return undefined;
  const nodes = file.read(name);
  if (!nodes.every((at, i) => i === 0 || at > nodes[i - 1]))
    throw new InputError(`${file.path}: the points of ${name} do not rise.`);
  const [points, first, last] = [nodes.length, nodes[0], nodes[nodes.length - 1]];
  const { basis = 'fourier', is_basis_guessed: isGuessed } = file.variable(name).attributes;
  const declared = (isGuessed && expected) || basis;
  const series: Axis[] = [
    { basis: 'fourier', points, range: [first, points > 1 ? last + (last - first) / (points - 1) : first + 1] },
    { basis: 'sine-cosine', points, range: [first, last] },
    { basis: 'chebyshev', points, range: [first, last] },
  ];
  const fits = (axis: Axis): boolean =>
    (axis.basis === declared || axis.basis === 'chebyshev') &&
    coordinates(axis).every((at, i) => Math.abs(at - nodes[i]) < 1e-6 * lengthOf(axis));
  return series.find(fits) ?? { basis: 'compact6', points, range: [first, last], nodes };
}
