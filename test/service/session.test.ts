import { mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { presetNames } from '../../src/store/caseFiles';
import { BOX_CASE } from '../support/cases';
import { openService } from '../support/service';
import { fourier, writeFieldsRun } from '../support/snapshots';

const writeRun = async (path) => (await writeFieldsRun(path, { grid: { x: fourier(4), y: fourier(4) } })).path;

test('a path is known by what it holds, however it was saved', async () => {
  const { home, call } = openService();
  const run = await writeRun(join(home, 'run'));
  mkdirSync(join(home, 'project'));
  const files = {
    'project/case.toml': BOX_CASE,
    'windows.txt': Buffer.from(`\uFEFF${BOX_CASE.replaceAll('\n', '\r\n')}`, 'utf16le'),
    'broken.toml': 'title = ',
    'figure.toml': 'width = 80\n\n[[panels]]\n',
    'picture.png': Buffer.from([137, 80, 0, 0]),
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(home, name), content);
  const inspect = (path) => call('files/inspect', { path, folder: home });
  const kinds = await Promise.all([...Object.keys(files), 'project', ' "run" ', 'absent'].map(inspect));
  expect(kinds.map(({ kind }) => kind)).toEqual(['case', 'case', 'case', 'figure', 'file', 'folder', 'run', 'missing']);
  expect((await inspect('run/fields/000000.nc')).run).toBe(run);
  expect((await inspect('~/a')).path).toBe(join(homedir(), 'a'));
  const { entries } = await call('files/list', { path: home });
  expect(entries.slice(0, 3).map(({ name, kind }) => `${name} ${kind}`)).toEqual([
    'project folder',
    'run run',
    'broken.toml file',
  ]);
});

test('preferences outlast the service, damage and keys from a newer release', async () => {
  const { home, call } = openService();
  const [kept, deleted] = [await writeRun(join(home, 'kept')), await writeRun(join(home, 'deleted'))];
  const file = join(home, 'preferences.json');
  writeFileSync(file, '{"theme": ');
  expect(await call('session')).toMatchObject({ theme: 'system', openRuns: [] });
  writeFileSync(file, JSON.stringify({ format: 2, theme: 'sepia', later: true }));
  await call('session', {}, { theme: 'dark', openRuns: [kept, deleted], currentRun: deleted });
  for (const path of [kept, deleted, kept]) await call('session/recent', {}, { path });
  rmSync(deleted, { recursive: true });

  const again = openService(home);
  expect(await again.call('session')).toMatchObject({ theme: 'dark', openRuns: [kept], currentRun: kept });
  expect(await again.call('session/recent')).toEqual([{ path: kept, kind: 'run', state: 'finished' }]);
  expect(JSON.parse(readFileSync(file, 'utf8')).later).toBe(true);
});

test('the links of a stranger’s run lead nowhere, and watching it writes nothing', async () => {
  const { home, call } = openService();
  const [run, outside] = [await writeRun(join(home, 'run')), join(home, 'outside')];
  mkdirSync(outside);
  for (const name of ['frame.bin', 'secret']) writeFileSync(join(outside, name), 'title = "secret"');
  rmSync(join(run, 'case.toml'));
  for (const name of ['case.toml', 'log.txt', 'fields/000001.nc'])
    symlinkSync(join(outside, 'secret'), join(run, name));
  symlinkSync(outside, join(run, 'live'));

  expect((await call('runs/summary', { run })).title).toBe('run');
  expect(await call('runs/snapshots', { run })).toEqual([{ index: 0, time: 0 }]);
  for (const [route, body] of [
    ['runs/log'],
    ['runs/frame'],
    ['runs/case'],
    ['runs/branch', { index: 1 }],
    ['queue/resume', {}],
  ])
    await expect(call(route, { run }, body), route).rejects.toThrow('leads outside the run directory');
  await call('runs/watch', { run }, { field: 'u', axis: 'z', position: 0, maxPoints: 8 });
  await expect(call('runs/stop', { run }, {})).rejects.toThrow('is not running');
  expect(readdirSync(outside).sort()).toEqual(['frame.bin', 'secret']);
});

test('a long log is cut at a line, and a damaged record leaves the run open', async () => {
  const { home, call } = openService();
  const run = await writeRun(join(home, 'run'));
  writeFileSync(join(run, 'log.txt'), Array.from({ length: 50_000 }, (_, line) => `line ${line}\n`).join(''));
  writeFileSync(join(run, 'run.json'), '{"format": 1, "sta');
  const { text, isCut } = await call('runs/log', { run });
  expect([isCut, text.slice(0, 5), text.slice(-11)]).toEqual([true, 'line ', 'line 49999\n']);
  expect(await call('runs/summary', { run })).toMatchObject({ state: 'unknown', snapshots: 1 });
});

test('every preset has a card', async () => {
  const cards = await openService().call('presets');
  expect(cards.map(({ name }) => name)).toEqual(presetNames());
  expect(cards.find(({ name }) => name === 'taylor-green').source).toContain('Brachet');
});
