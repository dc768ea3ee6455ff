import { defineStore } from 'pinia';
import { computed, ref, shallowRef } from 'vue';
import type { CaseDocument } from '../../service/api/cases';
import { fetchJson } from '../api';
import { useWorkspace } from './workspace';

const MAX_UNDO_STEPS = 500;

/** The case being set up. Its TOML text is the one source of truth: the form reads it and edits it. */
export const useCaseEditor = defineStore('caseEditor', () => {
  /** As last opened or saved. */
  const stored = shallowRef<CaseDocument>();
  const text = ref('');
  const [past, future] = [ref<string[]>([]), ref<string[]>([])];
  const isDirty = computed(() => stored.value !== undefined && text.value !== stored.value.text);

  function show(document: CaseDocument): void {
    stored.value = document;
    [text.value, past.value, future.value] = [document.text, [], []];
    useWorkspace().screen = 'setup';
  }

  const openPreset = async (name: string): Promise<void> => show(await fetchJson('cases/preset', { query: { name } }));
  /** A case file, or a run directory for its case. */
  const openFile = async (path: string): Promise<void> => show(await fetchJson('cases/file', { query: { path } }));
  const openText = (given: string, { name, folder }: { name: string; folder: string }): void =>
    show({ text: given, name, folder });

  function change(changed: string): void {
    if (changed === text.value) return;
    past.value = [...past.value.slice(1 - MAX_UNDO_STEPS), text.value];
    [text.value, future.value] = [changed, []];
  }

  function travel(from: string[], to: string[]): void {
    const reached = from.pop();
    if (reached === undefined) return;
    to.push(text.value);
    text.value = reached;
  }

  /** Resolves to whether the case was saved. */
  async function save(path = stored.value?.path): Promise<boolean> {
    if (path) stored.value = await fetchJson('cases/save', { body: { path, text: text.value } });
    return path !== undefined;
  }

  return {
    stored,
    text,
    isDirty,
    openPreset,
    openFile,
    openText,
    change,
    save,
    undo: () => travel(past.value, future.value),
    redo: () => travel(future.value, past.value),
  };
});
