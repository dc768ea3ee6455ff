/** Opening, checking, previewing and saving cases. */
import { accessSync, constants, existsSync, realpathSync } from 'node:fs';
import { statfs } from 'node:fs/promises';
import { basename, dirname, isAbsolute, parse, relative, resolve } from 'node:path';
import { type Context, Hono } from 'hono';
import * as z from 'zod/mini';
import { movePaths } from '../../case/edits';
import { estimateCost } from '../../run/cost';
import { availableMemory } from '../../run/memory';
import { openStart, prepareCase } from '../../run/prepare';
import { InputError } from '../../schema/problem';
import { type CaseSource, readCaseSource, readPreset } from '../../store/caseFiles';
import { readText, WriteError, writeWholeFile } from '../../store/files';
import { encodeDatasets } from '../../store/liveFrame';
import { CASE_FILE } from '../../store/runDirectory';
import type { CaseDocument, CaseReview } from '../api/cases';
import { bodyOf } from '../context';
import { isRun } from '../paths';
import { previewStart } from '../startPreview';

const caseSchema = z.object({ text: z.string(), folder: z.string() });
/** `expected` is the text as it was opened or last saved. */
const saveSchema = z.extend(caseSchema, { path: z.string(), expected: z.optional(z.string()) });

const isRecord = (path: string): boolean => basename(path) === CASE_FILE && isRun(dirname(path));

function documentAt(path: string, text: string): CaseDocument {
  const folder = dirname(path);
  return isRecord(path) ? { text, folder, name: basename(folder) } : { text, folder, name: parse(path).name, path };
}

/** File names in a case are relative to its folder. */
function movedText(text: string, from: string, to: string): string {
  try {
    return from === to
      ? text
      : movePaths(text, (path) => (isAbsolute(path) ? path : relative(to, resolve(from, path))));
  } catch (error) {
    if (error instanceof InputError) return text; // Text that is not TOML yet is saved as it stands.
    throw error;
  }
}

function save({ path: given, text, folder, expected }: z.infer<typeof saveSchema>): CaseDocument {
  const path = resolve(given);
  if (isRecord(path)) throw new InputError(`${path} is the record of a run. Save the case under another name.`);
  const exists = existsSync(path);
  if (exists && expected !== undefined && readText(path) !== expected) {
    throw new InputError(`Another program has changed ${path}. Use Save As to replace it or to keep both.`);
  }
  try {
    if (exists) accessSync(path, constants.W_OK);
  } catch (error) {
    throw new WriteError(path, error);
  }
  const moved = movedText(text, folder, dirname(path));
  writeWholeFile(exists ? realpathSync(path) : path, moved);
  return documentAt(path, moved);
}

async function review(source: CaseSource): Promise<CaseReview> {
  const disk = await statfs(source.folder).catch(() => undefined);
  const room = { freeMemoryBytes: availableMemory(), freeDiskBytes: disk && disk.bavail * disk.bsize };
  try {
    const prepared = prepareCase(source, [], room.freeMemoryBytes);
    await openStart(prepared, source.folder);
    return { ...room, problems: [], cost: await estimateCost(prepared.settings) };
  } catch (error) {
    if (error instanceof InputError && error.problems.length) return { ...room, problems: error.problems };
    throw error;
  }
}

const sourceIn = async (context: Context): Promise<CaseSource> => ({
  name: 'case',
  ...(await bodyOf(context, caseSchema)),
});

export const cases = new Hono()
  .get('/preset', (context) => context.json(readPreset(context.req.query('name') ?? '') satisfies CaseDocument))
  .get('/file', (context) => {
    const { name, text } = readCaseSource(resolve(context.req.query('path') ?? ''));
    return context.json(documentAt(name, text));
  })
  .post('/save', async (context) => context.json(save(await bodyOf(context, saveSchema))))
  .post('/review', async (context) => context.json(await review(await sourceIn(context))))
  .post('/start', async (context) =>
    context.body(encodeDatasets({ start: await previewStart(await sourceIn(context)) })),
  );
