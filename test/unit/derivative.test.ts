import fc from 'fast-check';
import { expect, test } from 'vitest';
import { curvaturesOf, derivative } from '../../src/formula/derivative';
import { evaluate, isZero, variable } from '../../src/formula/expression';
import { formulaFunctions } from '../../src/formula/functions';
import { parseFormula, scopeOf } from '../../src/formula/parse';
import { rateOfChange } from '../../src/formula/timeScale';
import { horizontalMean } from '../../src/physics/domain';

const parse = (text) => parseFormula(text, scopeOf({ x: variable('x'), z: variable('z'), t: variable('t') }));

test.for([...formulaFunctions])('the derivative of %s agrees with a difference', ([name, { arity }]) => {
  const first = name === 'acosh' ? '1.1 + x^2' : '0.1 + x^2*z/(1 + x)';
  const formula = parse(`${name}(${[first, '2 - x^z', '-x'].slice(0, arity[0]).join(', ')})`);
  fc.assert(
    fc.property(fc.double({ min: 0.2, max: 0.8, noNaN: true }), (x) => {
      const [before, after] = [x - 1e-6, x + 1e-6].map((at) => evaluate(formula, { x: at, z: 0.7 }));
      expect(evaluate(derivative(formula, 'x'), { x, z: 0.7 })).toBeCloseTo((after - before) / 2e-6, 7);
    }),
    { seed: 1, numRuns: 20 },
  );
});

test('a derivative that vanishes is the constant 0, and a power of a negative number has one', () => {
  expect(curvaturesOf(parse('3*z*tanh(x)/2 + (z > 0)')).map(isZero)).toEqual([false, true, true]);
  expect(evaluate(curvaturesOf(parse('z^5'))[2], { z: -2 })).toBe(-160);
});

test.for([
  ['z^2 - 3*exp(z)*cos(x)*cos(x)/(1 + z)', 'z^2 - 1.5*exp(z)/(1 + z)'],
  ['-(z + sin(x))*(2 + z*sin(x))', '-2.5*z'],
  ['sin(x + z)^2*z', 'z/2'],
])('the horizontal mean of %s is %s', ([formula, mean]) => {
  const found = horizontalMean(parse(formula), { x: { range: [1, 1 + 2 * Math.PI] } });
  expect(evaluate(found, { z: 0.7 })).toBeCloseTo(evaluate(parse(mean), { z: 0.7 }), 13);
});

test('a jump in a formula is not taken for a fast change', () => {
  expect(rateOfChange([parse('sin(3*t + floor(t))')], {})(1 - 1e-7)).toBeCloseTo(3, 6);
});
