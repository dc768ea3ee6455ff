// What the command line promises of a run, in every solver family.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { scratch, skipUnless } from '../support/environment';
import { seededRandom } from '../support/numbers';
import { PROGRAM, start, startWhorl, whorl } from '../support/program';
import {
  DEEPLY_TESTED,
  expectAgreement,
  expectSameBits,
  FLOWS,
  historyOf,
  readDataset,
  recordOf,
  sets,
  writeCase,
} from '../support/runs';

const rowCount = (run) =>
  existsSync(join(run, 'history.csv')) ? readFileSync(join(run, 'history.csv'), 'utf8').split('\n').length : 0;
const until = (condition) => vi.waitUntil(condition, { timeout: 100_000, interval: 2 });
const snapshotTimes = (run) =>
  readdirSync(join(run, 'fields')).map((name) => readDataset(run, 'fields', name).attributes.time);

/** A scratch folder with a case in it, and the arguments that run it into a directory there. */
function place(text) {
  const folder = scratch();
  const file = writeCase(folder, text);
  const args = (name, ...more) => ['run', file, '--out', join(folder, name), ...more];
  const run = async (name, ...more) => {
    const { status, stderr } = await whorl(...args(name, ...more));
    expect(status, stderr).toBe(0);
    return join(folder, name);
  };
  return { folder, args, run };
}

describe.each(DEEPLY_TESTED)('%s', (family) => {
  const text = FLOWS[family];

  test('threads change no bit, and WebAssembly agrees', async () => {
    const { run } = place(text);
    const [one, two] = [await run('one', '--threads', '1'), await run('two', '--threads', '2')];
    expectSameBits(two, one);
    expectAgreement(await run('wasm', '--kernels', 'wasm'), one);
    expect(snapshotTimes(one)).toEqual([0, 0.7, 1.4, 2]);
  });

  test('killed again and again, saving all the while, it ends with the same bits', async () => {
    const { folder, args, run } = place(text);
    const [broken, random] = [join(folder, 'broken'), seededRandom(5)];
    const often = sets('output.fields_every=0.1', 'output.checkpoint_minutes=0.0005');
    const whole = await run('whole', ...often);
    for (let kills = 0; kills < 4; kills++) {
      const { child, output, ended } = startWhorl(kills ? ['resume', broken] : args('broken', ...often));
      await until(
        () =>
          child.exitCode !== null ||
          (/Running|Resuming/.test(output.stderr) && rowCount(broken) > (kills * rowCount(whole)) / 5),
      );
      await setTimeout(30 * (1 + random()));
      child.kill('SIGKILL');
      await ended;
    }
    expect((await whorl('resume', broken)).status).toBe(0);
    expectSameBits(broken, whole);
  });

  test('an extended run, moved and with its newest checkpoint damaged, equals an unbroken one', async () => {
    const { folder, run } = place(text);
    const moved = join(folder, 'moved');
    renameSync(await run('short', ...sets('time.end=0.7')), moved);
    await whorl('resume', moved, ...sets('time.end=1.4'));
    const newest = join(moved, 'checkpoint', readdirSync(join(moved, 'checkpoint')).at(-1));
    writeFileSync(newest, readFileSync(newest).fill(7, 5000, 5001));
    const { status, stderr } = await whorl('resume', moved, ...sets('time.end=2'));
    expect([status, stderr]).toEqual([0, expect.stringMatching(/is damaged[^]*Resuming from step \d+, t = 0.7/)]);
    expectSameBits(moved, await run('whole'));
  });

  test.for([[family === 'box' ? 'time.step=0.7' : 'time.cfl=8']])(
    'a blow-up with %s stops it, and keeps the checkpoint',
    async (change) => {
      const { run } = place(text);
      const out = await run('run', ...sets('time.end=0.7', 'fluid.viscosity=1e-4', 'initial.u=10'));
      const { status, stderr } = await whorl(
        'resume',
        out,
        ...sets('time.end=700', 'output.fields_every=100', ...change),
      );
      expect([status, stderr]).toEqual([
        1,
        expect.stringMatching(/blew up at step \d+, t = .*last good checkpoint is kept/),
      ]);
      expect(recordOf(out)).toMatchObject({ status: 'failed', reason: 'blow_up' });
      expect(readFileSync(join(out, 'history.csv'), 'utf8')).not.toMatch(/NaN|Infinity/);
      expect((await whorl('resume', out, ...sets('time.end=0.8', 'time.cfl=0.5'))).status).toBe(0);
    },
  );

  test('xarray reads the fields, whose energy is that of the history', async (context) => {
    skipUnless(
      context,
      spawnSync('/usr/bin/python3', ['-c', 'import xarray, netCDF4']).status === 0,
      'python3-xarray and python3-netcdf4',
    );
    const out = await place(text).run('run', ...sets('time.end=0.2', 'grid.z.points=33'));
    const script = `
import sys, numpy, xarray
f = xarray.open_dataset(sys.argv[1] + '/fields/000001.nc')
xarray.open_dataset(sys.argv[1] + '/statistics.nc').load()
e = ((f.u**2 + f.v**2 + f.w**2)/2).mean(['x', 'y'])
mean = e.mean() if f.z.basis == 'fourier' else numpy.polynomial.Chebyshev.fit(f.z, e, 32).integ(lbnd=0)(2)/2
print(*f['T'].dims, f.p.dtype, f.attrs['time'], float(mean))`;
    const words = execFileSync('/usr/bin/python3', ['-c', script, out], { encoding: 'utf8' }).trim().split(' ');
    expect(words.slice(0, 5)).toEqual(['z', 'y', 'x', 'float64', '0.2']);
    expect(Number(words[5])).toBeCloseTo(historyOf(out).kinetic_energy.at(-1), 12);
  });
});

