import { existsSync } from 'node:fs';
import { _electron, chromium } from 'playwright-core';
import { expect, onTestFinished, vi } from 'vitest';
import { electronBinary, hasDisplay } from '../../src/cli/desktop';
import { installedPath } from '../../src/kernels/installation';
import { findProgram, scratch, skipUnless } from './environment';
import { startWhorl } from './program';
import { endRunsWithTest } from './queue';

const FLAGS = [
  ...['--use-angle=swiftshader', '--enable-unsafe-swiftshader', '--disable-background-networking'],
  ...['--disable-component-update', '--disable-sync', '--disable-quic'],
];
const SIZE = { width: 1280, height: 720 };

/** `whorl serve` with `home` as its working directory and its settings folder. */
export async function startServer(home, args = []) {
  const server = startWhorl(['serve', ...args], { cwd: home, env: { ...process.env, WHORL_HOME: home } });
  const url = await vi.waitUntil(() => server.output.stdout.match(/http\S+(?=\n)/)?.[0], { timeout: 30_000 });
  return { server, url };
}

async function openInChromium(context, home, args) {
  const executablePath = findProgram('chromium') ?? findProgram('chromium-browser') ?? findProgram('google-chrome');
  skipUnless(context, executablePath, 'Chromium on PATH');
  const [{ server, url }, browser] = await Promise.all([
    startServer(home, args),
    chromium.launch({ executablePath, args: FLAGS }),
  ]);
  const page = await browser.newPage({ viewport: SIZE });
  return {
    page,
    url,
    server,
    load: () => page.goto(url),
    async close() {
      await browser.close();
      server.child.kill();
      await server.ended;
    },
    async choosePath(path, ask) {
      await ask();
      const input = page.getByRole('textbox', { name: 'Path', exact: true });
      await input.fill(path);
      await input.press('Enter');
    },
    async exported(ask) {
      const [download] = await Promise.all([page.waitForEvent('download', { timeout: 90_000 }), ask()]);
      return download.path();
    },
  };
}

async function openInElectron(executablePath, home, args) {
  const env = { ...process.env, WHORL_HOME: home };
  const electron = await _electron.launch({
    executablePath,
    args: [...FLAGS, installedPath(), ...args],
    cwd: home,
    env,
  });
  const page = await electron.firstWindow();
  await page.setViewportSize(SIZE);
  async function choosePath(path, ask) {
    await electron.evaluate(({ dialog }, filePath) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [filePath] });
      dialog.showSaveDialog = async () => ({ canceled: false, filePath });
    }, path);
    await ask();
  }
  return {
    page,
    load: () => page.waitForLoadState(),
    // Unlike a quit, this does not ask about unsaved work.
    close: () => electron.evaluate(({ app }) => app.exit()).catch(() => undefined),
    choosePath,
    async exported(ask) {
      const folder = scratch();
      await electron.evaluate(({ dialog }, into) => {
        dialog.showSaveDialog = async (_window, { defaultPath }) => {
          globalThis.exported = `${into}/${defaultPath.split(/[\\/]/).at(-1)}`;
          return { canceled: false, filePath: globalThis.exported };
        };
        globalThis.exported = '';
      }, folder);
      await ask();
      const written = async () => [await electron.evaluate(() => globalThis.exported)].find(existsSync);
      return vi.waitUntil(written, { timeout: 90_000 });
    },
  };
}

/**
 * The app at 1280 x 720: in Electron where its binary is present, and otherwise, or with `inBrowser`, in Chromium.
 * An uncaught error in the page fails the test. Two helpers work in both: `choosePath(path, ask)` answers the file
 * dialog that `ask` opens, and `exported(ask)` resolves to the path of the file that `ask` exports.
 */
export async function openApp(context, { path = undefined, home = scratch(), inBrowser = false } = {}) {
  const binary = !inBrowser && hasDisplay() && electronBinary();
  const args = path ? [path] : [];
  endRunsWithTest(home);
  const { load, ...app } = await (binary ? openInElectron(binary, home, args) : openInChromium(context, home, args));
  const errors = [];
  app.page.on('pageerror', (error) => errors.push(error.message));
  onTestFinished(async () => {
    await app.close();
    expect(errors).toEqual([]);
  });
  await load();
  await app.page.getByRole('tablist', { name: 'Screens' }).waitFor();
  return { ...app, home };
}
