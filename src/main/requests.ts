/** The main process's side of `DesktopBridge`. */
import { basename, dirname, extname, join } from 'node:path';
import { existsSync } from 'node:fs';
import { type BrowserWindow, dialog, ipcMain, Menu, nativeTheme } from 'electron';
import { THEMES } from '../service/api/session';
import { writeWholeFile } from '../store/files';
import { type Channel, type PathRequest, withExtension } from './bridge';
import type { MenuState } from './commandTable';
import { type MenuActions, menuTemplate } from './menus';
import { isOwnPage, send } from './window';

let lastFolder: string | undefined;

async function pickPath(window: BrowserWindow, request: PathRequest): Promise<string | undefined> {
  const { mode, title, extensions = [], suggestedName = '', folder = lastFolder ?? process.cwd() } = request;
  const own = { name: extensions.join(', ').toUpperCase(), extensions: [...extensions] };
  const filters = extensions.length ? [own, { name: 'All files', extensions: ['*'] }] : [];
  const options = { title, filters, defaultPath: join(folder, basename(suggestedName)) };
  let path: string | undefined;
  if (mode === 'save') {
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      ...options,
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    path = canceled ? undefined : withExtension(filePath, extensions);
    // The system asked about replacing the name as typed, not this one.
    if (path && path !== filePath && existsSync(path))
      return pickPath(window, { ...request, folder: dirname(path), suggestedName: basename(path) });
  } else {
    const { filePaths } = await dialog.showOpenDialog(window, {
      ...options,
      properties: mode === 'directory' ? ['openDirectory', 'createDirectory'] : ['openFile'],
    });
    path = filePaths.at(0);
  }
  if (path) lastFolder = dirname(path);
  return path;
}

export function answerRequests(window: BrowserWindow): void {
  function answer<Given extends unknown[]>(channel: Channel, handler: (...given: Given) => unknown): void {
    ipcMain.handle(channel, ({ senderFrame }, ...given) => {
      if (!isOwnPage(senderFrame?.url)) throw new Error('Whorl answers only its own page.');
      return handler(...(given as Given));
    });
  }
  const actions: MenuActions = { run: (id) => send(window, 'command', id), open: (path) => send(window, 'open', path) };
  const showMenus = (state: MenuState): void => {
    nativeTheme.themeSource = THEMES.find((theme) => state.checked.includes(`theme-${theme}`)) ?? 'system';
    Menu.setApplicationMenu(Menu.buildFromTemplate(menuTemplate(state, actions, process.platform === 'darwin')));
  };

  showMenus({ enabled: [], checked: [], recentPaths: [] });
  answer('show-menus', showMenus);
  answer('pick-path', (request: PathRequest) => pickPath(window, request));
  answer('save-bytes', async (suggestedName: string, bytes: ArrayBuffer) => {
    const extensions = [extname(suggestedName).slice(1)].filter(Boolean);
    const path = await pickPath(window, { mode: 'save', title: 'Export', suggestedName, extensions });
    if (path) writeWholeFile(path, new Uint8Array(bytes));
    return path;
  });
}