test.for(['SIGINT', 'SIGTERM'])(
  '%s stops it with its last state saved; a second writer is refused; the resume leaves no trace',
  async (signal) => {
    const { folder, args, run } = place(FLOWS.box);
    const out = join(folder, 'stopped');
    const { child, ended } = startWhorl(args('stopped', ...sets('time.end=7000', 'output.history_every=0.35')));
    await until(() => rowCount(out) > 3);
    child.kill('SIGSTOP');
    expect(await whorl('resume', out)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`in use by process ${child.pid}`),
    });
    child.kill(signal);
    child.kill('SIGCONT');
    expect((await ended).status).toBe(0);
    const { status, reason, time } = recordOf(out);
    expect([status, reason, snapshotTimes(out).at(-1)]).toEqual(['stopped', 'signal', time]);
    const end = `time.end=0.7*${Math.ceil(time / 0.7) + 1}`;
    await whorl('resume', out, ...sets(end));
    expectSameBits(out, await run('whole', ...sets(end, 'output.history_every=0.35')));
  },
);

test('the wall-clock limit stops each round after a step at least', async () => {
  const out = await place(FLOWS.box).run('run', ...sets('time.wall_clock_minutes=1e-6', 'time.end=7000'));
  const first = recordOf(out);
  await whorl('resume', out);
  expect(first).toMatchObject({ status: 'stopped', reason: 'wall_clock' });
  expect(recordOf(out).step).toBeGreaterThan(first.step);
});

test('a full disk stops it with the cause, and with room it resumes to the same bits', async (context) => {
  const { folder, args, run } = place(FLOWS.box);
  const disk = join(folder, 'disk');
  mkdirSync(disk);
  if (spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=3m', 'tmpfs', disk]).status !== 0)
    context.skip('needs the right to mount a small disk');
  onTestFinished(() => void spawnSync('umount', [disk]));
  writeFileSync(join(disk, 'ballast'), Buffer.alloc(2e6));
  const { status, stderr } = await whorl(...args('disk/run', ...sets('output.checkpoint_minutes=1e-9')));
  expect([status, stderr]).toEqual([1, expect.stringMatching(/disk is full.*last good checkpoint is kept/)]);
  expect(recordOf(join(disk, 'run')).status).toBe('failed');
  rmSync(join(disk, 'ballast'));
  expect((await whorl('resume', join(disk, 'run'))).status).toBe(0);
  expectSameBits(join(disk, 'run'), await run('whole'));
});

test('a snapshot that cannot be written whole does not appear', async () => {
  const { folder, args } = place(FLOWS.box);
  const { status, stderr } = await start('sh', [
    '-c',
    'ulimit -f 100; exec "$@"',
    'sh',
    process.execPath,
    PROGRAM,
    ...args('run'),
  ]).ended;
  expect([status, stderr]).toEqual([1, expect.stringMatching(/Cannot write .*000000\.nc: file too large/)]);
  expect(existsSync(join(folder, 'run/fields/000000.nc'))).toBe(false);
});

test('a run is never overwritten, and a resume changes only its schedule', async () => {
  const { args, run } = place(FLOWS.box);
  const out = await run('run', ...sets('time.end=0.2'));
  const before = readFileSync(join(out, 'case.toml'), 'utf8');
  expect(await whorl(...args('run'))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('already holds a run'),
  });
  for (const change of ['grid.x.points=8', 'time.end=0.1'])
    expect((await whorl('resume', out, '--set', change)).status).toBe(2);
  writeFileSync(join(out, 'run.json'), JSON.stringify({ ...recordOf(out), format: 99 }));
  expect(await whorl('resume', out)).toMatchObject({ status: 2, stderr: expect.stringContaining('newer Whorl') });
  expect(readFileSync(join(out, 'case.toml'), 'utf8')).toBe(before);
});
