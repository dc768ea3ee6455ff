/** Telling and asking the user, from components and stores alike. */
import { createDiscreteApi, NButton } from 'naive-ui';
import { computed, h } from 'vue';
import { messageOf } from '../../schema/problem';
import { libraryTheme } from './theme';

const { message: toast, dialog } = createDiscreteApi(['message', 'dialog'], {
  configProviderProps: computed(() => libraryTheme.value),
  messageProviderProps: { placement: 'bottom', max: 4, keepAliveOnHover: true },
});

const TEXT_STYLE = 'white-space: pre-wrap; overflow-wrap: anywhere';

export function notify(message: string): void {
  toast.success(() => h('span', { role: 'status', style: TEXT_STYLE }, message));
}

/** Says nothing of a request that the app itself called off. */
export function notifyError(error: unknown): void {
  if (error instanceof DOMException && error.name === 'AbortError') return;
  toast.error(() => h('span', { role: 'alert', style: TEXT_STYLE }, messageOf(error)), {
    closable: true,
    duration: 12_000,
  });
}

export interface Question {
  readonly title: string;
  readonly message: string;
}

/** Resolves to one of the answers, of which the last is the main one, or to undefined for Cancel. */
export function choose<Answer extends string>(
  { title, message }: Question,
  answers: readonly Answer[],
): Promise<Answer | undefined> {
  return new Promise((resolve) => {
    const settle = (answer?: Answer): void => {
      shown.destroy();
      resolve(answer);
    };
    const button = (answer?: Answer): ReturnType<typeof h> => {
      const type = answer === answers.at(-1) ? 'primary' : 'default';
      return h(NButton, { size: 'small', type, onClick: () => settle(answer) }, () => answer ?? 'Cancel');
    };
    const shown = dialog.warning({
      title,
      closable: false,
      transformOrigin: 'center',
      content: () => h('span', { style: TEXT_STYLE }, message),
      action: () => [undefined, ...answers].map(button),
      onAfterLeave: () => resolve(undefined),
    });
  });
}

/** `action` labels the button that says yes, such as "Replace". */
export async function confirm({ action = 'OK', ...question }: Question & { action?: string }): Promise<boolean> {
  return (await choose(question, [action])) !== undefined;
}
