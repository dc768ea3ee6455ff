import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { recogniseAxis } from '../../src/analysis/fieldGrid';
import { refinementOf, scalarLevels } from '../../src/analysis/sweep/convergence';
import { areComparable, meanSquares } from '../../src/analysis/sweep/fieldDifference';
import { linesOfPlan, planOfLines } from '../../src/analysis/sweep/plan';
import { formatSweep, parseSweep } from '../../src/analysis/sweep/planFile';
import { evaluateResult } from '../../src/analysis/sweep/results';
import { parseValues, tableVariations } from '../../src/analysis/sweep/values';
import { coordinates } from '../../src/case/axes';
import { overrideCase, requireCase } from '../../src/case/check';
import { InputError } from '../../src/schema/problem';
import { checkSweep } from '../../src/service/sweep/directory';
import { resultsCsv } from '../../src/service/sweep/outputs';
import { CHANNEL_CASE, VORTEX_CASE } from '../support/cases';

const SEEDED = { seed: 5, numRuns: 200 };
const noTable = () => [];

async function design(...options) {
  const lines = options.map((option) => ({ kind: option.split(' ')[0], text: option.split(' ')[1] }));
  return checkSweep(
    { name: 'v.toml', text: VORTEX_CASE, folder: '.' },
    { ...planOfLines(lines, noTable), results: [], threads: 1 },
  );
}

describe('values', () => {
  test.each([
    ['1, 2.5,1e3', [1, 2.5, 1000]],
    ['-0.3..0.3:7', [-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3]],
    ['16..128:4:log, 200', [16, 32, 64, 128, 200]],
    ['0..pi:2', [0, Math.PI]],
    ['rk3, "a,b", max(1, Re), [0, 1], true, ../run', ['rk3', 'a,b', 'max(1, Re)', [0, 1], true, '../run']],
  ])('%s', (text, values) => expect(parseValues(text)).toEqual(values));

  test.each(['', '1,,2', '1..5', '1...5:3', '1:2:9', '0..1:3:log', '1..2:1e9', '1..2:3:cubic', '1,000, 2,000'])(
    '%j is refused',
    (text) => expect(() => parseValues(text)).toThrow(InputError),
  );

  test('any text gives values or a message', () => {
    const read = (text) => {
      try {
        return parseValues(text).length > 0;
      } catch (error) {
        return error instanceof InputError;
      }
    };
    fc.assert(fc.property(fc.string({ unit: fc.constantFrom(...'019.,:-e"[]() ', '..', 'log') }), read), SEEDED);
  });

  test('a table keeps its words, and no row or cell is passed over', () => {
    expect(tableVariations('time.scheme,Re\nrk3,1\nrk4,2\n', 't')).toEqual([
      { key: 'time.scheme', values: ['rk3', 'rk4'] },
      { key: 'Re', values: [1, 2] },
    ]);
    expect(() => tableVariations('Re,N\n1,8\n2,\n3,8\n', 't')).toThrow(/t:3: N has no value/);
    expect(() => tableVariations('Re,N\n1,8\n2,8\nthree,eight\n', 't')).toThrow(/Line 4/);
    expect(() => tableVariations('1,8\n2,8\n', 't')).toThrow(/no heading/);
  });
});

describe('plans', () => {
  test('groups multiply, and the keys of a group go together', async () => {
    const { members } = await design('vary Re=1,2*N', 'with time.end=3,4', 'vary grid.x.points,grid.y.points=8,12');
    expect(members.map(({ numbers }) => numbers.join())).toEqual(['1,3,8,8', '1,3,12,12', '32,4,8,8', '32,4,12,12']);
  });

  test.each([
    [['vary Ree=1,2'], /Did you mean "Re"/],
    [['vary constants.M=1,2'], /no constant "M"/],
    [['vary time.stp=1,2'], /Did you mean "step"/],
    [['vary Re=1,2', 'vary constants.Re=3'], /varied twice/],
    [['vary Re=1,2', 'with N=8'], /need as many/],
    [['vary Re=1..2:100', 'vary time.end=1..2:11'], /1100 members/],
    [['converge N=8,16'], /three or more/],
    [['converge N=8,16,16'], /all different/],
    [['converge Re=1,2,3'], /neither the grid nor/],
    [['converge N=8,12,16', 'with time.end=1,2,3'], /same time/],
  ])('%j is refused', (options, message) => expect(design(...options)).rejects.toThrow(message));

  test('a plan comes back from its file and from its form', () => {
    const value = fc.oneof(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.string(), fc.boolean());
    const variation = fc.record({
      key: fc.constantFrom('Re', 'time.step', 'fluid.rotation[2]', 'table'),
      values: fc.array(value, { minLength: 1 }),
    });
    const groups = fc.array(fc.uniqueArray(variation, { minLength: 1, selector: ({ key }) => key }), { minLength: 1 });
    fc.assert(
      fc.property(
        fc.record({ groups, results: fc.array(fc.string()), threads: fc.integer({ min: 1, max: 8 }) }),
        (plan) => {
          expect(parseSweep(formatSweep(plan, 'base.toml'), 's', noTable).plan).toEqual(plan);
          expect(planOfLines(linesOfPlan(plan), noTable).groups).toEqual(plan.groups);
        },
      ),
      SEEDED,
    );
  });

  test('a file takes dotted keys and ranges, and names the line of a slip', () => {
    const read = (text) => parseSweep(`case = "a"\n${text}`, 's.toml', noTable).plan.groups;
    expect(read('[[vary]]\ntime.step = "1..3:3"')).toEqual([[{ key: 'time.step', values: [1, 2, 3] }]]);
    expect(() => read('[[vary]]\nRe = [1]\n[[vary]]\nN = 3')).toThrow(/s.toml:5: .*Give a list/);
    expect(() => read('result = []\n[[vary]]\nRe = [1]')).toThrow(/s.toml:2: .*"results"/);
    expect(() => read('format = 2')).toThrow(/newer Whorl/);
  });
});

