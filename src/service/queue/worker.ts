/** The process that starts queued runs as cores come free. It needs no window, and ends when the queue is empty. */
import { statSync } from 'node:fs';
import { availableParallelism, freemem, totalmem } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { InputError, messageOf } from '../../schema/problem';
import { causeOf, readText } from '../../store/files';
import { Lock, writerOf } from '../../store/lock';
import { RECORD_FILE } from '../../store/runDirectory';
import type { Job, JobFolder } from './jobs';
import { spawnWhorl } from './solverProcess';

const POLL_MILLISECONDS = 100;
const MESSAGE_FILE = 'messages.txt';
const MAX_MESSAGE_LENGTH = 4000;

export interface Capacity {
  readonly threads: number;
  readonly memoryBytes: number;
}

/** Strictly in order, so that small runs cannot starve a large one. A run that is alone always starts. */
export function jobsToStart<T extends Capacity>(waiting: readonly T[], started: readonly T[], most: Capacity): T[] {
  const active = [...started];
  const fits = (job: T, key: keyof Capacity): boolean =>
    active.reduce((sum, other) => sum + other[key], job[key]) <= most[key];
  for (const job of waiting) {
    if (active.length && !(fits(job, 'threads') && fits(job, 'memoryBytes'))) break;
    active.push(job);
  }
  return active.slice(started.length);
}

function argumentsOf({ action, run, caseFile = '', threads, overrides }: Job): string[] {
  const target = action === 'run' ? [caseFile, '--out', run] : [run];
  return [action, ...target, '--threads', String(threads), ...overrides.map((change) => `--set=${change}`)];
}

/** Changes whenever a solver writes the record. */
function recordStamp({ run }: Job): string {
  try {
    const { ino, mtimeMs } = statSync(join(run, RECORD_FILE));
    return `${ino}-${mtimeMs}`;
  } catch {
    return '';
  }
}

class Worker {
  private readonly children = new Set<string>();

  constructor(private readonly jobs: JobFolder) {}

  private start(job: Job): void {
    const { jobs, children } = this;
    const [messageFile, stamp] = [jobs.file(job.id, MESSAGE_FILE), recordStamp(job)];
    const end = (status: number | null, cause: string): void => {
      if (!children.delete(job.id) || !jobs.find(job.id)) return;
      // Once a solver has written its record, the run directory tells the rest.
      if (status === 0 || (status !== 2 && recordStamp(job) !== stamp)) return jobs.remove(job.id);
      const said = readText(messageFile).trim().slice(0, MAX_MESSAGE_LENGTH);
      jobs.refuse(job, said || `The solver ended before the run began: ${cause}.`);
    };
    children.add(job.id);
    spawnWhorl(argumentsOf(job), jobs.file(job.id), messageFile)
      .on('error', (error) => end(null, causeOf(error)))
      .on('exit', (status, signal) => end(status, signal ?? `exit status ${status}`));
  }

  /** A job that an earlier worker started, as before a restart of the machine. */
  private isOver(job: Job): boolean {
    if (this.children.has(job.id) || writerOf(job.run)) return false;
    if (recordStamp(job)) this.jobs.remove(job.id);
    else this.jobs.refuse(job, 'The queue was interrupted before this run began.');
    return true;
  }

  /** False when nothing is left to do. */
  advance(): boolean {
    const all = this.jobs.list();
    const started = all.filter((job) => job.state === 'started' && !this.isOver(job));
    const waiting = all.filter(({ state }) => state === 'waiting');
    const taken = started.reduce((sum, { memoryBytes }) => sum + memoryBytes, 0);
    // macOS counts its file cache as taken.
    const memoryBytes = process.platform === 'darwin' ? totalmem() : Math.min(totalmem(), freemem() + taken);
    for (const job of jobsToStart(waiting, started, { threads: availableParallelism(), memoryBytes })) {
      try {
        if (this.jobs.claim(job)) this.start(job);
      } catch (error) {
        this.children.delete(job.id);
        this.jobs.refuse(job, messageOf(error));
      }
    }
    return started.length + waiting.length > 0;
  }
}

/** Returns at once if another process is working through the queue. */
export async function workThrough(jobs: JobFolder): Promise<void> {
  // The look after the release catches a job added by someone who saw the lock still held.
  while (jobs.list().some(({ state }) => state !== 'refused')) {
    let lock: Lock;
    try {
      lock = new Lock(jobs.path);
    } catch (error) {
      if (error instanceof InputError) return;
      throw error;
    }
    try {
      for (const worker = new Worker(jobs); worker.advance();) await setTimeout(POLL_MILLISECONDS);
    } finally {
      lock.release();
    }
  }
}
