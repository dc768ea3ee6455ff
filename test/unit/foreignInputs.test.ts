import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { coordinates } from '../../src/case/axes';
import { requireCase, settingsOf } from '../../src/case/check';
import { startRun } from '../../src/run/run';
import { InputError } from '../../src/schema/problem';
import { parseToml } from '../../src/schema/toml';
import { readCaseSource } from '../../src/store/caseFiles';
import { findInput } from '../../src/store/foreign';
import { convert } from '../../src/store/foreign/convert';
import { reference, scratch } from '../support/environment';
import { FLOW36_SCRIPT, INPUTS, put, SIMSON_BLA, TLAB_INI, writeSimson } from '../support/foreignRuns';
import { whorl } from '../support/program';
import { readDataset, recordOf } from '../support/runs';

function converted(files, folder = scratch()) {
  for (const [name, text] of Object.entries(files)) put(folder, name, text);
  const { input, file } = findInput(join(folder, Object.keys(files)[0]));
  const { text, omissions } = input.convert(file).finish();
  return { text, omissions: omissions.join('\n'), table: parseToml(text) };
}

const textsOf = (folder, ...names) =>
  Object.fromEntries(names.map((name) => [name.replace(/.*\//, ''), readFileSync(join(folder, name), 'utf8')]));

test('tlab.ini is turned to our axes, and its walls keep what its profiles have there', () => {
  const { text, table, omissions } = converted(INPUTS.TLab);
  expect(requireCase(text).settings.grid).toMatchObject({ x: { points: 8 }, y: { points: 6 }, z: { points: 33 } });
  expect(table).toMatchObject({
    fluid: { rotation: [0, -1, 0] },
    scalars: { s1: { buoyancy: [0, 0, 0.25] }, s2: { diffusivity: '1/(0.5*Re)', buoyancy: [0, 0, -0.5] } },
    initial: { v: -0.25 },
    boundaries: { z_min: { velocity: { u: 0.5, v: -0.25 } }, z_max: { velocity: 'free-slip', s2: { gradient: -3 } } },
    sponges: { top_velocity: { thickness: 0.125, rate: 1.5 } },
  });
  expect(omissions).toContain('[statistics]: pdfs');
});

test.for([
  ['mirrored=yes\npoints_1=5\nscales_1=4', [0, 1, 2, 3, 4, 5, 6, 7]],
  ['segments=2\npoints_1=5\nscales_1=1\npoints_2=3\nscales_2=2', [0, 0.25, 0.5, 0.75, 1, 1.5, 2]],
  // Far beyond the transition, each spacing is e^0.1 times the last.
  [
    'points_1=7\nscales_1=6\nopts_1=exp\nvals_1=-1,0.1,0.01\nfixed_scale=1',
    [0, 1, 2, 3, 4, 5, 6].map((j) => Math.expm1(j / 10) / Math.expm1(0.6)),
  ],
])('the TLab grid %j', ([keys, nodes]) => {
  const { table } = converted({
    'tlab.ini': TLAB_INI.replace(/points_1=33.*?uniform/s, keys).replace('Type=relaxation', ''),
  });
  expect([...coordinates(settingsOf(table).grid.z)]).toEqual(nodes.map((at) => expect.closeTo(at, 9)));
});

test('bls.i and bla.i give the flow, its rotation, its scalar and its closure', () => {
  const { text, table } = converted(INPUTS.SIMSON);
  expect(requireCase(text).settings.driving.pressure_gradient).toBeCloseTo(-((180 / 950) ** 2), 14);
  expect(table).toMatchObject({
    grid: {
      x: { points: 16, range: [-2 * Math.PI, 2 * Math.PI].map((at) => expect.closeTo(at, 12)) },
      y: { points: 8 },
      dealias_z: true,
    },
    fluid: { rotation: [0, -0.125, 0] },
    boundaries: { z_min: { s1: { gradient: -2 } }, z_max: { s1: { value: 0.5 } } },
    les: { model: 'smagorinsky', coefficient: 0.12 },
    time: { end: 10.5, cfl: 0.7, max_step: 0.25, scheme: 'rk3-four-stage' },
  });
});

test('a bla.i that goes on from a velocity file takes the file along', async () => {
  const [source, out] = [scratch(), scratch()];
  writeSimson(source, { sizes: [4, 9, 4] });
  put(source, 'next.i', SIMSON_BLA.replace('start.u', 'a').replace(/\.false\. cflux\n.*/, 'T'));
  await convert(join(source, 'next.i'), out);
  expect(readdirSync(out)).toEqual(['case.toml', 'start.nc']);
  const table = parseToml(readCaseSource(out).text);
  expect(table).toMatchObject({
    constants: { Re: 100 },
    start: { field: { path: 'start.nc' } },
    driving: { bulk_velocity: 3 },
    time: { end: 8.5 },
  });
});

test('the files of the 1999 report are read', () => {
  const bls = 'bl0.u\n950.\n100.\n10.\n50.\n3\n0.\n.true.\n1\n0.0002\n0.\n2.\n0.\n2.\n2.\n1\n.false.\n.false.\n';
  const bla =
    'bl0.u\nbl10.u\n10.\n100\n7200.\n0.0\n4\n100.\nF\n.0\n110\nF\nF\nF\n0.5\n0\nF\n0\n4\n4\namp.d\nF\n0\n0\n0\n0\n0\n';
  const { text } = converted({ 'bls.i': bls, 'bla.i': bla });
  expect(requireCase(text).settings).toMatchObject({
    grid: { z: { range: [0, 10] } },
    fluid: { viscosity: 1 / 950 },
    time: { end: 10 },
  });
});

test('compile.sh is read as text, with its temperature and its particles in our units', () => {
  const more = 'temp_flag=1\nPr=2\nRa=3200\nboussinnesq=1\ngravdir=-2\nA=2\nB=0\nC=1\nD=1\nE=3\nF=0\nFr=0.5\n';
  const particles =
    'part_flag=1\npart_number=4\ntracer=0\nnset=1\nstokes=(2.0 5.0)\ndens_part=(4.0 9.0)\npart_gravity=1\n';
  const { settings } = requireCase(
    converted({ 'compile.sh': `${FLOW36_SCRIPT}${more}${particles}Re=$(exit 1)\n` }).text,
  );
  expect(settings).toMatchObject({
    grid: { x: { points: 8 }, z: { points: 9 } },
    time: { end: 1, step: 0.05 },
    boundaries: { z_max: { velocity: 'free-slip' } },
  });
  expect(settings.scalars.get('T')).toMatchObject({ diffusivity: 0.05, buoyancy: [0, 0, 1] });
  expect(settings.particles.get('set1').inertia).toMatchObject({
    response_time: 0.2,
    diameter: 0.3,
    gravity: [0, 0, -3],
  });
});

describe("FLOW36's two phases", () => {
  const script = `${FLOW36_SCRIPT.replace('exp_y="1"', 'exp_y=4')}phi_flag=1\nWe=2\nCh=0.25\nPe=100\nFr=0.5\nlamcorphi=3\nradius=0.3\nheight=0.1\n`;
  const settingsWith = (lines) =>
    requireCase(converted({ 'compile.sh': script + lines.replaceAll(' ', '\n') }).text).settings;

  test('keep their properties, forces and surfactant', () => {
    const settings = settingsWith(
      'phicor_flag=5 matchedrho=0 rhor=0.5 matchedvis=2 visr=3 buoyancy=1 gravdir=3 body_flag=1 Bd=4 bodydir=-2 in_condphi=4 ' +
        'psi_flag=1 Pe_psi=50 Ex=0.2 PI=1.5 El=0.4 in_condpsi=2 psi_bulk=0.02',
    );
    expect(settings).toMatchObject({
      grid: { x: { points: 16 }, y: { points: 16 }, z: { points: 17 }, velocity_coarsening: 2 },
      phase_field: { thickness: 0.25, mobility: 0.01, surface_tension: 0.5, density_ratio: 0.5, viscosity_ratio: 3 },
      surfactant: { mobility: 0.02, solubility: 0.2, diffusion: 1.5, elasticity: 0.4 },
      start: { drops: [{ radius: 0.3 }], surfactant: { bulk: { value: 0.02 } } },
    });
    const { model, correction, gradient_threshold, weight, gravity, drop_force } = settings.phase_field;
    expect([model, correction, gradient_threshold, weight]).toEqual(['flux-corrected', 3, 0.02, 'full']);
    expect([...gravity, ...drop_force].map((part) => part + 0)).toEqual([0, 4, 0, 0, 0, -4]);
  });

  test.for([
    ['in_condphi=0', {}],
    ['in_condphi=3', { drops: [{ along: 'x' }] }],
    ['in_condphi=5 wave_amp_x=0.1 wave_freq_x=1 pert_amp=0.01', { layers: [{}], phase_noise: { of: 'position' } }],
    ['in_condphi=6 num_x=1 num_y=1 num_z=7', { drop_array: { counts: [1, 1, 1], height: 0.1 } }, 'Ch=0.1'],
    ['in_condphi=7', { drops: [{ centre: [0, expect.any(Number), -1] }] }],
    ['in_condphi=8 ygap=1 zgap=0.5', { drops: [{}, {}] }],
    ['in_condphi=9 thickness=0.4', { layers: [{ bottom: { value: -0.1 }, top: { value: 0.3 } }] }],
  ])('start from %s', ([lines, start, thinner = 'Ch=0.25']) => {
    const text = script.replace('Ch=0.25', thinner) + lines.replaceAll(' ', '\n');
    expect(requireCase(converted({ 'compile.sh': text }).text).settings.start).toMatchObject(start);
  });

  test('take the shapes of a run from its own file', (context) => {
    const { 'input.f90': text } = textsOf(reference(context, 'runs', 'flow36'), 'sc_compiled/input.f90');
    const input = { 'input.f90': text.replace(/^0(\s+! 1: phase field)/m, '1$1') };
    expect(converted(input).omissions).toMatch(/input_phase_field.f90 is not here/);
    const { table } = converted({ ...input, 'input_phase_field.f90': '0.4 ! drop radius\n-0.2D0 ! drop height\n' });
    expect(table.start.drops).toEqual([{ centre: [0, 'pi', -0.2], radius: 0.4, along: 'x' }]);
  });
});

test('input.f90 of another version is matched by its comments', (context) => {
  const files = textsOf(reference(context, 'runs', 'flow36'), 'sc_compiled/input.f90');
  const other = files['input.f90']
    .replace(/^.*(CPI|Power rey|Stuart).*\n/gm, '')
    .replace('! domain size', '7 ! a new switch');
  expect(converted({ 'input.f90': other }).text).toBe(converted(files).text);
  expect(converted({ 'input.f90': files['input.f90'].replace(/!.*/g, '') }).text).toBe(converted(files).text);
});

describe('inputs as people edit them convert alike', () => {
  const EDITS = {
    'CRLF and a byte-order mark': (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`,
    'UTF-16': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
    capitals: (text) => text.toUpperCase(),
    blanks: (text) => text.replace(/=/g, ' =\t').replace(/^/gm, '  ').replace(/\n/g, ' \n\n'),
    comments: (text) => text.replace(/\n/g, '  # 1.0 = a note\n# .true.\n'),
    'D exponents': (text) =>
      text.replace(/(?<![\w.])(\d*\.\d+)(?:e([+-]?\d+))?(?![\w.])/g, (_, digits, power = 0) => `${digits}D${power}`),
  };
  const expectAlike = (files) => {
    for (const [what, edit] of Object.entries(EDITS)) {
      const edited = Object.entries(files).map(([name, text]) => [name, edit(text)]);
      expect(converted(Object.fromEntries(edited)).text, what).toBe(converted(files).text);
    }
  };
  test.for(Object.keys(INPUTS))('%s', (code) => expectAlike(INPUTS[code]));
  test('the real ones', (context) => {
    const runs = reference(context, 'runs');
    expectAlike(textsOf(runs, 'simson/bla.i', 'simson/bls.i'));
    expectAlike(textsOf(runs, 'flow36/sc_compiled/input.f90'));
    for (const name of ['Case06', 'Case25', 'Case53'])
      expectAlike(textsOf(reference(context, 'tlab', name), 'tlab.ini'));
  });
});

test.for([
  [
    'TLab',
    'tlab.ini',
    (text) => text.replace('=500', '=0,5'),
    'tlab.ini:8: [Parameters] Reynolds: "0,5" is not a number. Write a point',
  ],
  ['TLab', 'tlab.ini', (text) => text.replace('=33', '=3000000000'), 'points_1: "3000000000" must be from 1 to'],
  ['TLab', 'tlab.ini', (text) => text.slice(0, 300), 'tlab.ini has no points_1'],
  ['SIMSON', 'bla.i', (text) => text.slice(0, 100), 'bla.i is cut off'],
  ['FLOW36', 'compile.sh', (text) => text.replace('"3"', '"30"'), 'compile.sh:2: ix: "30" must be from 0 to 15'],
])('a fault in the input of %s is named: %#', ([code, name, edit, words]) => {
  expect(() => converted({ ...INPUTS[code], [name]: edit(INPUTS[code][name]) })).toThrow(words);
});

test.for(Object.keys(INPUTS))('no edit of the input of %s crashes or hangs', (code) => {
  const [files, folder] = [INPUTS[code], scratch()];
  const word = fc.oneof(
    fc.constantFrom('0', '-1', '1', '2', '1e308', '1e-320', '65536', '', '.true.', 'constructor', '"', '9*1'),
    fc.string(),
  );
  const property = fc.property(
    fc.constantFrom(...Object.keys(files)),
    fc.array(fc.tuple(fc.nat(), word), { minLength: 1, maxLength: 3 }),
    (name, edits) => {
      const parts = files[name].split(/([-\w.]+)/);
      for (const [place, text] of edits) parts[2 * (place % (parts.length >> 1)) + 1] = text;
      try {
        expect(converted({ ...files, [name]: parts.join('') }, folder).table.title).toContain(code);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    },
  );
  fc.assert(property, { seed: 8, numRuns: Number(process.env.WHORL_CORRUPTIONS ?? 100), endOnFailure: true });
});

test('the command lists what it leaves out, and refuses what it does not know', async () => {
  const folder = put(put(scratch(), 'tlab.ini', TLAB_INI), 'notes.txt', 'Re = 5');
  const [done, unknown] = await Promise.all(
    ['tlab.ini', 'notes.txt'].map((name) => whorl('convert', join(folder, name), '--out', join(folder, `${name}-out`))),
  );
  expect([done.status, unknown.status]).toEqual([0, 2]);
  expect(done.stderr).toMatch(/Not carried over:.*pdfs/s);
  expect(readdirSync(folder).sort()).toEqual(['notes.txt', 'tlab.ini', 'tlab.ini-out']);
});

describe("TLab's examples, converted and run, give what TLab does after its ten steps", () => {
  async function run(context, name) {
    const folder = scratch();
    await convert(reference(context, 'tlab', name), join(folder, 'case'));
    await startRun(readCaseSource(join(folder, 'case')), join(folder, 'run'), { threads: 1 });
    const { variables } = readDataset(folder, 'run', 'fields', '000001.nc');
    return {
      ...recordOf(join(folder, 'run')),
      ...Object.fromEntries(variables.map(({ name: key, values }) => [key, values])),
    };
  }

  test.for([
    ['Case06', 0.114889, 1.12500524, [1.43196e-2, 1.83066e-2], 0.005],
    ['Case10', 0.0457764, 1.06250262, [3.06773e-4, 8.5572e-5], 0.02],
  ])('%s', async ([name, end, height, extremes, tolerance], context) => {
    const { step, time, z, u, w } = await run(context, name);
    expect([step, Number(time.toPrecision(6))]).toEqual([10, end]);
    expect(Math.abs(z.at(-1) - height)).toBeLessThan(1e-8);
    [u, w].forEach((field, i) =>
      expect(Math.abs(field.reduce((a, b) => Math.max(a, b)) / extremes[i] - 1)).toBeLessThan(tolerance),
    );
  });

  test('Case70', async (context) => {
    const { step, time, z, u, v } = await run(context, 'Case70');
    expect([step, time, z[20]]).toEqual([10, 0.02, 1]);
    expect(Math.abs(u[20 * 36] - 1.096022)).toBeLessThan(1e-4);
    expect(Math.abs(-v[20 * 36] + 0.303663)).toBeLessThan(1e-4);
  });
});
