/** What each basis can and cannot do. */
import { isZero } from '../formula/expression';
import { significant } from '../formula/rounding';
import type { Problem } from '../schema/problem';
import { type Axis, type AxisName, coordinates, DIFFERENCE_ORDERS, endPoint, hasWalls, presentAxes } from './axes';
import { familyOf } from './families';
import type { Case } from './schema';
import { wallConditions, WALLS } from './walls';

/** Neighbouring spacings that differ by more than this cost accuracy; by more than that, compact schemes their stability. */
const SPACING_JUMP = { warned: 1.5, refused: 3 };

function largestJump(z: Float64Array): { ratio: number; at: number } {
  const ratios = z
    .slice(1, -1)
    .map((at, j) => (z[j + 2] - at) / (at - z[j]))
    .map((ratio) => Math.max(ratio, 1 / ratio));
  const ratio = Math.max(...ratios);
  return { ratio: significant(ratio, 3), at: Number(z[ratios.indexOf(ratio) + 1]?.toPrecision(6)) };
}

function* stretchingAlong(name: AxisName, axis: Axis): Iterable<Problem> {
  const path = ['grid', name, 'stretch'];
  if (!axis.stretch) return;
  if (!(axis.basis in DIFFERENCE_ORDERS))
    return yield { path, message: `A ${axis.basis} axis has its own points. Remove this, or use finite differences.` };
  const z = coordinates(axis);
  const fold = z.findIndex((at, j) => j > 0 && !(at - z[j - 1] > 1e-12 * (z[z.length - 1] - z[0])));
  const { ratio, at } = largestJump(z);
  if (fold > 0)
    yield {
      path,
      message: `This stretching folds the grid: point ${fold} does not lie above point ${fold - 1}. The points must rise.`,
    };
  else if (ratio > SPACING_JUMP.refused && axis.basis !== 'second-order') {
    yield {
      path,
      message: `The spacing jumps by a factor of ${ratio} at ${name} = ${at}; compact differences allow ${SPACING_JUMP.refused}. Stretch less, or add points.`,
    };
  }
}

export function* stretching({ grid }: Case): Iterable<Problem> {
  if (grid.dealias_z && grid.z && grid.z.basis in DIFFERENCE_ORDERS)
    yield { path: ['grid', 'dealias_z'], message: 'Only Chebyshev series can be padded in z. Use a [filter] instead.' };
  for (const { name, axis } of presentAxes(grid)) {
    if (axis.hyperviscous && axis.basis !== 'compact6')
      yield {
        path: ['grid', name, 'hyperviscous'],
        message: 'This is a variant of the basis "compact6". Remove it, or use that basis.',
      };
    yield* stretchingAlong(name, axis);
  }
}

export function* stretchingWarnings({ grid }: Case): Iterable<Problem> {
  for (const { name, axis } of presentAxes(grid)) {
    if (!axis.stretch) continue;
    const { ratio, at } = largestJump(coordinates(axis));
    const message = `The spacing jumps by a factor of ${ratio} at ${name} = ${at}, which costs accuracy.`;
    if (ratio > SPACING_JUMP.warned) yield { path: ['grid', name, 'stretch'], message };
  }
}

/** A cosine series has no slope at either lid, and a sine series no value. */
export function* lids(settings: Case): Iterable<Problem> {
  if (settings.grid.z?.basis !== 'sine-cosine') return;
  const elsewhere = 'or give z the basis "chebyshev", which takes any wall.';
  if (settings.grid.z.points < 3)
    yield { path: ['grid', 'z', 'points'], message: 'Use at least 3 points between lids.' };
  for (const wall of WALLS) {
    if (settings.boundaries[wall].velocity === 'free-slip' || familyOf(settings) === 'enclosure') continue;
    yield {
      path: ['boundaries', wall, 'velocity'],
      message: `The lids of a sine-cosine axis are free-slip. Remove this, ${elsewhere}`,
    };
  }
  for (const name of settings.scalars.keys()) {
    const conditions = wallConditions(settings, name);
    const side = conditions.findIndex(
      ({ valueWeight, gradientWeight, equals }) =>
        !isZero(equals) || (valueWeight && gradientWeight) || !valueWeight !== !conditions[0].valueWeight,
    );
    if (side < 0) continue;
    const message = `Between these lids a scalar has { gradient = 0 } at both, or { value = 0 } at both. Put other values into its background, ${elsewhere}`;
    yield { path: ['boundaries', WALLS[side], name], message };
  }
  if (settings.low_wavenumber_forcing)
    yield { path: ['low_wavenumber_forcing'], message: 'This forcing needs every axis periodic.' };
}

/** The axes along which the case's filter can act. */
export function filterableAxes({ grid, filter }: Case): AxisName[] {
  const acrossWalls = filter?.kind === 'compact' || (filter?.kind === 'spectral' && grid.z?.basis === 'chebyshev');
  return presentAxes(grid).flatMap(({ name, axis }) => (!hasWalls(axis) || acrossWalls ? [name] : []));
}

export function* filtering(settings: Case): Iterable<Problem> {
  const { filter } = settings;
  if (!filter) return;
  const possible = filterableAxes(settings);
  const impossible = filter.axes?.find((name) => !possible.includes(name)) ?? (possible.length ? undefined : 'z');
  if (impossible) {
    const message = settings.grid[impossible]
      ? `A ${filter.kind} filter cannot act across these walls. Use the compact one.`
      : `The grid has no ${impossible} axis.`;
    yield { path: ['filter', filter.axes ? 'axes' : 'kind'], message };
  }
  if (filter.kind === 'top-hat' && (filter.width % 2 || filter.width > 64))
    yield { path: ['filter', 'width'], message: 'A top-hat is an even number of cells wide, up to 64.' };
}

export function* coarsening({ grid, scalars, les }: Case): Iterable<Problem> {
  const [path, factor] = [['grid', 'velocity_coarsening'], grid.velocity_coarsening];
  if (factor === 1) return;
  if (les && les.model !== 'none')
    yield { path, message: 'A closure needs the velocity and the scalars on one grid. Remove this.' };
  if (scalars.size === 0)
    yield { path, message: 'Only scalars would use the finer grid, and there are none. Remove this.' };
  for (const { name, axis } of presentAxes(grid)) {
    const intervals = axis.points - endPoint(axis);
    if (!hasWalls(axis) && (intervals % factor || intervals < 2 * factor))
      yield { path, message: `This must divide the ${intervals} intervals along ${name}, and leave at least 2.` };
  }
}
