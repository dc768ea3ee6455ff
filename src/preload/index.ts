import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Channel, DesktopBridge } from '../main/bridge';

const ask = <Answer>(channel: Channel, ...given: unknown[]): Promise<Answer> => ipcRenderer.invoke(channel, ...given);
/** The page is never given the event, which leads back to `ipcRenderer`. */
const listen = <Value>(channel: Channel, listener: (value: Value) => void): void =>
  void ipcRenderer.on(channel, (_event, value) => listener(value));

contextBridge.exposeInMainWorld('desktop', {
  pickPath: (request) => ask('pick-path', request),
  saveBytes: (suggestedName, bytes) => ask('save-bytes', suggestedName, bytes),
  pathOf: (file) => webUtils.getPathForFile(file as File),
  showMenus: (state) => void ask('show-menus', state),
  onCommand: (listener) => listen('command', listener),
  onOpen: (listener) => listen('open', listener),
} satisfies DesktopBridge);
