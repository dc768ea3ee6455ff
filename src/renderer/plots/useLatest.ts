import { onScopeDispose, type Ref, shallowRef, watch } from 'vue';

/** The rest after each reading, so that typing and a running solver cost little. */
const PAUSE_MILLISECONDS = 150;

/** Runs `work` now and after each change of `source`: never twice at once, and always once more after the last change. */
export function useLatest(source: () => unknown, work: () => Promise<void>): Ref<boolean> {
  const isBusy = shallowRef(false);
  let [isStale, isActive] = [false, true];
  async function catchUp(): Promise<void> {
    isStale = true;
    if (isBusy.value) return;
    isBusy.value = true;
    while (isStale && isActive) {
      isStale = false;
      await work();
      await new Promise((resolve) => setTimeout(resolve, PAUSE_MILLISECONDS));
    }
    isBusy.value = false;
  }
  watch(() => JSON.stringify(source()), catchUp, { immediate: true });
  onScopeDispose(() => (isActive = false));
  return isBusy;
}
