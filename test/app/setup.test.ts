import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkCase } from '../../src/case/check';
import { parseToml } from '../../src/schema/toml';
import { openApp } from '../support/app';
import { BOX_CASE, CHANNEL_CASE } from '../support/cases';
import { scratch } from '../support/environment';

const PATIENTLY = { timeout: 30_000 };

/** The Set up screen, showing `text` from a file. */
async function openCase(context, text) {
  const home = scratch();
  const path = join(home, 'mine.toml');
  writeFileSync(path, text);
  const { page } = await openApp(context, { path, home });
  const screen = page.getByRole('region', { name: 'Set up' });
  const key = (name) => screen.locator(`[data-key='${name}']`);
  const button = (name) => screen.getByRole('button', { name, exact: true });
  return {
    page,
    home,
    screen,
    key,
    button,
    field: (name) => key(name).getByRole('textbox').last(),
    async choose(name, option) {
      await key(name).locator('.n-select').click();
      await page
        .locator('.n-base-select-option:visible', { hasText: new RegExp(`^\\s*${option}\\s*$`) })
        .last()
        .click();
    },
    async name(label, typed) {
      await screen.getByLabel(label, { exact: true }).fill(typed);
      await page.keyboard.press('Enter');
    },
    async save() {
      await button('Save').click();
      await screen.getByRole('status').getByText('Saved').waitFor();
      return readFileSync(path, 'utf8');
    },
  };
}

test('a bad value is shown at its field, mended, saved with its comment, and run', async (context) => {
  const { page, home, screen, key, button, field, save } = await openCase(context, BOX_CASE.replace('"1/Re"', '-0.01'));
  await key('fluid.viscosity').getByText('Expected zero or a positive number').waitFor();
  expect(await screen.locator('nav button', { has: page.getByRole('img', { name: 'error' }) }).allInnerTexts()).toEqual(
    ['Fluid'],
  );
  expect(await button('Run…').isDisabled()).toBe(true);

  await screen.getByRole('region', { name: 'Problems' }).getByRole('button').click();
  await page.keyboard.press('Backspace');
  await page.keyboard.type('2./re');
  await key('fluid.viscosity').getByText('Did you mean "Re"?').waitFor();
  await field('fluid.viscosity').fill('2/Re');
  await key('fluid.viscosity').getByText('= 0.02').waitFor();
  await screen.getByText(/Reynolds number\s*50\b/).waitFor();

  // Only the service, which samples the grid, can find this one.
  await field('initial.w').fill('1/x');
  await key('initial.w').getByText('not finite at x = 0').waitFor();
  await page.keyboard.press('ControlOrMeta+z');
  await screen.getByText('No problems found').waitFor();
  const mended = BOX_CASE.replace('1/Re', '2/Re');
  expect(await save()).toBe(mended);

  await button('Run…').click();
  const dialog = page.getByRole('dialog');
  await dialog.getByRole('textbox').first().fill(join(home, 'out'));
  await dialog.getByRole('button', { name: 'Run', exact: true }).click();
  await expect
    .poll(() => JSON.parse(readFileSync(join(home, 'out', 'run.json'), 'utf8')).status, PATIENTLY)
    .toBe('finished');
  expect(readFileSync(join(home, 'out', 'case.toml'), 'utf8')).toBe(mended);
});

test('scalars, constants, probes and walls are edited in the form, and no key is stranded', async (context) => {
  const { page, screen, key, button, field, choose, name, save } = await openCase(
    context,
    CHANNEL_CASE.replace('viscosity', 'viscocity'),
  );
  await button('Rename to viscosity').click();
  await name('Name of T', 'u');
  await screen.getByText('This name is taken').waitFor();
  await name('Name of T', 'heat');
  await name('Name of Re', 'Reτ');
  await name('Add to Probes', 'centre');
  await page.keyboard.type('pi');
  await choose('boundaries.z_max.velocity', 'Given stress');
  await field('boundaries.z_max.velocity.stress_y').fill('sin(t)');
  await field('fluid.rotation[2]').fill('0.5');
  await key('start.noise').getByRole('switch').click();
  await button('Add to Heights of spectra').click();
  const edited = await save();
  expect(checkCase(edited).problems).toEqual([]);
  expect(edited).toContain('heat = { value = 1 } # hot');
  expect(parseToml(edited)).toMatchObject({
    fluid: { viscosity: '1/Reτ', rotation: [0, 0, 0.5] },
    probes: { centre: ['pi', 0, 0] },
    boundaries: { z_max: { velocity: { stress_x: 1, stress_y: 'sin(t)' } } },
    start: { noise: { amplitude: 0.01 } },
    statistics: { spectra_heights: [0] },
  });

  await button('Remove heat').click();
  await choose('grid.z.basis', 'fourier');
  for (const stray of ['boundaries', 'statistics.spectra_heights']) {
    await key(stray).getByText('This needs walls').waitFor();
    await key(stray).getByRole('button', { name: 'Remove' }).click();
  }
  const periodic = await save();
  expect(checkCase(periodic).problems).toEqual([]);
  expect(periodic).not.toContain('heat');
});

test('the text and the form stay in step, through a syntax error, undo and saving', async (context) => {
  const { page, home, screen, button, field } = await openCase(context, BOX_CASE.replace('end = 0.5', 'end = 0,5'));
  await screen.getByRole('button', { name: /Write decimals with a point/ }).click();
  expect(await screen.locator('.cm-lintRange-error').allInnerTexts()).toEqual(['end = 0,5']);
  await screen.locator('.cm-line', { hasText: 'end =' }).click();
  for (const pressed of ['End', 'Backspace', 'Backspace']) await page.keyboard.press(pressed);
  await page.keyboard.insertText('.25');
  await expect.poll(() => field('time.end').inputValue(), PATIENTLY).toBe('0.25');

  await field('time.end').fill('');
  await page.keyboard.type('1.50');
  expect(await field('time.end').inputValue()).toBe('1.50');
  await screen.locator('.cm-line', { hasText: /^end = 1.5$/ }).waitFor();
  await button('Undo').click();
  await screen.locator('.cm-line', { hasText: 'end = 0.25' }).waitFor();
  await button('Redo').click();
  expect(await field('time.end').inputValue()).toBe('1.5');

  await screen.getByText('Start field').click();
  await field('initial.v').fill('');
  await field('initial.u').fill('7*cos(z)');
  await screen.locator('.scale', { hasText: /-7\s+7/ }).waitFor();

  await button('Save as…').click();
  await page.getByLabel('Path', { exact: true }).fill(join(home, 'copy'));
  await page.keyboard.press('Enter');
  await screen.getByRole('status').getByText('Saved').waitFor();
  expect(readFileSync(join(home, 'copy.toml'), 'utf8')).toContain('u = "7*cos(z)"');

  await field('time.end').fill('9');
  await page.keyboard.press('ControlOrMeta+1');
  await page.getByText('Taylor-Green vortex').first().click();
  await page.getByText('copy has unsaved changes').waitFor();
  await page.getByRole('button', { name: 'Save', exact: true }).click();
  await screen.getByText('taylor-green', { exact: true }).waitFor();
  expect(readFileSync(join(home, 'copy.toml'), 'utf8')).toContain('end = 9');
});
