/** In a formula over the case's scalars, each is a variable whose name no coordinate can have. */
import { type Expression, type Variable, variable, variablesOf } from './expression';

const PREFIX = 'scalar:';

export const scalarVariable = (name: string): Variable => variable(PREFIX + name);

/** The scalar that an expression is, if it is one. */
export const scalarNamed = (node: Expression): string | undefined =>
  node.kind === 'variable' && node.name.startsWith(PREFIX) ? node.name.slice(PREFIX.length) : undefined;

export const scalarsIn = (expression: Expression): string[] => [
  ...new Set(variablesOf(expression).flatMap((leaf) => scalarNamed(leaf) ?? [])),
];
