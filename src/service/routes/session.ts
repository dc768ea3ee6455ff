/** What a window starts from, and what it leaves for the next. */
import { readdir } from 'node:fs/promises';
import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { Hono } from 'hono';
import * as z from 'zod/mini';
import { VERSION } from '../../kernels/installation';
import { writerOf } from '../../store/lock';
import { RunDirectory } from '../../store/runDirectory';
import { type RecentItem, type Session, THEMES } from '../api/session';
import { bodyOf, type ServiceOptions } from '../context';
import { inspectPath, isRun, opensAsRun } from '../paths';
import { changePreferences, readPreferences } from '../preferences';
import { summarise } from '../runSummary';

const MAX_RECENT = 20;
const MAX_FOLDERS_SEARCHED = 500;

const windowState = z.object({
  theme: z.enum(THEMES),
  openRuns: z.array(z.string()),
  currentRun: z.optional(z.string()),
});

/** Nothing for a path that is gone. It stays on the list, since its disk may come back. */
function describeRecent(path: string): RecentItem[] {
  try {
    const { kind, run, sweep } = inspectPath(path);
    if (sweep === path) return [{ path, kind: 'sweep' }];
    if (isRun(path)) return [{ path, kind: 'run', state: summarise(RunDirectory.open(path)).state }];
    if (kind === 'run' || run === path) return [{ path, kind: 'run', state: 'foreign' }];
    return kind === 'case' || kind === 'figure' ? [{ path, kind }] : [];
  } catch {
    return [];
  }
}

/** Finds runs that were started from the command line. */
async function liveRunsInWorkingFolder(): Promise<string[]> {
  const entries = await readdir('.', { withFileTypes: true }).catch(() => []);
  const folders = entries.filter((entry) => entry.isDirectory()).slice(0, MAX_FOLDERS_SEARCHED);
  return folders.map(({ name }) => resolve(name)).filter((path) => writerOf(path));
}

export const sessionRoutes = ({ initialPath }: ServiceOptions): Hono =>
  new Hono()
    .get('/', (context) => {
      const { theme, openRuns: stored, currentRun: last } = readPreferences();
      const openRuns = stored.filter(opensAsRun);
      const currentRun = openRuns.find((path) => path === last) ?? openRuns.at(-1);
      const machine = { version: VERSION, folder: process.cwd(), home: homedir() };
      return context.json({ ...machine, initialPath, theme, openRuns, currentRun } satisfies Session);
    })
    .post('/', async (context) => {
      changePreferences({ currentRun: undefined, ...(await bodyOf(context, windowState)) });
      return context.body(null, 204);
    })
    .get('/recent', async (context) => {
      const paths = new Set([...(await liveRunsInWorkingFolder()), ...readPreferences().recent]);
      return context.json([...paths].flatMap(describeRecent));
    })
    .post('/recent', async (context) => {
      const { path } = await bodyOf(context, z.object({ path: z.string() }));
      changePreferences({ recent: [...new Set([resolve(path), ...readPreferences().recent])].slice(0, MAX_RECENT) });
      return context.body(null, 204);
    })
    .post('/forget', (context) => {
      changePreferences({ recent: [] });
      return context.body(null, 204);
    });
