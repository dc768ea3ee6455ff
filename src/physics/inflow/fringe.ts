/** Inflow and outflow in a periodic box, by a force near its end (Bertolotti et al. 1992; Lundbladh et al. 1999). */
import { multiply, subtract } from '../../formula/expression';
import { significant } from '../../formula/rounding';
import { SPECTRAL } from '../../schema/families';
import { optional, table } from '../../schema/keys';
import { defineTerm } from '../term';
import { periodicBaseFlow } from './baseFlow';
import { fringeKeys, type InflowCase } from './keys';
import { fringeRate, fringeShape, rangeOf } from './layout';
import { axisProblem, inflowProblems } from './problems';

const key = table(
  {
    label: 'Fringe',
    help: 'Near the end of the x axis, a force turns what flows out into what should flow in.',
    equation: String.raw`\partial_t f = \dots + \lambda(x)\,(f_0 - f)`,
    families: SPECTRAL,
    example: { start: 5, strength: 10 },
  },
  fringeKeys,
);

export const fringe = defineTerm({
  keys: { top: { fringe: optional(key) } },
  *problems(settings: InflowCase) {
    if (!settings.fringe) return;
    const unfit = axisProblem(settings);
    if (unfit) return yield unfit;
    const [low, high] = rangeOf(settings);
    const { start, end, rise, fall } = fringeShape(settings.fringe, [low, high]);
    if (!(start > low && start < high))
      return yield { path: ['fringe', 'start'], message: `Give an x inside the axis, ${low} to ${high}.` };
    if (!(end > start && end < start + high - low))
      return yield { path: ['fringe', 'end'], message: `Give an x after the start, ${start}, by less than one box.` };
    if (!(rise > 0 && fall > 0 && rise + fall <= (end - start) * (1 + 1e-9))) {
      const message = `The rise and the fall must both fit in the fringe, which is ${significant(end - start, 6)} long.`;
      return yield { path: ['fringe', settings.fringe.rise ? 'rise' : 'fall'], message };
    }
    yield* inflowProblems(settings.fringe, settings);
  },
  apply(settings: InflowCase, flow, equations) {
    if (!settings.fringe) return;
    const rate = flow.formula(fringeRate(settings.fringe, rangeOf(settings)));
    equations.addRelaxation(rate);
    for (const [name, target] of periodicBaseFlow(settings).target)
      equations.addSource(name, multiply(rate, subtract(flow.formula(target), flow.field(name))));
  },
});
