import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { valuesOf } from '../../src/analysis/dataset';
import { selectPoints } from '../../src/analysis/fieldGrid';
import { checkCase, overrideCase } from '../../src/case/check';
import { evaluate } from '../../src/formula/expression';
import { loadKernels } from '../../src/kernels/kernels';
import { centreOf } from '../../src/physics/mixingPatches';
import { resumeRun, startRun } from '../../src/run/run';
import { formatPath } from '../../src/schema/problem';
import { RunDirectory } from '../../src/store/runDirectory';
import { withSnapshot } from '../../src/store/snapshot';
import { Trial } from '../../src/validation/trial';
import { scratch } from '../support/environment';
import { largestDifference } from '../support/numbers';
import { expectSameBits } from '../support/runs';

const kernels = await loadKernels({ threads: 1 });
afterAll(() => kernels.close());
const trial = (text, ...overrides) => new Trial(kernels, text, overrides);

const TANK = `
  grid = { x = { points = 12 }, z = { basis = "chebyshev", points = 25, range = [0, 2] } }
  fluid.viscosity = 0.05
  scalars.b = { diffusivity = 0.04, buoyancy = [0, 0, 1.5] }
  time = { end = 1, step = 0.01 }`;
const basis = (name) => `grid.z.basis="${name}"`;
const BASES = ['fourier', 'sine-cosine', 'chebyshev', 'compact6'];
const PATCHES = 'mixing_patches={ diffusivity = 0.02, radius = 0.9, thickness = 0.2, duration = 0.5, interval = 0.3 }';
const WAVE =
  'wave_forcing={ displacement = 0.05, horizontal_wavenumber = 1, vertical_wavenumber = 3, height = 1, thickness = 0.3 }';

test('a background gives the flow, the fluxes and the statistics of the whole scalar', () => {
  const profile = 'tanh(z - 0.7) + 0.3*z^2*cos(x)';
  const common = [
    'grid.x.points=24',
    'scalars.b.buoyancy=[0.2, 0, 1.5]',
    'initial.u=z*(2 - z)',
    'time.step=0.002',
    'time.end=0.4',
  ];
  const walls = (value) => ['z_min', 'z_max'].map((wall) => `boundaries.${wall}.b.value=${value}`);
  const whole = trial(TANK, ...common, `initial.b=${profile}`, ...walls(profile)).run();
  const split = trial(TANK, ...common, `scalars.b.background=${profile}`, ...walls(0)).run();
  expect(Math.max(...whole.field('w'))).toBeGreaterThan(0.01);
  for (const [name, twin] of Object.entries({ u: 'u', w: 'w', b: 'b_total' }))
    expect(largestDifference(whole.field(name), split.field(twin)), name).toBeLessThan(1e-6);
  for (const name of ['b_flux_top', 'b_nusselt']) expect(split.value(name)).toBeCloseTo(whole.value(name), 5);
  const [first, second] = [whole, split].map((flow) => valuesOf(flow.statistics(), 'b_flux_molecular'));
  expect(largestDifference(first, second)).toBeLessThan(1e-6);
});

test.for(BASES)('a held background and a held mean flow stay as they are: %s', (name) => {
  const held = [
    'scalars.b.background=z + 0.2*sin(pi*z)',
    'scalars.b.hold_background=true',
    'fluid.hold_mean_flow=true',
  ];
  const slip = name === 'fourier' ? [] : ['boundaries={ z_min.velocity = "free-slip", z_max.velocity = "free-slip" }'];
  const flow = trial(TANK, basis(name), ...held, ...slip, 'initial.v=cos(pi*z) + sin(x)*cos(pi*z)').run();
  const exact = { v: 'cos(pi*z)*(1 + sin(x)*exp(-0.05*(1 + pi^2)*t))', w: '0', b: '0' };
  expect(flow.error(exact)).toBeLessThan(name === 'compact6' ? 1e-3 : 1e-6);
});

test.for(['fluid.latitude=-30', 'fluid.coriolis_parameter=-7.292115e-5'])('%s turns a current to the left', (key) => {
  const flow = trial(
    'grid.x.points = 4\nfluid.viscosity = 0\ninitial.u = 1\ntime = { end = 2e4, step = 100 }',
    key,
  ).run();
  expect(flow.error({ u: 'cos(7.292115e-5*t)', v: 'sin(7.292115e-5*t)' })).toBeLessThan(1e-7);
});

