/** Opening the app in Electron, whose binary is fetched on first use, or in the user's browser. */
import { spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { installedPath } from '../kernels/installation';
import { causeOf } from '../store/files';
import { say } from './terminal';

const DOWNLOAD_MILLISECONDS = 600_000;
/** A failure within this time is a failure to start. */
const START_MILLISECONDS = 10_000;

export const hasDisplay = (): boolean =>
  ['darwin', 'win32'].includes(process.platform) || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

function electronPackage(): string | undefined {
  try {
    return dirname(createRequire(installedPath('package.json')).resolve('electron/package.json'));
  } catch {
    return undefined;
  }
}

/** Never downloads, as importing the package would. A packaged Whorl is its own Electron. */
export function electronBinary(): string | undefined {
  if (process.versions.electron) return process.execPath;
  const folder = electronPackage() ?? installedPath();
  const pathFile = join(folder, 'path.txt');
  const name = existsSync(pathFile) ? readFileSync(pathFile, 'utf8') : 'electron';
  const binary = join(process.env.ELECTRON_OVERRIDE_DIST_PATH ?? join(folder, 'dist'), name);
  return existsSync(binary) ? binary : undefined;
}

/** Runs a program to its end. If it fails, resolves to the line of its messages that says why. */
function failureOf(program: string, args: string[], timeout?: number): Promise<string | undefined> {
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const child = spawn(program, args, { env, timeout, stdio: ['ignore', 'inherit', 'pipe'] });
  let said = '';
  child.stderr.setEncoding('utf8').on('data', (text: string) => (said = (said + text).slice(0, 8000)));
  return new Promise((resolve) => {
    child.on('error', (error) => resolve(causeOf(error)));
    child.on('close', (status, signal) => {
      const lines = said.split('\n').filter((line) => line.trim());
      const cause = lines.find((line) => /FATAL|^\w*Error\b/.test(line)) ?? lines[0];
      resolve(
        status === 0
          ? undefined
          : (cause?.replace(/^\w*Error: /, '').slice(0, 300) ?? `it ended with ${signal ?? status}`),
      );
    });
  });
}

/** Resolves when the window has closed, or to the reason why there can be none. */
export async function openDesktop(path: string | undefined): Promise<string | undefined> {
  if (!electronBinary()) {
    const folder = electronPackage();
    if (!folder) return 'the electron package is not installed';
    say('Fetching Electron, which is needed only once...');
    const failure = await failureOf(process.execPath, [join(folder, 'install.js')], DOWNLOAD_MILLISECONDS);
    if (failure) return `Electron could not be downloaded (${failure})`;
  }
  const binary = electronBinary();
  if (!binary) return 'the Electron binary is missing';
  const began = performance.now();
  const failure = await failureOf(binary, [installedPath(), ...(path ? [path] : [])]);
  if (failure && performance.now() - began > START_MILLISECONDS) throw new Error(`Electron failed: ${failure}`);
  return failure && `Electron did not start (${failure})`;
}

/** The address has been printed too, so a failure here needs no message. */
export function openBrowser(url: string): void {
  const openers: Partial<Record<NodeJS.Platform, string[]>> = {
    darwin: ['open'],
    win32: ['rundll32', 'url.dll,FileProtocolHandler'],
  };
  const [program, ...args] = openers[process.platform] ?? ['xdg-open'];
  spawn(program, [...args, url], { detached: true, stdio: 'ignore' })
    .on('error', () => undefined)
    .unref();
}
