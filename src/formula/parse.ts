/**
 * Formulas, by recursive descent. The precedence is that of mathematics, which parsers of JavaScript
 * expressions do not have: -z^2 is -(z^2), and a^b^c is a^(b^c).
 */
import { apply, constant, type Expression, lift, multiply, negate, subtract, type Value } from './expression';
import { formulaFunctions } from './functions';
import { quote, suggest } from './suggest';

export const MAX_FORMULA_LENGTH = 10_000;
export const MAX_FORMULA_DEPTH = 64;
export const MAX_FORMULA_TOKENS = 2000;

export class FormulaError extends Error {}

/** The names that a formula may use. `value` is asked only for a name in `names`. */
export interface Scope {
  readonly names: readonly string[];
  value(name: string): Value;
}

export const scopeOf = (values: Readonly<Record<string, Value>>): Scope => ({
  names: Object.keys(values),
  value: (name) => values[name],
});

export const NAME_PATTERN = /^[\p{L}_][\p{L}\p{N}_]*$/u;
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:[edED][+-]?\d+)?|[\p{L}_][\p{L}\p{N}_]*|\*\*|[<>=!]=|\S/gu;

/** Signs that arrive with text pasted from a paper. */
const TYPOGRAPHIC: Readonly<Record<string, string>> = { '−': '-', '–': '-', '×': '*', '·': '*', '⋅': '*' };

const COMPARISONS = new Map<string, (a: Expression, b: Expression) => Expression>([
  ['<', (a, b) => apply('less', a, b)],
  ['>', (a, b) => apply('less', b, a)],
  ['<=', (a, b) => apply('lessOrEqual', a, b)],
  ['>=', (a, b) => apply('lessOrEqual', b, a)],
  ['==', (a, b) => apply('equal', a, b)],
  ['!=', (a, b) => subtract(1, apply('equal', a, b))],
]);

class Parser {
  private position = 0;
  private depth = 0;

  constructor(
    private readonly tokens: string[],
    private readonly scope: Scope,
  ) {}

  whole(): Expression {
    const result = this.comparison();
    if (this.position < this.tokens.length) throw this.unexpected();
    return result;
  }

  private take(...choices: string[]): string | undefined {
    return choices.includes(this.tokens[this.position]) ? this.tokens[this.position++] : undefined;
  }

  private unexpected(): FormulaError {
    const token = this.tokens.at(this.position);
    const previous = this.position > 0 ? this.tokens[this.position - 1] : undefined;
    if (token === undefined) return new FormulaError('The formula ends too early: a value or a ")" is missing.');
    const place = previous === undefined ? 'at the start' : `after ${quote(previous)}`;
    let cure = '';
    if (token === ',') cure = ' Write decimals with a point.';
    else if (/^[\p{L}\d(]/u.test(token)) cure = ' Write products with *.';
    return new FormulaError(`Unexpected ${quote(token)} ${place}.${cure}`);
  }

  /** A chain such as 0 < x < 1 holds where each link does. */
  private comparison(): Expression {
    let left = this.sum();
    let chain: Expression | undefined;
    for (let compare; (compare = COMPARISONS.get(this.tokens[this.position]));) {
      this.position++;
      const right = this.sum();
      chain = multiply(chain ?? 1, compare(left, right));
      left = right;
    }
    return chain ?? left;
  }

  private sum(): Expression {
    let result = this.product();
    for (let sign; (sign = this.take('+', '-'));)
      result = apply(sign === '+' ? 'add' : 'subtract', result, this.product());
    return result;
  }

  private product(): Expression {
    let result = this.signed();
    for (let sign; (sign = this.take('*', '/'));)
      result = apply(sign === '*' ? 'multiply' : 'divide', result, this.signed());
    return result;
  }

  /** Every kind of nesting passes through here, so this is where depth is counted. */
  private signed(): Expression {
    if (++this.depth > MAX_FORMULA_DEPTH) {
      throw new FormulaError(`The formula is nested too deeply: the limit is ${MAX_FORMULA_DEPTH} levels.`);
    }
    const sign = this.take('+', '-');
    let result = sign ? this.signed() : this.atom();
    if (sign === '-') result = negate(result);
    if (!sign && this.take('^', '**')) result = apply('power', result, this.signed());
    this.depth--;
    return result;
  }

  private atom(): Expression {
    if (this.take('(')) return this.closing(this.comparison());
    const token = this.tokens[this.position] ?? '';
    const isNumber = /^\.?\d/.test(token);
    if (!isNumber && !NAME_PATTERN.test(token)) throw this.unexpected();
    this.position++;
    if (isNumber) return constant(Number(token.replace(/d/i, 'e')));
    return this.take('(') ? this.call(token) : this.name(token);
  }

  private closing<T>(inside: T): T {
    if (!this.take(')')) throw this.unexpected();
    return inside;
  }

  private name(name: string): Expression {
    if (this.scope.names.includes(name)) return lift(this.scope.value(name));
    if (name === 'pi' || name === 'π') return constant(Math.PI);
    throw new FormulaError(`Unknown name ${quote(name)}. ${suggest(name, [...this.scope.names, 'pi'])}`);
  }

  private call(name: string): Expression {
    const callee = formulaFunctions.get(name);
    if (!callee)
      throw new FormulaError(`Unknown function ${quote(name)}. ${suggest(name, [...formulaFunctions.keys()])}`);
    const values = [this.comparison()];
    while (this.take(',')) values.push(this.comparison());
    const [least, most] = callee.arity;
    if (values.length < least || values.length > most) {
      const expected = least === most ? `${least}` : `${least} to ${most}`;
      throw new FormulaError(`${name} takes ${expected} argument${most > 1 ? 's' : ''}, not ${values.length}.`);
    }
    return callee.build(...this.closing(values));
  }
}

export function parseFormula(text: string, scope: Scope = scopeOf({})): Expression {
  if (text.length > MAX_FORMULA_LENGTH) {
    throw new FormulaError(`The formula is too long: the limit is ${MAX_FORMULA_LENGTH} characters.`);
  }
  const tokens = text.replace(/[−–×·⋅]/g, (sign) => TYPOGRAPHIC[sign]).match(TOKEN) ?? [];
  if (tokens.length === 0) throw new FormulaError('The value is empty. Give a number or a formula.');
  if (tokens.length > MAX_FORMULA_TOKENS) {
    throw new FormulaError(
      `The formula is too long or too deep: the limit is ${MAX_FORMULA_TOKENS} names, numbers and signs.`,
    );
  }
  return new Parser(tokens, scope).whole();
}

/** The formula with one name replaced. A function of that name, and the exponent of 1e3, are left alone. */
export function renameInFormula(text: string, from: string, to: string): string {
  return text.replace(TOKEN, (token, at: number) =>
    token === from && !/^\s*\(/.test(text.slice(at + token.length)) ? to : token,
  );
}
