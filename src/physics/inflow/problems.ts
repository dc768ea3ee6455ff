import { substitute } from '../../formula/expression';
import { significant } from '../../formula/rounding';
import type { Problem } from '../../schema/problem';
import { peakOf, spanOf } from '../domain';
import { laminarLayerProblems } from '../plate/keys';
import { periodicBaseFlow } from './baseFlow';
import { type Inflow, type InflowCase, inflowName } from './keys';
import { earliestBlend, type Layout, layoutOf } from './layout';

const MAX_WAVES = 16;

/** Why the grid cannot have a fringe or a window. */
export function axisProblem(settings: InflowCase): Problem | undefined {
  const [{ grid, fringe, window }, path] = [settings, [inflowName(settings)]];
  if (fringe && window) return { path, message: 'A fringe and a window do the same job. Keep one of them.' };
  if (grid.x?.basis !== 'fourier') return { path, message: 'This needs a periodic x axis.' };
  if ('phase_field' in settings && settings.phase_field)
    return { path, message: 'Two phases cannot flow in and out. Remove this, or [phase_field].' };
  return undefined;
}

/** What is wrong with the keys that the two share, once their own are sound. */
export function* inflowProblems(inflow: Inflow, settings: InflowCase): Iterable<Problem> {
  const { grid, start, boundary_layer: layer } = settings;
  // The layer reports its own faults.
  if (layer && [...laminarLayerProblems(layer, settings)].length) return;
  const at = (...keys: (string | number)[]): (string | number)[] => [inflowName(settings), ...keys];
  const [low, high] = grid.x?.range ?? [];
  const { blend } = layoutOf(settings) as Layout;
  if (!(blend.start > low && blend.start < high))
    return yield { path: at('blend_start'), message: `Give an x inside the axis, ${low} to ${high}.` };
  if (blend.start <= earliestBlend(settings)) {
    const message = `The blending would reach upstream of the leading edge. Start it after x = ${significant(earliestBlend(settings), 5)}.`;
    return yield { path: at('blend_start'), message };
  }
  if (!(blend.length > 0 && blend.start + blend.length <= high + 1e-9 * (high - low))) {
    const message = `The blending starts at x = ${significant(blend.start, 5)}, and must end by the end of the axis, ${high}.`;
    return yield { path: at('blend_length'), message };
  }
  if (inflow.base_flow === '') yield { path: at('base_flow'), message: 'Name a snapshot or a run directory.' };
  const hasBase = layer || inflow.base_flow !== undefined;
  if (typeof inflow.toward === 'string' && !hasBase && (start.field || start.turbulent)) {
    const message =
      'This knows only the initial formulas, not a saved or turbulent start. Give formulas here, or a base_flow.';
    yield { path: at('toward'), message };
  }
  if (inflow.waves.length > MAX_WAVES) yield { path: at('waves'), message: `Give at most ${MAX_WAVES} waves.` };
  for (const [index, { ky }] of inflow.waves.entries()) {
    const count = grid.y ? (ky * spanOf(grid.y)) / (2 * Math.PI) : ky ? NaN : 0;
    if (!(Math.abs(count - Math.round(count)) < 1e-6 && 2 * Math.abs(count) < (grid.y?.points ?? 1)))
      yield {
        path: at('waves', index, 'ky'),
        message: 'The y axis must hold a whole number of these waves, and resolve them.',
      };
  }
  // The surveys of a formula are too fine for its integrals, which are finite wherever it is.
  const upstream = { ...grid, x: { basis: 'fourier', points: 1, range: [blend.start - (high - low), high] } };
  for (const [name, field] of periodicBaseFlow(settings).steady) {
    if (Number.isFinite(peakOf(substitute(field, { t: 0 }), upstream))) continue;
    const message = `The base flow's ${name} must be finite from x = ${significant(upstream.x.range[0], 5)}, one box upstream of the blending. Change the formula, or start the blending later.`;
    return yield { path: at('toward'), message };
  }
}
