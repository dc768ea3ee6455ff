import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { jobsToStart } from '../../src/service/queue/worker';
import { decodeDatasets } from '../../src/store/liveFrame';
import { writerOf } from '../../src/store/lock';
import { RunDirectory } from '../../src/store/runDirectory';
import { BOX_CASE } from '../support/cases';
import { ENDLESS_CASE, jobsOf } from '../support/queue';
import { openService } from '../support/service';

const until = (condition) => vi.waitUntil(condition, { timeout: 60_000 });

function openQueue() {
  const { home, call, respond } = openService();
  const summary = (run) => call('runs/summary', { run }).catch(() => undefined);
  return {
    home,
    call,
    respond,
    add: (out, text, threads = 1) =>
      call('queue/run', {}, { text, name: 'box', folder: home, out: join(home, out), threads }),
    states: async () => (await call('queue')).jobs.map(({ state }) => state),
    reach: (run, state) => until(async () => [await summary(run)].find((found) => found?.state === state)),
    emptied: () => until(() => jobsOf(home).list().length === 0),
  };
}

test('jobs start in order, within the cores and the memory, and the queue never stalls', () => {
  const job = fc.record({ threads: fc.integer({ min: 1, max: 10 }), memoryBytes: fc.integer({ min: 1, max: 120 }) });
  const fit = (jobs) =>
    jobs.reduce((sum, { threads }) => sum + threads, 0) <= 8 &&
    jobs.reduce((sum, one) => sum + one.memoryBytes, 0) <= 100;
  fc.assert(
    fc.property(fc.array(job), fc.array(job, { maxLength: 2 }), (waiting, started) => {
      const starting = jobsToStart(waiting, started, { threads: 8, memoryBytes: 100 });
      const [active, next] = [[...started, ...starting], waiting[starting.length]];
      expect(starting).toEqual(waiting.slice(0, starting.length));
      if (starting.length && active.length > 1) expect(fit(active)).toBe(true);
      if (next) expect(active.length > 0 && !fit([...active, next])).toBe(true);
    }),
    { seed: 1 },
  );
});

test('a run waits for free cores, can be taken off the queue, and starts with nobody watching', async () => {
  const { home, call, add, states, reach, emptied } = openQueue();
  const first = await add('first', ENDLESS_CASE, availableParallelism());
  const [second, third] = [await add('second', BOX_CASE), await add('third', BOX_CASE)];
  await reach(first.run, 'running');
  expect(await states()).toEqual(['started', 'waiting', 'waiting']);
  await expect(add('second', BOX_CASE)).rejects.toThrow('in the queue already');
  await expect(call('queue/cancel', {}, { id: first.id })).rejects.toThrow('Stop it instead');
  await call('queue/cancel', {}, { id: second.id });

  await call('runs/stop', { run: first.run }, {});
  await emptied();
  expect([first, third].map(({ run }) => new RunDirectory(run).record().status)).toEqual(['stopped', 'finished']);
  expect(existsSync(second.run)).toBe(false);
  expect(readFileSync(join(third.run, 'case.toml'), 'utf8')).toBe(BOX_CASE);
  await until(() => !writerOf(jobsOf(home).path));
});

test('what the solver refuses reaches the user, with the case kept and nothing written', async () => {
  const { home, call, add, states } = openQueue();
  await expect(add('bad', BOX_CASE.replace('viscosity', 'viscosty'))).rejects.toThrow(/box:12: .*"viscosity"/);
  mkdirSync(join(home, 'full'));
  writeFileSync(join(home, 'full', 'thesis.tex'), '');
  await expect(add('full', BOX_CASE)).rejects.toThrow('is not empty');

  const text = BOX_CASE.replace('sin(x)*cos(y)*cos(z)', '1/x');
  const { id, run } = await add('bad', text);
  await until(async () => (await states())[0] === 'refused');
  expect((await call('queue')).jobs[0].message).toMatch(/^box\.toml:\d+: initial\.u: .*not finite/);
  expect((await call('queue/case', { id })).text).toBe(text);
  expect(existsSync(run)).toBe(false);
  await expect(call('queue/cancel', {}, { id: '..' })).rejects.toThrow('no such job');
});

test('after its worker and its solver are killed the queue goes on, and the killed run resumes', async () => {
  const { home, call, respond, add, reach, emptied } = openQueue();
  const { run } = await add('killed', ENDLESS_CASE, availableParallelism());
  const next = await add('next', BOX_CASE);
  await reach(run, 'running');

  await call('runs/watch', { run }, { field: 'u', axis: 'z', position: 0, maxPoints: 8 });
  const answer = await until(async () => [await respond('runs/frame', { run })].find(({ status }) => status === 200));
  const { slice } = decodeDatasets(await answer.arrayBuffer());
  expect(slice.variables.map(({ name, values }) => [name, values.length])).toEqual([
    ['y', 8],
    ['x', 8],
    ['u', 64],
  ]);

  for (const held of [jobsOf(home).path, run]) process.kill(writerOf(held).pid, 'SIGKILL');
  await reach(run, 'interrupted');
  await until(async () => (await call('queue')).jobs.length === 0);
  await reach(next.run, 'finished');
  await call('queue/resume', { run }, { end: '1/10', threads: 1 });
  await emptied();
  expect((await reach(run, 'finished')).record.time).toBe(0.1);
});

test('a branch starts from its snapshot alone, on another grid', async () => {
  const { home, call, add, emptied } = openQueue();
  const { run } = await add('box', `${BOX_CASE}\n[start.noise]\namplitude = 0.1\n`);
  await emptied();
  expect(await call('runs/snapshots', { run })).toEqual([
    { index: 0, time: 0 },
    { index: 1, time: 0.5 },
  ]);
  const { text } = await call('runs/branch', { run }, { index: 1 });
  const branch = await add('finer', text.replaceAll('points = 16', 'points = 20'));
  await emptied();
  const energies = (path) =>
    readFileSync(join(path, 'history.csv'), 'utf8')
      .trim()
      .split('\n')
      .slice(1)
      .map((row) => Number(row.split(',')[4]));
  expect(energies(branch.run)[0]).toBeCloseTo(energies(run).at(-1), 12);
  expect((await call('queue/propose', {}, { text, name: 'box', folder: home })).run).toBe(`${run}-2`);
});

test('a job of the first format still runs, and a damaged or newer one is passed over', async () => {
  const { home, call, reach } = openQueue();
  const run = join(home, 'old');
  const job = { format: 1, action: 'run', run, threads: 1, memoryBytes: 1e8, overrides: [], caseFile: 'old.toml' };
  const stored = ['{"format', JSON.stringify({ ...job, format: 2 }), JSON.stringify(job)];
  stored.forEach((content, index) => {
    const folder = jobsOf(home).file(`${index}-0`);
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'old.toml'), BOX_CASE);
    writeFileSync(join(folder, 'waiting.json'), content);
  });
  expect((await call('queue')).jobs.map(({ id }) => id)).toEqual(['2-0']);
  await reach(run, 'finished');
});
