/**
 * Feeds the members of a sweep to the machine's queue, a few at a time, so that other runs get their turn. It keeps no
 * state of its own: after a kill, the next driver finds all that it needs in the run directories and the queue.
 */
import { rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { describeMember, type Member } from '../../analysis/sweep/plan';
import type { RunListener } from '../../run/timeLoop';
import { InputError } from '../../schema/problem';
import { writeWholeFile } from '../../store/files';
import { isStopRequested, LIVE_FOLDER, requestStop } from '../../store/live';
import { writerOf } from '../../store/lock';
import { CASE_FILE } from '../../store/runDirectory';
import { lockForWriting } from '../../store/runWriter';
import type { QueuedJob } from '../api/runs';
import type { SweepReport } from '../api/sweeps';
import { RunQueue } from '../queue/queue';
import { SweepDirectory } from './directory';
import { writePlot, writeTables } from './outputs';
import { reportOf, standingOf } from './report';

const POLL_MILLISECONDS = 100;
const TABLE_MILLISECONDS = 5000;

export interface DriverOptions extends Pick<RunListener, 'signal' | 'onMessage'> {
  /** The most members to run at once; by default as many as the cores hold. */
  readonly jobs?: number;
}

class Driver {
  private readonly queue = new RunQueue();
  /** Each member is tried once. One that an earlier driver left on the queue is waited for first. */
  private readonly tried = new Set<Member>();
  private readonly pending: Set<Member>;
  private readonly paths: Map<Member, string>;

  constructor(
    private readonly sweep: SweepDirectory,
    private readonly options: DriverOptions,
  ) {
    const { members } = sweep.design;
    for (const member of members) rmSync(sweep.refusalFile(member), { force: true });
    this.pending = new Set(members.filter((member) => !this.isSettled(member)));
    this.paths = new Map([...this.pending].map((member) => [member, sweep.runOf(member).path]));
  }

  /** A run that blew up would do so again; one that failed for another reason, such as a full disk, is worth a try. */
  private isSettled(member: Member): boolean {
    const { state } = standingOf(this.sweep, member);
    if (state === 'failed') return this.sweep.runOf(member).record()?.reason === 'blow_up';
    return state === 'finished' || state === 'refused';
  }

  private async enqueue(member: Member): Promise<void> {
    const { sweep, queue } = this;
    const [run, options] = [sweep.runOf(member), { threads: sweep.plan.threads }];
    this.tried.add(member);
    try {
      if (run.has(CASE_FILE)) queue.addResume(run, options);
      else await queue.addRun(sweep.sourceOf(member), run.path, options);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      writeWholeFile(sweep.refusalFile(member), error.message);
    }
  }

  private settle(member: Member, job?: QueuedJob): void {
    const { sweep } = this;
    if (job) this.queue.jobs.remove(job.id);
    const wasKilled = ['interrupted', 'unknown'].includes(standingOf(sweep, member).state);
    const fault =
      job?.message ?? (wasKilled ? 'The solver was killed. Resume the sweep to go on from its checkpoint.' : undefined);
    if (fault && this.tried.has(member)) writeWholeFile(sweep.refusalFile(member), fault);
    this.pending.delete(member);
    const { state, message } = standingOf(sweep, member);
    const outcome = message ? `failed. ${message}` : `${state === 'waiting' ? 'was taken off the queue' : state}.`;
    const { members } = sweep.design;
    const count = `[${members.length - this.pending.size}/${members.length}]`;
    this.options.onMessage?.(
      `${count} Member ${Number(member.name)} (${describeMember(sweep.design, member)}) ${outcome}`,
    );
  }

  private stop(member: Member, job?: QueuedJob): void {
    const run = this.sweep.runOf(member);
    try {
      if (job?.state === 'waiting') this.queue.jobs.cancel(job.id);
      else if (writerOf(run.path) && !isStopRequested(run)) requestStop(run);
    } catch {
      // It has started or ended just now, and the next turn will see which.
    }
  }

  get left(): number {
    return this.pending.size;
  }

  /** False when nothing is left to wait for. */
  async advance(isStopping: boolean): Promise<boolean> {
    const { sweep, tried } = this;
    const jobs = new Map(this.queue.list().jobs.map((job) => [job.run, job]));
    const idle: Member[] = [];
    let active = 0;
    for (const member of this.pending) {
      const path = this.paths.get(member) as string;
      const job = jobs.get(path);
      if (job ? job.state !== 'refused' : writerOf(path)) {
        active++;
        if (isStopping) this.stop(member, job);
      } else if (tried.has(member)) this.settle(member, job);
      else idle.push(member);
    }
    if (isStopping) return active > 0;
    const most = this.options.jobs ?? Math.max(1, Math.floor(availableParallelism() / sweep.plan.threads));
    for (const member of idle.slice(0, Math.max(0, most - active))) {
      if (this.isSettled(member)) this.settle(member);
      else await this.enqueue(member);
    }
    return this.pending.size > 0;
  }
}

/** Runs what is left of a sweep, and writes its table and plot. A signal or `whorl stop` ends it with checkpoints. */
export async function driveSweep(sweep: SweepDirectory, options: DriverOptions = {}): Promise<SweepReport> {
  const lock = lockForWriting(sweep.path);
  // The results that are wanted may change while the members run.
  const report = (): Promise<SweepReport> => reportOf(new SweepDirectory(sweep.path), true);
  try {
    const driver = new Driver(sweep, options);
    let written = { at: performance.now(), left: driver.left };
    while (await driver.advance(options.signal?.aborted || isStopRequested(sweep.files))) {
      lock.touch();
      if (driver.left < written.left && performance.now() - written.at > TABLE_MILLISECONDS) {
        writeTables(sweep, await report());
        written = { at: performance.now(), left: driver.left };
      }
      await setTimeout(POLL_MILLISECONDS);
    }
    const last = await report();
    writeTables(sweep, last);
    await writePlot(sweep, last).catch((error) => options.onMessage?.(`Warning: there is no plot. ${error.message}`));
    return last;
  } finally {
    rmSync(sweep.files.file(LIVE_FOLDER), { recursive: true, force: true });
    lock.release();
  }
}
