import { useRefHistory } from '@vueuse/core';
import { defineStore } from 'pinia';
import { computed, ref } from 'vue';
import type { ColourMapName } from '../../figure/colourMaps';
import { checkFigure } from '../../figure/document';
import { literalLabel } from '../../figure/labels';
import { type Figure, MAX_PANELS, newPanel, type Panel } from '../../figure/schema';
import { fetchJson, request } from '../api';
import { pickPath } from '../shell/dialogs';
import { choose } from '../shell/notify';
import { baseName } from '../shell/pathNames';
import { useWorkspace } from './workspace';

export interface FieldChoice {
  readonly run: string;
  readonly snapshot?: number;
  readonly field: string;
  readonly axis?: 'x' | 'y' | 'z';
  readonly position?: number;
  readonly colourMap?: ColourMapName;
  readonly range?: readonly [number, number];
}

const MAX_UNDO_STEPS = 500;

export const copyOf = <T>(value: T): T => JSON.parse(JSON.stringify(value));

/** The figure being edited. Its paths are absolute until it is written to a file. */
export const useFigure = defineStore('figure', () => {
  const figure = ref(checkFigure({}));
  const path = ref<string>();
  const stored = ref(JSON.stringify(figure.value));
  const selected = ref(0);
  const history = useRefHistory(figure, { deep: true, clone: true, capacity: MAX_UNDO_STEPS });
  const isDirty = computed(() => figure.value.panels.length > 0 && JSON.stringify(figure.value) !== stored.value);
  const name = computed(() => (path.value ? baseName(path.value).replace(/\.toml$/i, '') : 'figure'));

  /** Resolves to whether the figure was saved. */
  async function save(mustAsk = false): Promise<boolean> {
    const question = {
      mode: 'save',
      title: 'Save figure',
      extensions: ['toml'],
      suggestedName: `${name.value}.toml`,
    } as const;
    const target = (!mustAsk && path.value) || (await pickPath(question));
    if (!target) return false;
    const body = copyOf(figure.value);
    await request('figures/save', { query: { path: target }, body });
    [path.value, stored.value] = [target, JSON.stringify(body)];
    return true;
  }

  async function replace(next: Figure, file?: string): Promise<void> {
    if (isDirty.value) {
      const question = { title: 'Save the figure?', message: 'The figure has changes that are not saved.' };
      const answer = await choose(question, ['Discard', 'Save']);
      if (!answer || (answer === 'Save' && !(await save()))) return;
    }
    [figure.value, path.value, stored.value, selected.value] = [next, file, JSON.stringify(next), 0];
    history.commit();
    history.clear();
    useWorkspace().screen = 'figure';
  }

  /** Adds a copy of the panel, and shows the figure. */
  function addPanel(panel: Panel): void {
    if (figure.value.panels.length >= MAX_PANELS) throw new Error(`A figure holds at most ${MAX_PANELS} panels.`);
    selected.value = figure.value.panels.push(copyOf(panel)) - 1;
    useWorkspace().screen = 'figure';
  }

  function addFieldPanel({ run, snapshot, field, axis = 'y', position = 0, colourMap, range }: FieldChoice): void {
    addPanel(
      newPanel({
        field: { run, snapshot, name: field, axis, position, colour_map: colourMap, range: range && [...range] },
      }),
    );
  }

  async function addImagePanel(png: Blob, label = ''): Promise<void> {
    const kept = await fetchJson<{ path: string }>('figures/picture', { body: png });
    addPanel(newPanel({ image: kept.path, title: literalLabel(label) || undefined }));
  }

  return {
    figure,
    path,
    name,
    selected,
    isDirty,
    canUndo: history.canUndo,
    canRedo: history.canRedo,
    undo: history.undo,
    redo: history.redo,
    save,
    clear: () => replace(checkFigure({})),
    openFile: async (file: string) => replace(await fetchJson('figures/open', { query: { path: file } }), file),
    addPanel,
    addFieldPanel,
    addImagePanel,
  };
});
