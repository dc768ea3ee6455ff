/** The main process and the preload script, joined by a stand-in for Electron, so that they run where it is absent. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test, vi } from 'vitest';
import { COMMANDS } from '../../src/main/commandTable';
import { scratch } from '../support/environment';

const stage = await vi.hoisted(async () => {
  const { EventEmitter } = await import('node:events');
  const emitter = (members) => Object.assign(new EventEmitter(), members);
  const seen = { pageUrl: 'whorl://app/' };
  const keep = (name) => (value) => void (seen[name] = value);
  const [handlers, ignore] = [new Map(), () => undefined];
  const ipcRenderer = emitter({
    invoke: async (channel, ...given) => handlers.get(channel)({ senderFrame: { url: seen.pageUrl } }, ...given),
  });
  const webContents = emitter({
    isLoading: () => false,
    send: (channel, value) => ipcRenderer.emit(channel, {}, value),
    setWindowOpenHandler: keep('openWindow'),
  });
  const app = emitter({
    ...{ isPackaged: false, setPath: ignore, enableSandbox: ignore },
    ...{ requestSingleInstanceLock: () => true, whenReady: async () => undefined },
  });
  function BrowserWindow(options) {
    Object.assign(this, { webContents, loadURL: keep('url'), isMinimized: () => false, focus: ignore });
    seen.window = options;
    app.emit('web-contents-created', {}, webContents);
  }
  const defaultSession = {
    setPermissionRequestHandler: keep('requestPermission'),
    setPermissionCheckHandler: keep('checkPermission'),
    setSpellCheckerEnabled: ignore,
    webRequest: { onBeforeRequest: ignore },
  };
  const electron = {
    ...{ app, BrowserWindow, ipcRenderer, session: { defaultSession }, nativeTheme: {}, dialog: {} },
    protocol: { registerSchemesAsPrivileged: ignore, handle: (_scheme, handler) => (seen.service = handler) },
    screen: { getPrimaryDisplay: () => ({ workAreaSize: { width: 1280, height: 720 } }) },
    ipcMain: { handle: (channel, handler) => handlers.set(channel, handler) },
    Menu: { buildFromTemplate: (template) => template, setApplicationMenu: keep('menus') },
    contextBridge: { exposeInMainWorld: (name, bridge) => keep(name)(bridge) },
  };
  return { seen, electron, webContents };
});
vi.mock('electron', () => stage.electron);
const { seen, electron, webContents } = stage;

beforeAll(async () => {
  await Promise.all([import('../../src/main/index'), import('../../src/preload/index')]);
  await vi.waitUntil(() => seen.menus);
});

test('the window shows the service’s page, sandboxed, and can go nowhere else', async () => {
  expect(await (await seen.service(new Request(seen.url))).text()).toContain('<title>Whorl</title>');
  expect(seen.window.webPreferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
  expect(readFileSync(seen.window.webPreferences.preload, 'utf8').match(/require\(.*?\)/g)).toEqual([
    'require("electron")',
  ]);
  expect([seen.openWindow(), seen.checkPermission()]).toEqual([{ action: 'deny' }, false]);
  expect(await new Promise((grant) => seen.requestPermission(webContents, 'media', grant))).toBe(false);
  const navigation = { url: 'file:///run/page.html', preventDefault: vi.fn() };
  webContents.emit('will-navigate', navigation);
  expect(navigation.preventDefault).toHaveBeenCalled();

  seen.pageUrl = navigation.url;
  await expect(seen.desktop.pickPath({ mode: 'open', title: '' })).rejects.toThrow('only its own page');
  seen.pageUrl = seen.url;
});

test('the native menus hold every command, and they and a second launch reach the page', () => {
  const heard = [];
  for (const listen of [seen.desktop.onCommand, seen.desktop.onOpen]) listen((value) => heard.push(value));
  seen.desktop.showMenus({ enabled: ['save'], checked: ['theme-dark'], recentPaths: ['/runs/a'] });
  const items = seen.menus.flatMap(({ submenu = [] }) => submenu);
  expect(items.filter(({ click }) => click)).toHaveLength(Object.keys(COMMANDS).length);
  for (const item of items.filter(({ enabled }) => enabled)) (item.submenu?.[0] ?? item).click();
  electron.app.emit('second-instance', {}, [], '/', { path: '/runs/b' });
  expect(heard).toEqual(['/runs/a', 'save', '/runs/b']);
  expect(electron.nativeTheme.themeSource).toBe('dark');
});

test('an export gets its extension, and never replaces a file that the user was not asked about', async () => {
  const folder = scratch();
  writeFileSync(join(folder, 'old.svg'), 'old');
  const typed = ['old', 'new'];
  electron.dialog.showSaveDialog = async () => ({ canceled: false, filePath: join(folder, typed.shift()) });
  await seen.desktop.saveBytes('figure.svg', new TextEncoder().encode('new').buffer);
  expect(['old.svg', 'new.svg'].map((name) => readFileSync(join(folder, name), 'utf8'))).toEqual(['old', 'new']);
});
