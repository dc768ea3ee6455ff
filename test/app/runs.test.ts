import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { parseToml } from '../../src/schema/toml';
import { writerOf } from '../../src/store/lock';
import { RunDirectory } from '../../src/store/runDirectory';
import { openApp } from '../support/app';
import { BOX_CASE } from '../support/cases';
import { scratch } from '../support/environment';
import { startWhorl } from '../support/program';
import { ENDLESS_CASE } from '../support/queue';
import { fourier, writeFieldsRun } from '../support/snapshots';

const until = (condition) => vi.waitUntil(condition, { timeout: 60_000 });
const recordOf = (run) => new RunDirectory(run).record();

/** What a user does with the window. */
function user(page) {
  const button = (name) => page.getByRole('button', { name, exact: true });
  return {
    button,
    state: (label) => page.getByRole('status', { name: 'State' }).getByText(label).waitFor(),
    type: (key, value) => page.locator(`[data-key='${key}']`).getByRole('textbox').last().fill(value),
    async launch() {
      await button('Run…').click();
      const run = await page.getByRole('textbox', { name: 'Run directory' }).inputValue();
      await page.getByRole('textbox', { name: 'Threads' }).fill('1');
      await page.keyboard.press('Enter');
      return run;
    },
  };
}

function writeCase(text) {
  const home = scratch();
  writeFileSync(join(home, 'box.toml'), text);
  return { home, path: join(home, 'box.toml') };
}

test('a preset is edited, run, watched, stopped and resumed; the run outlives the window, which reattaches', async (context) => {
  const first = await openApp(context);
  const { page, home } = first;
  const { button, state, type, launch } = user(page);
  await button('Taylor-Green vortex').click();
  for (const axis of 'xyz') await type(`grid.${axis}.points`, '16');
  await type('time.step', '0.00001');
  const run = await launch();
  expect(run).toBe(join(home, 'taylor-green'));
  await state('Running');
  expect(parseToml(readFileSync(join(run, 'case.toml'), 'utf8')).grid.z.points).toBe(16);

  const tags = new Set();
  page.on('response', (response) => response.headers()['frame-tag'] && tags.add(response.headers()['frame-tag']));
  await until(() => tags.size >= 2);
  const plottedUntil = () => page.evaluate(() => document.querySelector('.js-plotly-plot')?.data?.[0]?.x.at(-1));
  const earlier = await until(plottedUntil);
  await until(async () => (await plottedUntil()) > earlier);
  await page.getByRole('article').locator('canvas').first().waitFor();

  await page.keyboard.press('ControlOrMeta+.');
  await state('Stopped');
  const stoppedAt = recordOf(run).step;
  await button('Resume').click();
  await page.getByRole('log').getByText(`Resuming from step ${stoppedAt},`).waitFor();

  await first.close();
  const closedAt = recordOf(run).step;
  await until(() => recordOf(run).step > closedAt);
  const again = user((await openApp(context, { home })).page);
  await again.state('Running');
  await again.button('Stop').click();
  await again.state('Stopped');
});

test('a run that blows up says why, and is mended, extended and branched', async (context) => {
  const unstable = BOX_CASE.replace('Re = 100', 'Re = 1e6').replace('end = 0.5', 'end = 400\nstep = 4');
  const { page } = await openApp(context, writeCase(unstable));
  const { button, state, type, launch } = user(page);
  const failed = await launch();
  await state('Failed');
  expect(await page.getByRole('alert').first().innerText()).toContain(recordOf(failed).message);

  await button('Back to Set up').click();
  await type('time.step', '0.05');
  await type('time.end', '0.2');
  const run = await launch();
  expect(run).toBe(`${failed}-2`);
  await state('Finished');

  await button('Extend…').click();
  await page.getByRole('textbox', { name: 'New end time' }).fill('0.1');
  await page.keyboard.press('Enter');
  await page.getByRole('alert').getByText('already reached t = 0.2').waitFor();
  await page.getByRole('textbox', { name: 'New end time' }).fill('1/2');
  await page.keyboard.press('Enter');
  await page.getByText('0.5 of 0.5').waitFor();

  await button('Branch…').click();
  await page.getByRole('dialog').getByText('t = 0.5').waitFor();
  await button('Open in Set up').click();
  await button('Discard').click();
  await type('grid.x.points', '20');
  const branch = await launch();
  await page.getByRole('article', { name: 'box-2-branch' }).getByText('Finished', { exact: true }).waitFor();
  const { start, initial } = parseToml(readFileSync(join(branch, 'case.toml'), 'utf8'));
  expect([start, initial]).toEqual([{ field: { path: join(run, 'fields', '000002.nc') } }, undefined]);
});

