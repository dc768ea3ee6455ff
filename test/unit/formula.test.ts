import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { erf, erfc } from '../../src/formula/errorFunction';
import { evaluate, variable } from '../../src/formula/expression';
import { FormulaError, parseFormula, renameInFormula, scopeOf } from '../../src/formula/parse';
import { findNonFinite, planeSampler } from '../../src/formula/sample';
import { rateOfChange } from '../../src/formula/timeScale';

const RUNS = { seed: 1, numRuns: 500 };
const scope = scopeOf({ x: variable('x'), y: variable('y'), z: variable('z'), t: variable('t'), Re: 4 });
const valueOf = (text, point = {}) => evaluate(parseFormula(text, scope), point);

// A random formula is its text, with only the brackets that mathematics needs, and a closure that owes nothing to the parser.
const [COMPARISON, SUM, PRODUCT, SIGN, POWER, ATOM] = [0, 1, 2, 3, 4, 5];
const within = (part, level) => (part.level < level ? `(${part.text})` : part.text);
const INFIX = [
  ['+', SUM, (a, b) => a + b],
  [' - ', SUM, (a, b) => a - b],
  ['*', PRODUCT, (a, b) => a * b],
  ['/', PRODUCT, (a, b) => a / b],
  ['<', COMPARISON, (a, b) => +(a < b)],
  ['>=', COMPARISON, (a, b) => +(a >= b)],
  ['!=', COMPARISON, (a, b) => +(a !== b)],
];
const CALLS = [
  ...['sin', 'cos', 'tanh', 'atan', 'exp', 'abs', 'sqrt', 'sign', 'floor', 'ceil'].map((name) => [name, 1, Math[name]]),
  ['max', 3, Math.max],
  ['min', 2, Math.min],
  ['sech', 1, (a) => 1 / Math.cosh(a)],
  ['heaviside', 1, (a) => (a > 0 ? 1 : a < 0 ? 0 : 0.5)],
  ['if', 3, (a, b, c) => (a ? b : c)],
];
const node = (text, level, parts, meaning) => ({
  text,
  level,
  at(point) {
    const value = meaning(...parts.map((part) => part.at(point)));
    fc.pre(Number.isFinite(value));
    return value;
  },
});
const { formula } = fc.letrec((tie) => ({
  formula: fc.oneof(
    { maxDepth: 5, depthSize: 'max' },
    fc.oneof(
      fc.constantFrom('x', 'y', 'z').map((name) => ({ text: name, level: ATOM, at: (point) => point[name] })),
      fc
        .constantFrom(
          ['0', 0],
          ['1', 1],
          ['2.', 2],
          ['.5', 0.5],
          ['3d-1', 0.3],
          ['1E1', 10],
          ['Re', 4],
          ['pi', Math.PI],
        )
        .map(([text, value]) => node(text, ATOM, [], () => value)),
    ),
    {
      weight: 3,
      arbitrary: fc
        .tuple(fc.constantFrom(...INFIX), tie('formula'), tie('formula'))
        .map(([[sign, level, meaning], a, b]) =>
          node(within(a, Math.max(level, SUM)) + sign + within(b, level + 1), level, [a, b], meaning),
        ),
    },
    tie('formula').map((a) => node(`-${within(a, SIGN)}`, SIGN, [a], (value) => -value)),
    fc
      .tuple(tie('formula'), fc.constantFrom('^', '**'), fc.constantFrom(0, 1, 2, -1, 5, 0.5))
      .map(([a, sign, power]) => node(within(a, ATOM) + sign + power, POWER, [a], (value) => value ** power)),
    fc
      .tuple(fc.constantFrom(...CALLS), fc.array(tie('formula'), { minLength: 3, maxLength: 3 }))
      .map(([[name, count, meaning], all]) => {
        const parts = all.slice(0, count);
        return node(`${name}(${parts.map(({ text }) => text).join(', ')})`, ATOM, parts, meaning);
      }),
  ),
}));
const coordinate = fc.integer({ min: -300, max: 300 }).map((n) => n / 97);

