import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { writerOf } from '../../src/store/lock';
import { openApp } from '../support/app';
import { VORTEX_CASE } from '../support/cases';
import { scratch } from '../support/environment';

test('a case becomes a cluster job, and a sweep with an order, a table and a figure', async (context) => {
  const home = scratch();
  const path = join(home, 'vortex.toml');
  writeFileSync(path, VORTEX_CASE);
  const { page, exported } = await openApp(context, { path, home });
  page.setDefaultTimeout(60_000);
  const button = (name) => page.getByRole('button', { name });

  await button('Cluster job…').click();
  await page.getByRole('textbox', { name: 'Partition' }).fill('two words');
  await page.getByRole('alert').getByText('cannot go in a job script').waitFor();
  await page.getByRole('textbox', { name: 'Partition' }).fill('compute');
  await page.getByRole('region', { name: 'Script' }).getByText('--partition=compute').waitFor();
  const script = readFileSync(await exported(() => button('Save script…').click()), 'utf8');
  expect(script).toContain('#SBATCH --partition=compute\n');
  expect(script).toContain(VORTEX_CASE);

  await page.getByRole('tab', { name: 'Sweep' }).click();
  const row = page.getByRole('group', { name: 'Parameter 1' });
  await row.getByLabel('Kind').click();
  await page.getByText('Refine', { exact: true }).click();
  await row.getByText('Constant or key').click({ force: true });
  await page.keyboard.type('time.step');
  await page.keyboard.press('Enter');
  await row.getByLabel('Values').fill('0.04, 0.02');
  await page.getByRole('alert').getByText('three or more').waitFor();
  await row.getByLabel('Values').fill('0.04..0.01:3:log');
  await page.getByText('3 members').waitFor();
  await button('Start').click();
  await page.getByText('3 of 3 finished').waitFor();
  await vi.waitUntil(() => !writerOf(join(home, 'vortex-sweep')), 90_000);

  const table = readFileSync(await exported(() => button('Export table…').click()), 'utf8');
  expect(table).toBe(readFileSync(join(home, 'vortex-sweep', 'results.csv'), 'utf8'));
  await page.getByText('Convergence', { exact: true }).click();
  await page.getByRole('columnheader', { name: 'RMS difference' }).waitFor();
  expect(
    Number(await page.getByRole('table', { name: 'Convergence' }).locator('strong').last().innerText()),
  ).toBeCloseTo(3, 1);

  await page.locator('header').getByText('Results').click();
  await button('Add to figure').click();
  await page.getByRole('tab', { name: 'Figure', selected: true }).waitFor();
  await page.getByRole('tab', { name: 'Run', exact: true }).click();
  await page.getByText('No run is open.').waitFor();
});
