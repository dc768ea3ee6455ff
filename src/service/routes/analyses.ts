/** Starting, following and cancelling analyses. Their results are kept in the settings folder, never in the run. */
import { createHash } from 'node:crypto';
import { createReadStream, existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { Readable } from 'node:stream';
import { type Context, Hono } from 'hono';
import * as z from 'zod/mini';
import { isCoordinate } from '../../analysis/dataset';
import { ANALYSIS_NAMES } from '../../analysis/tools/catalogue';
import { readOptions } from '../../analysis/tools/options';
import { constantScope } from '../../case/constants';
import { member } from '../../schema/keys';
import { InputError } from '../../schema/problem';
import { sizeOf, type VariableInfo } from '../../store/dataFile';
import { PARTIAL_PREFIX } from '../../store/files';
import { loadHdf5 } from '../../store/hdf5';
import { withNetcdf } from '../../store/netcdfReader';
import { readNetcdfTable } from '../../store/resultFiles';
import { caseTable } from '../../store/snapshot';
import { AnalysisProcess } from '../analysisProcess';
import type { AnalysisEntry, ResultContents } from '../api/analyses';
import { bodyOf, savedRunOf, settingsFolder } from '../context';
import { typedPath } from '../paths';

const MAX_RUNNING = 4;
const startSchema = z.object({
  analysis: z.enum(ANALYSIS_NAMES),
  options: z.record(z.string(), z.union([z.string(), z.boolean()])),
});

/** By the path of the result. */
const processes = new Map<string, AnalysisProcess>();
const running = new Set<string>();

function folderOf(context: Context): string {
  const run = resolve(context.req.query('run') ?? '');
  return resolve(settingsFolder(), 'analyses', createHash('sha256').update(run).digest('hex').slice(0, 16));
}

/** The newest first. */
function entriesOf(context: Context): AnalysisEntry[] {
  const folder = folderOf(context);
  const saved = existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name)) : [];
  const paths = new Set([...saved, ...[...processes.keys()].filter((path) => dirname(path) === folder)]);
  const entries = [...paths].flatMap((path): AnalysisEntry[] => {
    const [, name, began] = /^(.+)-(\d+)\.nc$/.exec(basename(path)) ?? [];
    const analysis = ANALYSIS_NAMES.find((known) => known === name);
    const { news, warnings } = processes.get(path) ?? {};
    const state = running.has(path) ? 'running' : news?.failure ? 'failed' : 'finished';
    return analysis ? [{ path, analysis, began: Number(began), state, warnings, ...news }] : [];
  });
  return entries.sort((a, b) => b.began - a.began);
}

function resultOf(context: Context): string {
  const entry = entriesOf(context).find(({ path }) => path === context.req.query('result'));
  if (!entry) throw new InputError('The run has no such result.');
  return entry.path;
}

async function contentsOf(path: string): Promise<ResultContents> {
  const columns = (await readNetcdfTable(path)).columns.map((column) => ({ ...column, values: undefined }));
  return withNetcdf(await loadHdf5(), path, (file) => {
    const describe = ({ name, attributes }: VariableInfo): { name: string; description: string; isLog: boolean } => ({
      name,
      description: String(attributes.long_name ?? name),
      isLog: attributes.scale === 'log',
    });
    const axesOf = ({ dimensions }: VariableInfo): ResultContents['maps'][number]['axes'] =>
      dimensions.map((name, d) => ({
        ...describe(file.variable(name)),
        points: dimensions.length === 3 && d === 0 ? [...file.read(name)] : [],
      }));
    const isMap = ({ shape }: VariableInfo): boolean =>
      [2, 3].includes(shape.length) && shape.slice(-2).every((size) => size > 1);
    return {
      attributes: file.attributes,
      leading: file.variables.find((info) => !isCoordinate(info) && info.name !== 'step')?.name,
      columns,
      maps: file.variables.filter(isMap).map((info) => ({ ...describe(info), axes: axesOf(info) })),
      totals: file.variables
        .filter(({ shape }) => sizeOf(shape) === 1)
        .map((info) => ({ ...describe(info), value: file.read(info.name)[0] })),
    };
  });
}

export const analyses = new Hono()
  .get('/', (context) => context.json(entriesOf(context)))
  .post('/start', async (context) => {
    const [{ analysis, options }, run] = [await bodyOf(context, startSchema), await savedRunOf(context)];
    readOptions(analysis, options, constantScope(member(caseTable(run), 'constants')));
    if (running.size >= MAX_RUNNING)
      throw new InputError(`${MAX_RUNNING} analyses are running. Wait for one, or cancel it.`);
    if (typeof options.other === 'string') options.other = typedPath(options.other, dirname(run.path));
    const began = Math.max(Date.now(), (entriesOf(context).at(0)?.began ?? 0) + 1);
    const path = join(folderOf(context), `${analysis}-${began}.nc`);
    mkdirSync(dirname(path), { recursive: true });
    const started = new AnalysisProcess(analysis, run.path, options, path);
    processes.set(path, started);
    running.add(path);
    void started.ended.then(() => running.delete(path));
    return context.json({ path });
  })
  // Cancels one that is running.
  .post('/discard', async (context) => {
    const path = resultOf(context);
    const started = processes.get(path);
    started?.cancel();
    await started?.ended;
    processes.delete(path);
    for (const name of [basename(path), `${PARTIAL_PREFIX}${started?.pid}-${basename(path)}`])
      rmSync(join(dirname(path), name), { force: true });
    return context.body(null, 204);
  })
  .get('/contents', async (context) => context.json(await contentsOf(resultOf(context))))
  .get('/file', (context) =>
    context.body(Readable.toWeb(createReadStream(resultOf(context))) as ReadableStream, 200, {
      'Content-Type': 'application/x-netcdf',
    }),
  );
