import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { valuesOf } from '../../src/analysis/dataset';
import { coordinates } from '../../src/case/axes';
import { blockOf, firstSight } from '../../src/service/api/fields';
import { createService } from '../../src/service/service';
import { decodeDatasets } from '../../src/store/liveFrame';
import { scratch } from '../support/environment';
import { chebyshev, fourier, writeFieldsRun, writeSnapshot } from '../support/snapshots';

const service = createService();
const grid = { x: fourier(8), y: fourier(6), z: chebyshev(9) };

async function call(run, route, body) {
  const url = `http://localhost/api/fields/${route}?${new URLSearchParams({ run: run.path })}`;
  const response = await service(new Request(url, body && { method: 'POST', body: JSON.stringify(body) }));
  if (!response.ok) throw new Error(`${response.status} ${(await response.json()).message}`);
  return body ? decodeDatasets(await response.arrayBuffer()).result : response.json();
}

/** Once every file has been looked at. */
const indexOf = (run) =>
  vi.waitUntil(
    async () => {
      const index = await call(run, 'index');
      return index.snapshots.every(({ time, problem }) => problem || time !== undefined) && index;
    },
    { timeout: 30_000 },
  );

test('damaged snapshots and links out of the run are named, the rest opens, and a mended one comes back', async () => {
  const run = await writeFieldsRun(scratch(), { grid, times: [0, 1, 2] });
  const other = await writeFieldsRun(scratch(), { grid });
  const whole = readFileSync(run.file('fields/000002.nc'));
  writeFileSync(run.file('fields/000000.nc'), '');
  writeFileSync(run.file('fields/000002.nc'), whole.subarray(0, whole.length / 2));
  symlinkSync(other.file('fields/000000.nc'), join(run.path, 'fields/000003.nc'));
  await writeSnapshot(run.path, 4, { grid: { z: { basis: 'chebyshev', at: [1, 0, -1] } }, fields: {}, time: 4 });

  const { snapshots, axes } = await indexOf(run);
  expect(snapshots.map(({ time, problem }) => time ?? problem)).toEqual([
    expect.stringMatching(/000000\.nc.*damaged/),
    1,
    expect.stringMatching(/000002\.nc.*damaged/),
    expect.stringMatching(/000003\.nc leads outside/),
    expect.stringMatching(/000004\.nc.*ascending/),
  ]);
  expect(axes.map(({ points, isPeriodic }) => `${points.length} ${isPeriodic}`)).toEqual([
    '9 true',
    '7 true',
    '9 false',
  ]);
  await expect(call(run, 'block', { snapshot: 3, field: 'u', maxPoints: 8 })).rejects.toThrow(/^400 .*leads outside/);

  writeFileSync(run.file('fields/000002.nc'), whole);
  expect((await indexOf(run)).snapshots[2]).toEqual({ index: 2, time: 2 });
});

test('a volume is thinned but still fills its box', async () => {
  const run = await writeFieldsRun(scratch(), { grid });
  const { x, z, values } = blockOf(await call(run, 'block', { snapshot: 0, field: 'x + cos(x)', maxPoints: 4 }));
  expect([x.length, x[4], z.length, z[0], z[3]]).toEqual([5, expect.closeTo(2 * Math.PI, 12), 4, -1, 1]);
  expect(values[4]).toBeCloseTo(2 * Math.PI + 1, 12);
  await expect(call(run, 'block', { snapshot: -1, field: 'u', maxPoints: 4 })).rejects.toThrow(/^400 .*snapshot/);
});

test('a probe gives the saved values along the grid, interpolates across it, and refuses to leave it', async () => {
  const run = await writeFieldsRun(scratch(), { grid, fields: { u: (x, y, z) => z ** 3, v: (x, y, z) => x * z } });
  const probe = (field, from, to) => call(run, 'line', { snapshot: 0, field, from, to });
  const upright = await probe('u', [0, 0, -1], [0, 0, 1]);
  expect([...valuesOf(upright, 'value')]).toEqual([...coordinates(grid.z)].map((z) => expect.closeTo(z ** 3, 12)));
  const slanted = await probe('v - x*z + y', [4, 1, 0.9], [1, 3, -0.5]);
  expect([...valuesOf(slanted, 'value')]).toEqual([...valuesOf(slanted, 'y')].map((y) => expect.closeTo(y, 12)));
  expect(valuesOf(slanted, 'distance').at(-1)).toBeCloseTo(Math.hypot(3, 2, 1.4), 12);
  await expect(probe('u', [0, 0, 0], [0, 0, 2])).rejects.toThrow('Keep z from -1 to 1');
});

test.for([
  ['speed', { ...grid, z: fourier(4) }, {}],
  ['u', grid, {}],
  ['vorticity_y', { x: grid.x, z: grid.z }, {}],
  ['T', grid, { T: () => 1 }],
])('a run opens on %s where that tells most', async ([field, axes, fields]) => {
  const run = await writeFieldsRun(scratch(), { grid: axes, fields });
  expect(firstSight(await indexOf(run)).field).toBe(field);
});
