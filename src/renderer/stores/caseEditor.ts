import { defineStore } from 'pinia';
import { computed, ref, shallowRef } from 'vue';
import type { CaseDocument } from '../../service/api/cases';
import { fetchJson } from '../api';
import { pickPath } from '../shell/dialogs';
import { choose } from '../shell/notify';
import { useWorkspace } from './workspace';

const MAX_UNDO_STEPS = 500;

/** The case being set up. Its TOML text is the one source of truth: the form reads it and edits it. */
export const useCaseEditor = defineStore('caseEditor', () => {
  /** As last opened or saved. */
  const stored = shallowRef<CaseDocument>();
  const text = ref('');
  const [past, future] = [ref<string[]>([]), ref<string[]>([])];
  /** Counts the cases opened, so that the screen can start afresh with each. */
  const opened = ref(0);
  const isDirty = computed(() => stored.value !== undefined && text.value !== stored.value.text);

  /** The step of undo that further edits may join, and the text before it. */
  let openStep: { name: string; before: string } | undefined;

  function endStep(name = openStep?.name): void {
    if (openStep?.name === name) openStep = undefined;
  }

  /**
   * Consecutive edits of one `step` each replace the last, starting from the same text. So a field that is emptied
   * and filled in again keeps its line and its comment, and is undone at once.
   */
  function edit(change: (text: string) => string, step?: string): void {
    const before = step !== undefined && openStep?.name === step ? openStep.before : undefined;
    const changed = change(before ?? text.value);
    if (changed === text.value) return;
    if (before === undefined) {
      past.value = [...past.value.slice(1 - MAX_UNDO_STEPS), text.value];
      openStep = step === undefined ? undefined : { name: step, before: text.value };
    } else if (changed === before) {
      past.value.pop();
      endStep();
    }
    [text.value, future.value] = [changed, []];
  }

  function travel(from: string[], to: string[]): void {
    endStep();
    const reached = from.pop();
    if (reached === undefined) return;
    to.push(text.value);
    text.value = reached;
  }

  async function write(path: string, expected?: string): Promise<true> {
    const sent = text.value;
    const body = { path, text: sent, folder: stored.value?.folder, expected };
    const saved = await fetchJson<CaseDocument>('cases/save', { body });
    stored.value = saved;
    if (text.value === sent) edit(() => saved.text);
    return true;
  }

  /** Resolves to false if the user cancels. */
  async function saveAs(): Promise<boolean> {
    if (!stored.value) return false;
    const { name, folder, path: file } = stored.value;
    const suggestion = { suggestedName: `${name}.toml`, folder: file && folder };
    const path = await pickPath({ mode: 'save', title: 'Save the case', extensions: ['toml'], ...suggestion });
    return path !== undefined && write(path);
  }

  const save = (): Promise<boolean> => (stored.value?.path ? write(stored.value.path, stored.value.text) : saveAs());

  /** Resolves to false if the user would rather keep the unsaved case that is open. */
  async function show(document: CaseDocument): Promise<boolean> {
    if (isDirty.value) {
      const question = { title: 'Save the open case?', message: `${stored.value?.name} has unsaved changes.` };
      const answer = await choose(question, ['Discard', 'Save']);
      if (!answer || (answer === 'Save' && !(await save()))) return false;
    }
    endStep();
    [stored.value, text.value, past.value, future.value] = [document, document.text, [], []];
    opened.value++;
    useWorkspace().screen = 'setup';
    return true;
  }

  return {
    stored,
    text,
    opened,
    isDirty,
    canUndo: computed(() => past.value.length > 0),
    canRedo: computed(() => future.value.length > 0),
    openPreset: async (name: string) => show(await fetchJson('cases/preset', { query: { name } })),
    /** A case file, or a run directory for its case. */
    openFile: async (path: string) => show(await fetchJson('cases/file', { query: { path } })),
    openText: (given: string, { name, folder }: { name: string; folder: string }) =>
      show({ text: given, name, folder }),
    edit,
    endStep,
    save,
    saveAs,
    undo: () => travel(past.value, future.value),
    redo: () => travel(future.value, past.value),
  };
});
