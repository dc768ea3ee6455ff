/**
 * One stage of dphi/dt = N - M eps^2 lap^2 phi, with the share b of its span h taken implicitly:
 *   (1 + x^2) change = explicit terms - x^2 phi/b,   x = -c lap,   c^2 = b h M eps^2.
 * In a box that is a division. Between walls 1 + x^2 has no real factors, but it is a series in the Neumann solve
 * y = 1/(1 + x):
 *   1/(1 + x^2) = y^2 (1 + q + q^2 + ...),   q = 2 y (1 - y) <= 1/2,   x y = 1 - y.
 * Four terms are off by q^4 = O(h^2), and leave steady states exact. They hold phi' = phi''' = 0 at the walls.
 */
import { apply, divide, type Expression, multiply, square, add } from '../../formula/expression';
import type { BoundedBasis } from '../../numerics/boundedBasis';
import type { Column, Columns } from '../../numerics/columns';
import { type Complex, minus, plus, scaled, ZERO } from '../../numerics/complex';
import type { Stage } from '../../numerics/timeSchemes';
import { conditionRows, meetConditions } from '../../numerics/wallConditions';
import type { PhaseField } from '../../physics/phases/keys';

const SERIES_TERMS = 4;
const NO_SLOPE = { valueWeight: 0, gradientWeight: 1 };

function betweenWalls(
  columns: Columns,
  basis: BoundedBasis,
  c: Expression,
  share: number,
  phi: Column,
  given: Column,
): Complex {
  const rows = conditionRows(basis, [NO_SLOPE, NO_SLOPE]);
  const [{ re: stiffness }] = columns.perLane([{ re: divide(-1, c), im: c }]);
  const solver = basis.helmholtz(columns, add(columns.kSquared, divide(1, c)));
  const levelled = (column: Column): Complex => meetConditions(columns, rows, [ZERO, ZERO], column, solver.homogeneous);
  /** Stores y f, or a function of it. */
  const solve = (target: Column, f: Complex, then = (solved: Complex): Complex => solved): void =>
    columns.pass.scope(() => columns.assign([[target, then(levelled(solver.particular(scaled(stiffness, f))))]]));

  const [inner, first, change] = [0, 1, 2].map(() => columns.temporary());
  const old = scaled(1 / share, phi);
  solve(inner, minus(given, old));
  solve(first, plus(inner, scaled(2, old)), (solved) => minus(solved, old));
  for (let term = 1; term < SERIES_TERMS; term++) {
    const sum = term === 1 ? first : change;
    solve(inner, sum, (solved) => minus(sum, solved));
    solve(change, inner, (solved) => plus(first, scaled(2, solved)));
  }
  // This changes only a start that had a slope at a wall.
  return levelled(columns.evaluate([plus(phi, change)])[0]);
}

/** The new phi, from what the explicit terms add over the stage. */
export function cahnHilliardStage(
  columns: Columns,
  basis: BoundedBasis | undefined,
  { mobility, thickness, model }: PhaseField,
  stage: Stage,
  step: Expression,
  phi: Column,
  given: Column,
): Complex {
  // The flux correction cancels part of the implicit term explicitly, which only a full share keeps stable.
  const share = model === 'flux-corrected' ? 1 : stage.implicitShare;
  const cSquared = multiply(share * (stage.to - stage.from) * mobility * thickness ** 2, step);
  if (basis) return betweenWalls(columns, basis, apply('sqrt', cSquared), share, phi, given);
  const xSquared = multiply(cSquared, square(columns.kSquared));
  return plus(phi, scaled(divide(1, add(1, xSquared)), minus(given, scaled(multiply(1 / share, xSquared), phi))));
}
