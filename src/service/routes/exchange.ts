/** Other codes' inputs as cases, their runs as run directories, and any run's fields for other programs. */
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { once } from 'node:events';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { Hono } from 'hono';
import * as z from 'zod/mini';
import { InputError } from '../../schema/problem';
import { findInput } from '../../store/foreign';
import type { ConvertedInput, Written } from '../api/exchange';
import { bodyOf, checked, savedRunOf } from '../context';
import { typedPath } from '../paths';
import { spawnWhorl } from '../queue/solverProcess';

const target = { out: z.string().check(z.minLength(1)) };
const exportRequest = z.object({
  ...target,
  format: z.enum(['vtk', 'simson']),
  snapshot: z.optional(z.int().check(z.gte(0))),
  isSingle: z.optional(z.boolean()),
});

/** The command does the work in a process of its own, so that the app goes on answering. */
async function write(command: string, run: string, typed: string, flags: readonly string[] = []): Promise<Written> {
  const out = typedPath(typed, dirname(run));
  const scratch = mkdtempSync(join(tmpdir(), 'whorl-'));
  try {
    const messages = join(scratch, 'messages');
    const [status] = await once(spawnWhorl([command, run, '--out', out, ...flags], dirname(run), messages), 'exit');
    if (status === 0) return { out };
    throw new InputError(readFileSync(messages, 'utf8').trim() || `whorl ${command} was ended before it finished.`);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

export const exchange = new Hono()
  .get('/input', (context) => {
    const path = typedPath(context.req.query('path') ?? '');
    const found = findInput(path);
    if (!found) throw new InputError(`${path} is no input that Whorl knows.`);
    const home = found.file === path ? dirname(path) : path;
    const place = { name: basename(home), folder: dirname(home) };
    return context.json({
      ...found.input.convert(found.file).finish(),
      ...place,
      origin: found.code,
    } satisfies ConvertedInput);
  })
  // A free name beside the run.
  .get('/propose', async (context) => {
    const { path } = await savedRunOf(context);
    const stem = `${path.replace(/\.nc$/, '')}-${checked(z.enum(['whorl', 'vtk', 'simson']), context.req.query('kind'))}`;
    let out = stem;
    for (let n = 2; existsSync(out); n++) out = `${stem}-${n}`;
    return context.json({ out } satisfies Written);
  })
  .post('/convert', async (context) => {
    const [{ path }, { out }] = [await savedRunOf(context), await bodyOf(context, z.object(target))];
    return context.json(await write('convert', path, out));
  })
  .post('/export', async (context) => {
    const [{ path }, { out, format, snapshot, isSingle }] = [
      await savedRunOf(context),
      await bodyOf(context, exportRequest),
    ];
    const flags = [
      ...(snapshot === undefined ? [] : ['--snapshot', String(snapshot)]),
      ...(isSingle ? ['--single'] : []),
    ];
    return context.json(await write('export', path, out, ['--format', format, ...flags]));
  });
