import { lstatSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { valuesOf } from '../../src/analysis/dataset';
import { overrideCase } from '../../src/case/check';
import { createService } from '../../src/service/service';
import { decodeDatasets } from '../../src/store/liveFrame';
import { BOX_CASE } from '../support/cases';
import { scratch } from '../support/environment';

const service = createService();
const call = (route, body) =>
  service(new Request(`http://localhost/api/cases/${route}`, body && { method: 'POST', body: JSON.stringify(body) }));
const answer = async (route, body) => (await call(route, body)).json();

describe('saving', () => {
  test('does not overwrite what another program has written since', async () => {
    const folder = scratch();
    const path = join(folder, 'box.toml');
    writeFileSync(path, 'theirs');
    expect((await answer('save', { path, folder, text: 'mine', expected: BOX_CASE })).message).toContain(
      'Another program has changed',
    );
    expect(readFileSync(path, 'utf8')).toBe('theirs');
  });

  test('writes through a link, and takes text that is not TOML yet', async () => {
    const [folder, other] = [scratch(), scratch()];
    writeFileSync(join(other, 'real.toml'), '');
    symlinkSync(join(other, 'real.toml'), join(folder, 'link.toml'));
    await call('save', { path: join(folder, 'link.toml'), folder: other, text: '[grid' });
    expect([
      lstatSync(join(folder, 'link.toml')).isSymbolicLink(),
      readFileSync(join(other, 'real.toml'), 'utf8'),
    ]).toEqual([true, '[grid']);
  });

  test('in another folder keeps a relative path pointing at the same file', async () => {
    const folder = scratch();
    mkdirSync(join(folder, 'copies'));
    const text = overrideCase(BOX_CASE, ['start.field.path=earlier']);
    await call('save', { path: join(folder, 'copies', 'box.toml'), folder, text });
    expect(readFileSync(join(folder, 'copies', 'box.toml'), 'utf8')).toBe(
      text.replace('"earlier"', JSON.stringify(join('..', 'earlier'))),
    );
  });

  test('leaves the case of a run alone', async () => {
    const folder = scratch();
    writeFileSync(join(folder, 'case.toml'), BOX_CASE);
    writeFileSync(join(folder, 'run.json'), '{}');
    const opened = await answer(`file?path=${encodeURIComponent(folder)}`);
    expect([opened.text, opened.path]).toEqual([BOX_CASE, undefined]);
    expect((await call('save', { path: join(folder, 'case.toml'), folder, text: '' })).status).toBe(400);
  });
});

test.each([
  [['initial.w=1/x'], ['initial', 'w']],
  [['grid.x.points=65536', 'grid.y.points=65536', 'grid.z.points=65536'], ['grid']],
  [['start.field.path=absent.nc'], ['start', 'field', 'path']],
])('the review finds what the quick check cannot: %j', async (changes, path) => {
  const { problems } = await answer('review', { text: overrideCase(BOX_CASE, changes), folder: scratch() });
  expect(problems).toMatchObject([{ path, line: expect.any(Number) }]);
});

test('the start of a large case is formed on a small grid, and made solenoidal', async () => {
  const text = overrideCase(BOX_CASE, ['grid.x.points=4096', 'initial.w=sin(z)']);
  const { start } = decodeDatasets(await (await call('start', { text, folder: scratch() })).arrayBuffer());
  const [x, y, z, u] = ['x', 'y', 'z', 'u'].map((name) => valuesOf(start, name));
  expect(start.attributes.remark).toContain('48 × 16 × 16');
  expect(Math.max(...valuesOf(start, 'w').map(Math.abs))).toBeLessThan(1e-14);
  expect(u[5 + x.length * (1 + y.length * 2)]).toBeCloseTo(Math.sin(x[5]) * Math.cos(y[1]) * Math.cos(z[2]), 12);
});
