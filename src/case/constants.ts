import { evaluate } from '../formula/expression';
import { FormulaError, parseFormula, type Scope } from '../formula/parse';
import { isTable } from '../schema/keys';

const MAX_CHAIN = 32;

/** The `[constants]` table as a scope. Each is evaluated on first use, so their order in the file does not matter. */
export function constantScope(table: unknown): Scope {
  const given = new Map(Object.entries(isTable(table) ? table : {}));
  const known = new Map<string, number>();
  const chain: string[] = [];
  const scope: Scope = {
    names: [...given.keys()],
    value(name) {
      const value = known.get(name) ?? given.get(name);
      if (typeof value === 'number') return value;
      if (typeof value !== 'string') throw new FormulaError(`The constant ${name} is not a number.`);
      if (chain.includes(name)) throw new FormulaError(`The constants form a circle: ${[...chain, name].join(' → ')}.`);
      if (chain.length >= MAX_CHAIN) throw new FormulaError(`Constants may use each other only ${MAX_CHAIN} deep.`);
      chain.push(name);
      try {
        const result = evaluate(parseFormula(value, scope));
        known.set(name, result);
        return result;
      } finally {
        chain.pop();
      }
    },
  };
  return scope;
}
