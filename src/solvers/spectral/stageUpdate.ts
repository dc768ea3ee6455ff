import { type Expression, multiply } from '../../formula/expression';
import type { Column } from '../../numerics/columns';
import { type Complex, plus, scaled } from '../../numerics/complex';
import type { Stage } from '../../numerics/timeSchemes';

/** The explicit part of a stage for one unknown. The first stage reads no register, and the last leaves none. */
export function explicitStage(
  stage: Stage,
  step: Expression,
  base: Complex,
  tendency: Complex,
  register: Column,
): { advanced: Complex; register?: Complex } {
  const advanced = plus(base, scaled(multiply(stage.current, step), tendency));
  return {
    advanced: plus(advanced, scaled(multiply(stage.previous, step), register)),
    register: stage.to < 1 ? plus(tendency, scaled(stage.carry, register)) : undefined,
  };
}
