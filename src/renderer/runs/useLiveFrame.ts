/** Frames from a running solver. All who watch a run share one subscription, since a solver answers one request. */
import {
  computed,
  type ComputedRef,
  type EffectScope,
  effectScope,
  type MaybeRefOrGetter,
  type Ref,
  ref,
  type ShallowRef,
  shallowRef,
  toValue,
  watch,
  type WritableComputedRef,
} from 'vue';
import { decodeDatasets, type LiveFrame, type LiveRequest } from '../../store/liveFrame';
import { request as call } from '../api';
import { usePolling } from '../shell/usePolling';
import { useRuns } from '../stores/runs';

const POLL_MILLISECONDS = 100;
/** Well within the time for which a solver honours a request. */
const RENEW_MILLISECONDS = 3000;
const FIRST_REQUEST: LiveRequest = { field: 'speed', axis: 'y', position: 0, maxPoints: 512 };

interface Subscription {
  readonly scope: EffectScope;
  readonly frame: ShallowRef<LiveFrame | undefined>;
  readonly request: Ref<LiveRequest>;
  watchers: number;
}

const subscriptions = new Map<string, Subscription>();
/** A view that comes back finds its choice as it left it. */
const requests = new Map<string, Ref<LiveRequest>>();

function subscribe(run: string): Subscription {
  const runs = useRuns();
  const frame = shallowRef<LiveFrame>();
  const request = requests.get(run) ?? ref({ ...FIRST_REQUEST });
  requests.set(run, request);
  let [seen, sent, sentAt] = ['', '', -Infinity];

  async function poll(): Promise<void> {
    if (!runs.summary(run)?.isLive) return void (sent = '');
    const wanted = JSON.stringify(request.value);
    if (wanted !== sent || performance.now() - sentAt > RENEW_MILLISECONDS) {
      [sent, sentAt] = [wanted, performance.now()];
      await call('runs/watch', { query: { run }, body: request.value });
    }
    const response = await call('runs/frame', { query: { run, seen } });
    if (response.status === 204) return;
    seen = response.headers.get('Frame-Tag') ?? '';
    const { slice, ...curves } = decodeDatasets(await response.arrayBuffer());
    if (slice) frame.value = { ...curves, slice };
  }

  // A frame that fails is a dropped frame.
  const pollOrDrop = (): Promise<void> => poll().catch(() => undefined);
  const scope = effectScope(true);
  scope.run(() => usePolling(pollOrDrop, () => POLL_MILLISECONDS));
  const subscription = { scope, frame, request, watchers: 0 };
  subscriptions.set(run, subscription);
  return subscription;
}

export interface LiveView {
  /** The latest frame. It stays when the run ends, and there is none for a run that was not live while watched. */
  readonly frame: ComputedRef<LiveFrame | undefined>;
  /** Replace it, or change its members. */
  readonly request: WritableComputedRef<LiveRequest>;
  readonly isLive: ComputedRef<boolean>;
}

/** `run` must be open in the workspace. */
export function useLiveFrame(run: MaybeRefOrGetter<string>): LiveView {
  const runs = useRuns();
  const current = shallowRef() as ShallowRef<Subscription>;
  watch(
    () => toValue(run),
    (path, _, onCleanup) => {
      const subscription = (current.value = subscriptions.get(path) ?? subscribe(path));
      subscription.watchers++;
      onCleanup(() => {
        if (--subscription.watchers > 0) return;
        subscription.scope.stop();
        subscriptions.delete(path);
      });
    },
    { immediate: true, flush: 'sync' },
  );
  return {
    frame: computed(() => current.value.frame.value),
    request: computed({
      get: () => current.value.request.value,
      set: (value) => (current.value.request.value = value),
    }),
    isLive: computed(() => runs.summary(toValue(run))?.isLive ?? false),
  };
}
