/** The commands that every screen has, and the ways in which commands arrive. */
import { useEventListener } from '@vueuse/core';
import { computed, type ComputedRef, watchEffect } from 'vue';
import type { MenuState } from '../../main/commandTable';
import { THEMES } from '../../service/api/session';
import { useSession } from '../stores/session';
import { useWorkspace } from '../stores/workspace';
import { commandForKey, type CommandId, enabledCommands, runCommand, useCommand } from './commands';
import { desktop } from './desktop';
import { type PathRequest, pickPath } from './dialogs';
import { notifyError } from './notify';
import { screens } from './screens';
import { themeChoice } from './theme';

const RECENT_IN_MENU = 10;
/** Where no screen answers these, they belong to the text field that has the focus. */
const TEXT_COMMANDS: readonly CommandId[] = ['undo', 'redo'];

const isDialogOpen = (): boolean =>
  [...document.querySelectorAll('[aria-modal="true"]')].some((dialog) => !dialog.closest('[class*="leave-active"]'));
const isAnswered = (id: CommandId): boolean => enabledCommands.value.includes(id) && !isDialogOpen();

function onKey(event: KeyboardEvent): void {
  const id = commandForKey(event);
  if (!id || event.defaultPrevented || (TEXT_COMMANDS.includes(id) && !isAnswered(id))) return;
  event.preventDefault();
  if (isAnswered(id)) void runCommand(id);
}

function onNativeMenu(id: CommandId): void {
  if (isAnswered(id)) void runCommand(id);
  else if (TEXT_COMMANDS.includes(id)) document.execCommand(id);
}

export function useWindowCommands(): ComputedRef<MenuState> {
  const [workspace, session] = [useWorkspace(), useSession()];

  async function pickAndOpen(request: PathRequest): Promise<void> {
    const path = await pickPath(request);
    if (path) await session.openPath(path);
  }

  useCommand('open', () => pickAndOpen({ mode: 'open', title: 'Open a case or figure' }));
  useCommand('open-run', () => pickAndOpen({ mode: 'directory', title: 'Open a run' }));
  useCommand('open-sweep', () => pickAndOpen({ mode: 'directory', title: 'Open a sweep' }));
  useCommand(
    'close-run',
    () => workspace.closeRun(workspace.currentRun ?? ''),
    () => workspace.currentRun !== undefined,
  );
  for (const { name } of screens) useCommand(`show-${name}`, () => (workspace.screen = name));
  for (const theme of THEMES) useCommand(`theme-${theme}`, () => (themeChoice.value = theme));
  useEventListener('keydown', onKey);

  const state = computed<MenuState>(() => ({
    enabled: enabledCommands.value,
    checked: [`theme-${themeChoice.value}`],
    recentPaths: session.recents.slice(0, RECENT_IN_MENU).map(({ path }) => path),
  }));
  desktop?.onCommand(onNativeMenu);
  desktop?.onOpen((path) => void session.openPath(path).catch(notifyError));
  watchEffect(() => desktop?.showMenus({ ...state.value, enabled: [...state.value.enabled, ...TEXT_COMMANDS] }));
  return state;
}
