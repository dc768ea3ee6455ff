import { readFileSync } from 'node:fs';
import { openApp } from './app';

/** The Fields screen, as its user works it. */
export async function openViewer(context, path) {
  const { page, exported } = await openApp(context, { path });
  // The app first shows the screen that suits the run, which would undo an earlier click.
  await page.getByRole('tab', { name: 'Run', exact: true, selected: true }).waitFor();
  await page.getByRole('tab', { name: 'Fields' }).click();
  const click = (name) => page.getByRole('button', { name, exact: true }).click();
  const canvas = page.locator('.scene-canvas canvas');
  return {
    page,
    canvas,
    click,
    /** Waits until the canvas has been painted with a view of this description. */
    shows: (name) => page.getByRole('img', { name }).waitFor(),
    async toggle(...names) {
      for (const name of names) await page.getByRole('checkbox', { name, exact: true }).click();
    },
    async type(name, text) {
      await page.getByRole('textbox', { name, exact: true }).fill(text);
      await page.keyboard.press('Tab');
    },
    download: async (button) => readFileSync(await exported(() => click(button))),
    /** Red, green, blue and alpha at a point of the canvas. */
    colourAt: (pixel) =>
      canvas.evaluate((element, at) => [...element.getContext('2d').getImageData(...at, 1, 1).data], pixel),
  };
}
