import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openApp } from '../support/app';
import { scratch } from '../support/environment';
import { put, TLAB_INI, writeTlab } from '../support/foreignRuns';

test('a TLab folder opens in place, is exported and converted, and its input opens as a case', async (context) => {
  const folder = scratch();
  writeTlab(put(join(folder, 'layer'), 'tlab.ini', TLAB_INI), { sizes: [8, 9, 6] });
  const { page, choosePath } = await openApp(context, { path: join(folder, 'layer') });
  page.setDefaultTimeout(90_000);
  const state = () => page.getByRole('status', { name: 'State' }).textContent();
  await expect.poll(state, { timeout: 90_000 }).toBe('TLab run, read-only');

  for (const [action, name] of [
    ['Export', 'layer-vtk'],
    ['Convert', 'layer-whorl'],
  ]) {
    await page.getByRole('button', { name: `${action}…` }).click();
    const target = page.getByRole('textbox', { name: 'New directory' });
    await expect.poll(() => target.inputValue(), { timeout: 90_000 }).toBe(join(folder, name));
    await page.getByRole('button', { name: action, exact: true }).click();
    await target.waitFor({ state: 'detached', timeout: 90_000 });
  }
  await expect.poll(state, { timeout: 90_000 }).toBe('Converted from TLab');
  expect(readdirSync(join(folder, 'layer-vtk'))).toEqual(['fields.pvd', 'fields_000000.vtr', 'fields_000001.vtr']);

  await choosePath(join(folder, 'layer', 'tlab.ini'), () => page.keyboard.press('Control+o'));
  expect(await page.getByRole('list', { name: 'Not carried over' }).textContent()).toContain('pdfs');
});
