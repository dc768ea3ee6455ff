import type { Expression } from '../formula/expression';
import { formula, type Key, type KeyInfo, tableWithScalars } from '../schema/keys';
import { VELOCITY } from './term';

export type FieldFormulas = Readonly<Record<(typeof VELOCITY)[number], Expression>> & {
  readonly scalars: ReadonlyMap<string, Expression>;
};

/** A table with one formula, 0 by default, for each velocity component and each scalar. */
export function fieldFormulas(info: KeyInfo, velocityUnit: string): Key<FieldFormulas> {
  const component = (label: string): Key<Expression> => formula({ label, unit: velocityUnit, default: 0 });
  return tableWithScalars(
    { ...info, default: {} },
    { u: component('u'), v: component('v'), w: component('w') },
    formula({ label: 'Scalar', default: 0 }),
  );
}

export const byField = (formulas: FieldFormulas): Map<string, Expression> =>
  new Map([...VELOCITY.map((name): [string, Expression] => [name, formulas[name]]), ...formulas.scalars]);
