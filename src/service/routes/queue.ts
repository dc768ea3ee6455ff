import { basename, dirname } from 'node:path';
import { Hono } from 'hono';
import * as z from 'zod/mini';
import { InputError } from '../../schema/problem';
import { readText } from '../../store/files';
import type { CaseDocument } from '../api/cases';
import { bodyOf, runOf, sourceSchema as source } from '../context';
import { typedPath } from '../paths';
import { RunQueue } from '../queue/queue';

const threads = z.optional(z.int().check(z.gte(1)));
const jobId = z.object({ id: z.string() });

export const queueRoutes = (queue = new RunQueue()): Hono =>
  new Hono()
    .get('/', (context) => context.json(queue.list()))
    .post('/propose', async (context) => context.json(queue.propose(await bodyOf(context, source))))
    .post('/run', async (context) => {
      const body = await bodyOf(context, z.extend(source, { out: z.string(), threads }));
      if (!body.out.trim()) throw new InputError('Give a directory for the run.');
      const run = typedPath(body.out, dirname(queue.propose(body).run));
      return context.json({ id: await queue.addRun(body, run, { threads: body.threads }), run });
    })
    .post('/resume', async (context) => {
      const body = await bodyOf(context, z.object({ end: z.optional(z.string()), threads }));
      const overrides = body.end === undefined ? [] : [`time.end=${body.end}`];
      return context.json({ id: queue.addResume(runOf(context), { overrides, threads: body.threads }) });
    })
    .post('/cancel', async (context) => {
      queue.jobs.cancel((await bodyOf(context, jobId)).id);
      return context.body(null, 204);
    })
    // The case of a run that has no directory yet.
    .get('/case', (context) => {
      const job = queue.jobs.find(context.req.query('id') ?? '');
      if (!job?.caseFile) throw new InputError('That run has left the queue.');
      const text = readText(queue.jobs.file(job.id, job.caseFile));
      return context.json({ text, name: basename(job.run), folder: dirname(job.run) } satisfies CaseDocument);
    });
