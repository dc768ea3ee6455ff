// Analyses of real runs, their files, and the planes and towers that a run saves.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { valuesOf } from '../../src/analysis/dataset';
import { readContent } from '../../src/figure/content';
import { checkFigure } from '../../src/figure/document';
import { Analysis } from '../../src/run/analyze';
import { resumeRun, startRun } from '../../src/run/run';
import { RunDirectory } from '../../src/store/runDirectory';
import { scratch, skipUnless } from '../support/environment';
import { largestDifference } from '../support/numbers';
import { whorl } from '../support/program';
import { readDataset } from '../support/runs';
import { openService } from '../support/service';
import { chebyshev, fourier, writeFieldsRun } from '../support/snapshots';

async function simulate(text, overrides = []) {
  const [folder, options] = [scratch(), { threads: 1, overrides }];
  expect((await startRun({ name: 'case', text, folder }, join(folder, 'run'), options)).status).toBe('finished');
  return join(folder, 'run');
}
const analyse = (name, run, options = {}) => new Analysis(name, new RunDirectory(run), options).result();
const peak = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const smallRun = async () =>
  (
    await writeFieldsRun(join(scratch(), 'run'), {
      grid: { x: fourier(8), y: fourier(6), z: chebyshev(5) },
      times: [0, 1],
    })
  ).path;

test('every budget closes on a resolved run with shear, rotation and stratification', async () => {
  const run = await simulate(`
    grid = { x = { points = 16 }, y = { points = 15 }, z = { points = 24 } }
    fluid = { viscosity = 0.2, rotation = [0.1, 0.2, 0.3] }
    scalars.T = { diffusivity = 0.3, buoyancy = [0.2, 0, 0.5], background_gradient = [0.3, 0.1, 1] }
    initial = { u = "sin(z) + 0.5*cos(y + z) + 0.3*sin(x + 2*z)", v = "cos(z) + 0.4*sin(x - z)", w = "0.2 + 0.5*cos(x + y) + 0.3*sin(x)", T = "sin(z) + sin(x + y + z) + cos(x)" }
    time = { end = 0.08, step = 0.005 }
    output.fields_every = 0.01`);
  const budget = await analyse('budgets', run);
  const residuals = budget.variables.filter(({ name }) => name.endsWith('_residual'));
  expect(residuals).toHaveLength(11);
  for (const { name, values } of residuals)
    expect(peak(values) / peak(valuesOf(budget, name.replace('residual', 'tendency'))), name).toBeLessThan(1e-3);
});

// An inertial oscillation of frequency 1/4: u = cos(pi z) cos(pi t/2).
const OSCILLATION = `
  grid = { x = { points = 4 }, z = { points = 8, range = [0, 2] } }
  fluid = { viscosity = 0, coriolis_parameter = "pi/2" }
  initial.u = "cos(pi*z)"
  probes.a = [0, 0, 0]
  planes.top = { axis = "z", position = 1.1, every_steps = 4 }
  towers.mast = { x = 2, fields = ["u", "speed"] }
  time = { end = 12, step = 0.01 }`;

test('towers and planes hold every step across files and a resume, and give the frequency of the flow', async () => {
  const run = await simulate(OSCILLATION, ['time.end=10.5']);
  await resumeRun(run, { threads: 1, overrides: ['time.end=12'] });
  expect(readdirSync(join(run, 'towers/mast'))).toEqual(['000000.nc', '000001.nc']);
  const tower = await analyse('records', run, { record: 'mast', from: '0.01', every: '7' });
  const [steps, times, z] = ['step', 'time', 'z'].map((name) => [...valuesOf(tower, name)]);
  expect(steps).toEqual(Array.from({ length: 172 }, (_, row) => 1 + 7 * row));
  const exact = times.flatMap((t) => z.map((at) => Math.cos(Math.PI * at) * Math.cos((Math.PI * t) / 2)));
  expect(largestDifference(valuesOf(tower, 'u'), exact)).toBeLessThan(1e-5);
  const plane = readDataset(run, 'planes/top/000000.nc');
  expect([plane.attributes.z, valuesOf(plane, 'time').length]).toEqual([1, 301]);
  expect(valuesOf(plane, 'u').at(-1)).toBe(valuesOf(readDataset(run, 'fields/000002.nc'), 'u')[16]);

  const hann = { 2: 1 / 6, 3: 2 / 3, 4: 1 / 6 };
  for (const [options, name, variance, shares] of [
    [{ window: 'none' }, 'a_u', 0.5, { 3: 1 }],
    [{}, 'a_u', 0.5, hann],
    [{ record: 'mast', window: 'none', segments: '2' }, 'u', 0.25, { 2: 1 }],
  ]) {
    const result = await analyse('frequencies', run, options);
    const [frequency, spectrum] = ['frequency', `${name}_spectrum`].map((variable) => valuesOf(result, variable));
    expect(frequency[options.segments ? 2 : 3]).toBeCloseTo(0.25, 12);
    expect(
      largestDifference(
        spectrum.map((value) => value * frequency[1]),
        spectrum.map((_, j) => variance * (shares[j] ?? 0)),
      ),
    ).toBeLessThan(1e-5);
    expect(spectrum.reduce((a, b) => a + b) * frequency[1]).toBeCloseTo(valuesOf(result, `${name}_variance`)[0], 12);
  }
});

