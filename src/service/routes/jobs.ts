/** Scripts for a cluster's scheduler. Nothing here submits one. */
import { Hono } from 'hono';
import * as z from 'zod/mini';
import { writeJob } from '../../run/job/job';
import { jobOptionsSchema } from '../../run/job/options';
import { bodyOf, sourceSchema } from '../context';

export const jobs = new Hono().post('/script', async (context) => {
  const { source, options } = await bodyOf(context, z.object({ source: sourceSchema, options: jobOptionsSchema }));
  return context.json({ script: await writeJob(source, options) });
});
