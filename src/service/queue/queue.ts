/** Putting runs on the queue. What can be refused quickly is refused here; the solver makes the other checks. */
import { existsSync } from 'node:fs';
import { availableParallelism, homedir, totalmem } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { checkCase, overrideCase, requireCase } from '../../case/check';
import { estimateSize } from '../../case/estimate';
import { installedPath } from '../../kernels/installation';
import { openStart, type PreparedCase, withParticleFiles } from '../../run/prepare';
import { InputError } from '../../schema/problem';
import type { CaseSource } from '../../store/caseFiles';
import { writerOf } from '../../store/lock';
import { CASE_FILE, type RunDirectory } from '../../store/runDirectory';
import { requireVacant } from '../../store/runWriter';
import type { LaunchProposal, QueueListing } from '../api/runs';
import { isRun, isSweep } from '../paths';
import { isWritable } from '../runSummary';
import { JobFolder, type Order } from './jobs';
import { spawnWhorl } from './solverProcess';

/** Below this share of the grid, a thread costs more in waiting than it gains. */
const POINTS_PER_THREAD = 30_000;
/** How long a new worker is given to take the queue's lock. */
const WORKER_START_MILLISECONDS = 2000;

export interface JobOptions {
  readonly threads?: number;
  /** `KEY=VALUE` changes to the case. */
  readonly overrides?: readonly string[];
}

const fileName = (name: string): string =>
  name
    .replace(/[^\p{L}\p{N}_.-]+/gu, '-')
    .replace(/^[.-]+/, '')
    .slice(0, 60) || 'run';

/** Memory that runs ahead in the queue hold now will be free by then. */
function quickCheck(name: string, original: string, overrides: readonly string[]): PreparedCase {
  const text = overrideCase(original, overrides, name);
  const { settings } = requireCase(text, name, { memoryBytes: totalmem(), sampleFormulas: false });
  return { name, text, settings, warnings: [] };
}

export class RunQueue {
  private workerStarted = -Infinity;

  constructor(readonly jobs = new JobFolder()) {}

  /** Also sets the queue going again if its worker is gone, as after a restart of the machine. */
  list(): QueueListing {
    const jobs = this.jobs.list();
    const isDue = performance.now() - this.workerStarted > WORKER_START_MILLISECONDS;
    if (isDue && jobs.some(({ state }) => state !== 'refused')) this.ensureWorker();
    return {
      cores: availableParallelism(),
      jobs: jobs.map(({ id, action, run, threads, state, message }) => ({
        ...{ id, action, run, threads, state, message },
        isMember: isSweep(dirname(dirname(run))),
      })),
    };
  }

  /** A directory that is free, beside the case, and a number of threads that suits the grid. */
  propose({ name, text, folder }: CaseSource): LaunchProposal {
    const beside = resolve(isRun(folder) ? dirname(folder) : folder);
    const parent = isWritable(beside) && beside !== installedPath() ? beside : join(homedir(), 'whorl-runs');
    const queued = this.jobs.list().flatMap(({ run, state }) => (state === 'refused' ? [] : [run]));
    const isTaken = (path: string): boolean => existsSync(path) || queued.includes(path);
    const named = join(parent, fileName(name));
    // The run after "channel-2" is "channel-3", unless the number is part of the name, as in "channel-180".
    const stem = isTaken(named) && isRun(named.replace(/-\d+$/, '')) ? named.replace(/-\d+$/, '') : named;
    let run = stem;
    for (let number = 2; isTaken(run); number++) run = `${stem}-${number}`;
    const { settings } = checkCase(text, { sampleFormulas: false });
    const useful = settings ? Math.ceil(estimateSize(settings).productPoints / POINTS_PER_THREAD) : 1;
    return { run, threads: Math.min(useful, availableParallelism()) };
  }

  /** Resolves to the id of the job. */
  async addRun(source: CaseSource, out: string, options: JobOptions = {}): Promise<string> {
    const prepared = withParticleFiles(quickCheck(source.name, source.text, options.overrides ?? []), source.folder);
    const { text } = await openStart(prepared, source.folder);
    const run = resolve(out);
    requireVacant(run);
    const caseFile = `${fileName(source.name)}.toml`;
    return this.add({ action: 'run', run, caseFile, overrides: [] }, { ...prepared, text }, options.threads);
  }

  addResume(directory: RunDirectory, { threads, overrides = [] }: JobOptions = {}): string {
    const { path: run } = directory;
    if (writerOf(run)) throw new InputError(`${run} is running. Stop it first.`);
    if (!isWritable(run)) throw new InputError(`${run} is read-only. Branch from a snapshot, or resume a copy.`);
    const prepared = quickCheck(join(run, CASE_FILE), directory.caseText(), overrides);
    // A run that failed or was killed goes back to its checkpoint, which the solver alone reads.
    const { status, time = 0 } = directory.record() ?? {};
    if ((status === 'finished' || status === 'stopped') && prepared.settings.time.end < time)
      throw new InputError(`The run has already reached t = ${time}. Give a later end.`);
    return this.add(
      { action: 'resume', run, overrides: [...overrides] },
      prepared,
      threads ?? directory.record()?.threads,
    );
  }

  private add(
    order: Omit<Order, 'threads' | 'memoryBytes'>,
    { settings, text }: PreparedCase,
    wanted = Infinity,
  ): string {
    for (const { id, run, state } of this.jobs.list()) {
      if (run !== order.run) continue;
      if (state !== 'refused') throw new InputError(`${run} is in the queue already. Choose a new directory.`);
      this.jobs.remove(id);
    }
    const threads = Math.max(1, Math.min(Math.floor(wanted), availableParallelism()));
    const id = this.jobs.add({ ...order, threads, memoryBytes: estimateSize(settings).memoryBytes }, text);
    this.ensureWorker();
    return id;
  }

  private ensureWorker(): void {
    const { path } = this.jobs;
    if (writerOf(path)) return;
    this.workerStarted = performance.now();
    // A worker that fails to start is tried again at the next listing.
    spawnWhorl(['queue', path], path, join(path, 'worker.txt'))
      .on('error', () => undefined)
      .unref();
  }
}
