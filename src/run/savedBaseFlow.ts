/** A snapshot as the base flow of a fringe or a window. */
import { type Dataset, described } from '../analysis/dataset';
import { type Axis, coordinates, lengthOf } from '../case/axes';
import type { Case } from '../case/schema';
import { lookup, variable } from '../formula/expression';
import { significant } from '../formula/rounding';
import { planeLookup } from '../numerics/savedPlane';
import { inflowName, inflowOf } from '../physics/inflow/keys';
import { layoutOf } from '../physics/inflow/layout';
import { VELOCITY } from '../physics/term';
import { InputError } from '../schema/problem';
import type { SavedFields } from '../solvers/solver';

/** The means over the span, with x fastest. */
function spanMean(saved: SavedFields, name: string, [along, across]: readonly Axis[]): Float64Array {
  const span = saved.grid.z ? (saved.grid.y?.points ?? 1) : 1;
  const [means, plane] = [new Float64Array(along.points * across.points), new Float64Array(along.points * span)];
  const read = saved.reader(name);
  for (let row = 0; row < across.points; row++) {
    read(plane);
    plane.forEach((value, n) => (means[row * along.points + (n % along.points)] += value / span));
  }
  if (!means.every(Number.isFinite))
    throw new InputError(`The snapshot's ${name} is not finite. Choose an earlier one.`);
  return means;
}

/** The case with the snapshot as its base flow; and the part of the snapshot that it uses, which can stand in for it. */
export function withBaseFlow(settings: Case, saved: SavedFields): { settings: Case; plane: Dataset } {
  const names = ['x', saved.grid.z ? 'z' : 'y'] as const;
  const axes = names.map((name) => {
    const [theirs, ours] = [saved.grid[name], settings.grid[name]];
    if (!theirs || !ours)
      throw new InputError(`A base flow needs the axis ${name}, in both the snapshot and this grid.`);
    // The blending reads upstream of the inflow, where a periodic snapshot wraps round.
    const isReadUpstream = name === 'x' && theirs.basis !== 'fourier';
    const from = isReadUpstream ? (layoutOf(settings)?.blend.start ?? 0) - lengthOf(ours) : ours.range[0];
    const margin = 1e-6 * lengthOf(ours);
    if (theirs.range[0] > from + margin || theirs.range[1] < ours.range[1] - margin) {
      const [has, needs] = [theirs.range, [from, ours.range[1]]].map((range) =>
        range.map((end) => significant(end, 6)).join(' to '),
      );
      throw new InputError(
        `The snapshot covers ${name} = ${has}, and this case needs ${needs}. Change the range of ${name}.`,
      );
    }
    return theirs;
  });
  const means = [...VELOCITY, ...settings.scalars.keys()]
    .filter((name) => saved.names.includes(name))
    .map((name) => described(name, names.toReversed(), spanMean(saved, name, axes), name));
  const fields = means
    .filter(({ values }) => values.some(Boolean))
    .map(({ name, values }) => [name, lookup(planeLookup(axes, values), variable('x'), variable(names[1]))] as const);
  const points = names.map((name, i) => ({
    ...described(name, [name], coordinates(axes[i]), name),
    attributes: { basis: axes[i].basis },
  }));
  return {
    settings: { ...settings, [inflowName(settings)]: { ...inflowOf(settings), saved: new Map(fields) } },
    plane: { attributes: {}, variables: [...points, ...means] },
  };
}