describe('results', () => {
  const column = (name, ...values) => ({ name, description: name, values: Float64Array.from(values) });
  const data = {
    history: [column('time', 0, 1, 1.5, 4), column('f', 0, 2, 3, 8), column('centre:u', 1, 5, 2, 3)],
    statistics: { re_tau: 180 },
  };

  test.each(
    Object.entries({ f: 8, 'f/time': 2, 'mean:f': 6, 'centre:u': 3, 'max:centre:u': 5, 'statistics:re_tau': 180 }),
  )('%s is %d', (result, value) => expect(evaluateResult(result, data)).toBeCloseTo(value, 14));

  test('text stays text in a spreadsheet', () => {
    const members = [{ name: '0001', values: ['=cmd()', -1], numbers: [null, -1], state: 'waiting', results: [] }];
    expect(resultsCsv({ parameters: [{ key: 'title' }, { key: 'a' }], results: [], members })).toContain(
      `1,"'=cmd()",-1,`,
    );
  });
});

describe('convergence', () => {
  test('a power law gives back its order and its limit, at any ratios', () => {
    const between = (min, max) => fc.double({ min, max, noNaN: true });
    fc.assert(
      fc.property(between(0.5, 6), between(1.1, 3), between(1.1, 3), (order, a, b) => {
        const sizes = [a * b, b, 1];
        const last = scalarLevels(
          sizes,
          sizes.map((size) => 7 - size ** order),
        )[2];
        expect(last.order).toBeCloseTo(order, 8);
        expect(last.extrapolated).toBeCloseTo(7, 7);
      }),
      SEEDED,
    );
  });

  test.each([
    [[1, 2, 1.5], 'oscillates'],
    [[1, 1 + 4e-16, 1 + 6e-16], 'round-off'],
    [[1, 2, 5], 'does not converge'],
  ])('%j has no limit: %s', (values, remark) => {
    const last = scalarLevels([4, 2, 1], values)[2];
    expect([last.remark, last.extrapolated]).toEqual([remark, undefined]);
  });

  test('the size of a bounded axis counts its intervals', () => {
    const cases = [9, 17].map(
      (points) => requireCase(overrideCase(CHANNEL_CASE, [`grid.z.points=${points}`])).settings,
    );
    expect(refinementOf(cases)).toEqual({ kind: 'grid', sizes: [1 / 8, 1 / 16] });
  });

  function sampled(nz, nx, f, top = 2) {
    const z = recogniseAxis('z', coordinates({ basis: 'chebyshev', points: nz, range: [0, top] }));
    const x = recogniseAxis('x', coordinates({ basis: 'fourier', points: nx, range: [1, 1 + 2 * Math.PI] }), 'fourier');
    return {
      axes: [z, x],
      values: Float64Array.from([...z.points].flatMap((at) => [...x.points].map((along) => f(along, at)))),
    };
  }

  test.each([7, 8])('fields on grids with no common points differ by just what %i points lack', (points) => {
    const resolved = (x, z) => z ** 4 * Math.sin(3 * x) + Math.cos(x);
    const fine = sampled(10, 15, (x, z) => resolved(x, z) + 1e-3 * z * Math.cos(6 * x));
    // The mean of z^2 cos^2 6x over 0 < z < 2 is 2/3.
    expect(meanSquares(sampled(6, points, resolved), fine).difference / 1e-6).toBeCloseTo(2 / 3, 9);
    expect([2, 3].map((top) => areComparable(sampled(6, points, resolved, top).axes, fine.axes))).toEqual([
      true,
      false,
    ]);
  });
});
