/**
 * The flow toward which a fringe or a window drives, made periodic (Schlatter et al. 2005, equation 5):
 *   f(x) + S (f(x - L) - f(x)),   S = S((x - x_blend)/length).
 * The cross-stream velocity also gains -S' (psi(x - L) - psi(x)), psi = the integral of u across, which cancels the divergence.
 */
import { derivative } from '../../formula/derivative';
import {
  add,
  apply,
  constant,
  dependsOn,
  divide,
  type Expression,
  lookup,
  multiply,
  negate,
  substitute,
  subtract,
  variable,
  variablesOf,
} from '../../formula/expression';
import { integralAcross } from '../../formula/integral';
import { sampledOnce } from '../../formula/sample';
import { smoothStep } from '../../formula/smoothStep';
import { spanOf } from '../domain';
import { laminarLayer } from '../plate/baseFlow';
import { hasOpenTop } from '../plate/keys';
import { targetOf } from '../sponge';
import { VELOCITY } from '../term';
import { type InflowCase, inflowOf } from './keys';
import { type Layout, layoutOf, rangeOf } from './layout';

type Fields = ReadonlyMap<string, Expression>;
const X = variable('x');

export interface BaseFlow {
  /** Of the boundary layer or the saved flow, made periodic: what the start gains, and an open top follows. */
  readonly given: Fields;
  /** The steady, two-dimensional part of the target, as it is and made periodic. */
  readonly steady: Fields;
  readonly steadyPeriodic: Fields;
  /** The whole target, made periodic. */
  readonly target: Fields;
}

/** The terms of a sum. */
function addends(sum: Expression): Expression[] {
  if (sum.kind === 'add') return sum.operands.flatMap(addends);
  if (sum.kind === 'subtract') return [...addends(sum.operands[0]), ...addends(sum.operands[1]).map(negate)];
  return sum.kind === 'negate' ? addends(sum.operands[0]).map(negate) : [sum];
}

/** z, unless the flow is one of x and y alone. */
function crossAxis({ grid, boundary_layer }: InflowCase, formulas: Fields, saved?: Fields): 'y' | 'z' {
  const all = [...formulas.values(), ...(saved?.values() ?? [])];
  const varies = (name: string): boolean => all.some((formula) => dependsOn(formula, name));
  return !grid.z || (grid.y && !boundary_layer && varies('y') && !varies('z')) ? 'y' : 'z';
}

/** Where both ends of the cross axis are closed, or are one place, no net flow can leave through them. */
function streamFunctionOf(u: Expression, settings: InflowCase, across: 'y' | 'z'): Expression {
  const axis = settings.grid[across];
  if (!axis || !dependsOn(u, 'x')) return constant(0);
  const table = integralAcross(u, across, axis.range);
  const share = hasOpenTop(settings.boundary_layer)
    ? 0
    : divide(subtract(variable(across), axis.range[0]), spanOf(axis));
  return subtract(lookup(table, X, variable(across)), multiply(share, lookup(table, X, axis.range[1])));
}

/** A function that makes fields periodic. With a stream function, it corrects the cross-stream velocity. */
function blender(settings: InflowCase, layout: Layout | undefined, across: 'y' | 'z') {
  const [low, high] = rangeOf(settings);
  return (fields: Fields, streamFunction: Expression = constant(0)): Fields => {
    if (!layout) return fields;
    const { start, length } = layout.blend;
    const step = smoothStep(divide(subtract(X, start), length));
    // Before the blending, x - L might lie where the formula has no value.
    const upstream = subtract(apply('max', X, start), high - low);
    const change = (field: Expression): Expression =>
      dependsOn(field, 'x') ? subtract(substitute(field, { x: upstream }), field) : constant(0);
    const correction =
      settings.fringe?.continuity === 'ignored' ? 0 : multiply(derivative(step, 'x'), change(streamFunction));
    return new Map(
      [...fields].map(([name, field]) => [
        name,
        subtract(add(field, multiply(step, change(field))), name === (across === 'y' ? 'v' : 'w') ? correction : 0),
      ]),
    );
  };
}

function build(settings: InflowCase): BaseFlow {
  const { boundary_layer: layer, scalars, grid } = settings;
  const inflow = inflowOf(settings);
  const each = (value: (name: string, component: number) => Expression | undefined): Fields =>
    new Map([...VELOCITY, ...scalars.keys()].map((name, i) => [name, value(name, i) ?? constant(0)]));
  const isSaved = inflow?.base_flow !== undefined;
  const laminar = layer && !isSaved ? laminarLayer(layer, settings) : undefined;
  const own = each((name, i) => laminar?.velocity[i] ?? inflow?.saved?.get(name));
  const formulas = each((name, i) => {
    const isReplaced = i < 3 ? layer || isSaved : inflow?.saved?.has(name);
    if (!inflow || (isReplaced && typeof inflow.toward === 'string')) return undefined;
    const absent = Object.fromEntries((['y', 'z'] as const).filter((axis) => !grid[axis]).map((axis) => [axis, 0]));
    return substitute(targetOf(inflow, name, settings), absent);
  });

  const across = crossAxis(settings, formulas, inflow?.saved);
  const periodic = blender(settings, layoutOf(settings), across);
  const isPlain = (part: Expression): boolean => variablesOf(part).every(({ name }) => name === 'x' || name === across);
  const [plain, rest] = [true, false].map((wanted) =>
    each((name) => add(...addends(formulas.get(name) as Expression).filter((part) => isPlain(part) === wanted))),
  );
  const psi = (fields: Fields): Expression => streamFunctionOf(fields.get('u') as Expression, settings, across);
  const sum = (...parts: Fields[]): Fields =>
    each((name) => add(...parts.map((fields) => fields.get(name) as Expression)));
  const given = periodic(own, laminar?.streamFunction ?? psi(own));
  const steadyPeriodic = sum(given, periodic(plain, psi(plain)));
  const tabulated = each((name) => sampledOnce(steadyPeriodic.get(name) as Expression));
  const waves = each((_, i) => inflow?.waveVelocity?.[i]);
  return { given, steady: sum(own, plain), steadyPeriodic, target: sum(tabulated, periodic(rest), waves) };
}

const built = new WeakMap<InflowCase, BaseFlow>();

/** The same formulas each time, so that their tables are made once. */
export function periodicBaseFlow(settings: InflowCase): BaseFlow {
  if (!built.has(settings)) built.set(settings, build(settings));
  return built.get(settings) as BaseFlow;
}
