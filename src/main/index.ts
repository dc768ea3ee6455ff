/** The desktop shell: one window on the service, which is mounted on a protocol and opens no port. */
import { homedir } from 'node:os';
import { join, parse, resolve } from 'node:path';
import { app, protocol, session } from 'electron';
import { createService } from '../service/service';
import { answerRequests } from './requests';
import { createWindow, isOwnPage, SCHEME, send } from './window';

/** Before it is packaged, the app itself is the first argument. */
function pathToOpen(): string | undefined {
  const given = process.argv.slice(1).filter((argument) => !argument.startsWith('-'));
  const path = given.slice(app.isPackaged ? 0 : 1).at(-1);
  return path && resolve(path);
}

function confinePages(): void {
  const { defaultSession } = session;
  defaultSession.setPermissionRequestHandler((_contents, _permission, grant) => grant(false));
  defaultSession.setPermissionCheckHandler(() => false);
  defaultSession.setSpellCheckerEnabled(false);
  const network = { urls: ['http://*/*', 'https://*/*', 'ws://*/*', 'wss://*/*'] };
  defaultSession.webRequest.onBeforeRequest(network, (_details, answer) => answer({ cancel: true }));
  app.on('web-contents-created', (_event, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
    contents.on('will-navigate', (event) => void (isOwnPage(event.url) || event.preventDefault()));
    contents.on('will-attach-webview', (event) => event.preventDefault());
  });
}

async function start(initialPath: string | undefined): Promise<void> {
  // The Finder and the Start menu give a working directory in which nobody wants their runs.
  if (app.isPackaged && [parse(process.cwd()).root, parse(process.execPath).dir].includes(process.cwd()))
    process.chdir(homedir());
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true, stream: true } },
  ]);
  app.enableSandbox();

  let open = (path: string | undefined): void => void (initialPath = path ?? initialPath);
  app.on('second-instance', (_event, _argv, _folder, data) => open((data as { path?: string }).path));
  app.on('open-file', (event, path) => {
    event.preventDefault();
    open(path);
  });
  // Runs are processes of their own, so nothing is left to keep the app open for, on macOS either.
  app.on('window-all-closed', () => app.quit());

  await app.whenReady();
  confinePages();
  protocol.handle(SCHEME, createService({ initialPath }));
  const window = createWindow();
  answerRequests(window);
  open = (path) => {
    if (window.isMinimized()) window.restore();
    window.focus();
    if (path) send(window, 'open', path);
  };
}

// A Whorl with a home of its own is another instance.
if (process.env.WHORL_HOME) app.setPath('userData', join(resolve(process.env.WHORL_HOME), 'electron'));
const path = pathToOpen();
// Not awaited: Electron becomes ready only once this module has been evaluated.
if (app.requestSingleInstanceLock({ path })) void start(path);
else app.quit();
