import { hostname } from 'node:os';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { JobFolder } from '../../src/service/queue/jobs';
import { writerOf } from '../../src/store/lock';
import { BOX_CASE } from './cases';

export const jobsOf = (home) => new JobFolder(join(home, 'queue', hostname()));

/** Queued runs outlive the app by design. This ends those of a test's own queue, by the ids in their locks. */
export function endRunsWithTest(home) {
  const jobs = jobsOf(home);
  const isQuiet = () => {
    for (const { id, run, state } of jobs.list()) {
      const solver = state === 'started' && writerOf(run);
      if (solver) process.kill(solver.pid, 'SIGKILL');
      if (state === 'waiting') jobs.cancel(id);
    }
    if (writerOf(jobs.path)) throw new Error('The queue is still being worked.');
  };
  onTestFinished(() => vi.waitFor(isQuiet, { timeout: 30_000 }));
}

/** Runs until it is stopped. */
export const ENDLESS_CASE = BOX_CASE.replace(
  'end = 0.5',
  'end = 10000\nstep = 0.001\n\n[output]\nhistory_every = 0.02',
);
