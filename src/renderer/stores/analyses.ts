import { defineStore } from 'pinia';
import { computed, reactive, ref, shallowReactive } from 'vue';
import type { AnalysisName } from '../../analysis/tools/catalogue';
import type { Typed } from '../../analysis/tools/options';
import type { AnalysisEntry } from '../../service/api/analyses';
import { fetchJson, request } from '../api';
import { useWorkspace } from './workspace';

/** The Analysis screen: what is typed for each analysis, and each run's results. */
export const useAnalyses = defineStore('analyses', () => {
  const workspace = useWorkspace();
  const name = ref<AnalysisName>('averages');
  const drafts = reactive<Partial<Record<AnalysisName, Typed>>>({});
  const typed = computed({ get: () => drafts[name.value] ?? {}, set: (options) => (drafts[name.value] = options) });
  const byRun = shallowReactive(new Map<string, readonly AnalysisEntry[]>());
  const entries = computed(() => byRun.get(workspace.currentRun ?? '') ?? []);
  const wanted = ref<string>();
  const chosen = computed(() => entries.value.find(({ path }) => path === wanted.value) ?? entries.value.at(0));

  async function refresh(): Promise<void> {
    const run = workspace.currentRun;
    if (run) byRun.set(run, await fetchJson<AnalysisEntry[]>('analyses', { query: { run } }));
  }

  async function start(): Promise<void> {
    const call = { query: { run: workspace.currentRun }, body: { analysis: name.value, options: typed.value } };
    wanted.value = (await fetchJson<{ path: string }>('analyses/start', call)).path;
    await refresh();
  }

  async function discard(result: string): Promise<void> {
    await request('analyses/discard', { query: { run: workspace.currentRun, result }, body: {} });
    await refresh();
  }

  return { name, typed, entries, wanted, chosen, refresh, start, discard };
});
