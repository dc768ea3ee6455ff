import { add, apply, constant, multiply } from '../formula/expression';
import { scalarsIn } from '../formula/scalarVariables';
import { formulaOfScalars } from '../schema/keys';
import { byScalar, finiteSize, overScalars } from './scalarFormulas';
import { defineTerm } from './term';

/** A step at the limit of stability would flip the sign of a reactant. One this much shorter follows its decay. */
const ACCURACY_FACTOR = 5;

export const reaction = defineTerm({
  name: 'reaction',
  keys: {
    scalar: {
      source: formulaOfScalars({
        label: 'Source',
        help: 'A formula of the scalars, x, y, z and t, such as -Da*A*B for a reactant. A fast one shortens the step.',
        unit: '1/T',
        equation: String.raw`\partial_t T = \dots + S(T_1, T_2, \dots)`,
        default: 0,
      }),
    },
  },
  apply({ scalars }, flow, equations) {
    const rates = [...scalars].map(([name, { source }]) => {
      equations.addSource(name, overScalars(source, flow));
      // The sums of the rows of the Jacobian bound its eigenvalues (Gershgorin).
      const row = scalarsIn(source).map((other) => finiteSize(byScalar(source, other)));
      // Where the Jacobian vanishes, the source may still carry the scalar to where it does not.
      const bending = apply('sqrt', finiteSize(multiply(source, byScalar(byScalar(source, name), name))));
      return overScalars(add(...row, bending), flow);
    });
    equations.addRelaxation(
      multiply(
        ACCURACY_FACTOR,
        rates.reduce((a, b) => apply('max', a, b), constant(0)),
      ),
    );
  },
});
