import { app, BrowserWindow, protocol } from 'electron';
import { createService } from '../service/service';

protocol.registerSchemesAsPrivileged([
  { scheme: 'whorl', privileges: { standard: true, secure: true, supportFetchAPI: true, stream: true } },
]);

void app.whenReady().then(() => {
  protocol.handle('whorl', createService());
  return new BrowserWindow({
    width: 1280,
    height: 800,
    webPreferences: { contextIsolation: true, sandbox: true },
  }).loadURL('whorl://app/');
});