test('a history with uneven steps has the spectrum of its signal', async () => {
  const run = await smallRun();
  const times = Array.from({ length: 501 }, (_, i) => i / 500 + 0.02 * Math.sin((Math.PI * i) / 100));
  writeFileSync(
    join(run, 'history.csv'),
    ['step,time,lift', ...times.map((t, i) => `${i},${t},${3 + Math.sin(4 * Math.PI * t)}`), ''].join('\n'),
  );
  const spectrum = valuesOf(await analyse('frequencies', run, { columns: 'lift', window: 'none' }), 'lift_spectrum');
  expect(
    largestDifference(
      spectrum,
      spectrum.map((_, j) => (j === 2 ? 0.5 : 0)),
    ),
  ).toBeLessThan(1e-7);
});

test.for([
  ['planes.top.position=3', /planes.top.position: z = 3 lies outside/],
  ['planes.top.axis="y"', /planes.top.axis: A plane cuts one axis/],
  ['towers.mast.fields=["sped"]', /Did you mean "speed"/],
  ['towers.top.x=0', /A plane has this name/],
])('%s is refused', ([override, message]) => expect(simulate(OSCILLATION, [override])).rejects.toThrow(message));

test('the command writes NetCDF and CSV that figures draw, and never to the run', async () => {
  const [run, folder] = [await smallRun(), scratch()];
  const listing = () =>
    readdirSync(run, { recursive: true }).map((name) => `${name} ${statSync(join(run, name)).ctimeMs}`);
  const before = listing();
  const [table, csv] = ['spectra.nc', 'spectra.csv'].map((name) => join(folder, name));
  for (const out of [table, table, csv])
    await new Analysis('spectra', new RunDirectory(run), { each: true }).write(out);
  expect(readdirSync(folder)).toContain('spectra.time-z-kx.csv');
  expect(readFileSync(csv, 'utf8')).toMatch(/^time,kx,u_spectrum,u_premultiplied,/);
  const field = { table, name: 'u_spectrum_local', position: 1, log: true };
  const { panels } = await readContent(
    checkFigure({
      panels: [
        { field, curves: [{ table, x: 'kx', y: 'u_spectrum_1' }] },
        { field: { table, name: 'u_variance_local' } },
      ],
    }),
  );
  const variance = (z, t) => (Math.cos(z) ** 2 * Math.exp(-t / 2)) / 4;
  expect(panels[0].field.values[1]).toBeCloseTo(variance(-1, 1), 12);
  expect(panels[0].curves[0].y).toHaveLength(5);
  expect(panels[1].field.names).toMatchObject({ x: 'time', y: 'z' });
  expect(panels[1].field.values[5]).toBeCloseTo(variance(0, 1), 12);

  const printed = await whorl('analyze', 'averages', run, '--fields', 'u', '--z', '0', '--to', '0', '--order', '2');
  expect(printed.stdout.split('\n')[0]).toBe('u_mean,u_rms,uu');
  expect(Number(printed.stdout.split(/[,\n]/)[4])).toBeCloseTo(0.5, 12);
  const inside = await whorl('analyze', 'pdf', run, '--out', join(run, 'pdf.nc'));
  expect([inside.status, inside.stderr]).toEqual([2, expect.stringMatching(/never writes to the run/)]);
  await expect(
    new Analysis('pdf', new RunDirectory(run), {}).write(join(await smallRun(), 'fields/000000.nc')),
  ).rejects.toThrow(/would be lost/);
  expect(listing()).toEqual(before);
});

test('xarray opens results and records', async (context) => {
  skipUnless(
    context,
    spawnSync('/usr/bin/python3', ['-c', 'import xarray, netCDF4']).status === 0,
    'python3-xarray and python3-netcdf4',
  );
  const run = await simulate(OSCILLATION, ['time.end=0.1']);
  await new Analysis('spectra', new RunDirectory(run), { along: 'z', to: '0' }).write(`${run}.nc`);
  const script = `
import sys, xarray
s, t = (xarray.open_dataset(sys.argv[1] + name) for name in ('.nc', '/towers/mast/000000.nc'))
print(round(float(s.u_spectrum.sum() * s.kz[1]), 12), round(float(s.u_variance), 12), t.u.dims, t.u.shape)`;
  expect(spawnSync('/usr/bin/python3', ['-c', script, run], { encoding: 'utf8' }).stdout).toBe(
    "0.5 0.5 ('time', 'z') (11, 8)\n",
  );
});

test('the service follows an analysis to its result or its fault, and a cancelled one leaves nothing', async () => {
  const [run, { call }] = [await smallRun(), openService()];
  const start = async (analysis, options) => (await call('analyses/start', { run }, { analysis, options })).path;
  await expect(start('pdf', { bins: 'many' })).rejects.toThrow(/--bins/);
  const cancelled = await start('budgets', {});
  expect(await call('analyses', { run })).toMatchObject([{ state: 'running' }]);
  await call('analyses/discard', { run, result: cancelled }, {});
  expect(readdirSync(dirname(cancelled))).toEqual([]);
  const [result] = [await start('spectra', { fields: 'u' }), await start('spectra', { along: 'z' })];
  const ended = async () =>
    [await call('analyses', { run })].find((entries) => entries.every(({ state }) => state !== 'running'));
  expect(await vi.waitUntil(ended, { timeout: 60_000 })).toMatchObject([
    { state: 'failed', problems: [{ path: ['along'] }] },
    { state: 'finished', fraction: 1 },
  ]);
  expect((await call('analyses/contents', { run, result })).maps.map(({ name }) => name)).toContain('u_spectrum_local');
  await expect(call('analyses/discard', { run, result: join(run, 'case.toml') }, {})).rejects.toThrow(/no such result/);
  expect(existsSync(join(run, 'case.toml'))).toBe(true);
});
