import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isMultiple, planStep } from '../../src/run/schedule';

function march(time, output, stable) {
  const steps = [];
  for (let now = 0; now < time.end; now = steps.at(-1).arrival)
    steps.push(
      planStep({ time: { cfl: 1, ...time }, output, particles: new Map(), scalars: new Map() }, now, {
        stable,
        accurate: Infinity,
      }),
    );
  return steps;
}

test('every output time is met once, with no sliver of a step', () => {
  const interval = fc
    .integer({ min: 1, max: 40 })
    .chain((n) => fc.constantFrom(n / 10, n / 100, n / 3, (n * Math.PI) / 10));
  const property = fc.property(
    interval,
    fc.integer({ min: 1, max: 40 }),
    fc.integer({ min: 1, max: 5 }),
    fc.double({ min: 0.03, max: 3, noNaN: true }),
    fc.boolean(),
    (every, count, rows, fraction, isFixed) => {
      const [wanted, output] = [fraction * every, { fields_every: every, history_every: every / rows }];
      const steps = march({ end: count * every, step: isFixed ? wanted : undefined }, output, wanted);
      const reached = (spacing) => steps.filter(({ arrival }) => isMultiple(arrival, spacing)).length;
      expect([reached(every), reached(every / rows), steps.at(-1).arrival]).toEqual([
        count,
        count * rows,
        count * every,
      ]);
      for (const { step } of steps) {
        expect(step).toBeLessThanOrEqual(wanted * (1 + 1e-6));
        expect(step).toBeGreaterThanOrEqual(0.49 * Math.min(wanted, every / rows));
      }
    },
  );
  fc.assert(property, { seed: 4, numRuns: 300 });
});

test('a fixed step that divides the interval is kept, and its times are round', () => {
  const steps = march({ end: 3, step: 0.1 }, { fields_every: 0.3 }, 1);
  expect(steps).toEqual(steps.map((_, n) => ({ step: 0.1, arrival: (n + 1) / 10 })));
});
