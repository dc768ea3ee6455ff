/**
 * Inflow and outflow in a periodic box, by a window W(x) that vanishes at both ends (Schlatter et al. 2005). In each step
 *   f <- (1 - W) F + W f,
 * and the base flow's own tendency R is windowed too. The base flow need not be periodic: the solver holds a periodic
 * stand-in F* for it, and the source W R(F) - R(F*) leaves the departure f - F* with the equation of f - F.
 */
import { curvaturesOf, gradientOf } from '../../formula/derivative';
import { add, dependsOn, dot, type Expression, multiply, subtract } from '../../formula/expression';
import { sampledOnce } from '../../formula/sample';
import { SPECTRAL } from '../../schema/families';
import { optional, table } from '../../schema/keys';
import { volumeMean } from '../domain';
import { hasOpenTop } from '../plate/keys';
import { defineTerm, VELOCITY } from '../term';
import { periodicBaseFlow } from './baseFlow';
import { type InflowCase, type Window, windowKeys } from './keys';
import { rangeOf, windowFunction } from './layout';
import { axisProblem, inflowProblems } from './problems';

const key = table(
  {
    label: 'Window',
    help: 'In place of a fringe: each step multiplies the departure from the base flow by a window along x. It does not limit the step.',
    equation: String.raw`f \leftarrow (1 - W)\,f_0 + W f,\quad W = 10^{-(a|s|)^n}`,
    families: SPECTRAL,
    example: { flat: [2.5, 3.8] },
  },
  windowKeys,
);

/** Advection and diffusion of one field of a steady flow. */
function tendencyOf(name: string, fields: ReadonlyMap<string, Expression>, { fluid, scalars }: InflowCase): Expression {
  const field = fields.get(name) as Expression;
  const velocity = VELOCITY.map((component) => fields.get(component) as Expression);
  const diffusivity = scalars.get(name)?.diffusivity ?? fluid.viscosity;
  return subtract(multiply(diffusivity, add(...curvaturesOf(field))), dot(velocity, gradientOf(field)));
}

/**
 * W R(F) holds the base flow's rise in pressure, which a periodic box cannot. Left alone it would push the whole flow, so
 * the ends of the box take it back.
 */
function baseSources(window: Window, settings: InflowCase): Map<string, Expression> {
  const { steady, steadyPeriodic } = periodicBaseFlow(settings);
  if (![...steady.values()].some((field) => dependsOn(field, 'x'))) return new Map();
  const weight = windowFunction(window, rangeOf(settings));
  // A blending that the user places makes the periodic flow the base flow itself.
  const base = window.blend_start === undefined ? steady : steadyPeriodic;
  return new Map(
    [...steady.keys()].map((name) => {
      const [wanted, present] = [base, steadyPeriodic].map((fields) => tendencyOf(name, fields, settings));
      const [source, ends] = [subtract(multiply(weight, wanted), present), subtract(1, weight)];
      // Under a free stream, the rest of the source's mean is needed against the friction of the plate.
      const net = hasOpenTop(settings.boundary_layer) ? multiply(weight, wanted) : source;
      const push = name === 'u' ? volumeMean(net, settings.grid) / volumeMean(ends, settings.grid) : 0;
      return [name, sampledOnce(subtract(source, multiply(push, ends)))];
    }),
  );
}

const known = new WeakMap<InflowCase, Map<string, Expression>>();

export const windowing = defineTerm({
  keys: { top: { window: optional(key) } },
  *problems(settings: InflowCase & { readonly energy_budget?: object }) {
    if (!settings.window || settings.fringe) return;
    const unfit = axisProblem(settings);
    if (unfit) return yield unfit;
    const [[low, high], [from, to]] = [rangeOf(settings), settings.window.flat];
    if (!(low < from && from < to && to < high))
      return yield { path: ['window', 'flat'], message: `Give a rising range inside the axis, ${low} to ${high}.` };
    if (settings.energy_budget)
      yield { path: ['energy_budget'], message: 'A window has no rate of work to put in a budget. Use a fringe.' };
    yield* inflowProblems(settings.window, settings);
  },
  apply(settings: InflowCase, flow, equations) {
    const { window } = settings;
    if (!window) return;
    const removed = flow.formula(subtract(1, windowFunction(window, rangeOf(settings))));
    for (const [name, value] of periodicBaseFlow(settings).target)
      equations.addJump(name, multiply(removed, subtract(flow.formula(value), flow.field(name))));
    if (!known.has(settings)) known.set(settings, baseSources(window, settings));
    for (const [name, source] of known.get(settings) ?? []) equations.addSource(name, flow.formula(source));
  },
});