test('a patch mixes the background by its diffusivity, and leaves its tracer, across the periodic ends', () => {
  const setting = [basis('fourier'), 'grid.z.points=48', 'grid.x.points=24', 'scalars.dye.diffusivity=0'];
  const patch = [PATCHES, 'mixing_patches.diffusivity=1e-6', 'mixing_patches.count=1', 'mixing_patches.tracer="dye"'];
  const flow = trial(
    TANK,
    ...setting,
    'scalars.b={ diffusivity = 0, background = "3*z" }',
    ...patch,
    'mixing_patches.heights=[0.1, 0.1]',
  ).run();
  const [x] = centreOf(flow.settings.mixing_patches, flow.settings.grid, 0).map((part) => evaluate(part));
  const [across, up] = [`(mod(x - ${x} + pi, 2*pi) - pi)`, '(mod(z - 0.1 + 1, 2) - 1)'];
  const shape = `(exp(-${across}^2/1.62) + exp(-(2*pi - abs(${across}))^2/1.62))*exp(-${up}^2/0.08)`;
  expect(flow.error({ dye: shape })).toBeLessThan(1e-4);
  expect(flow.error({ b: `-1e-6*0.25*3*${up}/0.04*${shape}` })).toBeLessThan(1e-9);
});

test('patches overlap in time, fall evenly and independently, and follow their seed', () => {
  const flow = trial(
    TANK,
    PATCHES,
    'scalars.dye.diffusivity=1e-9',
    'mixing_patches.tracer="dye"',
    'mixing_patches.count=3',
    'time.end=1.5',
  ).run();
  expect(flow.value('dye_mean')).toBeCloseTo((3 * 2 * Math.PI * 0.9 * 0.2) / (4 * Math.PI), 4);
  const { mixing_patches: patches, grid } = flow.settings;
  const place = (n, seed) => centreOf({ ...patches, seed }, grid, n).map((part) => evaluate(part));
  const cells = new Array(16).fill(0);
  for (let n = 0; n < 3200; n++) {
    const [x, , z] = place(n, 1);
    cells[4 * Math.floor((2 * x) / Math.PI) + Math.floor((z - 0.8) / 0.1)]++;
  }
  // Chi-squared with 15 degrees of freedom, at 0.1%.
  expect(cells.reduce((sum, count) => sum + (count - 200) ** 2 / 200, 0)).toBeLessThan(37.7);
  expect(place(0, 2)).not.toEqual(place(0, 1));
});

test.for(['sine-cosine', 'chebyshev'])('the adaptive step is stable under strong patches: %s', (name) => {
  const flow = trial(
    TANK,
    basis(name),
    PATCHES,
    'mixing_patches.diffusivity=2',
    'initial.b=z',
    'time={ end = 0.6 }',
  ).run();
  expect(Math.max(...flow.field('b').map(Math.abs))).toBeLessThan(2);
});

const STIRRED = [
  ...[
    'grid.x.points=16',
    'grid.z.points=49',
    'time={ end = 0.3, step = 0.003 }',
    'fluid.coriolis_parameter=0.7',
    'fluid.viscosity=0.02',
  ],
  ...[
    'scalars.b.background=2*z + 0.1*sin(pi*z)',
    'scalars.b.horizontal_diffusivity=0.1',
    'hyperviscosity={ order = 4, time = 0.1 }',
  ],
  ...[
    'initial={ u = "sin(pi*z)^2 + 0.2*pi*sin(2*pi*z)*sin(x)", w = "-0.2*sin(pi*z)^2*cos(x)", v = "0.5*sin(pi*z)^2*cos(x)", b = "0.3*sin(pi*z)^2*(1 + cos(x + 1))" }',
  ],
  ...['forcing={ v = "cos(x - t)*sin(pi*z)^2", b = "0.2*sin(pi*z)^2" }', 'fluid.hold_mean_flow=true', PATCHES, WAVE],
];
const BUDGET_CASES = {
  periodic: [basis('fourier'), 'low_wavenumber_forcing.power=0.05'],
  'insulating lids': [basis('sine-cosine')],
  'conducting lids': [
    basis('sine-cosine'),
    'boundaries={ z_min.b.value = 0, z_max.b.value = 0 }',
    'advection.form="skew-symmetric"',
  ],
  'driven walls': [
    'driving.pressure_gradient=-0.3',
    'boundaries.z_max={ velocity = { u = "t" }, b = { value = "t" } }',
  ],
  'porous walls': [
    'boundaries.z_min={ velocity = { w = "t*sin(x)" }, b = { value = "t*sin(x)" } }',
    'boundaries.z_max={ velocity = { w = "t*cos(x)" }, b = { value = "t*cos(x)" } }',
  ],
  'compact differences': [basis('compact6')],
};