test('a run from the command line is found, and followed as it is killed and moved', async (context) => {
  const { home, path } = writeCase(ENDLESS_CASE);
  const run = join(home, 'by-hand');
  const solver = startWhorl(['run', path, '--out', run, '--threads', '1']);
  await until(() => writerOf(run) && existsSync(join(run, 'run.json')));
  const { page, choosePath } = await openApp(context, { home });
  const { state } = user(page);
  await page.getByRole('list', { name: 'Recent' }).getByText('by-hand').click();
  await state('Running');
  solver.child.kill('SIGKILL');
  await state('Interrupted');

  renameSync(run, `${run}-moved`);
  await page.getByText('is not a run directory').first().waitFor();
  await choosePath(`${run}-moved`, () => page.keyboard.press('ControlOrMeta+Shift+o'));
  await state('Interrupted');
});

test('a stranger’s words stay text; menus, themes, drops and the file dialog work in a browser', async (context) => {
  const markup = '<img src=x onerror=alert(1)>';
  const home = scratch();
  const { path } = await writeFieldsRun(join(home, process.platform === 'win32' ? 'run' : `${markup}run`), {
    grid: { x: fourier(8), y: fourier(8) },
  });
  writeFileSync(join(path, 'case.toml'), `title = "${markup}"\n${readFileSync(join(path, 'case.toml'), 'utf8')}`);
  const record = { ...recordOf(path), status: 'failed', message: markup, warnings: [markup], kernels: markup };
  writeFileSync(join(path, 'run.json'), JSON.stringify(record));
  writeFileSync(join(path, 'log.txt'), markup);
  const { page, choosePath } = await openApp(context, { home, path, inBrowser: true });
  const { button } = user(page);
  await expect.poll(() => page.getByText(markup, { exact: true }).count(), { timeout: 30_000 }).toBe(5);
  expect(await page.locator('img[src="x"]').count()).toBe(0);
  expect(page.url()).not.toContain('token');

  await page.getByRole('menuitem', { name: 'View' }).click();
  await page.getByRole('menuitem', { name: 'Dark Theme' }).click();
  await until(() => readFileSync(join(home, 'preferences.json'), 'utf8').includes('dark'));
  await page.reload();
  await page.locator('html[data-theme="dark"] [role="tablist"]').waitFor();

  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], 'dropped.toml'));
    return transfer;
  }, BOX_CASE);
  await page.dispatchEvent('main', 'drop', { dataTransfer });
  await user(page).type('time.end', '3');
  expect(await page.title()).toBe('• dropped – Whorl');
  const objects = () => !dispatchEvent(new Event('beforeunload', { cancelable: true }));
  expect(await page.evaluate(objects)).toBe(true);

  writeFileSync(join(home, 'kept.toml'), 'old');
  await choosePath('kept', () => page.keyboard.press('ControlOrMeta+s'));
  await button('Replace').click();
  await until(async () => (await page.title()) === 'kept – Whorl');
  expect(readFileSync(join(home, 'kept.toml'), 'utf8')).toBe(BOX_CASE.replace('0.5', '3'));
  expect(await page.evaluate(objects)).toBe(false);
});
