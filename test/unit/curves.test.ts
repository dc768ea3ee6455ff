import { appendFileSync, symlinkSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { evaluateColumns } from '../../src/analysis/curves/columnFormula';
import { readyPlots } from '../../src/analysis/curves/columns';
import { extentOf, thin, withoutRoundOff } from '../../src/analysis/curves/thinning';
import { readSource } from '../../src/store/curveSources';
import { readHistory } from '../../src/store/historyReader';
import { sequence, writeCurvesRun } from '../support/curves';
import { scratch } from '../support/environment';

const columnsOf = (named) => Object.entries(named).map(([name, values]) => ({ name, description: name, values }));

describe('a formula of columns', () => {
  test('is evaluated on every row, whatever the columns are called', () => {
    const x = sequence(10_000, (i) => i);
    expect(evaluateColumns('sqrt(x) + z', columnsOf({ x, z: x }))).toEqual(x.map((value) => Math.sqrt(value) + value));
  });

  test('differentiates a parabola exactly on uneven points, even beside a column named dt', () => {
    const t = Float64Array.of(0, 0.1, 0.5, 0.6, 2);
    const found = evaluateColumns('-dE/dt', columnsOf({ t, dt: t, E: t.map((value) => 3 * value ** 2 + value) }));
    found.forEach((value, i) => expect(value).toBeCloseTo(-6 * t[i] - 1, 12));
  });

  test('names a misspelt column, and refuses to mix coordinates', () => {
    const columns = columnsOf({ energy: new Float64Array(3), other: new Float64Array(4) });
    expect(() => evaluateColumns('2*enrgy', columns)).toThrow('Did you mean "energy"');
    expect(() => evaluateColumns('energy + other', columns)).toThrow('different coordinates');
  });
});

describe('thinning', () => {
  test('keeps the ends, the order and the extremes of any curve', () => {
    const property = fc.property(
      fc.float64Array({ minLength: 1, maxLength: 500, size: 'max', noNaN: true, noDefaultInfinity: true }),
      (y) => {
        const kept = thin({ x: y.map((_, i) => i), y }, { strips: 8 });
        expect(kept.x.length).toBeLessThanOrEqual(36);
        expect([kept.x[0], kept.x.at(-1)]).toEqual([0, y.length - 1]);
        expect(kept.x).toEqual(kept.x.toSorted());
        expect(extentOf(kept.y).map(Math.abs)).toEqual(extentOf(y).map(Math.abs));
      },
    );
    fc.assert(property, { seed: 1 });
  });

  const x = sequence(200_000, (i) => i);

  test('gives every row of a narrow view, and the line into and out of it', () => {
    const kept = thin({ x, y: x.map(Math.sin) }, { strips: 100, range: [500, 549] });
    expect([...kept.x]).toEqual([0, ...sequence(52, (i) => 499 + i), 199_999]);
  });

  test('keeps a gap, and bounds a curve that doubles back', () => {
    const kept = thin({ x, y: x.map((i) => (i > 5e4 && i < 1e5 ? NaN : 1)) }, { strips: 100 });
    expect(kept.y.filter(Number.isNaN)).toHaveLength(1);
    expect(thin({ x: x.map(Math.cos), y: x.map(Math.sin) }, { strips: 100 }).x.length).toBeLessThanOrEqual(6410);
  });
});

test('a spectrum loses its round-off, and nothing else', () => {
  expect([...withoutRoundOff(Float64Array.of(1e-33, 0.1, 1e-20, 0))]).toEqual([NaN, 0.1, 1e-20, NaN]);
  expect([...withoutRoundOff(Float64Array.of(0.1, 1e90))]).toEqual([0.1, 1e90]);
});

describe('a history', () => {
  const times = async (path) => [...(await readHistory(path)).columns.find(({ name }) => name === 'time').values];

  test('is followed as it grows, without its unfinished line, and afresh after a resume', async () => {
    const path = join(scratch(), 'history.csv');
    writeFileSync(path, 'step,time\n0,0\n1,0.');
    expect(await times(path)).toEqual([0]);
    appendFileSync(path, '5\n2,1\n');
    expect(await Promise.all([times(path), times(path)])).toEqual([
      [0, 0.5, 1],
      [0, 0.5, 1],
    ]);
    writeFileSync(path, 'step,time\n0,0\n1,0.25\n2,0.5\n3,0.75\n');
    expect(await times(path)).toEqual([0, 0.25, 0.5, 0.75]);
    writeFileSync(path, 'step,time\n0,0\n');
    expect(await times(path)).toEqual([0]);
  });

  test('names a damaged line and keeps the rest', async () => {
    const path = join(scratch(), 'history.csv');
    writeFileSync(path, '\uFEFFtime,step\r\n0,0\r\n\0\0\r\n1,2\r\n');
    expect(await times(path)).toEqual([0, NaN, 1]);
    expect((await readHistory(path)).notes[0]).toContain('Line 3');
  });

  test('is not read through a link out of its run', async () => {
    const [run, outside] = [await writeCurvesRun(scratch()), join(scratch(), 'other.csv')];
    writeFileSync(outside, 'time\n1\n');
    rmSync(join(run, 'history.csv'));
    symlinkSync(outside, join(run, 'history.csv'));
    await expect(readSource({ run })).rejects.toThrow('outside the run');
  });
});

test('a run offers a plot for each group, and a curve for each height of a spectrum', async () => {
  const run = await writeCurvesRun(scratch());
  const offered = async (data) =>
    readyPlots((await readSource({ run, data })).columns).map(({ title, x, ys }) => [
      title,
      x.name,
      ...ys.map((y) => y.description),
    ]);
  expect(await offered('statistics')).toEqual([['Reynolds stresses', 'z_plus', 'uu stress', 'uw stress']]);
  expect(await offered('spectra')).toEqual([
    ['energy spectrum', 'kx', 'energy spectrum, height = 15', 'energy spectrum, height = 90'],
  ]);
});
