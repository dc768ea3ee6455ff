import { homedir } from 'node:os';
import { join } from 'node:path';
import type { Context } from 'hono';
import * as z from 'zod/mini';
import { InputError } from '../schema/problem';
import { openRun } from '../store/openRun';
import { RunDirectory } from '../store/runDirectory';
import type { SavedRun } from '../store/savedRun';

export interface ServiceOptions {
  /** A case, run or figure to show first. */
  readonly initialPath?: string;
}

/** Where recent files and the queue are kept. */
export const settingsFolder = (): string => process.env.WHORL_HOME ?? join(homedir(), '.whorl');

/** A case as the window holds it. */
export const sourceSchema = z.object({ text: z.string(), name: z.string(), folder: z.string() });

export function checked<T>(schema: z.ZodMiniType<T>, value: unknown): T {
  const { data, error } = schema.safeParse(value);
  if (error) throw new InputError(`The request is faulty at ${error.issues[0].path.join('.') || 'its top'}.`);
  return data;
}

/** The JSON body of a request, checked. */
export const bodyOf = async <T>(context: Context, schema: z.ZodMiniType<T>): Promise<T> =>
  checked(schema, await context.req.json().catch(() => undefined));

function runPathOf(context: Context): string {
  const path = context.req.query('run');
  if (!path) throw new InputError('The request names no run.');
  return path;
}

/** The run directory that a request names, by its path, in `?run=`. */
export const runOf = (context: Context): RunDirectory => RunDirectory.open(runPathOf(context));

/** The same for requests that only read, and so take the runs of other codes too. */
export const savedRunOf = (context: Context): Promise<SavedRun> => openRun(runPathOf(context));
