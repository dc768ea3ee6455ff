import type { Expression } from '../../formula/expression';
import { Columns } from '../../numerics/columns';
import type { Discretisation } from '../spectral/discretisation';
import { binder, quantitiesIn } from '../spectral/explicitTerms';

export const volumeMean = (planes: Float64Array): number => planes.reduce((a, b) => a + b) / planes.length;

/** A collective function that gives volume means, and then maxima, of expressions of quantities. It uses the work arrays. */
export function gridMeans(
  discretisation: Discretisation,
  means: readonly Expression[],
  maxima: readonly Expression[],
): () => number[] {
  const { space, products } = discretisation;
  const inputs = quantitiesIn([...means, ...maxima]);
  const put = Columns.compile(space, (columns) => discretisation.putQuantities(columns, products, inputs));
  const totals: (() => number)[] = [];
  const program = products.compile({
    inputs: inputs.length,
    compute(tile) {
      const bind = binder(inputs, tile.inputs);
      const planes = means.map((value) => tile.planeMean(bind(value)));
      totals.push(
        ...planes.map((mean) => () => volumeMean(mean())),
        ...maxima.map((value) => tile.maximum(bind(value))),
      );
      return [];
    },
  });
  return () => {
    put();
    program();
    return totals.map((total) => total());
  };
}
