import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { writeJob } from '../../src/run/job/job';
import { parseDuration } from '../../src/run/job/options';
import { shellWord } from '../../src/run/job/script';
import { readCaseSource } from '../../src/store/caseFiles';
import { RunDirectory } from '../../src/store/runDirectory';
import { VORTEX_CASE } from '../support/cases';
import { needs, scratch } from '../support/environment';
import { whorl } from '../support/program';
import { mockSlurm } from '../support/slurm';

const ODD = `-it's a "$(touch gone)" \`touch gone\`; * \\ “é” ~`;
const ENDLESS = ['time.end=1e9', 'output.history_every=100'];
const source = { name: 'vortex', text: `# WHORL_CASE\n# $(touch gone) '\n${VORTEX_CASE}`, folder: '.' };

async function cluster(context, { changes = [], options = {}, mocks = {} } = {}) {
  needs(context, 'bash');
  const folder = scratch();
  const [script, run] = [join(folder, 'job.sh'), new RunDirectory(join(folder, ODD))];
  writeFileSync(script, await writeJob(source, { run: ODD, ...options }, changes, folder));
  const passes = (step) => vi.waitUntil(() => run.record()?.status === 'running' && run.record().step > step, 60_000);
  return { folder, script, run, passes, slurm: mockSlurm(folder, mocks) };
}

