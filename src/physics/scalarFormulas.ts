/** Formulas of the scalars, as terms use them. */
import { derivative } from '../formula/derivative';
import { abs, apply, type Expression, fold, select } from '../formula/expression';
import { scalarNamed, scalarVariable } from '../formula/scalarVariables';
import type { Flow } from './term';

/** The formula at a point of the flow. Its parts without a scalar remain formulas of x, y, z and t, to be tabulated. */
export function overScalars(expression: Expression, flow: Pick<Flow, 'field' | 'formula'>): Expression {
  const bound = fold<Expression | undefined>(
    (leaf) => {
      const name = scalarNamed(leaf);
      return name === undefined ? undefined : flow.field(name);
    },
    (node, operands) =>
      operands.some(Boolean)
        ? apply(node.kind, ...operands.map((operand, i) => operand ?? flow.formula(node.operands[i])))
        : undefined,
  )(expression);
  return bound ?? flow.formula(expression);
}

export const byScalar = (expression: Expression, name: string): Expression =>
  derivative(expression, scalarVariable(name).name);

/** The size of a derivative, for limiting the step; 0 at a point where it is singular, as that of sqrt(T) is at T = 0. */
export const finiteSize = (value: Expression): Expression =>
  select(apply('less', abs(value), Number.MAX_VALUE), abs(value), 0);
