import { execFileSync } from 'node:child_process';
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { openApp } from '../support/app';
import { writeCurvesRun } from '../support/curves';
import { needs, scratch } from '../support/environment';
import { plotsPage } from '../support/plotsPage';
import { whorl } from '../support/program';

const textOf = (pdf) => execFileSync('pdftotext', ['-', '-'], { input: pdf, encoding: 'utf8' });
const named = (...names) => names.map((name) => expect.objectContaining({ name }));

test('two runs are compared with reference data, and the saved figure is rebuilt with no window', async (context) => {
  needs(context, 'pdftotext');
  const folder = scratch();
  const coarse = await writeCurvesRun(join(folder, 'coarse'));
  const fine = await writeCurvesRun(join(folder, 'fine'), { rate: 0.3 });
  const table = join(folder, 'measured.csv');
  writeFileSync(table, '\uFEFFExperiment\r\nt;E\r\n0;1,0\r\n2;0,5\r\n4;0,25\r\n', 'utf16le');
  const { page } = await openApp(context, { path: coarse, inBrowser: true });
  const app = plotsPage(page);
  await page.locator('.js-plotly-plot').first().waitFor();
  await app.openRun(fine);
  await app.show('Plots');
  await app.click('Dissipation');
  await app.traces().toEqual(named('coarse', 'fine'));

  const label = '<a href="#x">Lab</a>';
  await app.addTable(table, 't', '-dEE/dt', label);
  await page.getByRole('alert').getByText('Unknown name "dEE"').waitFor();
  await app.type('y column or formula', '-dE/dt');
  await app.click('Add curve');
  await app.traces().toMatchObject([{}, {}, { x: [0, 2, 4], y: [0.3125, 0.1875, 0.0625] }]);
  expect(await page.locator('.legendtext').allTextContents()).toEqual(['coarse', 'fine', label]);
  expect(await page.locator('.js-plotly-plot a[*|href]').count()).toBe(0);
  await app.click('Add to figure');

  await app.show('Plots');
  await app.click('Reynolds stresses');
  await app.traces().toEqual(named("⟨u'u'⟩, coarse", "⟨u'w'⟩, coarse", "⟨u'u'⟩, fine", "⟨u'w'⟩, fine"));
  await app.click('Add to figure');
  await app.type('y label', String.raw`$\taau$`);
  await page
    .getByRole('alert')
    .getByText(/Panel \(b\).*Undefined control sequence/)
    .waitFor();
  await app.type('y label', String.raw`Stress $\tau$`);
  await app.click('Remove the panel');
  await page.keyboard.press('Control+Z');
  await page.getByRole('button', { name: 'Select panel (b)' }).waitFor();
  const text = textOf(await app.exported('PDF'));
  for (const words of ['Stress', '𝜏', 'coarse', label]) expect(text).toContain(words);

  await app.click('Save');
  await app.answerPath(join(folder, 'comparison.toml'));
  await page.getByRole('heading', { name: 'comparison', exact: true }).waitFor();
  expect(readFileSync(join(folder, 'comparison.toml'), 'utf8')).toContain('run = "fine"');
  await whorl('figure', join(folder, 'comparison.toml'), '--out', join(folder, 'again.svg'));
  expect((await app.exported('SVG')).toString()).toBe(readFileSync(join(folder, 'again.svg'), 'utf8'));
});

test('a history of a million rows is thinned, shows every row when zoomed, and exports as vector', async (context) => {
  const run = await writeCurvesRun(scratch());
  const history = join(run, 'history.csv');
  writeFileSync(history, 'time,kinetic_energy\n');
  for (let first = 0; first < 1e6; first += 1e5) {
    const rows = Array.from({ length: 1e5 }, (_, i) => `${first + i},${first + i === 654_321 ? 50 : i % 7}\n`);
    appendFileSync(history, rows.join(''));
  }
  const { page } = await openApp(context, { path: run, inBrowser: true });
  const app = plotsPage(page);
  await page.locator('.js-plotly-plot').first().waitFor();
  await app.show('Plots');
  await app
    .traces()
    .toSatisfy(([trace]) => trace?.x.length < 8000 && trace.x.at(-1) === 999_999 && trace.y.includes(50));

  const svg = (await app.exported('SVG')).toString();
  expect(svg).not.toContain('<image');
  expect(svg.length).toSatisfy((length) => length > 30_000 && length < 500_000);

  const { x, y, width, height } = await page.locator('.nsewdrag').boundingBox();
  const from = page.getByRole('textbox', { name: 'x from' });
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + 0.75 * width, y + height / 2, { steps: 3 });
  await page.mouse.up();
  await expect.poll(async () => Math.round(Number(await from.inputValue()) / 1e4), { timeout: 30_000 }).toBe(50);

  await app.type('x from', '654000');
  await app.type('x to', '654999');
  await app
    .traces()
    .toSatisfy(([trace]) => trace.x.filter((time) => time >= 654_000 && time < 655_000).length === 1000);
  await page.locator('.nsewdrag').dblclick({ force: true, delay: 20 });
  await expect.poll(() => from.inputValue(), { timeout: 30_000 }).toBe('');
});

test('a preset is run, and its energy is exported as PDF, PNG and CSV', async (context) => {
  needs(context, 'pdftotext');
  const { page, home } = await openApp(context, { inBrowser: true });
  const app = plotsPage(page);
  await app.click('Taylor-Green vortex');
  const changes = { 'grid.x.points': '16', 'grid.y.points': '16', 'grid.z.points': '16', 'time.end': '2' };
  for (const [key, value] of Object.entries(changes))
    await page.locator(`[data-key='${key}']`).getByRole('textbox').last().fill(value);
  await app.click('Run…');
  await app.type('Threads', '1');
  await page.getByRole('dialog').locator('[type=submit]').click();
  await page.getByRole('status', { name: 'State' }).getByText('Finished').waitFor();
  await app.traces().toSatisfy(([history]) => history?.x.at(-1) === 2);
  await page
    .getByRole('region', { name: 'Profiles and spectra' })
    .locator('.js-line')
    .first()
    .waitFor({ state: 'attached' });

  await app.show('Plots');
  const rowsOf = (csv) =>
    csv
      .toString()
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => line.split(','));
  const history = rowsOf(readFileSync(join(home, 'taylor-green', 'history.csv')));
  expect(rowsOf(await app.exported('CSV'))).toEqual(history.map((row) => [row[1], row[4]]));
  expect(decode(await app.exported('PNG')).width).toBe(Math.round((90 / 25.4) * 600));
  await app.click('Add to figure');
  await app.click('Add panel');
  await page.getByText('Colour field of the current run').click();
  await page.getByRole('button', { name: 'Select panel (b)' }).waitFor();
  const text = textOf(await app.exported('PDF'));
  for (const words of ['𝐸', '0.1250', '(𝑏)']) expect(text).toContain(words);
});
