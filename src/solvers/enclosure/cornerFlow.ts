/**
 * Where a sliding wall meets another, the velocity jumps, and polynomials converge slowly everywhere. Taylor's (1962)
 * Stokes flow in that corner has the same jump, so a Chebyshev cavity solves only for the rest (Botella and Peyret 1998).
 */
import { endConditions, isProjected } from '../../case/enclosureGrid';
import type { Case } from '../../case/schema';
import { derivative, gradientOf } from '../../formula/derivative';
import {
  add,
  apply,
  constant,
  dependsOn,
  divide,
  evaluate,
  type Expression,
  multiply,
  negate,
  select,
  square,
  substitute,
  subtract,
  variable,
} from '../../formula/expression';
import { peakOf } from '../../physics/domain';
import { isCurved } from '../../physics/geometry';

/** Formulas of x, z and t. They solve the Stokes equations, and are 0 in the corner itself. */
export interface CornerFlow {
  /** Of u, w and p. */
  readonly fields: ReadonlyMap<string, Expression>;
  readonly gradients: ReadonlyMap<string, readonly Expression[]>;
  /** 0 in the lower left corner. */
  readonly streamfunction: Expression;
}

/** A smaller jump, over the walls' speed, is round-off. */
const NEGLIGIBLE = 1e-9;
/** Special to no formula. */
const MOMENTS = [0, 0.618, 16.18, 2618];
const NORM = Math.PI ** 2 / 4 - 1;

/** The streamfunction and the pressure over the viscosity, for a wall that slides away from the corner at unit speed. */
function scraper(along: Expression, off: Expression): Expression[] {
  const blend = add(multiply(Math.PI / 2, off), along);
  return [
    divide(subtract(multiply(Math.PI ** 2 / 4, off), multiply(apply('atan2', off, along), blend)), NORM),
    divide(multiply(-2 / NORM, blend), add(square(along), square(off))),
  ];
}

/** What the wall along a component gives it in a corner, less what the wall across it does; nothing unless that is a jump. */
function jumpOf(
  settings: Case,
  name: 'u' | 'w',
  sides: Record<'x' | 'z', number>,
  corner: Record<string, number>,
): Expression | undefined {
  const walls = (name === 'u' ? (['z', 'x'] as const) : (['x', 'z'] as const)).map(
    (across) => endConditions(settings, name, across)[sides[across]],
  );
  const [sliding, crossed] = walls.map((wall) => (wall?.gradientWeight === 0 ? wall.equals : undefined));
  if (!sliding || !crossed) return undefined;
  const jump = substitute(subtract(sliding, crossed), corner);
  if (dependsOn(jump, 'y')) return undefined;
  const isJump = (t: number): boolean => {
    const speed = Math.max(
      ...[sliding, crossed].map((wall, i) => {
        const across = (name === 'u') === (i === 0) ? 'z' : 'x';
        return peakOf(substitute(wall, { t, [across]: corner[across] }), settings.grid);
      }),
    );
    return Math.abs(evaluate(jump, { t })) > NEGLIGIBLE * Math.max(speed, 1e-6);
  };
  return MOMENTS.some(isJump) ? jump : undefined;
}

export function cornerFlow(settings: Case): CornerFlow | undefined {
  const { x, y, z, geometry } = settings.grid;
  if (x?.basis !== 'chebyshev' || z?.basis !== 'chebyshev' || isCurved(geometry) || !isProjected(settings))
    return undefined;
  const parts: { jump: Expression; psi: Expression; pressure: Expression; outside: Expression }[] = [];
  for (const sides of [0, 1].flatMap((i) => [0, 1].map((k) => ({ x: i, z: k })))) {
    const corner = { x: x.range[sides.x], z: z.range[sides.z] };
    const [xSign, zSign] = [1 - 2 * sides.x, 1 - 2 * sides.z];
    const [fromX, fromZ] = [
      multiply(xSign, subtract(variable('x'), corner.x)),
      multiply(zSign, subtract(variable('z'), corner.z)),
    ];
    for (const name of ['u', 'w'] as const) {
      const jump = jumpOf(settings, name, sides, y ? corner : { ...corner, y: 0 });
      if (!jump) continue;
      const [psi, pressure] = name === 'u' ? scraper(fromX, fromZ) : scraper(fromZ, fromX);
      const signs = name === 'u' ? [zSign, xSign] : [-xSign, zSign];
      parts.push({
        jump,
        psi: multiply(signs[0], psi),
        pressure: multiply(signs[1] * settings.fluid.viscosity, pressure),
        outside: add(fromX, fromZ),
      });
    }
  }
  if (parts.length === 0) return undefined;
  const total = (of: (part: (typeof parts)[number]) => Expression): Expression =>
    add(...parts.map((part) => multiply(part.jump, select(part.outside, of(part), constant(0)))));
  const fields = new Map([
    ['u', total(({ psi }) => derivative(psi, 'z'))],
    ['w', total(({ psi }) => negate(derivative(psi, 'x')))],
    ['p', total(({ pressure }) => pressure)],
  ]);
  const psi = total((part) => part.psi);
  return {
    fields,
    gradients: new Map([...fields].map(([name, formula]) => [name, gradientOf(formula)])),
    streamfunction: subtract(psi, substitute(psi, { x: x.range[0], z: z.range[0] })),
  };
}
