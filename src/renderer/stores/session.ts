import { defineStore } from 'pinia';
import { ref, shallowRef, watch } from 'vue';
import type { CaseDocument } from '../../service/api/cases';
import type { ConvertedInput } from '../../service/api/exchange';
import type { PathInfo } from '../../service/api/files';
import type { RunSummary } from '../../service/api/runs';
import type { RecentItem, Session, WindowState } from '../../service/api/session';
import { fetchJson, request } from '../api';
import { convertedInput } from '../exchange/pending';
import { themeChoice } from '../shell/theme';
import { useCaseEditor } from './caseEditor';
import { useFigure } from './figure';
import { useRuns } from './runs';
import { useSweep } from './sweep';
import { useWorkspace } from './workspace';

/** Opening things, and what is remembered from one window to the next. */
export const useSession = defineStore('session', () => {
  const [workspace, runs, editor, figure] = [useWorkspace(), useRuns(), useCaseEditor(), useFigure()];
  const [version, folder, home] = [ref(''), ref(''), ref('')];
  const recents = shallowRef<readonly RecentItem[]>([]);

  /** For display: the home directory as `~`. */
  const shortPath = (path: string): string =>
    `${path}/`.startsWith(`${home.value}/`) ? `~${path.slice(home.value.length)}` : path;

  /** A home directory that cannot be written is no reason to interrupt the work. */
  const keep = (route: string, body: object): Promise<unknown> => request(route, { body }).catch(() => undefined);

  async function refreshRecents(): Promise<void> {
    const fresh = await fetchJson<RecentItem[]>('session/recent').catch(() => recents.value);
    if (JSON.stringify(fresh) !== JSON.stringify(recents.value)) recents.value = fresh;
  }

  const remember = (path: string | undefined): unknown => path && keep('session/recent', { path }).then(refreshRecents);
  const forgetRecents = (): Promise<void> => keep('session/forget', {}).then(refreshRecents);

  /** Someone who is looking at results stays where they are. */
  async function openRun(run: string): Promise<void> {
    const { path } = await fetchJson<RunSummary>('runs/summary', { query: { run } });
    workspace.openRun(path);
    runs.show(path);
    if (workspace.screen === 'start' || workspace.screen === 'setup') workspace.screen = 'runs';
  }

  /** Goes to Set up. If the editor has this very case, it keeps its file and its undo history. */
  async function showCase(document: CaseDocument): Promise<void> {
    if (editor.text === document.text) workspace.screen = 'setup';
    else await editor.openText(document.text, document);
  }

  const showCaseOf = async (run: string): Promise<void> => showCase(await fetchJson('runs/case', { query: { run } }));

  /** Another code's input, as a case that has not been saved yet. */
  async function openInput(path: string): Promise<void> {
    const converted = await fetchJson<ConvertedInput>('exchange/input', { query: { path } });
    await showCase(converted);
    if (editor.text === converted.text) convertedInput.value = converted;
  }

  /** By what the path holds. A member of a run opens the run. */
  async function openPath(given: string): Promise<void> {
    const { path, kind, run, sweep, isInput } = await fetchJson<PathInfo>('files/inspect', { query: { path: given } });
    if (kind === 'missing') throw new Error(`There is nothing at ${path}.`);
    if (sweep && (kind === 'folder' || kind === 'sweep' || kind === 'file')) await useSweep().open(sweep);
    else if (kind === 'sweep') await useSweep().edit(path);
    else if (kind === 'case') await editor.openFile(path);
    else if (kind === 'figure') await figure.openFile(path);
    else if (isInput) await openInput(path);
    else if (kind === 'file' && !run) throw new Error(`${path} is not a case, a figure or part of a run.`);
    else await openRun(kind === 'run' ? path : (run ?? path));
  }

  function keepWindowState(): void {
    let lastSave: Promise<unknown> = Promise.resolve();
    watch(
      (): WindowState => ({
        theme: themeChoice.value,
        openRuns: [...workspace.openRuns],
        currentRun: workspace.currentRun,
      }),
      (state) => (lastSave = lastSave.then(() => keep('session', state))),
    );
    watch(
      () => [...workspace.openRuns],
      (open, before) => open.filter((path) => !before.includes(path)).forEach(remember),
    );
    watch(() => editor.stored?.path, remember);
    watch(() => figure.path, remember);
    watch(() => useSweep().path, remember);
  }

  /** Picks up where the last window left off, on the Run screen if its run is still going. */
  async function restore(): Promise<void> {
    const session = await fetchJson<Session>('session');
    [version.value, folder.value, home.value] = [session.version, session.folder, session.home];
    themeChoice.value = session.theme;
    [workspace.openRuns, workspace.currentRun] = [[...session.openRuns], session.currentRun];
    keepWindowState();
    await Promise.all([runs.refresh(), refreshRecents()]);
    if (session.initialPath) await openPath(session.initialPath);
    else if (runs.summary(workspace.currentRun)?.isLive) workspace.screen = 'runs';
  }

  return {
    version,
    folder,
    recents,
    shortPath,
    refreshRecents,
    forgetRecents,
    showCase,
    showCaseOf,
    openInput,
    openPath,
    restore,
  };
});
