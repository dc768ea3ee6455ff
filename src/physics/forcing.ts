import { abs } from '../formula/expression';
import { byField, fieldFormulas } from './fieldFormulas';
import { defineTerm, VELOCITY } from './term';

export const forcing = defineTerm({
  keys: {
    top: {
      forcing: fieldFormulas(
        {
          label: 'Forcing',
          help: 'Formulas of x, y, z and t, added to the right-hand sides.',
          equation: String.raw`\partial_t\mathbf{u} = \dots + \mathbf{f}(\mathbf{x}, t)`,
        },
        'L/T²',
      ),
    },
  },
  apply(settings, flow, equations) {
    for (const [name, source] of byField(settings.forcing)) equations.addSource(name, flow.formula(source));
    for (const name of VELOCITY) equations.addAcceleration(abs(flow.formula(settings.forcing[name])));
  },
});
