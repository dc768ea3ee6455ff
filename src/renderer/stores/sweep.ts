import { defineStore } from 'pinia';
import { computed, ref, shallowRef } from 'vue';
import type { SweepLine } from '../../analysis/sweep/plan';
import { messageOf } from '../../schema/problem';
import type { SweepDraft, SweepReport } from '../../service/api/sweeps';
import { fetchJson, request } from '../api';
import { useCaseEditor } from './caseEditor';
import { useWorkspace } from './workspace';

/** A row of the form. That of a table has no key, and its file for values. */
export interface SweepRow {
  kind: SweepLine['kind'];
  key: string;
  values: string;
}

/** The sweep being drawn up for the open case, and the sweep directory in view. */
export const useSweep = defineStore('sweep', () => {
  const [workspace, editor] = [useWorkspace(), useCaseEditor()];
  const rows = ref<SweepRow[]>([{ kind: 'vary', key: '', values: '' }]);
  const [results, meanFrom, threads, out] = [ref<string[]>([]), ref<number>(), ref(1), ref('')];
  const path = ref<string>();
  const report = shallowRef<SweepReport>();
  /** Why the sweep in view cannot be read, as when it has been moved. */
  const failure = ref<string>();

  /** Undefined until a row is filled in. Empty rows do not count. */
  const draft = computed((): SweepDraft | undefined => {
    const lines = rows.value
      .filter(({ key, values }) => key || values.trim())
      .map(({ kind, key, values }) => ({ kind, text: kind === 'table' ? values : `${key}=${values}` }));
    if (!editor.stored || !rows.value.some(({ values }) => values.trim())) return undefined;
    const source = { text: editor.text, name: editor.stored.name, folder: editor.stored.folder };
    return { source, lines, results: [...results.value], meanFrom: meanFrom.value, threads: threads.value };
  });

  let asked = 0;
  async function refresh(): Promise<void> {
    const [sweep, turn] = [path.value, ++asked];
    if (!sweep) return;
    try {
      const fresh = await fetchJson<SweepReport>('sweeps/report', { query: { sweep } });
      if (turn !== asked || sweep !== path.value) return;
      if (JSON.stringify(fresh) !== JSON.stringify(report.value)) report.value = fresh;
      failure.value = undefined;
    } catch (error) {
      if (sweep === path.value) failure.value = messageOf(error);
    }
  }

  function close(): void {
    [path.value, report.value, failure.value] = [undefined, undefined, undefined];
  }

  async function open(sweep: string): Promise<void> {
    const opened = await fetchJson<SweepReport>('sweeps/report', { query: { sweep } });
    [path.value, report.value, failure.value, workspace.screen] = [opened.path, opened, undefined, 'sweep'];
  }

  /** Fills the form, and the case editor, from a sweep file or directory. */
  async function edit(from: string): Promise<void> {
    const read = await fetchJson<SweepDraft>('sweeps/draft', { query: { path: from } });
    if (editor.text !== read.source.text && !(await editor.openText(read.source.text, read.source))) return;
    rows.value = read.lines.map(({ kind, text }) => {
      const at = text.indexOf('=');
      return { kind, key: text.slice(0, at), values: text.slice(at + 1) };
    });
    [results.value, meanFrom.value, threads.value] = [[...read.results], read.meanFrom, read.threads];
    close();
    workspace.screen = 'sweep';
  }

  async function start(): Promise<void> {
    const started = await fetchJson<{ path: string }>('sweeps/start', { body: { ...draft.value, out: out.value } });
    out.value = '';
    await open(started.path);
  }

  async function post(route: string, body: object = {}): Promise<void> {
    await request(`sweeps/${route}`, { query: { sweep: path.value }, body });
    await refresh();
  }

  return {
    ...{ rows, results, meanFrom, threads, out, draft, path, report, failure },
    ...{ refresh, open, close, edit, start },
    stop: () => post('stop'),
    resume: () => post('resume'),
    setResults: (wanted: { results: readonly string[]; meanFrom?: number }) => post('results', wanted),
  };
});
