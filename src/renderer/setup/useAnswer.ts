import { computed, type ComputedRef, shallowRef, watch } from 'vue';
import { messageOf } from '../../schema/problem';

const TYPING_PAUSE_MILLISECONDS = 350;

export interface Answer<T> {
  /** The latest to arrive, which may be to an earlier question. */
  readonly value?: T;
  readonly failure?: string;
  readonly isCurrent: boolean;
}

/** Asks the service whenever the question has changed and typing has paused. An undefined question is not asked. */
export function useAnswer<Question, T>(
  question: () => Question | undefined,
  ask: (question: Question, signal: AbortSignal) => Promise<T>,
): ComputedRef<Answer<T>> {
  const asked = computed(question);
  const latest = shallowRef<{ question?: Question; value?: T; failure?: string }>({});
  watch(
    asked,
    (now, before, onCleanup) => {
      if (now === undefined) return;
      const request = new AbortController();
      async function send(sent: Question): Promise<void> {
        const outcome = await ask(sent, request.signal).then(
          (value) => ({ value }),
          (error) => ({ failure: messageOf(error) }),
        );
        if (!request.signal.aborted) latest.value = { question: sent, ...outcome };
      }
      const isFirst = before === undefined && latest.value.question === undefined;
      const timer = setTimeout(send, isFirst ? 0 : TYPING_PAUSE_MILLISECONDS, now);
      onCleanup(() => {
        clearTimeout(timer);
        request.abort();
      });
    },
    { immediate: true },
  );
  return computed(() => ({
    ...latest.value,
    isCurrent: asked.value !== undefined && latest.value.question === asked.value,
  }));
}