test.for(Object.keys(BUDGET_CASES).flatMap((name) => ['total', 'available'].map((kind) => [name, kind])))(
  'the budgets close, with %s and the %s potential energy',
  ([name, kind]) => {
    const row = trial(TANK, ...STIRRED, ...BUDGET_CASES[name], `energy_budget.potential_energy="${kind}"`)
      .run()
      .simulation.measure();
    for (const energy of ['kinetic', 'potential']) {
      const largest = Math.max(
        ...[...row].flatMap(([column, value]) => (column.startsWith(`${energy}_by_`) ? [Math.abs(value)] : [])),
      );
      expect(Math.abs(row.get(`${energy}_residual`)) / largest, energy).toBeLessThan(2e-4);
      expect(Math.abs(row.get(`${energy}_imbalance`)) / largest / 0.3, energy).toBeLessThan(2e-4);
    }
    for (const term of ['buoyancy', 'forcing', 'wave_forcing', 'held_flow'])
      expect(row.get(`kinetic_by_${term}`), term).toBeTruthy();
    expect(row.get('potential_by_mixing_patches')).toBeTruthy();
  },
);

test.for(['sine-cosine', 'chebyshev'])('the terms of the budget have their textbook values: %s', (name) => {
  const walls = ['z_min', 'z_max'].map((wall) => `boundaries.${wall}={ velocity = "free-slip", b = { value = 0 } }`);
  const start = 'initial={ u = "-pi/2*cos(pi*z/2)*sin(x)", w = "sin(pi*z/2)*cos(x)", b = "sin(pi*z/2)*(1 + cos(x))" }';
  const flow = trial(
    TANK,
    basis(name),
    'grid.z.points=129',
    ...walls,
    start,
    'scalars.b.background=3*z',
    'energy_budget={}',
  );
  const expected = {
    potential_energy: -3 / Math.PI,
    kinetic_by_buoyancy: 0.375,
    potential_by_buoyancy: -0.375,
    potential_by_diffusion: 1.5 * 0.04 * 3,
    potential_by_boundary_diffusion: -1.5 * 0.04 * (3 - Math.PI / 2),
  };
  for (const [column, value] of Object.entries(expected)) expect(flow.value(column), column).toBeCloseTo(value, 2);
});

test.for(['sine-cosine', 'chebyshev'])('a resume changes no bit of the patches or the budget: %s', async (name) => {
  const small = ['grid.z.points=17', 'time.step=0.05', 'output.fields_every=0.2', 'grid.velocity_coarsening=2'];
  const [folder, text] = [scratch(), overrideCase(TANK, [...STIRRED, ...small, basis(name), 'energy_budget={}'])];
  const run = (to, end) =>
    startRun({ name: to, text, folder }, join(folder, to), { overrides: [`time.end=${end}`], threads: 1 });
  await run('unbroken', 0.8);
  await run('broken', 0.4);
  await resumeRun(join(folder, 'broken'), { overrides: ['time.end=0.8'], threads: 1 });
  expectSameBits(join(folder, 'broken'), join(folder, 'unbroken'));
});

test('the residual shows what a filter takes', () => {
  const flow = trial(
    TANK,
    basis('fourier'),
    'initial.v=sin(5*x)',
    'fluid.viscosity=0',
    'filter.kind="compact"',
    'energy_budget={}',
  ).run();
  expect(flow.value('kinetic_energy')).toBeLessThan(0.2);
  expect(flow.value('kinetic_imbalance')).toBeCloseTo(flow.value('kinetic_energy') - 0.25, 12);
});

test.for(['fourier', 'sine-cosine', 'chebyshev'])(
  'a coarse velocity is that of the coarse grid, and its scalar that of the fine one: %s',
  (name) => {
    const size = (n) => {
      const z = name === 'chebyshev' ? 17 : 8 * n + Number(name !== 'fourier');
      return [
        `grid.x.points=${8 * n}`,
        `grid.y={ points = ${6 * n} }`,
        `grid.z.points=${z}`,
        basis(name),
        'scalars.b.buoyancy=[0, 0, 0]',
      ];
    };
    const start = [
      'initial={ u = "sin(y)*cos(pi*z)", v = "sin(2*x)", w = "sin(pi*z)*cos(x + y)", b = "cos(3*x + y)" }',
      'time.end=0.3',
      'probes.a=[1, 2, 0.7]',
    ];
    const [coarse, both] = [size(1), [...size(2), 'grid.velocity_coarsening=2']].map((grid) =>
      trial(TANK, ...grid, ...start).run(),
    );
    for (const column of ['a:u', 'a:v', 'a:w', 'kinetic_energy'])
      expect(both.value(column), column).toBeCloseTo(coarse.value(column), 12);
    // A shear that both grids hold winds the scalar up beyond the coarse one.
    const winding = ['initial={ u = "3*sin(y)", b = "cos(2*x)" }', 'time.end=0.3'];
    const [plain, refined] = [[], ['grid.velocity_coarsening=2']].map((keys) =>
      trial(
        TANK,
        ...size(2),
        ...keys,
        ...winding,
        ...(name === 'chebyshev' ? ['boundaries={ z_min.velocity = "free-slip", z_max.velocity = "free-slip" }'] : []),
      ).run(),
    );
    expect(largestDifference(refined.field('b'), plain.field('b'))).toBeLessThan(1e-12);
  },
);

