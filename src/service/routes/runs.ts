/** Watching and steering a run directory, whoever started it. */
import { statSync } from 'node:fs';
import { open, readFile } from 'node:fs/promises';
import { Hono } from 'hono';
import * as z from 'zod/mini';
import { InputError } from '../../schema/problem';
import { ForeignRun } from '../../store/foreign/foreignRun';
import { FRAME_FILE, requestFrames, requestStop } from '../../store/live';
import { liveRequestSchema } from '../../store/liveFrame';
import { writerOf } from '../../store/lock';
import { LOG_FILE, type RunDirectory } from '../../store/runDirectory';
import type { SavedRun } from '../../store/savedRun';
import type { RunLog } from '../api/runs';
import { branchCase, caseOf, snapshotTimes } from '../branch';
import { bodyOf, runOf, savedRunOf } from '../context';
import { summarise } from '../runSummary';

const LOG_BYTES = 128_000;
const MAX_FRAME_BYTES = 128e6;

async function endOfLog(run: SavedRun): Promise<RunLog> {
  if (run instanceof ForeignRun) return { text: run.listing().join('\n'), isCut: false };
  const path = (run as RunDirectory).file(LOG_FILE);
  const status = statSync(path, { throwIfNoEntry: false });
  if (!status?.isFile()) return { text: '', isCut: false };
  const position = Math.max(0, status.size - LOG_BYTES);
  const file = await open(path);
  const { buffer, bytesRead } = await file.read(Buffer.alloc(LOG_BYTES), { position }).finally(() => file.close());
  const text = buffer.toString('utf8', 0, bytesRead);
  return { text: position ? text.slice(text.indexOf('\n') + 1) : text, isCut: position > 0 };
}

export const runs = new Hono()
  .get('/summary', async (context) => context.json(summarise(await savedRunOf(context))))
  .get('/log', async (context) => context.json(await endOfLog(await savedRunOf(context))))
  .get('/case', async (context) => context.json(caseOf(await savedRunOf(context))))
  .get('/snapshots', async (context) => context.json(await snapshotTimes(await savedRunOf(context))))
  .post('/branch', async (context) => {
    const { index } = await bodyOf(context, z.object({ index: z.int().check(z.gte(0)) }));
    return context.json(await branchCase(await savedRunOf(context), index));
  })
  .post('/stop', (context) => {
    const directory = runOf(context);
    if (!writerOf(directory.path)) throw new InputError(`${directory.path} is not running.`);
    requestStop(directory);
    return context.body(null, 204);
  })
  // Nothing is written into a run that no solver holds.
  .post('/watch', async (context) => {
    const [directory, request] = [runOf(context), await bodyOf(context, liveRequestSchema)];
    if (writerOf(directory.path)) requestFrames(directory, request);
    return context.body(null, 204);
  })
  // The latest frame, unless it is the one whose tag is given in `seen`.
  .get('/frame', async (context) => {
    const path = runOf(context).file(FRAME_FILE);
    const status = statSync(path, { throwIfNoEntry: false });
    const tag = `${status?.ino}-${status?.mtimeMs}`;
    const isNew = status?.isFile() && status.size <= MAX_FRAME_BYTES && tag !== context.req.query('seen');
    const bytes = isNew && (await readFile(path).catch(() => undefined));
    return bytes ? context.body(bytes, 200, { 'Frame-Tag': tag }) : context.body(null, 204);
  });
