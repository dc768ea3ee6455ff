import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openApp } from '../support/app';
import { scratch } from '../support/environment';
import { chebyshev, fourier, writeFieldsRun } from '../support/snapshots';

test('an analysis goes from its form to a plot, a colour field and a figure', { timeout: 120_000 }, async (context) => {
  const grid = { x: fourier(8), y: fourier(6), z: chebyshev(19) };
  const { path } = await writeFieldsRun(join(scratch(), 'run'), { grid });
  const { page } = await openApp(context, { path });
  await page.getByRole('tab', { name: 'Analysis' }).click();
  await page.getByLabel('Analysis', { exact: true }).click();
  await page.getByText('Spectra', { exact: true }).click();
  await page.getByLabel('Every').fill('0');
  await page.getByLabel('Every').press('Enter');
  await page.getByRole('alert').getByText('Expected at least 1').waitFor();
  await page.getByLabel('Every').fill('');
  await page.getByLabel('Fields', { exact: true }).fill('u');
  await page.getByRole('button', { name: 'Analyse' }).click();

  await page.getByRole('group', { name: 'Plot of spectrum of u against kx' }).waitFor();
  // The mean of (sin x cos y cos z)^2 is (1 + sin(2)/2)/8.
  expect(await page.getByLabel('About the result').innerText()).toMatch(/Variance of u\s+0.181831/);
  await page.getByLabel('Plot', { exact: true }).click();
  await page.getByText('Spectrum of u (kx, z)', { exact: true }).click();
  await page.getByAltText('The figure').waitFor();
  await page.getByRole('button', { name: 'Add to figure' }).click();
  await page.getByLabel('Figure settings').getByText('u_spectrum_local').waitFor();
  await page.getByAltText('The figure').waitFor();
});