test('a coarse velocity feels only the long waves of a scalar, and has its own warning', () => {
  const coarse = [basis('sine-cosine'), 'grid.x.points=24', 'grid.velocity_coarsening=2'];
  const [short, long] = [7, 5].map((k) =>
    trial(TANK, ...coarse, `initial.b=0.01*cos(${k}*x)*cos(pi*z)`, 'time.end=0.05').run(),
  );
  expect(short.value('kinetic_energy')).toBeLessThan(1e-25);
  expect(long.value('kinetic_energy')).toBeGreaterThan(1e-9);
  expect(long.simulation.solver.resolutionWarnings().get('x')).toContain('the velocity');
});

test('the stratified fields are the same in a running solver and in a snapshot', async () => {
  const changes = [
    'fluid.coriolis_parameter=0.5',
    'scalars.b.background=z^2',
    'scalars.b.background_gradient=[0, 0, 1]',
    'time.end=0',
  ];
  const text = overrideCase(TANK, [...changes, 'initial={ u = "2*z", v = "z*sin(x)", b = "0.1*cos(x)" }']);
  const [stratification, shear] = ['1.5*(2*z + 1)', '(4 + sin(x)^2)'];
  const exact = {
    b_total: 'z^2 + z + 0.1*cos(x)',
    buoyancy_frequency_squared: stratification,
    richardson: `${stratification}/${shear}`,
    inverse_richardson: `${shear}/(${stratification})`,
    potential_vorticity: `(0.5 + z*cos(x))*${stratification} + 0.15*sin(x)^2`,
  };
  expect(trial(text).error(exact)).toBeLessThan(1e-10);
  const folder = scratch();
  await startRun({ name: 'tank', text, folder }, join(folder, 'run'), { threads: 1 });
  await withSnapshot(RunDirectory.open(join(folder, 'run')), 0, async (snapshot) => {
    for (const [name, formula] of Object.entries(exact)) {
      const { values } = await snapshot.sample(
        `abs(${name} - (${formula}))`,
        selectPoints(snapshot.axes, { maxPoints: 99 }),
      );
      expect(Math.max(...values), name).toBeLessThan(1e-10);
    }
  });
});

test.for([
  ['fluid.latitude', 'once', 'fluid.latitude=45', 'fluid.coriolis_parameter=1'],
  ['scalars.b.background', 'not finite', 'scalars.b.background=sqrt(z)'],
  ['scalars.b.background', 'gradient of this background differs', 'scalars.b.background=z^2', basis('fourier')],
  ['scalars.b.background', 'background_gradient', 'scalars.b.background=x + z'],
  ['initial.u', 'second derivative', 'initial.u=z^1.5', 'fluid.hold_mean_flow=true'],
  ['wave_forcing.frequency', 'No free wave', WAVE],
  ['wave_forcing.horizontal_wavenumber', '1.5 such waves', WAVE, 'wave_forcing.horizontal_wavenumber=1.5'],
  ['wave_forcing.height', 'outside', WAVE, 'wave_forcing.height=3'],
  ['mixing_patches.tracer', 'no scalar', PATCHES, 'mixing_patches.tracer="dye"'],
  ['mixing_patches.interval', 'at once', PATCHES, 'mixing_patches.interval=1e-9'],
  ['mixing_patches.thickness', 'does not fit', PATCHES, 'mixing_patches.thickness=0.3'],
  ['energy_budget.potential_energy', 'stable', 'energy_budget.potential_energy="available"'],
  ['grid.velocity_coarsening', 'divide', 'grid.velocity_coarsening=5'],
])('%s is refused: %s', ([key, words, ...changes]) => {
  const [problem] = checkCase(overrideCase(TANK, changes)).problems;
  expect([formatPath(problem.path), problem.message]).toEqual([key, expect.stringContaining(words)]);
});
