/** Making, watching and steering sweeps. Each is driven by a `whorl sweep` process, which outlives the window. */
import { dirname, join, parse } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { type Context, Hono } from 'hono';
import * as z from 'zod/mini';
import { LINE_KINDS, linesOfPlan, planOfLines, type SweepPlan } from '../../analysis/sweep/plan';
import { overrideCase } from '../../case/check';
import { InputError } from '../../schema/problem';
import type { CaseSource } from '../../store/caseFiles';
import { readText } from '../../store/files';
import { stopWriter } from '../../store/live';
import { writerOf } from '../../store/lock';
import { LOG_FILE } from '../../store/runDirectory';
import type { SweepDraft, SweepPreview } from '../api/sweeps';
import { bodyOf, sourceSchema } from '../context';
import { isSweep, SWEEP_FILE, typedPath } from '../paths';
import { RunQueue } from '../queue/queue';
import { spawnWhorl } from '../queue/solverProcess';
import { isWritable } from '../runSummary';
import { checkSweep, createSweep, readSweepFile, readValueTable, SweepDirectory } from '../sweep/directory';
import { resultPanel, resultsCsv, writeTables } from '../sweep/outputs';
import { reportOf } from '../sweep/report';

const index = z.int().check(z.gte(0));
const resultsSchema = z.object({ results: z.array(z.string()), meanFrom: z.optional(z.number().check(z.gte(0))) });
const draftSchema = z.extend(resultsSchema, {
  source: sourceSchema,
  lines: z.array(z.object({ kind: z.enum(LINE_KINDS), text: z.string() })),
  threads: z.int().check(z.gte(1), z.lte(1024)),
});

const planOf = ({ source, lines, results, meanFrom, threads }: SweepDraft): SweepPlan => ({
  ...planOfLines(lines, (table) => readValueTable(typedPath(table, source.folder))),
  ...{ results, meanFrom, threads },
});
const proposalFor = (source: CaseSource): string =>
  new RunQueue().propose({ ...source, name: `${source.name}-sweep` }).run;
const sweepOf = (context: Context): SweepDirectory => new SweepDirectory(context.req.query('sweep') ?? '');

function writable(sweep: SweepDirectory): SweepDirectory {
  if (!isWritable(sweep.path)) throw new InputError(`${sweep.path} is read-only. Work on a copy.`);
  return sweep;
}

/** Resolves once the driver holds the directory, or has done its work. */
async function startDriver({ path, files }: SweepDirectory): Promise<void> {
  if (writerOf(path)) return;
  const driver = spawnWhorl(['sweep', path], path, files.file(LOG_FILE));
  let failure: Error | undefined;
  driver.on('error', (error) => (failure = error)).unref();
  while (!failure && driver.exitCode === null && !driver.signalCode && !writerOf(path)) await setTimeout(50);
  if (failure) throw failure;
  if (driver.exitCode === 2) throw new InputError(readText(files.file(LOG_FILE)).trim());
}

/** A sweep file, or the plan of a sweep directory, as the form holds it. */
function draftAt(path: string): SweepDraft {
  const { source, plan, set } = readSweepFile(isSweep(path) ? join(path, SWEEP_FILE) : path);
  const text = overrideCase(source.text, set, source.name);
  const place = isSweep(path)
    ? { name: parse(path).base.replace(/-sweep(-\d+)?$/, ''), folder: dirname(path) }
    : { name: parse(source.name).name };
  const { results, meanFrom, threads } = plan;
  return { source: { ...source, text, ...place }, lines: linesOfPlan(plan), results, meanFrom, threads };
}

export const sweeps = new Hono()
  .get('/draft', (context) => context.json(draftAt(context.req.query('path') ?? '')))
  .post('/preview', async (context) => {
    const draft = await bodyOf(context, draftSchema);
    const design = await checkSweep(draft.source, planOf(draft), true);
    return context.json({ ...design, proposal: proposalFor(draft.source) } satisfies SweepPreview);
  })
  .post('/start', async (context) => {
    const { out, ...draft } = await bodyOf(context, z.extend(draftSchema, { out: z.string() }));
    const proposal = proposalFor(draft.source);
    const sweep = await createSweep(
      draft.source,
      planOf(draft),
      out.trim() ? typedPath(out, dirname(proposal)) : proposal,
    );
    await startDriver(sweep);
    return context.json({ path: sweep.path });
  })
  .get('/report', async (context) => context.json(await reportOf(sweepOf(context))))
  .get('/table', async (context) =>
    context.body(resultsCsv(await reportOf(sweepOf(context))), 200, { 'Content-Type': 'text/csv' }),
  )
  .post('/resume', async (context) => {
    await startDriver(writable(sweepOf(context)));
    return context.body(null, 204);
  })
  .post('/stop', (context) => {
    stopWriter(sweepOf(context).path);
    return context.body(null, 204);
  })
  .post('/results', async (context) => {
    const { results, meanFrom } = await bodyOf(context, resultsSchema);
    const sweep = writable(sweepOf(context)).change({ results, meanFrom: meanFrom ?? null });
    writeTables(sweep, await reportOf(sweep));
    return context.body(null, 204);
  })
  .post('/panel', async (context) => {
    const { parameter, result } = await bodyOf(context, z.object({ parameter: index, result: index }));
    const sweep = writable(sweepOf(context));
    const report = await reportOf(sweep);
    if (!report.parameters[parameter] || !report.results[result]) throw new InputError('The sweep has no such column.');
    return context.json(resultPanel(sweep, report, parameter, result));
  });
