import { chromium } from 'playwright-core';
import { expect, onTestFinished, vi } from 'vitest';
import { findProgram, scratch, skipUnless } from './environment';
import { startWhorl } from './program';

const FLAGS = [
  ...['--use-angle=swiftshader', '--enable-unsafe-swiftshader', '--disable-background-networking'],
  ...['--disable-component-update', '--disable-sync', '--disable-quic'],
];

/** The app in a real browser at 1280 x 720. An uncaught error in the page fails the test. */
export async function openApp(context, { path = undefined, home = scratch() } = {}) {
  const executablePath = findProgram('chromium') ?? findProgram('chromium-browser') ?? findProgram('google-chrome');
  skipUnless(context, executablePath, 'Chromium on PATH');
  const server = startWhorl(['serve', ...(path ? [path] : [])], {
    cwd: home,
    env: { ...process.env, WHORL_HOME: home },
  });
  const url = await vi.waitUntil(() => server.output.stdout.match(/http\S+(?=\n)/)?.[0], { timeout: 30_000 });
  const browser = await chromium.launch({ executablePath, args: FLAGS });
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  onTestFinished(async () => {
    await browser.close();
    expect(errors).toEqual([]);
  });
  await page.goto(url);
  return { page, url, home, server };
}
