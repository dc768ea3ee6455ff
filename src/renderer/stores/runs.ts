import { defineStore } from 'pinia';
import { computed, ref, shallowReactive, shallowRef, watch } from 'vue';
import { messageOf } from '../../schema/problem';
import type { CaseDocument } from '../../service/api/cases';
import type { QueuedJob, QueueListing, RunSummary } from '../../service/api/runs';
import { fetchJson, request, ServiceError } from '../api';
import { type ShownState, shownState } from '../runs/states';
import { usePolling } from '../shell/usePolling';
import { useWorkspace } from './workspace';

const POLL_MILLISECONDS = { busy: 400, idle: 1500 };

const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** Where the open runs and the queue stand. */
export const useRuns = defineStore('runs', () => {
  const workspace = useWorkspace();
  const summaries = shallowReactive(new Map<string, RunSummary>());
  /** Why an open run cannot be read, as when it has been moved. */
  const failures = shallowReactive(new Map<string, string>());
  const queue = shallowRef<QueueListing>({ cores: 1, jobs: [] });
  const isConnected = ref(true);
  /** A queued run that the Run screen shows in place of the current one. It has no directory yet. */
  const awaited = ref<string>();
  /** What LaunchDialog is asking about. */
  const pendingLaunch = shallowRef<CaseDocument & { answer(run?: string): void }>();

  /** Runs of the queue that have not been opened yet. Each opens once, when its directory appears. */
  const expected = new Set<string>();
  const seenJobs = new Set<string>();

  /** Of an open run; reactive, and the same object until something changes. Undefined until it has been read. */
  const summary = (path: string | undefined): RunSummary | undefined => summaries.get(path ?? '');
  const jobOf = (path: string | undefined): QueuedJob | undefined =>
    queue.value.jobs.findLast(({ run }) => run === path);

  const stateOf = (path: string): ShownState => shownState(summary(path), jobOf(path));
  /** The run on the Run screen. */
  const shown = computed(() => awaited.value ?? workspace.currentRun);

  /** Shows a run, or a job of the queue whose run has no directory yet. */
  function show(path: string): void {
    const isAhead = !workspace.openRuns.includes(path) && jobOf(path) !== undefined;
    awaited.value = isAhead ? path : undefined;
    if (isAhead) expected.add(path);
    else workspace.openRun(path);
  }

  const read = (run: string): Promise<RunSummary> => fetchJson('runs/summary', { query: { run } });

  async function refreshRun(path: string): Promise<void> {
    try {
      const fresh = await read(path);
      if (workspace.openRuns.includes(path) && !isSame(fresh, summary(path))) summaries.set(path, fresh);
      failures.delete(path);
    } catch (error) {
      if (!(error instanceof ServiceError)) return;
      summaries.delete(path);
      failures.set(path, messageOf(error));
    }
  }

  async function openIfBegun(run: string): Promise<void> {
    const job = jobOf(run);
    if (job && job.state !== 'started') return;
    const begun = await read(run).catch(() => undefined);
    if (!begun && job) return;
    if (!expected.delete(run)) return;
    if (begun) {
      summaries.set(run, begun);
      if (awaited.value === run || !workspace.currentRun) workspace.openRun(run);
      else if (!workspace.openRuns.includes(run)) workspace.openRuns.push(run);
    }
    if (awaited.value === run) awaited.value = undefined;
  }

  async function update(): Promise<void> {
    const listing = await fetchJson<QueueListing>('queue').catch(() => undefined);
    isConnected.value = listing !== undefined;
    if (!listing) return;
    // Runs are read before the queue is shown: one that has left it is then never seen in the state it had before.
    await Promise.all(workspace.openRuns.map(refreshRun));
    if (!isSame(listing, queue.value)) queue.value = listing;
    for (const { id, run, isMember } of listing.jobs) {
      if (!seenJobs.has(id) && !isMember) expected.add(run);
      seenJobs.add(id);
    }
    await Promise.all([...expected].map(openIfBegun));
  }

  /** Steps take turns, so that an old answer never replaces a newer one. */
  let lastTurn = Promise.resolve();
  const inTurn = (step: () => Promise<void>): Promise<void> => (lastTurn = lastTurn.then(step, step));
  const refresh = (): Promise<void> => inTurn(update);

  const isBusy = (): boolean =>
    queue.value.jobs.some(({ state }) => state !== 'refused') || [...summaries.values()].some(({ isLive }) => isLive);
  usePolling(refresh, () => POLL_MILLISECONDS[isBusy() ? 'busy' : 'idle']);

  watch(
    () => [...workspace.openRuns],
    (open, before) => {
      for (const path of before.filter((other) => !open.includes(other))) {
        summaries.delete(path);
        failures.delete(path);
      }
      if (open.some((path) => !summaries.has(path))) void refresh();
    },
  );

  /** Asks where the run should go, queues it and shows it. Resolves to its directory, unless the user cancels. */
  function launch({ text, name, folder }: CaseDocument): Promise<string | undefined> {
    pendingLaunch.value?.answer();
    return new Promise((resolve) => {
      const answer = (run?: string): void => {
        pendingLaunch.value = undefined;
        resolve(run);
      };
      pendingLaunch.value = { text, name, folder, answer };
    });
  }

  /** Queues a case without asking, and shows it. */
  async function enqueue({ text, name, folder }: CaseDocument, out: string, threads: number): Promise<string> {
    const { run } = await fetchJson<{ run: string }>('queue/run', { body: { text, name, folder, out, threads } });
    await inTurn(async () => {
      expected.add(run);
      awaited.value = run;
      await update();
    });
    workspace.screen = 'runs';
    return run;
  }

  async function post(route: string, run: string | undefined, body: object): Promise<void> {
    await request(route, { query: { run }, body });
    await refresh();
  }

  return {
    failures,
    queue,
    isConnected,
    shown,
    pendingLaunch,
    summary,
    jobOf,
    stateOf,
    show,
    refresh,
    launch,
    enqueue,
    stop: (run: string) => post('runs/stop', run, {}),
    /** `end` is a number or a formula; without it the run goes on to the end that it has. */
    resume: (run: string, changes: { end?: string; threads?: number } = {}) => post('queue/resume', run, changes),
    /** Takes a waiting or refused job off the queue. */
    cancel: (id: string) => post('queue/cancel', undefined, { id }),
  };
});
