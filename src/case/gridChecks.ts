/** Checks that sample the formulas on the grid. Call them only for a grid that fits in memory. */
import { dependsOn, evaluate, type Expression, isZero, substitute } from '../formula/expression';
import { significant } from '../formula/rounding';
import { findNonFinite, planeSampler, type SampleGrid } from '../formula/sample';
import { scalarVariable } from '../formula/scalarVariables';
import type { KeyPath } from '../schema/keys';
import type { Problem } from '../schema/problem';
import { AXES, gridCoordinates, presentAxes } from './axes';
import { familyOf } from './families';
import { bodyGeometryProblems } from './bodies/rules';
import type { Case } from './schema';
import { shellsOf } from './shells';
import { type BoundedAxisName, hasFreeStream, wallConditions } from './walls';

const rounded = (value: number): number => significant(value, 6);

/** The one plane of `grid` that lies on a wall: 0 is the lower end of the axis and 1 the upper. */
export const wallPlane = (grid: SampleGrid, side: number, across: BoundedAxisName = 'z'): SampleGrid => ({
  ...grid,
  [across]: side ? grid[across].subarray(-1) : grid[across].subarray(0, 1),
});

function finiteProblem(settings: Case, path: KeyPath, expression: Expression): string | undefined {
  if (path[0] === 'grid') return undefined;
  if (path.join('.') === 'start.random.spectrum') {
    const shells = shellsOf(settings.grid);
    for (let shell = 1; shell <= shells.complete; shell++) {
      const [k, energy] = [shell * shells.width, evaluate(expression, { k: shell * shells.width })];
      if (!(energy >= 0 && energy < Infinity))
        return `The spectrum is ${energy} at k = ${rounded(k)}. It must be finite and not negative.`;
    }
    return undefined;
  }
  // Any other spectrum is checked where it is drawn, at the wavenumbers of the modes.
  if (dependsOn(expression, 'k')) return undefined;
  let grid = gridCoordinates(settings.grid, path[0] === 'forcing' ? 'products' : 'saved');
  const [across, end] = String(path[1]).split('_');
  if (path[0] === 'boundaries') grid = wallPlane(grid, Number(end === 'max'), across as BoundedAxisName);
  for (const name of AXES) if (!dependsOn(expression, name)) grid = { ...grid, [name]: grid[name].subarray(0, 1) };
  const point = findNonFinite(substitute(expression, { t: 0 }), grid);
  if (!point) return undefined;
  const place = presentAxes(settings.grid).map(({ name }) => `${name} = ${rounded(point[name])}`);
  if (dependsOn(expression, 't')) place.push('t = 0');
  return `The formula is not finite at ${place.join(', ')}. Look for a division by zero, or a root or logarithm of a negative number.`;
}

/** Incompressible fluid can enter through one wall only as fast as it leaves through the other. */
function inflowProblem(settings: Case): Problem[] {
  const normal = wallConditions(settings, 'w').map(({ equals }) => equals);
  if (familyOf(settings) !== 'layer' || hasFreeStream(settings) || normal.every(isZero)) return [];
  const grid = gridCoordinates(settings.grid);
  const unsteady = normal.some((w) => dependsOn(w, 't'));
  // Multiples of the golden ratio fall in step with no period that a user would choose.
  const times = Array.from({ length: unsteady ? 32 : 1 }, (_, n) => ((n * 0.6180339887) % 1) * settings.time.end);
  for (const t of times) {
    const planes = normal.map((w, side) => planeSampler(substitute(w, { t }), wallPlane(grid, side))(0));
    const [bottom, top] = planes.map((plane) => plane.reduce((sum, w) => sum + w, 0) / plane.length);
    const scale = Math.max(...planes.map((plane) => plane.reduce((peak, w) => Math.max(peak, Math.abs(w)), 0)));
    if (Math.abs(bottom - top) > 1e-9 * scale) {
      const message =
        `The walls have a net inflow${unsteady ? ` at t = ${rounded(t)}` : ''}: the mean of w is ${rounded(bottom)} at the bottom ` +
        `and ${rounded(top)} at the top. Make the two means equal.`;
      return [{ path: ['boundaries', isZero(normal[0]) ? 'z_max' : 'z_min', 'velocity', 'w'], message }];
    }
  }
  return [];
}

export function gridProblems(
  settings: Case,
  formulas: readonly { path: KeyPath; expression: Expression }[],
): Problem[] {
  const atStart = Object.fromEntries(
    [...settings.initial.scalars].map(([name, formula]) => [scalarVariable(name).name, formula]),
  );
  const problems = formulas.flatMap(({ path, expression }) => {
    const message = finiteProblem(settings, path, substitute(expression, atStart));
    return message ? [{ path, message }] : [];
  });
  return problems.length ? problems : [...inflowProblem(settings), ...bodyGeometryProblems(settings)];
}
