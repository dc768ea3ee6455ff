import { onScopeDispose, type Ref, ref, type ShallowRef, shallowRef, watch } from 'vue';
import { messageOf } from '../../schema/problem';
import type { AxisEntry } from '../../service/api/fields';
import { type BlockSource, type Scene, SceneBuilder } from './scene';
import type { Layers } from './view';

/** A load that is younger than this is finished before the next begins, so that a dragged slider shows its way. */
const PATIENCE_MILLISECONDS = 400;

export interface SceneChoice {
  readonly source: BlockSource;
  readonly axes: readonly AxisEntry[];
  readonly layers: Layers;
}

export interface SceneState {
  /** The last scene that loaded. */
  readonly scene: ShallowRef<Scene | undefined>;
  readonly failure: Ref<string | undefined>;
  readonly isLoading: Ref<boolean>;
}

/** Keeps a scene in step with a choice, with one load at a time. */
export function useScene(choice: () => SceneChoice | undefined): SceneState {
  const [scene, failure, isLoading] = [shallowRef<Scene>(), ref<string>(), ref(false)];
  const builder = new SceneBuilder();
  let wanted: SceneChoice | undefined;
  let loading: { controller: AbortController; began: number } | undefined;

  async function load(): Promise<void> {
    isLoading.value = true;
    while (wanted) {
      const { source, axes, layers } = wanted;
      const controller = new AbortController();
      [wanted, loading] = [undefined, { controller, began: performance.now() }];
      try {
        scene.value = await builder.build(source, axes, JSON.parse(JSON.stringify(layers)), controller.signal);
        failure.value = undefined;
      } catch (error) {
        if (!controller.signal.aborted) failure.value = messageOf(error);
      }
    }
    [loading, isLoading.value] = [undefined, false];
  }

  watch(
    () => [choice()?.source.key, JSON.stringify(choice()?.layers)].join(),
    () => {
      wanted = choice();
      if (!loading) void load();
      else if (performance.now() - loading.began > PATIENCE_MILLISECONDS) loading.controller.abort();
    },
    { immediate: true },
  );
  onScopeDispose(() => {
    wanted = undefined;
    loading?.controller.abort();
  });
  return { scene, failure, isLoading };
}
