import { defineStore } from 'pinia';
import { reactive, watch } from 'vue';
import type { FieldIndex } from '../../service/api/fields';
import { defaultView, type View } from '../viewer/view';
import { useWorkspace } from './workspace';

/** How each open run is viewed. It holds choices only: arrays belong to the component that draws them. */
export const useViewer = defineStore('viewer', () => {
  const workspace = useWorkspace();
  const views = reactive(new Map<string, View>());
  /** The runs whose live slice has been given its first field and plane. */
  const begunLive = reactive(new Set<string>());

  function viewOf(run: string, index: FieldIndex): View {
    if (!views.has(run)) views.set(run, defaultView(index));
    return views.get(run) as View;
  }

  watch(
    () => [...workspace.openRuns],
    (open) => {
      for (const kept of [views, begunLive]) for (const run of kept.keys()) if (!open.includes(run)) kept.delete(run);
    },
  );

  return { viewOf, begunLive };
});