describe('a formula', () => {
  test('has the value that an independent evaluator gives', () => {
    const agrees = ({ text, at }, point) => {
      const expected = at(point);
      expect(Math.abs(valueOf(text, point) - expected), text).toBeLessThanOrEqual(1e-13 * Math.abs(expected));
    };
    fc.assert(fc.property(formula, fc.record({ x: coordinate, y: coordinate, z: coordinate }), agrees), RUNS);
  });

  test.each([
    ['-2^2', -4],
    ['2^3^2', 512],
    ['2^-1', 0.5],
    ['8/4/2', 1],
    ['x^3 + x^4', 8],
    ['-3 < x < 0', 1],
    ['-3 < x < -2', 0],
    ['2 × 3 − 1', 5],
    ['mod(x, 3)', 1],
    ['log10(1000) + log2(8) + ln(exp(1))', 7],
    ['hypot(3, 4)', 5],
    ['atan2(1, 0)', Math.PI / 2],
  ])('%s is %d at x = -2', (text, value) => expect(valueOf(text, { x: -2 })).toBeCloseTo(value, 13));

  test.each([
    ['sine(x)', 'Did you mean "sin"?'],
    ['1/re', 'Did you mean "Re"?'],
    ['2x', 'Write products with *'],
    ['0,5', 'Write decimals with a point'],
    ['sin(x', 'ends too early'],
    ['atan2(x)', 'takes 2 arguments, not 1'],
    ['constructor', 'Unknown name'],
    [' ', 'empty'],
    [`${'('.repeat(65)}1${')'.repeat(65)}`, 'nested too deeply'],
    [`${'-'.repeat(65)}1`, 'nested too deeply'],
    [`${'x+'.repeat(1001)}x`, 'too long'],
  ])('is refused with its cure (%#)', (text, cure) => expect(() => valueOf(text)).toThrow(cure));

  test('of any characters is parsed or refused, and nothing else', () => {
    const pieces = fc.constantFrom(...'xy0.1e+-*/^(),<=! π'.split(''), 'sin(', 'max(', '__proto__', '😀');
    const isHandled = (text) => {
      try {
        return parseFormula(text, scope).kind !== undefined;
      } catch (error) {
        return error instanceof FormulaError;
      }
    };
    fc.assert(fc.property(fc.string({ unit: pieces, maxLength: 12 }), isHandled), RUNS);
  });

  test('keeps functions, exponents and longer names when a name changes', () => {
    expect(renameInFormula('e*1e3 + e2 − e (e)', 'e', 'ε')).toBe('ε*1e3 + e2 − e (ε)');
  });
});

describe('on a grid', () => {
  const axis = fc.array(coordinate, { minLength: 1, maxLength: 4 }).map((values) => Float64Array.from(values));

  test('planes, taken in any order, hold the value of each point', () => {
    const agrees = ({ text }, grid) => {
      const expression = parseFormula(text, scope);
      const sample = planeSampler(expression, grid);
      for (const level of [...grid.z.keys()].reverse()) {
        const expected = [...grid.y].flatMap((y) =>
          [...grid.x].map((x) => evaluate(expression, { x, y, z: grid.z[level] })),
        );
        expect([...sample(level)], text).toEqual(expected);
      }
    };
    fc.assert(fc.property(formula, fc.record({ x: axis, y: axis, z: axis }), agrees), RUNS);
  });

  test('the point at which a formula is not finite is found', () => {
    const grid = { x: Float64Array.of(0, 1, 2), y: Float64Array.of(3, 4), z: Float64Array.of(5, 6) };
    expect(findNonFinite(parseFormula('1/((x-2)^2 + (y-3)^2 + (z-6)^2)', scope), grid)).toEqual({ x: 2, y: 3, z: 6 });
    expect(findNonFinite(parseFormula('if(x > 0, 1/x, 0)', scope), grid)).toBeUndefined();
  });
});

test('the error function is right on both sides of its change of method', () => {
  for (const [x, value] of [
    [0.5, 0.4795001221869535],
    [1.99, 0.004888586800383003],
    [2, 0.004677734981047265],
    [6, 2.1519736712498916e-17],
    [-3, 1.9999779095030015],
  ]) {
    expect(erfc(x) / value).toBeCloseTo(1, 12);
    expect(erf(x) + value).toBeCloseTo(1, 14);
  }
});

test('a travelling wave changes at its frequency', () => {
  expect(rateOfChange([parseFormula('sin(2*x - 7*t)', scope)], { x: 1 })(3)).toBeCloseTo(7, 6);
});