describe('the script', () => {
  test('passes shellcheck, whatever its names hold', async (context) => {
    needs(context, 'shellcheck');
    const odd = {
      run: `~/${ODD}`,
      name: "it's $(odd) #1",
      launcher: 'mpirun',
      setup: ['module load openmpi'],
    } as const;
    for (const options of [{}, odd]) {
      const { status, stdout } = spawnSync('shellcheck', ['-'], {
        input: await writeJob(source, options),
        encoding: 'utf8',
      });
      expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
    }
  });

  test('gives bash any text as one word', (context) => {
    needs(context, 'bash');
    const texts = fc.sample(
      fc.string({ unit: fc.oneof(fc.constantFrom(...ODD), fc.string({ unit: 'grapheme', maxLength: 1 })) }),
      { seed: 5, numRuns: 300 },
    );
    const input = `printf '%s\\0' ${texts.map(shellWord).join(' ')}`;
    expect(execFileSync('bash', { input, encoding: 'utf8' }).split('\0').slice(0, -1)).toEqual(texts);
  });

  test('asks for what was given, for a grid that this machine could not hold', async () => {
    const size = ['x', 'y', 'z'].flatMap((axis) => ['--set', `grid.${axis}.points=2048`]);
    const options = '--nodes 32 --ranks 512 --threads 8 --time 36h --partition big --account a-1 --sbatch=--qos=long';
    const { status, stdout } = await whorl('job', 'taylor-green', ...size, ...options.split(' '));
    expect(status).toBe(0);
    expect(stdout.match(/(?<=^#SBATCH ).*/gm).join(' ')).toBe(
      '--job-name="taylor-green" --nodes=32 --ntasks=512 --cpus-per-task=8 --partition=big --account=a-1 ' +
        '--time=1-12:00:00 --signal=B:USR1@600 --qos=long',
    );
    expect(stdout).toContain('points = 2048');
  });

  test.each([
    [{ name: 'a\ntouch gone' }, /job name/],
    [{ name: 'a" --uid=0' }, /job name/],
    [{ partition: 'a b' }, /partition/],
    [{ account: '$(x)' }, /account/],
    [{ memory: '4 GB' }, /64G/],
    [{ run: 'a\nb' }, /control characters/],
    [{ sbatch: ['--signal=TERM'] }, /sets --signal itself/],
    [{ sbatch: ['--comment=a\nb'] }, /--name=value/],
    [{ time: '2' }, /no time to compute/],
    [{ time: 'noon' }, /no duration/],
    [{ nodes: 4, ranks: 2 }, /at least 4 ranks/],
  ])('refuses %j', (options, message) => expect(writeJob(source, options)).rejects.toThrow(message));

  test('reads durations as Slurm does', () => {
    const seconds = { '90': 5400, '2:30': 150, '1:00:05': 3605, '2-3': 183_600, '1-0:30': 88_200, '1.5h': 5400 };
    for (const [text, expected] of Object.entries(seconds)) expect(parseDuration(text, 'time')).toBe(expected);
  });

  test('is not written over a case', async () => {
    const file = join(scratch(), 'case.toml');
    writeFileSync(file, VORTEX_CASE);
    expect((await whorl('job', file, '--out', file)).status).toBe(2);
    expect(readFileSync(file, 'utf8')).toBe(VORTEX_CASE);
  });
});

describe('under a mock Slurm', () => {
  test('the warning brings a checkpoint and a next round; a cancel or a stop brings none', async (context) => {
    const { folder, script, run, passes, slurm } = await cluster(context, { changes: ENDLESS });
    const first = slurm.start(script);
    await passes(0);
    first.warn();
    expect((await first.ended).status).toBe(0);
    expect(run.record()).toMatchObject({ status: 'stopped', reason: 'request' });
    expect(slurm.submitted()).toEqual([expect.stringContaining('--dependency=afterok:101')]);
    expect(slurm.srunOptions()).toBe('--kill-on-bad-exit=1 --cpus-per-task=1');

    for (const end of [(round) => round.cancel(), () => whorl('stop', run.path)]) {
      const { step } = run.record();
      const round = slurm.start();
      await passes(step);
      await end(round);
      const { status, output } = await round.ended;
      expect(output).toContain(`Resuming from step ${step},`);
      expect([status, run.record().status, slurm.submitted().length]).toEqual([0, 'stopped', 1]);
    }
    expect(readdirSync(folder).sort()).toEqual([ODD, 'job.sh', 'spool']);
    expect(await whorl('stop', run.path)).toMatchObject({ status: 2, stderr: expect.stringContaining('not running') });
  });

  test('a finished run is not submitted again, and a new job can extend it', async (context) => {
    const { folder, script, run, slurm } = await cluster(context, { changes: ['time.end=0.04'] });
    expect((await slurm.start(script).ended).status).toBe(0);
    expect(run.record()).toMatchObject({ status: 'finished', step: 2 });

    await expect(writeJob(source, { run: run.path }, [], folder)).rejects.toThrow(/another case/);
    const own = readCaseSource(run.path);
    await expect(writeJob(own, {}, ['constants.Re=5'])).rejects.toThrow(/A resume can change/);
    writeFileSync(join(folder, 'more.sh'), await writeJob(own, {}, ['time.end=0.1']));
    await slurm.start(join(folder, 'more.sh')).ended;
    expect(run.record()).toMatchObject({ status: 'finished', step: 5 });
    expect(await slurm.start(script).ended).toMatchObject({
      status: 2,
      output: expect.stringContaining('another case'),
    });
    expect(slurm.submitted()).toEqual([]);
  });

  test("the case's own wall-clock limit brings a next round", async (context) => {
    const { script, run, slurm } = await cluster(context, { changes: [...ENDLESS, 'time.wall_clock_minutes=1e-9'] });
    await slurm.start(script).ended;
    expect([run.record().reason, slurm.submitted().length]).toEqual(['wall_clock', 1]);
  });

  test('a warning that comes before the solver is up is not lost', async (context) => {
    const { script, run, slurm } = await cluster(context, { changes: ENDLESS, options: { setup: ['kill -USR1 $$'] } });
    await slurm.start(script).ended;
    expect(run.record()).toMatchObject({ status: 'stopped', reason: 'request' });
  });

  test('a run that blows up is not submitted again', async (context) => {
    const { script, run, slurm } = await cluster(context, { changes: ['time.end=100', 'time.step=2'] });
    expect((await slurm.start(script).ended).status).toBe(1);
    expect([run.record().status, slurm.submitted()]).toEqual(['failed', []]);
  });

  test('a round with no progress is the last', async (context) => {
    const srun = `mkdir -p run; printf '{\\n  "status": "stopped",\\n  "step": 7,\\n  "reason": "wall_clock"\\n}' >run/run.json`;
    const { script, slurm } = await cluster(context, { options: { run: 'run' }, mocks: { srun } });
    await slurm.start(script).ended;
    expect(await slurm.start().ended).toMatchObject({ status: 1, output: expect.stringContaining('no progress') });
    expect(slurm.submitted()).toHaveLength(1);
  });

  test('a set-up line that fails ends the job', async (context) => {
    const { script, run, slurm } = await cluster(context, { options: { setup: ['false'] } });
    expect([(await slurm.start(script).ended).status, existsSync(run.path)]).toEqual([1, false]);
  });
});
