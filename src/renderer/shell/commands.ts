/** Menu items and shortcuts, answered by whichever component is in view. */
import { computed, onScopeDispose, shallowReactive } from 'vue';
import { type CommandEntry, type CommandId, COMMANDS } from '../../main/commandTable';
import { isMac } from './desktop';
import { notifyError } from './notify';

export type { CommandId };

interface Answer {
  readonly id: CommandId;
  readonly handler: () => unknown;
  readonly isEnabled: () => boolean;
}

const answers = shallowReactive<Answer[]>([]);
const answerTo = (id: CommandId): Answer | undefined => answers.findLast((answer) => answer.id === id);
export const COMMAND_IDS = Object.keys(COMMANDS) as CommandId[];

/** Answers a command for as long as the calling component lives. The latest caller wins. Errors reach the user. */
export function useCommand(id: CommandId, handler: () => unknown, isEnabled: () => boolean = () => true): void {
  const answer = { id, handler, isEnabled };
  answers.push(answer);
  onScopeDispose(() => answers.splice(answers.indexOf(answer), 1));
}

export const enabledCommands = computed(() => COMMAND_IDS.filter((id) => answerTo(id)?.isEnabled()));

export async function runCommand(id: CommandId): Promise<void> {
  try {
    if (enabledCommands.value.includes(id)) await answerTo(id)?.handler();
  } catch (error) {
    notifyError(error);
  }
}

const keysOf = (id: CommandId): string | undefined => (COMMANDS[id] as CommandEntry).keys;

/** As this system writes it, for tooltips and menus. */
export function shortcutOf(id: CommandId): string {
  const keys = keysOf(id) ?? '';
  return isMac ? keys.replace('CmdOrCtrl+', '⌘').replace('Shift+', '⇧') : keys.replace('CmdOrCtrl', 'Ctrl');
}

export function commandForKey({ ctrlKey, metaKey, altKey, shiftKey, key, code }: KeyboardEvent): CommandId | undefined {
  if (!(isMac ? metaKey : ctrlKey) || altKey) return undefined;
  // Some layouts need Shift for digits and punctuation, and some have no Latin letters.
  const typed = /^[a-z./]$|^Enter$/i.test(key) ? key : code.replace(/^(Key|Digit)/, '');
  const pressed = `CmdOrCtrl+${shiftKey && /^[a-z]$/i.test(typed) ? 'Shift+' : ''}${typed}`.toLowerCase();
  return pressed === 'cmdorctrl+y' ? 'redo' : COMMAND_IDS.find((id) => keysOf(id)?.toLowerCase() === pressed);
}
