/** Opening and saving case files. */
import { existsSync } from 'node:fs';
import { basename, dirname, join, parse, resolve } from 'node:path';
import { Hono } from 'hono';
import * as z from 'zod/mini';
import { readCaseSource, readPreset } from '../../store/caseFiles';
import { writeWholeFile } from '../../store/files';
import type { CaseDocument } from '../api/cases';
import { bodyOf } from '../context';

function documentAt(path: string, text: string): CaseDocument {
  const folder = dirname(path);
  const isRecord = basename(path) === 'case.toml' && existsSync(join(folder, 'run.json'));
  return isRecord ? { text, folder, name: basename(folder) } : { text, folder, name: parse(path).name, path };
}

export const cases = new Hono()
  .get('/preset', (context) => context.json(readPreset(context.req.query('name') ?? '') satisfies CaseDocument))
  .get('/file', (context) => {
    const { name, text } = readCaseSource(resolve(context.req.query('path') ?? ''));
    return context.json(documentAt(name, text));
  })
  .post('/save', async (context) => {
    const { path, text } = await bodyOf(context, z.object({ path: z.string(), text: z.string() }));
    writeWholeFile(resolve(path), text);
    return context.json(documentAt(resolve(path), text));
  });
