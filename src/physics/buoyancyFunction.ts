import { gradientOf } from '../formula/derivative';
import { abs, add, apply, multiply, subtract } from '../formula/expression';
import { scalarsIn } from '../formula/scalarVariables';
import { choice, either, formula, formulaOfScalars, optional, table, type ValueOf, vector } from '../schema/keys';
import { type StratifiedCase, wholeBackground } from './background';
import { byScalar, finiteSize, overScalars } from './scalarFormulas';
import { defineTerm, VELOCITY } from './term';

const key = table(
  {
    label: 'Buoyancy function',
    help: "Buoyancy as any function of the scalars, besides each one's own linear buoyancy.",
    equation: String.raw`\partial_t\mathbf{u} = \dots + \mathbf{g}\,\bigl(b(T_1, T_2, \dots) - b_{\mathrm{ref}}\bigr)`,
    example: { formula: 0 },
  },
  {
    formula: formulaOfScalars({
      label: 'Formula b',
      help: 'Of the scalars as they are saved, without their backgrounds, and of x, y, z and t.',
      unit: 'L/T²',
    }),
    direction: vector({ label: 'Direction g', help: 'Up. Its length multiplies b.', default: [0, 0, 1] }),
    subtract: either(
      {
        label: 'Subtract',
        help: 'Between level walls this changes only the pressure. In a periodic box, a mean that is left accelerates the fluid.',
        default: 'plane-mean',
      },
      [
        choice({ label: 'Mean', example: 'plane-mean' }, ['plane-mean', 'nothing']),
        table(
          { label: 'A reference profile', example: { profile: 0 } },
          { profile: formula({ label: 'Profile', unit: 'L/T²' }, ['z']) },
        ),
      ],
    ),
  },
);

type BuoyantCase = StratifiedCase & { readonly buoyancy_function: ValueOf<typeof key> | undefined };

export const buoyancyFunction = defineTerm({
  keys: { top: { buoyancy_function: optional(key) } },
  apply({ buoyancy_function: buoyancy, scalars }: BuoyantCase, flow, equations) {
    if (!buoyancy) return;
    const reference = typeof buoyancy.subtract === 'string' ? 0 : buoyancy.subtract.profile;
    const anomaly = overScalars(subtract(buoyancy.formula, reference), flow);
    buoyancy.direction.forEach((component, i) => {
      equations.addSource(VELOCITY[i], multiply(component, anomaly));
      if (buoyancy.subtract === 'plane-mean') equations.removePlaneMean(VELOCITY[i], multiply(component, anomaly));
    });
    const gravity = Math.hypot(...buoyancy.direction);
    equations.addAcceleration(multiply(gravity, abs(anomaly)));
    // The frequency of waves on the backgrounds varies from point to point, as only a rate may.
    const stiffness = [...scalars]
      .filter(([name]) => scalarsIn(buoyancy.formula).includes(name))
      .map(([name, scalar]) =>
        multiply(finiteSize(byScalar(buoyancy.formula, name)), add(...gradientOf(wholeBackground(scalar)).map(abs))),
      );
    equations.addRelaxation(overScalars(apply('sqrt', multiply(4 * gravity, add(...stiffness))), flow));
  },
});
