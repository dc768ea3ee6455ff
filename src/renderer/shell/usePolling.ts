import { onScopeDispose } from 'vue';

/**
 * Repeats `poll` until the calling scope ends. A call begins only after the last has ended, so requests never pile
 * up, and none is made while the window is hidden. `poll` deals with its own failures.
 */
export function usePolling(poll: () => Promise<unknown>, pauseMilliseconds: () => number): void {
  let [timer, isActive]: [ReturnType<typeof setTimeout> | undefined, boolean] = [undefined, true];
  async function turn(isFirst = false): Promise<void> {
    try {
      if (isFirst || !document.hidden) await poll();
    } finally {
      if (isActive) timer = setTimeout(turn, pauseMilliseconds());
    }
  }
  void turn(true);
  onScopeDispose(() => {
    isActive = false;
    clearTimeout(timer);
  });
}
