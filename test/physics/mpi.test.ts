import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { installedPath } from '../../src/kernels/installation';
import { scratch } from '../support/environment';
import { mpirun } from '../support/mpi';
import { start, whorl } from '../support/program';
import { DEEPLY_TESTED, expectAgreement, FLOWS, recordOf, sets, SLOPING_FLOW, writeCase } from '../support/runs';

async function expectSuccess({ ended }) {
  const { status, stderr } = await ended;
  expect(status, stderr).toBe(0);
}

test(
  'random perturbations, sponges and a released dye agree on 2 x 2 pencils',
  { timeout: 200_000 },
  async (context) => {
    const folder = scratch();
    const run = (name) => ['run', writeCase(folder, SLOPING_FLOW), '--out', join(folder, name)];
    await expectSuccess(mpirun(context, 4, [...run('four'), '--pencils', '2']));
    expect((await whorl(...run('one'))).status).toBe(0);
    expectAgreement(join(folder, 'four'), join(folder, 'one'));
  },
);

const occurrences = (text, pattern) => text.split(pattern).length - 1;

// Ranks and pencils. The rows of everyFlow.test.ts take a box to 3 slabs, and a layer to 2 x 2 pencils.
const SPLITS = {
  box: [
    [2, 1],
    [4, 2],
  ],
  layer: [
    [3, 1],
    [4, 1],
  ],
};

test.for(DEEPLY_TESTED)(
  'the %s agrees with one rank, however it is split',
  { timeout: 400_000 },
  async (family, context) => {
    const folder = scratch();
    const run = (name) => [
      'run',
      writeCase(folder, FLOWS[family]),
      '--out',
      join(folder, name),
      ...sets('time.end=0.8'),
    ];
    expect((await whorl(...run('one'))).status).toBe(0);
    for (const [ranks, pencils] of SPLITS[family]) {
      const name = `${ranks}-${pencils}`;
      await expectSuccess(mpirun(context, ranks, [...run(name), '--pencils', `${pencils}`]));
      expect(recordOf(join(folder, name)).ranks).toBe(ranks);
      expectAgreement(join(folder, name), join(folder, 'one'));
    }
  },
);

test.for([
  ['more ranks than planes', 'grid = { x = { points = 12 }, y = { points = 3 }, z = { points = 2 } }'],
  ['two dimensions', 'grid = { x = { points = 20 }, z = { basis = "chebyshev", points = 9 } }'],
])('%s, from a saved field on another grid', async ([, grid], context) => {
  const folder = scratch();
  const rest = '\nfluid.viscosity = 0.05\ntime.end = 0.3\n';
  await whorl('run', writeCase(folder, `${grid}${rest}start.noise.amplitude = 1`), '--out', join(folder, 'source'));
  const run = (name) => [
    'run',
    writeCase(folder, `${grid}${rest}start.field.path = "source"`),
    '--out',
    join(folder, name),
    ...sets('grid.x.points=27'),
  ];
  await whorl(...run('one'));
  await expectSuccess(mpirun(context, 3, run('three')));
  expectAgreement(join(folder, 'three'), join(folder, 'one'));
});

test('a killed rank ends the job, and the run resumes on another count', { timeout: 400_000 }, async (context) => {
  const folder = scratch();
  const [broken, whole] = [join(folder, 'broken'), join(folder, 'whole')];
  const run = (out, ...more) => ['run', writeCase(folder, FLOWS.layer), '--out', out, ...sets(...more)];
  await whorl(...run(whole));
  const job = mpirun(context, 3, run(broken, 'output.checkpoint_minutes=1e-9'));
  await vi.waitUntil(() => existsSync(join(broken, 'fields/000001.nc')), { timeout: 100_000, interval: 5 });
  const ranks = readFileSync(`/proc/${job.child.pid}/task/${job.child.pid}/children`, 'utf8').trim().split(' ');
  process.kill(Number(ranks[1]), 'SIGKILL');
  const { status, stderr } = await job.ended;
  expect(status).not.toBe(0);
  expect(occurrences(stderr, /rank 1 .*signal 9/)).toBe(1);
  await expectSuccess(mpirun(context, 2, ['resume', broken, ...sets('output.checkpoint_minutes=10')]));
  expectAgreement(broken, whole);
});

test('bad input and a blow-up are each told once', async (context) => {
  const folder = scratch();
  const run = (...more) =>
    mpirun(context, 2, ['run', writeCase(folder, FLOWS.box), '--out', join(folder, 'run'), ...sets(...more)]).ended;
  const refused = await run('fluid.viscosty=1');
  expect([
    refused.status,
    occurrences(refused.stderr, 'Did you mean "viscosity"'),
    existsSync(join(folder, 'run')),
  ]).toEqual([2, 1, false]);
  const failed = await run('time.step=0.7', 'time.end=100');
  expect([failed.status, occurrences(failed.stderr, 'blew up')]).toEqual([1, 1]);
});

test('a failure of rank 0 alone ends the others', async (context) => {
  const folder = scratch();
  const out = join(folder, 'run');
  const job = mpirun(context, 2, ['run', writeCase(folder, FLOWS.box), '--out', out, ...sets('time.end=1e5')]);
  await vi.waitUntil(() => existsSync(join(out, 'fields')), { timeout: 100_000 });
  mkdirSync(join(out, 'fields/000020.nc/in the way'), { recursive: true });
  const { status, stderr } = await job.ended;
  expect([status, occurrences(stderr, 'Cannot write'), recordOf(out).status]).toEqual([1, 1, 'failed']);
});

test('without the addon it refuses to run copies', async (context) => {
  const folder = scratch();
  for (const part of ['package.json', 'build/whorl.js', 'out/cli'])
    cpSync(installedPath(part), join(folder, part), { recursive: true });
  for (const part of ['resources', 'node_modules']) symlinkSync(installedPath(part), join(folder, part));
  const args = ['run', 'poiseuille', '--out', join(folder, 'run')];
  const { status, stderr } = await mpirun(context, 2, args, join(folder, 'build/whorl.js')).ended;
  expect([status, occurrences(stderr, 'MPI addon is not there'), existsSync(join(folder, 'run'))]).toEqual([
    2,
    1,
    false,
  ]);

  // Nor has this copy any native kernels: alone, it runs on WebAssembly and says so.
  const alone = await start(process.execPath, [join(folder, 'build/whorl.js'), ...args, ...sets('time.end=1')]).ended;
  expect([alone.status, recordOf(join(folder, 'run')).kernels]).toEqual([0, 'wasm']);
  expect(alone.stderr).toContain('Using WebAssembly');
});

test('patches, the energy budget and a coarser velocity agree with one rank, on pencils', async (context) => {
  const folder = scratch();
  const changes = sets(
    ...['time.end=0.4', 'grid.y.points=42', 'grid.z.points=12', 'grid.velocity_coarsening=3', 'energy_budget={}'],
    'mixing_patches={ diffusivity = 0.1, radius = 1, thickness = 1, duration = 0.5, interval = 0.2 }',
  );
  const run = (name) => ['run', writeCase(folder, FLOWS.box), '--out', join(folder, name), ...changes];
  await expectSuccess(mpirun(context, 4, [...run('four'), '--pencils', '2']));
  await whorl(...run('one'));
  expectAgreement(join(folder, 'four'), join(folder, 'one'));
});
