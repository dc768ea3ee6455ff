import { type Ref, ref, type ShallowRef, shallowRef } from 'vue';
import { messageOf } from '../../schema/problem';
import type { FieldIndex } from '../../service/api/fields';
import { fetchJson } from '../api';
import { usePolling } from '../shell/usePolling';
import { useRuns } from '../stores/runs';

const POLL_MILLISECONDS = { inspecting: 100, live: 700, idle: 2500 };

/** The snapshots of a run as they appear. The index stays the same object until something changes. */
export function useFieldIndex(run: string): {
  index: ShallowRef<FieldIndex | undefined>;
  failure: Ref<string | undefined>;
} {
  const runs = useRuns();
  const [index, failure] = [shallowRef<FieldIndex>(), ref<string>()];

  async function poll(): Promise<void> {
    try {
      const fresh = await fetchJson<FieldIndex>('fields/index', { query: { run } });
      if (JSON.stringify(fresh) !== JSON.stringify(index.value)) index.value = fresh;
      failure.value = undefined;
    } catch (error) {
      failure.value = messageOf(error);
    }
  }

  usePolling(poll, () => {
    const isInspecting = index.value?.snapshots.some(({ time, problem }) => time === undefined && !problem);
    return POLL_MILLISECONDS[
      isInspecting && !failure.value ? 'inspecting' : runs.summary(run)?.isLive ? 'live' : 'idle'
    ];
  });
  return { index, failure };
}
