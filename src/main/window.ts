import { BrowserWindow, dialog, nativeTheme, screen } from 'electron';
import { installedPath } from '../kernels/installation';
import type { Channel } from './bridge';

export const SCHEME = 'whorl';
const PAGE = `${SCHEME}://app/`;

export const isOwnPage = (url: string | undefined): boolean => url === PAGE;

export function send({ webContents }: BrowserWindow, channel: Channel, value: string): void {
  if (webContents.isLoading()) webContents.once('did-finish-load', () => webContents.send(channel, value));
  else webContents.send(channel, value);
}

export function createWindow(): BrowserWindow {
  const { width, height } = screen.getPrimaryDisplay().workAreaSize;
  const window = new BrowserWindow({
    width: Math.min(1440, width),
    height: Math.min(900, height),
    minWidth: 960,
    minHeight: 600,
    icon: installedPath('build', 'icon.png'),
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#14171c' : '#f4f5f7',
    webPreferences: {
      preload: installedPath('out', 'preload', 'index.cjs'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  // The page objects to closing while it has unsaved work. Preventing this event overrules it.
  window.webContents.on('will-prevent-unload', (event) => {
    const answer = dialog.showMessageBoxSync(window, {
      type: 'warning',
      message: 'There are changes that are not saved.',
      buttons: ['Close Without Saving', 'Cancel'],
      defaultId: 1,
      cancelId: 1,
    });
    if (answer === 0) event.preventDefault();
  });
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'clean-exit') return;
    const message = `The window has failed (${reason}). Runs are not affected.`;
    if (dialog.showMessageBoxSync(window, { type: 'error', message, buttons: ['Reopen', 'Quit'] }) === 0)
      window.reload();
    else window.destroy();
  });
  void window.loadURL(PAGE);
  return window;
}
