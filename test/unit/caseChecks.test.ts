import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkCase, overrideCase } from '../../src/case/check';
import { caseTree } from '../../src/case/edits';
import { estimateScales } from '../../src/case/scales';
import { formatPath } from '../../src/schema/problem';
import { editToml } from '../../src/schema/toml';
import { nodesOf } from '../../src/schema/tree';
import { BOX_CASE, CHANNEL_CASE } from '../support/cases';
import { scratch } from '../support/environment';
import { whorl } from '../support/program';

const problemsOf = (text, ...changes) =>
  checkCase(overrideCase(text, changes), { memoryBytes: 1e10 }).problems.map(
    ({ path, message }) => `${formatPath(path)}: ${message}`,
  );

describe('whorl run ends with status 2, names the line and the key, and writes nothing', () => {
  test.each([
    ['a misspelt key', 'viscosity', 'viscocity', ':12: fluid.viscocity: Unknown key. Did you mean "viscosity"?'],
    ['a negative viscosity', '"1/Re"', '-0.01', ':12: fluid.viscosity: Expected zero or a positive number, not -0.01.'],
    ['an unknown function', 'sin(x)', 'sine(x)', ':15: initial.u: Unknown function "sine". Did you mean "sin"?'],
    ['an unknown name', '1/Re', '1/RE', ':12: fluid.viscosity: Unknown name "RE". Did you mean "Re"?'],
    [
      'a formula too deep',
      'sin(x)',
      `${'('.repeat(900)}x${')'.repeat(900)}`,
      ':15: initial.u: The formula is nested too deeply',
    ],
    ['a formula not finite on the grid', 'sin(x)', '1/x', ':15: initial.u: The formula is not finite at x = 0,'],
    ['a grid too large for memory', 'points = 16', 'points = 65536', ':6: grid: This grid needs about'],
  ])('for %s', async (_, right, wrong, message) => {
    const folder = scratch();
    const file = join(folder, 'case.toml');
    writeFileSync(file, BOX_CASE.replaceAll(right, wrong));
    const { status, stdout, stderr } = await whorl('run', file, '--out', join(folder, 'run'));
    expect(stderr).toContain(file + message);
    expect([status, stdout, readdirSync(folder)]).toEqual([2, '', ['case.toml']]);
  });
});

test('whorl check reads a case with a BOM, CRLF, UTF-16 or Windows-1252 like a clean one', async () => {
  const windows = BOX_CASE.replaceAll('\n', '\r\n');
  const file = join(scratch(), 'case.toml');
  for (const bytes of [
    `\uFEFF${windows}`,
    Buffer.from(`\uFEFF${windows}`, 'utf16le'),
    Buffer.from(windows.replace('–', '\x96'), 'latin1'),
  ]) {
    writeFileSync(file, bytes);
    const { status, stdout } = await whorl('check', file);
    expect(status).toBe(0);
    expect(stdout).toMatch(/^Case +Bénard – box\n[^]*16 x 16 x 16[^]*^Reynolds number +100 /m);
  }
});

describe('walls', () => {
  const blowing = (bottom, top) =>
    problemsOf(CHANNEL_CASE, `boundaries.z_min.velocity.w="${bottom}"`, `boundaries.z_max.velocity.w="${top}"`);

  test('may not have a net inflow, now or later', () => {
    expect(blowing('0.1', '0')[0]).toContain(
      'z_min.velocity.w: The walls have a net inflow: the mean of w is 0.1 at the bottom and 0 at the top',
    );
    expect(blowing('0', 'sin(x)^2')[0]).toContain('z_max.velocity.w: The walls have a net inflow');
    expect(blowing('sin(20*pi*t)', '0')[0]).toContain('net inflow at t = ');
  });

  test('may pass fluid from one to the other, or blow as much as they suck', () => {
    expect([blowing('0.1', '0.1'), blowing('sin(x - t)', '0'), blowing('cos(x)^2', '0.5')]).toEqual([[], [], []]);
  });
});

test.each([
  [BOX_CASE, ['constants.Re="2*a"', 'constants.a=Re'], 'form a circle'],
  [BOX_CASE, ['constants.x=1'], 'constants.x: Formulas already use this name'],
  [BOX_CASE, ['scalars.p.diffusivity=1'], 'scalars.p: This name is taken'],
  [BOX_CASE, ['format=2', 'novelty=1'], 'format: This case has format 2'],
  [BOX_CASE, ['grid.x.points=16.5'], 'grid.x.points: Expected a whole number'],
  [BOX_CASE, ['grid.x.range=[1, 0]'], 'grid.x.range: Expected a range that rises'],
  [BOX_CASE, ['time.end=inf'], 'time.end: Infinity is not finite'],
  [BOX_CASE, ['output.fields_every=1e-9'], 'output.fields_every: This asks for more than'],
  [BOX_CASE, ['driving.power=1'], 'driving: This needs walls'],
  [BOX_CASE, ['start.random.spectrum="1 - k"'], 'start.random.spectrum: The spectrum is -1 at k = 2'],
  [CHANNEL_CASE, ['fluid.viscosity=0'], 'fluid.viscosity: A flow between walls needs a positive value'],
  [CHANNEL_CASE, ['driving.power=1', 'driving.bulk_velocity=1'], 'driving: Give exactly one'],
  [CHANNEL_CASE, ['probes.a=[0, 0, 2]'], 'probes.a: z = 2 lies outside the walls'],
  [CHANNEL_CASE, ['start.mode={ kx = 1.5, amplitude = 1 }'], 'start.mode.kx: The box holds 1.5 such waves'],
  [CHANNEL_CASE, ['boundaries.z_max.T.value="log(1 - z)"'], 'z_max.T.value: The formula is not finite'],
])('a case is refused with its cause (%#)', (text, changes, cause) =>
  expect(problemsOf(text, ...changes)[0]).toContain(cause),
);

test('any value at any key gives a case or a problem, and a form', () => {
  const text = overrideCase(CHANNEL_CASE, ['driving.power=1', 'start.noise.amplitude=1', 'probes.a=[0, 0, 0]']);
  const paths = nodesOf(caseTree(text, 'all'))
    .map(({ path }) => path)
    .filter((path) => path.length && typeof path.at(-1) === 'string');
  const values = [
    undefined,
    0,
    -1,
    1,
    7,
    1e300,
    NaN,
    '',
    'z',
    '1/z',
    'fourier',
    true,
    [],
    [1, 2],
    [[1], {}, 'x'],
    {},
    { w: 1 },
    { points: 2 },
    { toString: 1 },
  ];
  const holds = (edits) => {
    const edited = edits.reduce((rest, [path, value]) => editToml(rest, path, value), text);
    const { settings, problems } = checkCase(edited, { memoryBytes: 1e9 });
    expect(problems.length > 0).toBe(settings === undefined);
    expect(caseTree(edited).children.length).toBeGreaterThan(0);
    if (settings)
      expect(
        estimateScales(settings)
          .flatMap((scale) => scale.values)
          .every(Number.isFinite),
      ).toBe(true);
  };
  const edit = fc.tuple(fc.constantFrom(...paths), fc.constantFrom(...values));
  fc.assert(fc.property(fc.uniqueArray(edit, { minLength: 1, maxLength: 2, selector: ([path]) => path[0] }), holds), {
    seed: 1,
    numRuns: 600,
  });
});
