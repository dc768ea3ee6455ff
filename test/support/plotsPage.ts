import { readFileSync } from 'node:fs';
import { expect } from 'vitest';

/** What a user does on the Plots and Figure screens. */
export function plotsPage(page) {
  const button = (name, within = page) => within.getByRole('button', { name, exact: true });
  const dialog = () => page.getByRole('dialog');

  async function type(name, text) {
    const box = page.getByRole('textbox', { name, exact: true }).last();
    await box.fill(text);
    await box.blur();
  }

  async function answerPath(path) {
    await dialog().getByLabel('Path', { exact: true }).fill(path);
    await page.keyboard.press('Enter');
  }

  return {
    type,
    answerPath,
    click: (name) => button(name).last().click(),
    show: (screen) => page.getByRole('tab', { name: screen, exact: true }).click(),
    /** The traces that plotly has been given. */
    traces: () =>
      expect.poll(
        () =>
          page.evaluate(() =>
            (document.querySelector('.js-plotly-plot')?.data ?? []).map(({ name, x, y }) => ({
              name,
              x: [...x],
              y: [...y],
            })),
          ),
        { timeout: 60_000 },
      ),
    async openRun(path) {
      await page.keyboard.press('Control+Shift+O');
      await answerPath(path);
      await dialog().waitFor({ state: 'detached' });
    },
    async addTable(path, x, y, label) {
      await button('Add table…').click();
      await answerPath(path);
      await dialog().getByRole('table').waitFor();
      await type('x column or formula', x);
      await type('y column or formula', y);
      await type('Curve label', label);
      await button('Add curve').click();
    },
    async exported(format) {
      await button('Export…').click();
      await dialog().getByText(format, { exact: true }).click();
      const [download] = await Promise.all([page.waitForEvent('download'), button('Export', dialog()).click()]);
      await dialog().waitFor({ state: 'detached' });
      return readFileSync(await download.path());
    },
  };
}
