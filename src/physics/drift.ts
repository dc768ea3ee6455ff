import { dot, type Expression, negate } from '../formula/expression';
import { formulaOfScalars, type Key, optional, table } from '../schema/keys';
import { overScalars } from './scalarFormulas';
import { defineTerm, VELOCITY } from './term';

const component = (label: string): Key<Expression> => formulaOfScalars({ label, unit: 'L/T', default: 0 });

/** Settling dust, or with u equal to the scalar itself, Burgers' equation. */
export const drift = defineTerm({
  keys: {
    scalar: {
      drift: optional(
        table(
          {
            label: 'Drift',
            help: 'The velocity of this scalar through the fluid: formulas of the scalars, x, y, z and t.',
            equation: String.raw`\partial_t T = \dots - \mathbf{V}\cdot\nabla T`,
            families: ['enclosure'],
            example: { w: -0.01 },
          },
          { u: component('u'), v: component('v'), w: component('w') },
        ),
      ),
    },
  },
  apply({ scalars }, flow, equations) {
    for (const [name, { drift: velocity }] of scalars) {
      if (!velocity) continue;
      const components = VELOCITY.map((part) => overScalars(velocity[part], flow));
      equations.addSource(name, negate(dot(components, flow.gradient(name))));
      equations.addDrift(components);
    }
  },
});
