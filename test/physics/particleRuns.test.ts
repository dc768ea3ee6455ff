import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { valuesOf } from '../../src/analysis/dataset';
import { prepareCase } from '../../src/run/prepare';
import { resumeRun, startRun } from '../../src/run/run';
import { RunDirectory } from '../../src/store/runDirectory';
import { particleSets, readSwarms } from '../../src/store/tracks';
import { scratch } from '../support/environment';
import { mpirun } from '../support/mpi';
import { DEEPLY_TESTED, expectAgreement, expectSameBits, FLOWS, readDataset, sets, writeCase } from '../support/runs';

const PARTICLES = `
  particles.floats = { file = "floats.csv", interpolation = "spectral" }
  particles.tracers = { random.count = 200, interpolation = "linear", stepping = "multistep" }
  particles.dust = { lattice = [5, 4, 6], release_time = 0.01, inertia = { response_time = 0.3, gravity = [0, 0, -3], drag = "schiller-naumann", diameter = 0.02 } }`;
const SHORT = ['time.end=0.8', 'output.tracks_every=0.2'];
const options = { threads: 1, overrides: SHORT };

function laden(family) {
  const folder = scratch();
  writeCase(folder, 'label,x,y,z\nfirst,1,2,0.5\nsecond,3,1,1.5\n', 'floats.csv');
  return { name: 'case', text: FLOWS[family] + PARTICLES, folder };
}

test.for(DEEPLY_TESTED)('in the %s, a resume takes back later tracks and changes no bit', async (family) => {
  const source = laden(family);
  const [whole, broken] = ['whole', 'broken'].map((name) => join(source.folder, name));
  await startRun(source, whole, options);
  const times = readdirSync(join(whole, 'tracks')).map((name) => readDataset(whole, 'tracks', name).attributes.time);
  expect(times).toEqual([0, 0.2, 0.4, 0.6, 0.7, 0.8]);
  expect([...valuesOf(readDataset(whole, 'tracks/000000.nc'), 'floats:z')]).toEqual([0.5, 1.5]);

  // The run stops at the release and one step after it, and each time leaves a file of tracks to be taken back.
  const oneStep = [...SHORT, 'time.wall_clock_minutes=1e-9'];
  await startRun(source, broken, { threads: 2, overrides: oneStep });
  rmSync(join(source.folder, 'floats.csv'));
  await resumeRun(broken, { threads: 1 });
  await resumeRun(broken, { threads: 1, overrides: ['time.wall_clock_minutes=100'] });
  expectSameBits(broken, whole);

  const directory = RunDirectory.open(whole);
  expect((await particleSets(directory)).find(({ name }) => name === 'dust').fields.toSorted()).toEqual([
    'T',
    'speed',
    'u',
    'v',
    'w',
  ]);
  const swarms = await readSwarms(directory, 0.7, { set: 'dust', field: 'T', saves: 10, maxParticles: 50 });
  expect(swarms.map(({ values }) => values.length)).toEqual([30, 30, 30, 30]);
  expect(swarms[3].z).toEqual(valuesOf(readDataset(whole, 'tracks/000004.nc'), 'dust:z').filter((_, i) => i % 4 === 0));
});

test.for([
  ['box', 3, 1],
  ['layer', 4, 2],
])(
  'tracks in the %s are those of one rank on %i ranks',
  { timeout: 200_000 },
  async ([family, ranks, pencils], context) => {
    const source = laden(family);
    const [one, many] = ['one', 'many'].map((name) => join(source.folder, name));
    await startRun(source, one, options);
    const args = [
      'run',
      writeCase(source.folder, source.text),
      '--out',
      many,
      '--pencils',
      `${pencils}`,
      ...sets(...SHORT),
    ];
    const { status, stderr } = await mpirun(context, ranks, args).ended;
    expect(status, stderr).toBe(0);
    expectAgreement(many, one, 1e-9);
  },
);

function positionsIn(table) {
  const folder = scratch();
  writeCase(folder, table, 'p.txt');
  const text =
    'grid = { x = { points = 4 }, z = { points = 4 } }\nfluid.viscosity = 1\ntime.end = 1\nparticles.a.file = "p.txt"';
  return prepareCase({ name: 'case', text, folder }).settings.particles.get('a').positions;
}

test.each(['1 2\n3 4\n', '1 0 2\n3 0 4\n', '7 1 0 2\n8 3 0 4\n', 'Z (m);id;X (m)\r\n2,0;7;1\r\n4,0;8;3\r\n'])(
  'the table %j gives positions',
  (table) => {
    expect(positionsIn(table).join(' ')).toBe('1,0,2 3,0,4');
  },
);

test.each([
  ['x,z\n1,2\n3,40\n', /case:4: particles.a.file: .*p.txt, row 2 of the table: z = 40 lies outside the grid/],
  ['x,z\n1,2\n3,\n', /row 2 of the table: z is missing/],
  ['x,y\n1,0\n3,0\n', /Head them x, z/],
])('the table %j is refused', (table, message) => expect(() => positionsIn(table)).toThrow(message));
