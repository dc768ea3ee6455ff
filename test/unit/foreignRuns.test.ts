import { execFileSync, spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { selectPoints } from '../../src/analysis/fieldGrid';
import { resumeRun, startRun } from '../../src/run/run';
import { InputError } from '../../src/schema/problem';
import { readSource } from '../../src/store/curveSources';
import { exportFields } from '../../src/store/export';
import { convert } from '../../src/store/foreign/convert';
import { openRun } from '../../src/store/openRun';
import { seriesFile } from '../../src/store/runDirectory';
import { withMember } from '../../src/store/savedRun';
import { withSnapshot } from '../../src/store/snapshot';
import { readSwarms } from '../../src/store/tracks';
import { needs, reference, scratch, skipUnless } from '../support/environment';
import { binary, ourFlow, SPAN, theirFlow, writeFlow36, writeSimson, writeTlab } from '../support/foreignRuns';
import { largestDifference } from '../support/numbers';
import { openService } from '../support/service';
import { chebyshev, fourier, writeFieldsRun } from '../support/snapshots';

const fieldOf = async (path, index, name) =>
  withSnapshot(await openRun(path), index, async (snapshot) => ({
    ...(await snapshot.sample(name, selectPoints(snapshot.axes, { maxPoints: Infinity }))),
    time: snapshot.time,
  }));

async function expectFields(path, index, flow, tolerance = 1e-11) {
  for (const [name, f] of Object.entries(flow)) {
    const { x, y, z, values, time } = await fieldOf(path, index, name);
    const expected = [...z].flatMap((c) => [...y].flatMap((b) => [...x].map((a) => f(a, b, c, time))));
    expect(largestDifference(values, expected), name).toBeLessThan(tolerance);
  }
}

async function columnsOf(run, data) {
  return Object.fromEntries((await readSource({ run, data })).columns.map(({ name, values }) => [name, [...values]]));
}

function python(context, modules, script, ...args) {
  skipUnless(context, spawnSync('/usr/bin/python3', ['-c', `import ${modules}`]).status === 0, `Python's ${modules}`);
  return execFileSync('/usr/bin/python3', ['-c', script, ...args], { encoding: 'utf8' });
}

const WRITERS = {
  SIMSON: (folder, form) => {
    const { s1, ...velocity } = ourFlow(writeSimson(folder, form));
    return form.flowType ? { ...velocity, s1, p: velocity.w } : velocity;
  },
  TLab: (folder, form) => {
    const flow = ourFlow(writeTlab(folder, form));
    // Between walls the span is mirrored within its range.
    const mirrored = (f) => (x, y, z, t) => f(x, y - (form.sizes[2] - 1) ** 2, z, t);
    return form.isWalled ? Object.fromEntries(Object.entries(flow).map(([name, f]) => [name, mirrored(f)])) : flow;
  },
  FLOW36: writeFlow36,
};

test.for([
  ['SIMSON', { sizes: [6, 5, 10] }],
  ['SIMSON', { sizes: [4, 8, 6], isBig: true, isSingle: true, flowType: 3 }],
  ['SIMSON', { sizes: [14, 5, 1], isBig: true, flowType: 6 }],
  ['SIMSON', { sizes: [4, 3, 8], isSymmetric: true, isSingle: true, flowType: 8 }],
  ['TLab', { sizes: [5, 7, 3] }],
  ['TLab', { sizes: [6, 4, 1], isBig: true, isSingle: true }],
  ['TLab', { sizes: [3, 4, 5], isBig: true, isWalled: true }],
  ['FLOW36', { sizes: [5, 3, 6], isBig: true }],
  ['FLOW36', { sizes: [8, 4, 9], isModal: true }],
  ['FLOW36', { sizes: [6, 10, 7], isModal: true, isBig: true, isSingle: true }],
])('%s %j holds its flow along our axes, in place and converted', async ([code, form]) => {
  const [source, out] = [scratch(), join(scratch(), 'run')];
  const flow = WRITERS[code](source, form);
  expect(await convert(source, out)).toMatchObject({ origin: code, snapshots: 2 });
  for (const path of [source, out]) {
    await expectFields(path, 1, flow, form.isSingle ? 1e-4 : 1e-11);
    for (const [index, time] of [0.5, 2].entries()) expect((await fieldOf(path, index, 'u')).time).toBeCloseTo(time, 6);
  }
});

test('the turn of the axes keeps the sign of the vorticity', async () => {
  const source = scratch();
  const { U, V, W } = writeSimson(source, { sizes: [6, 5, 6] });
  const slope =
    (f, axis) =>
    (...at) =>
      (f(...at.with(axis, at[axis] + 1e-5)) - f(...at.with(axis, at[axis] - 1e-5))) / 2e-5;
  const curl =
    (f, i, g, j) =>
    (...at) =>
      slope(f, i)(...at) - slope(g, j)(...at);
  const { u, v, w } = ourFlow({ U: curl(W, 1, V, 2), V: curl(U, 2, W, 0), W: curl(V, 0, U, 1), S: undefined });
  await expectFields(source, 0, { vorticity_x: u, vorticity_y: v, vorticity_z: w }, 1e-7);
});

describe.for(['in place', 'converted'])('logs, averages and particles, %s', (way) => {
  async function opened(write, form) {
    const [source, out] = [scratch(), join(scratch(), 'run')];
    write(source, form);
    if (way === 'converted') await convert(source, out);
    return way === 'converted' ? out : source;
  }
  async function swarmOf(path, set) {
    const [swarm] = await readSwarms(await openRun(path), 2, { set, field: 'speed', saves: 1, maxParticles: 9 });
    return Object.values(swarm).map((values) => [...values].map((value) => Number(value.toFixed(9))));
  }

  test('of SIMSON', async () => {
    const run = await opened(writeSimson, { sizes: [4, 3, 4] });
    expect(await columnsOf(run, 'history')).toMatchObject({ time: [0.5, 2], w_rms: [2, 2], v_rms: [3, 3.5] });
    const { v_mean, uw } = await columnsOf(run, 'statistics');
    expect(largestDifference([...v_mean, ...uw], [-1, -2, -3, 11, 12, 11])).toBeLessThan(1e-12);
  });

  test('of TLab', async () => {
    const run = await opened(writeTlab, { sizes: [4, 2, 4] });
    expect(await columnsOf(run, 'history')).toMatchObject({ step: [9, 10], time: [0.5, 2], cfl: [1.2, 1.1] });
    expect(await columnsOf(run, 'profiles')).toMatchObject({
      z: [0, 1],
      w_mean: [2, 2],
      rW: [0, 3],
      uv: [4e-101, 4e-101],
    });
    const [x, y, z, speed] = await swarmOf(run, 'particles');
    expect([x, y, z]).toEqual([
      [1.1, 2.1, 3.1],
      [1.7, 0.7, SPAN - 3.3].map((at) => Number(at.toFixed(9))),
      [1.2, 2.2, 3.2],
    ]);
    expect(speed[0]).toBeCloseTo(Math.hypot(1.4, 1.5, 1.6), 8);
  });

  test('of FLOW36', async () => {
    const run = await opened(writeFlow36, { sizes: [4, 4, 3] });
    expect(await columnsOf(run, 'history')).toMatchObject({ step: [10, 40], time: [0.5, 2], phi_avg: [0.25, 0.5] });
    expect(await columnsOf(run, 'statistics')).toMatchObject({ z: [-1, 0, 1], u_rms: [2, 3, 4] });
    expect(await swarmOf(run, 'set1')).toEqual([
      [1, 2],
      [0.5, 1.5],
      [-1, 1],
      [5, 2],
    ]);
  });
});

describe('the real runs give every value of their facts', () => {
  const NUMBERS = /min (\S+) max (\S+) mean (\S+) +value\[2, 5, 3\] (\S+)/g;
  /** For each line of values: the snapshot, our field, and its sign. */
  const [u, w, v] = [
    ['u', 1],
    ['w', 1],
    ['v', -1],
  ];
  const both = (fields) => [0, 1].flatMap((index) => fields.map((field) => [index, ...field]));
  test.for([
    [
      'simson',
      both([u, w, v]),
      [0, 2.721469880325911],
      [32, 32, 33],
      [2, 29, 27],
      [12.56637061 / 32, 6.283185307 / 32],
    ],
    [
      'tlab',
      [...both([u, w, v]), ...both([['s1', 1]])],
      [0, 0.7723593220288155],
      [32, 16, 24],
      [2, 13, 5],
      [1 / 16, 1 / 16],
    ],
    [
      'flow36',
      [...'uvw'].flatMap((name) => both([[name, 1]])),
      [0, 0.002],
      [32, 16, 17],
      [2, 3, 11],
      [12.566370964050284 / 32, 6.2831854820251465 / 16],
    ],
  ])('%s', async ([name, lines, times, sizes, [i, j, k], spacings], context) => {
    const [source, out] = [reference(context, 'runs', name), join(scratch(), 'run')];
    await convert(source, out);
    const facts = [...readFileSync(join(source, 'facts.txt'), 'utf8').matchAll(NUMBERS)].map((found) =>
      found.slice(1).map(Number),
    );
    expect(facts).toHaveLength(lines.length);
    for (const path of [source, out]) {
      for (const [line, [index, field, sign]] of lines.entries()) {
        const { x, y, z, values: ours, time } = await fieldOf(path, index, field);
        const values = ours.map((value) => sign * value);
        const mean = values.reduce((a, b) => a + b) / values.length;
        const probe = values[(k * y.length + j) * x.length + i];
        expect([time, x.length, y.length, z.length]).toEqual([times[index], ...sizes]);
        expect(largestDifference([x[1] - x[0], y[1] - y[0]], spacings)).toBeLessThan(1e-14);
        expect(largestDifference([Math.min(...values), Math.max(...values), mean, probe], facts[line])).toBeLessThan(
          1e-11,
        );
      }
    }
    if (name === 'simson') await expectFields(source, 1, { divergence: () => 0 });
  });
});

test('plain NetCDF opens in every form, whatever the order of its dimensions and coordinates', async (context) => {
  const folder = scratch();
  const script = `
import sys, numpy as np, netCDF4
x, y, z, t = np.arange(12) * np.pi / 6, np.arange(6.), np.array([3, 1.5, 0.5, 0]), np.array([7, 2, 5])
for form in ['NETCDF3_CLASSIC', 'NETCDF3_64BIT_OFFSET', 'NETCDF3_64BIT_DATA', 'NETCDF4']:
    is4 = form == 'NETCDF4'
    with netCDF4.Dataset(f'{sys.argv[1]}/{form}', 'w', format=form) as d:
        for name, size in dict(time=None, X=12, ny=6, depth=4).items(): d.createDimension(name, size)
        for name, at in dict(time=t, X=x, depth=z).items():
            d.createVariable(name, ('i8' if is4 else 'i4') if name == 'time' else 'f8', name)[:] = at
        T, X, Z, Y = np.meshgrid(t, x, z, y, indexing='ij')
        more = dict(endian='big', zlib=True) if is4 else {}
        d.createVariable('U', '>f8' if is4 else 'f8', ('time', 'X', 'depth', 'ny'), **more)[:] = np.sin(X) * Z + Y * T
        c = d.createVariable('c', 'i2', ('ny', 'depth', 'X'), fill_value=-9)
        c.scale_factor, c.add_offset = 0.5, 10.
        c[:] = np.ma.masked_where((X + Y + Z)[0].T == 0, (Z + Y)[0].T)`;
  python(context, 'netCDF4', script, folder);
  for (const path of readdirSync(folder).map((name) => join(folder, name))) {
    const out = join(scratch(), 'run');
    expect((await convert(path, out)).omissions.join()).toMatch(/no coordinates along y.*periodic.*: x\./);
    for (const run of [path, out]) {
      expect((await fieldOf(run, 1, 'u')).time).toBe(5);
      await expectFields(run, 1, { u: (x, y, z, t) => Math.sin(x) * z + y * t });
      const { values } = await fieldOf(run, 0, 'c');
      expect([values[0], values[12], values.at(-1)]).toEqual([NaN, 1, 8]);
    }
    truncateSync(path, statSync(path).size - 100);
    await expect(convert(path, join(scratch(), 'cut'))).rejects.toThrow(path);
  }
});

test.for([
  ['SIMSON', { sizes: [6, 9, 6], flowType: 3 }, 'chebyshev'],
  ['TLab', { sizes: [6, 9, 5] }, 'compact6'],
  ['FLOW36', { sizes: [8, 4, 9], isModal: true }, 'chebyshev'],
])('a run starts from a snapshot of %s, and a converted run is not resumed', async ([code, form, basis]) => {
  const [source, folder] = [scratch(), scratch()];
  const flow = WRITERS[code](source, form);
  const [scalar, { x, y, z }] = [flow.s1 ? 's1' : 'phi', await fieldOf(source, 0, 'u')];
  const text = `
    grid.x = { points = 10, range = [${x[0]}, ${x[0] + 4}] }
    grid.y = { points = 7, range = [${y[0]}, ${y[0] + 3}] }
    grid.z = { basis = "${basis}", points = 12, range = [${z[0]}, ${z.at(-1)}] }
    fluid.viscosity = 1
    scalars.${scalar}.diffusivity = 1
    boundaries = { z_min.${scalar}.gradient = 1, z_max.${scalar}.gradient = 1 }
    start.field = { path = ${JSON.stringify(source)}, snapshot = 0 }
    time.end = 0`;
  await startRun({ name: 'case', text, folder }, join(folder, 'run'), { threads: 1 });
  await expectFields(join(folder, 'run'), 0, { [scalar]: flow[scalar] }, 1e-9);
  expect(readFileSync(join(folder, 'run', 'case.toml'), 'utf8')).toMatch(/\/(b|flow\.9\.1|phic_00000010\.dat)" *}/);
  await convert(source, join(folder, 'converted'));
  await expect(resumeRun(join(folder, 'converted'))).rejects.toThrow(`converted from ${code}`);
});

describe('export', () => {
  const fields = { ...ourFlow(theirFlow()), 'a<"b': (x, y, z) => x + 10 * y + 100 * z };

  test('VTK reads the true grid, the fields and the times', async (context) => {
    const folder = scratch();
    const grid = { x: fourier(5, [0, 4]), y: fourier(3, [0, 3]), z: chebyshev(4) };
    const run = await writeFieldsRun(join(folder, 'run'), { grid, fields, times: [0, 1.5] });
    await exportFields(run, join(folder, 'all'), { format: 'vtk' });
    await exportFields(run, join(folder, 'some'), {
      format: 'vtk',
      snapshots: [1],
      fields: ['2*w', 'velocity'],
      isSingle: true,
    });
    const script = `
import sys, json, xml.etree.ElementTree as tree
from vtkmodules.vtkIOXML import vtkXMLRectilinearGridReader
def read(folder, entry):
    reader = vtkXMLRectilinearGridReader()
    reader.SetFileName(folder + '/' + entry.get('file'))
    reader.Update()
    grid = reader.GetOutput()
    data, n = grid.GetPointData(), 37
    arrays = {data.GetArrayName(i): data.GetArray(i).GetTuple(n) for i in range(data.GetNumberOfArrays())}
    return dict(time=float(entry.get('timestep')), sizes=grid.GetDimensions(), at=grid.GetPoint(n), arrays=arrays)
print(json.dumps([read(folder, entry) for folder in sys.argv[1:] for entry in tree.parse(folder + '/fields.pvd').iter('DataSet')]))`;
    const [first, second, single] = JSON.parse(
      python(context, 'vtkmodules.vtkIOXML', script, join(folder, 'all'), join(folder, 'some')),
    );
    expect([first.time, second.time, single.time, second.sizes]).toEqual([0, 1.5, 1.5, [5, 3, 4]]);
    expect(largestDifference(second.at, [1.6, 1, 0.5])).toBeLessThan(1e-15);
    const value = (name) => fields[name](...second.at, 1.5);
    expect(second.arrays).toMatchObject({ velocity: [...'uvw'].map(value), 'a<"b': [value('a<"b')], p: [0] });
    expect(single.arrays).toEqual({
      '2*w': [Math.fround(2 * value('w'))],
      velocity: [...'uvw'].map(value).map(Math.fround),
    });
  });

  test('a SIMSON file is written back as it was, but for its junk', async (context) => {
    const [source, out] = [reference(context, 'runs', 'simson', 'init.u'), scratch()];
    await exportFields(await openRun(source), out, { format: 'simson' });
    const [theirs, ours] = [source, join(out, 'fields_000000.u')].map((path) => readFileSync(path));
    expect([ours.length, ours.subarray(0, 100)]).toEqual([theirs.length, theirs.subarray(0, 100)]);
    const numbers = (bytes) =>
      Array.from({ length: 3 * 33 * 32 * 32 }, (_, n) => bytes.readDoubleLE(100 + 264 * (n >> 5) + 8 * (n & 31)));
    expect(largestDifference(numbers(ours), numbers(theirs))).toBeLessThan(1e-14);
  });

  test.for([
    [3, -2],
    [6, 0],
  ])('odd sizes and other heights become a SIMSON file of flow type %j', async ([flowType, inflow]) => {
    const folder = scratch();
    const grid = {
      x: fourier(5, [inflow, inflow + 4]),
      y: fourier(3, [-1.5, 1.5]),
      z: { basis: 'compact6', points: 7, range: [0, 5] },
    };
    const { u, v, w } = fields;
    const run = await writeFieldsRun(join(folder, 'run'), { grid, fields: { u, v, w }, times: [1.5] });
    await exportFields(run, join(folder, 'out'), { format: 'simson', flowType });
    await expectFields(join(folder, 'out'), 0, { u, v, w });
    expect((await openRun(join(folder, 'out'))).caseText()).toContain('viscosity = 0.02');
  });

  test('what cannot be exported leaves nothing behind', async () => {
    const folder = scratch();
    const run = await writeFieldsRun(join(folder, 'run'), { grid: { x: fourier(4), z: fourier(4) } });
    const refusals = [
      [{ format: 'simson' }, 'between walls'],
      [{ format: 'vtk', fields: ['q'] }, 'q'],
      [{ format: 'vtk', snapshots: [3] }, 'no snapshot 3'],
    ];
    for (const [options, words] of refusals)
      await expect(exportFields(run, join(folder, 'new', 'out'), options)).rejects.toThrow(words);
    expect(readdirSync(folder)).toEqual(['run']);
  });
});

describe('damage', () => {
  const FORMS = {
    SIMSON: { sizes: [4, 3, 4], flowType: 6 },
    TLab: { sizes: [4, 3, 2] },
    FLOW36: { sizes: [4, 4, 5], isModal: true },
  };
  const RESULTS = 'set_run/results';
  const overwrite = (offset, bytes) => (path) =>
    writeFileSync(path, readFileSync(path).fill(bytes, offset, offset + bytes.length));
  const cut = (path) => truncateSync(path, statSync(path).size - 8);
  const huge = binary().integers(60_000, 60_000, 60_000);
  const linkOut = (path) => {
    const outside = join(scratch(), 'outside');
    cpSync(path, outside);
    rmSync(path);
    symlinkSync(outside, path);
  };

  test.for([
    ['SIMSON', 'a', cut, 'cut off'],
    ['SIMSON', 'a', overwrite(72, huge), '60000 x 60000 x 60000'],
    ['TLab', 'grid', rmSync, 'missing'],
    ['TLab', 'grid', overwrite(4, binary().integers(2 ** 30)), 'claims'],
    ['TLab', 'flow.10.2', overwrite(4, huge), '60000 x 60000 x 60000'],
    ['TLab', 'scal.9.1', cut, 'cut off'],
    ['TLab', 'flow.9.3', linkOut, 'leads outside'],
    ['FLOW36', `${RESULTS}/y.dat`, rmSync, 'no such file'],
    ['FLOW36', `${RESULTS}/z.dat`, cut, 'cut off'],
    ['FLOW36', `${RESULTS}/wc_00000040.dat`, cut, 'cut off'],
  ])('%s with a faulty %s is refused by its name, with nothing written', async ([code, name, harm, words]) => {
    const [source, out] = [scratch(), join(scratch(), 'out')];
    WRITERS[code](source, FORMS[code]);
    harm(join(source, name));
    const error = await convert(source, out).catch((thrown) => thrown);
    expect([error instanceof InputError, existsSync(out)]).toEqual([true, false]);
    for (const part of [join(source, name), words]) expect(error.message).toContain(part);
  });

  async function writeNetcdfForms(folder, { isClassic }, context) {
    await writeFieldsRun(join(folder, 'run'), { grid: { x: fourier(4), z: chebyshev(3) } });
    const path = join(folder, 'run', seriesFile('fields', 0));
    if (isClassic) {
      needs(context, 'ncgen');
      const text =
        'netcdf a { dimensions: time = UNLIMITED; x = 3; z = 2; variables: double time(time); float x(x); x:axis = "X"; short u(time, z, x); data: time = 1, 2; x = 0, 1, 2; }';
      execFileSync('ncgen', ['-o', join(folder, 'a.nc')], { input: text });
    } else cpSync(path, join(folder, 'a.nc'));
    rmSync(join(folder, 'run'), { recursive: true });
  }

  test.for([...Object.entries(FORMS), ['NetCDF', { isClassic: true }], ['NetCDF', {}]])(
    'no corruption of %s %j crashes or hangs',
    async ([code, form], context) => {
      const source = scratch();
      await (WRITERS[code] ?? writeNetcdfForms)(source, form, context);
      const files = readdirSync(source, { recursive: true })
        .map((name) => join(source, name))
        .filter((path) => statSync(path).isFile())
        .sort();
      const refused = (error) => expect(error).toBeInstanceOf(InputError);
      async function readEverything() {
        const run = await openRun(source);
        run.caseText();
        const members = ['fields', 'profiles', 'tracks'].flatMap((series) =>
          run.indices(series).map((index) => seriesFile(series, index)),
        );
        for (const member of [...members, 'statistics.nc'])
          await withMember(run, member, (file) => file.readAll()).catch(refused);
        await run.history();
      }
      const patch = fc.oneof(
        fc.uint8Array({ minLength: 1, maxLength: 8 }),
        fc.constantFrom(-1, 0, 2 ** 31 - 1, 65_536).map(binary().integers),
        fc.constant(undefined),
      );
      const property = fc.asyncProperty(
        fc.constantFrom(...files),
        fc.oneof(fc.nat(160), fc.nat()),
        patch,
        async (path, place, bytes) => {
          const sound = readFileSync(path);
          const at = place % sound.length;
          writeFileSync(
            path,
            Buffer.concat([sound.subarray(0, at), ...(bytes ? [bytes, sound.subarray(at + bytes.length)] : [])]),
          );
          await readEverything()
            .catch(refused)
            .finally(() => writeFileSync(path, sound));
        },
      );
      await fc.assert(property, { seed: 8, numRuns: Number(process.env.WHORL_CORRUPTIONS ?? 80), endOnFailure: true });
    },
  );

  test('the app shows the sound snapshots, names the others, and writes nothing into the folder', async () => {
    const [source, { call }] = [scratch(), openService()];
    writeTlab(source, FORMS.TLab);
    cut(join(source, 'flow.10.1'));
    const stamps = () =>
      [source, ...readdirSync(source).map((name) => join(source, name))].map((path) => statSync(path).ctimeMs);
    const before = stamps();
    expect(await call('files/inspect', { path: join(source, 'dns.out') })).toMatchObject({ run: source });
    expect(await call('runs/summary', { run: source })).toMatchObject({
      isReadOnly: true,
      foreign: { origin: 'TLab' },
    });
    expect((await call('fields/index', { run: source })).snapshots).toEqual([
      { index: 0, time: 0.5 },
      { index: 1, problem: expect.stringContaining('flow.10.1') },
    ]);
    expect((await call('runs/branch', { run: source }, { index: 0 })).text).toContain(join(source, 'flow.9.1'));
    await expect(call('queue/resume', { run: source }, {})).rejects.toThrow('not a run directory');
    await expect(exportFields(await openRun(source), join(source, 'vtk'), { format: 'vtk' })).rejects.toThrow(
      'does not write to',
    );
    expect(stamps()).toEqual(before);
  });
});
