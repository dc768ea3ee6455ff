import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { expect, test, vi } from 'vitest';
import { writerOf } from '../../src/store/lock';
import { RunDirectory } from '../../src/store/runDirectory';
import { VORTEX_CASE } from '../support/cases';
import { scratch } from '../support/environment';
import { startWhorl } from '../support/program';
import { endRunsWithTest, jobsOf } from '../support/queue';

// Each test starts a dozen processes, which a loaded machine is slow to do.
vi.setConfig({ testTimeout: 300_000 });

function workplace() {
  const home = scratch();
  endRunsWithTest(home);
  writeFileSync(join(home, 'vortex.toml'), VORTEX_CASE);
  const start = (line) => startWhorl(line.split(' '), { cwd: home, env: { ...process.env, WHORL_HOME: home } });
  const table = (name) =>
    Papa.parse(readFileSync(join(home, 'out', name), 'utf8'), {
      header: true,
      dynamicTyping: true,
      skipEmptyLines: true,
    }).data;
  const member = (number) => new RunDirectory(join(home, 'out', 'runs', `000${number}`));
  return { home, start, whorl: (line) => start(line).ended, table, member };
}

test('a step study with unequal ratios finds the orders of rk3 and rk4', async () => {
  const { whorl, table, home } = workplace();
  // 0.0333 does not divide the end time, and is shortened to 1/31.
  const { status, stdout } = await whorl(
    'sweep vortex.toml --out out --vary time.scheme=rk3,rk4 --converge time.step=0.01,0.05,0.0333',
  );
  expect(status).toBe(0);
  const finest = (scheme, name) =>
    table('convergence.csv').findLast(({ study, quantity }) => study.endsWith(scheme) && quantity === name);
  expect(finest('rk3', 'velocity field').order).toBeCloseTo(3, 1);
  expect(finest('rk4', 'velocity field').order).toBeCloseTo(4, 1);
  const [energy, truth] = [finest('rk3', 'kinetic_energy'), finest('rk4', 'kinetic_energy').value];
  expect(energy.order).toBeCloseTo(3, 1);
  expect(Math.abs(energy.extrapolated - truth)).toBeLessThan(Math.abs(energy.value - truth) / 20);
  expect(stdout).toMatch(/velocity field \(time.scheme = rk4\) +4\.0\d/);
  expect(readFileSync(join(home, 'out', 'results.pdf'), 'latin1')).toMatch(/^%PDF/);
});

test('a grid study on stretched grids that share no inner points finds second order', async () => {
  const { whorl, table } = workplace();
  const grid = '--set grid.z.basis=second-order --set grid.z.stretch.tanh=1 --set time.end=1';
  expect((await whorl(`sweep poiseuille --out out ${grid} --converge grid.z.points=24,38,62`)).status).toBe(0);
  for (const name of ['velocity field', 'kinetic_energy'])
    expect(table('convergence.csv').findLast(({ quantity }) => quantity === name).order).toBeCloseTo(2, 1);
});

test('a member that blows up leaves the others their results, which match the decay of a shear wave', async () => {
  const { whorl, table, home, member } = workplace();
  writeFileSync(
    join(home, 'values.csv'),
    'Re;time.step;initial.v\n10;0,01;cos(x)\n1000000;0,5;500*cos(x)*sin(2*y)\n20;0,01;sin(x)\n',
  );
  const plan =
    'case = "vortex.toml"\nset = ["initial.u=0", "time.end=4"]\nresults = ["kinetic_energy"]\n[[vary]]\ntable = "values.csv"\n';
  writeFileSync(join(home, 'plan.toml'), plan);
  expect(await whorl('sweep plan.toml --out out')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/Member 2 failed: .*blew up/),
  });
  const logs = () => [1, 2, 3].map((number) => statSync(member(number).file('log.txt')).size);
  const before = logs();

  expect((await whorl('sweep out --result kinetic_energy --result mean:kinetic_energy --mean-from 1')).status).toBe(1);
  expect(logs()).toEqual(before);
  const rows = table('results.csv');
  expect(rows.map(({ status }) => status)).toEqual(['finished', 'failed', 'finished']);
  for (const { Re, kinetic_energy, 'mean:kinetic_energy': mean } of [rows[0], rows[2]]) {
    const energy = (time) => Math.exp((-2 * time) / Re) / 4;
    expect(kinetic_energy).toBeCloseTo(energy(4), 9);
    expect(mean).toBeCloseTo(((energy(1) - energy(4)) * Re) / 6, 6);
  }

  const file = join(home, 'out', 'sweep.toml');
  writeFileSync(file, readFileSync(file, 'utf8').replace('[10,', '[11,'));
  expect((await whorl('sweep out')).stderr).toMatch(/Member 1 failed: .* was run with another Re/);
  expect(await whorl('sweep plan.toml --out out')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('another sweep'),
  });
});

test('a fault in the last member leaves nothing written', async () => {
  const { whorl, home } = workplace();
  const { status, stderr } = await whorl('sweep vortex.toml --out out --vary Re=100,200,-1');
  expect([status, readdirSync(home)]).toEqual([2, ['vortex.toml']]);
  expect(stderr).toMatch(/Member 3 \(Re = -1\): vortex.toml:10: fluid.viscosity/);
});

test('a sweep goes on after a stop, and after a kill of all its processes', async () => {
  const { start, whorl, table, member, home } = workplace();
  const isPast = (step) =>
    vi.waitUntil(() => member(2).record()?.status === 'running' && member(2).record().step > step, 60_000);
  const first = start(
    'sweep vortex.toml --out out --jobs 1 --set output.history_every=100 --vary Re=10,20,30 --with time.step=0.5,1e-9,0.5',
  );
  await isPast(0);
  await whorl('stop out');
  expect((await first.ended).status).toBe(0);
  expect(table('results.csv').map(({ status }) => status)).toEqual(['finished', 'stopped', 'waiting']);

  const { step } = member(2).record();
  const second = start('sweep out --jobs 1');
  await isPast(step);
  for (const pid of [second.child.pid, writerOf(jobsOf(home).path).pid, writerOf(member(2).path).pid])
    process.kill(pid, 'SIGKILL');
  await vi.waitUntil(() => !writerOf(member(2).path) && !writerOf(join(home, 'out')), 60_000);
  expect(existsSync(member(3).path)).toBe(false);

  // The endless member is given an end that it has all but reached.
  writeFileSync(
    member(2).file('case.toml'),
    member(2)
      .caseText()
      .replace('end = 1\n', `end = ${(step + 5) * 1e-9}\n`),
  );
  expect((await whorl('sweep out')).status).toBe(0);
  expect(table('results.csv').map(({ steps }) => steps)).toEqual([2, step + 5, 2]);
  expect(readFileSync(member(1).file('log.txt'), 'utf8')).not.toContain('Resuming');
});
