/**
 * The queue of runs on this machine, as a folder that any number of windows may share. Each job is a folder in it,
 * named so that they sort in order. The name of its JSON file is its state, so a rename both claims a job and tells
 * whether it was cancelled first.
 */
import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { InputError } from '../../schema/problem';
import { errorCode, readText, writeWholeFile } from '../../store/files';
import type { JobState } from '../api/runs';
import { settingsFolder } from '../context';

const JOB_FORMAT = 1;
const STATES: readonly JobState[] = ['waiting', 'started', 'refused'];

const orderSchema = z.object({
  action: z.enum(['run', 'resume']),
  /** The run directory, absolute. */
  run: z.string(),
  threads: z.int().check(z.gte(1)),
  memoryBytes: z.number(),
  /** `KEY=VALUE` changes to the case. */
  overrides: z.array(z.string()),
  /** For a new run: the name of its case, which is kept in the job's folder. */
  caseFile: z.optional(z.string()),
});
const storedSchema = z.extend(orderSchema, { format: z.literal(JOB_FORMAT), message: z.optional(z.string()) });

export type Order = z.infer<typeof orderSchema>;
export type Job = z.infer<typeof storedSchema> & { readonly id: string; readonly state: JobState };

let lastStamp = 0;

export class JobFolder {
  /** The nodes of a cluster share a home directory, but not their cores. */
  constructor(readonly path = join(settingsFolder(), 'queue', hostname())) {}

  file(id: string, name = ''): string {
    if (!/^\d+-\w+$/.test(id)) throw new InputError('The queue has no such job.');
    return join(this.path, id, name);
  }

  add(order: Order, caseText = ''): string {
    lastStamp = Math.max(Date.now(), lastStamp + 1);
    const id = `${lastStamp}-${randomBytes(4).toString('hex')}`;
    mkdirSync(this.file(id), { recursive: true });
    if (order.caseFile) writeWholeFile(this.file(id, order.caseFile), caseText);
    writeWholeFile(this.file(id, 'waiting.json'), JSON.stringify({ format: JOB_FORMAT, ...order }));
    return id;
  }

  /** A damaged job, or one from a newer Whorl, is left alone. States are tried in the order in which they follow. */
  find(id: string): Job | undefined {
    for (const state of STATES) {
      try {
        return { ...storedSchema.parse(JSON.parse(readText(this.file(id, `${state}.json`)))), id, state };
      } catch {
        continue;
      }
    }
    return undefined;
  }

  list(): Job[] {
    const ids = existsSync(this.path) ? readdirSync(this.path) : [];
    return ids.sort().flatMap((id) => this.find(id) ?? []);
  }

  /** False if someone else has moved the job on. */
  private move({ id, state }: Job, next: JobState | 'cancelled'): boolean {
    try {
      renameSync(this.file(id, `${state}.json`), this.file(id, `${next}.json`));
      return true;
    } catch (error) {
      if (errorCode(error) === 'ENOENT') return false;
      throw error;
    }
  }

  claim(job: Job): boolean {
    return this.move(job, 'started');
  }

  /** Keeps the job, with its case, until the user has seen why. */
  refuse({ id, state, ...stored }: Job, message: string): void {
    writeWholeFile(this.file(id, 'refused.json'), JSON.stringify({ ...stored, message }));
    for (const earlier of [state, 'started']) rmSync(this.file(id, `${earlier}.json`), { force: true });
  }

  remove(id: string): void {
    rmSync(this.file(id), { recursive: true, force: true, maxRetries: 3 });
  }

  cancel(id: string): void {
    const job = this.find(id);
    if (job && (job.state === 'started' || !this.move(job, 'cancelled')))
      throw new InputError(`${job.run} has started. Stop it instead.`);
    this.remove(id);
  }
}
