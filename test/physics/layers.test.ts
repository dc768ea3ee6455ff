import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { valuesOf } from '../../src/analysis/dataset';
import { temporalModes } from '../../src/analysis/stability';
import { checkCase, overrideCase, requireCase } from '../../src/case/check';
import { renameEntry } from '../../src/case/edits';
import { loadKernels } from '../../src/kernels/kernels';
import { complex } from '../../src/numerics/dense/complexNumber';
import { TIME_SCHEMES } from '../../src/numerics/timeSchemes';
import { formatPath } from '../../src/schema/problem';
import { readPreset } from '../../src/store/caseFiles';
import { amplification } from '../../src/validation/tlabPhysics';
import { Trial } from '../../src/validation/trial';
import { scratch } from '../support/environment';
import { largestDifference } from '../support/numbers';
import { whorl } from '../support/program';
import { expectSameBits, sets, SLOPING_FLOW, writeCase } from '../support/runs';

const kernels = await loadKernels({ threads: 1 });
afterAll(() => kernels.close());
const trial = (text, ...overrides) => new Trial(kernels, text, overrides);
const mean = (values) => values.reduce((a, b) => a + b, 0) / values.length;
const planes = (flow, values) => {
  const size = values.length / flow.settings.grid.z.points;
  return Array.from({ length: flow.settings.grid.z.points }, (_, j) => values.subarray(j * size, (j + 1) * size));
};

const BOX = `
grid = { x.points = 8, z.points = 8 }
fluid.viscosity = 0
scalars.T.diffusivity = 0
time.end = 1`;
const LAYER = `
grid = { x.points = 8, z = { basis = "chebyshev", points = 25, range = [0, 2] } }
fluid.viscosity = 0.1
scalars.T.diffusivity = 0.1
time.end = 1`;
const STRATIFIED = ['scalars.T.buoyancy=[0, 0, 1]', 'scalars.T.background_gradient=[0, 0, 1]'];
const WAVE = 'amplitude = 1e-7, horizontal_wavenumber = 1, vertical_wavenumber = 3, height = 1';

test(
  'a run resumed before and after a release, on other threads, ends with the same bits',
  { timeout: 200_000 },
  async () => {
    const folder = scratch();
    const [file, whole, broken] = [writeCase(folder, SLOPING_FLOW), join(folder, 'whole'), join(folder, 'broken')];
    const often = sets('output.fields_every=0.1');
    for (const args of [
      ['run', file, '--out', whole, '--threads', '1', ...often],
      ['run', file, '--out', broken, '--threads', '2', ...often, ...sets('time.end=0.2')],
      ['resume', broken, '--threads', '2', ...sets('time.end=0.3')],
      ['resume', broken, '--threads', '1', ...sets('time.end=0.4')],
    ]) {
      const { status, stderr } = await whorl(...args);
      expect(status, stderr).toBe(0);
    }
    expectSameBits(broken, whole);
  },
);

describe('a slope', () => {
  test('a wide packet is a free wave, also under rotation', () => {
    const packet = `start.wave_packet={ ${WAVE}, thickness = 1e9 }`;
    const flow = trial(BOX, ...STRATIFIED, packet, 'fluid.slope=-20', 'fluid.coriolis_parameter=0.4', 'time.step=0.01');
    // In level axes the wave vector is (cos a - 3 sin a, 0, sin a + 3 cos a).
    const [cos, sin] = [Math.cos(Math.PI / 9), -Math.sin(Math.PI / 9)];
    const omega = Math.hypot(cos - 3 * sin, 0.4 * (sin + 3 * cos)) / Math.sqrt(10);
    expect(flow.run().error({ w: `1e-7*cos(x + 3*z - ${omega}*t)` })).toBeLessThan(1e-13);
  });

  test('a packet is solenoidal as it is given', () => {
    const packet = `start.wave_packet={ ${WAVE}, thickness = 0.7 }`;
    const flow = trial(BOX, ...STRATIFIED, packet, 'grid.z={ points = 64, range = [-3, 5] }');
    expect(flow.error({ w: '1e-7*exp(-((z - 1)/0.7)^2)*cos(x + 3*z)' })).toBeLessThan(1e-16);
  });

  test('a wall of given flux counts the background', () => {
    const walls = ['boundaries.z_min.T={ flux = 0.3 }', 'boundaries.z_max.T={ flux = 0 }'];
    const flow = trial(LAYER, 'scalars.T.background_gradient=[0, 0, 2]', 'scalars.T.background="z^2"', ...walls).run();
    expect(flow.value('T_flux_bottom')).toBeCloseTo(0.3, 10);
    expect(flow.value('T_flux_top')).toBeCloseTo(0, 10);
  });
});

describe('sponges and reactions', () => {
  test.for(Object.keys(TIME_SCHEMES))('%s is stable in the rhombus of its two limits', (name) => {
    const scheme = TIME_SCHEMES[name];
    const gain = (share, scale = 1) => {
      const { re, im } = amplification(
        scheme,
        complex(-scale * share * scheme.relaxationLimit, (1 - share) * scheme.stabilityLimit),
      );
      return Math.hypot(re, im);
    };
    for (let i = 0; i <= 100; i++) expect(gain(i / 100)).toBeLessThan(1 + 1e-12);
    expect(gain(1, 1.001)).toBeGreaterThan(1);
  });

  test('a strong sponge sets the step, and on a periodic axis reaches in from both ends', () => {
    const sponge = 'sponges.a={ side = "x_max", thickness = 2, rate = 50, shape = "power", toward = { T = 2 } }';
    const flow = trial(BOX, sponge, 'grid.x.points=33', 'grid.dealias="none"').run(0.01);
    expect(flow.simulation.clock.dt).toBeCloseTo((0.8 * 2.512) / 50, 12);
    const T = flow.run().field('T');
    expect([T[0], T[1], T[32], T[16]]).toEqual([2, 2, 2, 0].map((value) => expect.closeTo(value, 6)));
  });

  test('a sponge keeps the initial mean, and acts only on the fields named', () => {
    const start = ['initial.T="cos(z) + cos(x)"', 'initial.v="sin(x)"', 'grid.z.points=9', 'grid.dealias="none"'];
    const flow = trial(
      BOX,
      ...start,
      'sponges.a={ side = "z_min", thickness = 1, rate = 40, fields = "scalars" }',
    ).run();
    expect(flow.error({ T: '1' }, [0])).toBeLessThan(1e-9);
    expect(flow.error({ v: 'sin(x)' })).toBeLessThan(1e-12);
  });

  test.for([
    ['-200*T', 1, 'exp(-200*t)', 0.01],
    ['1 - T^2', 0, 'tanh(t)', 1],
    ['-sqrt(max(T, 0))', 0, '0', 1],
  ])('an adaptive step follows the source %s', ([source, start, exact, end]) => {
    const flow = trial(BOX, `scalars.T.source="${source}"`, `initial.T=${start}`, `time.end=${end}`).run();
    expect(flow.error({ T: exact })).toBeLessThan(2e-3);
  });

  test('renaming a scalar renames it in formulas', () => {
    const text = overrideCase(BOX, ['scalars.T.source="-T*t"', 'buoyancy_function.formula="T^2"']);
    const renamed = renameEntry(text, ['scalars', 'T'], 'salt');
    expect(renamed).toContain('-salt*t');
    expect(renamed).toContain('salt^2');
    expect(() => renameEntry(text, ['scalars', 'T'], 'sea salt')).toThrow(/only letters/);
  });
});

describe('a buoyancy function', () => {
  test.for([BOX, LAYER])('that is linear is the linear buoyancy, on a slope too', (text) => {
    const common = ['initial.T="sin(x)*cos(z)"', 'fluid.slope=30', 'time.step=0.05'];
    const linear = trial(text, ...common, 'scalars.T.buoyancy=[0, 0, 2]').run();
    const general = trial(text, ...common, 'buoyancy_function={ formula = "2*T + z", subtract.profile = "z" }').run();
    expect(linear.value('kinetic_energy')).toBeGreaterThan(1e-3);
    for (const name of ['u', 'p'])
      expect(largestDifference(general.field(name), linear.field(name))).toBeLessThan(1e-12);
  });

  test('moves the whole box only if its mean is left in', () => {
    const flow = (subtract) =>
      trial(BOX, 'initial.T="sin(x)"', `buoyancy_function={ formula = "T^2", subtract = "${subtract}" }`).run();
    expect(flow('plane-mean').error({ w: '-t*cos(2*x)/2' })).toBeLessThan(1e-12);
    expect(flow('nothing').error({ w: 't*sin(x)^2' })).toBeLessThan(1e-12);
  });
});

describe('the Stokes drift', () => {
  const DRIFT = 'cosh(z)/(2*sinh(1)^2)';
  const WAVES = 'stokes_drift={ speed = 1, wavelength = "4*pi" }';

  test('leaves p the static pressure', () => {
    // In a parallel flow, the pressure of Craik and Leibovich has the slope S du/dz.
    const flow = trial(LAYER, WAVES, 'initial.u=z');
    const p = planes(flow, flow.field('p')).map(([value]) => value);
    const [drift, integral] = [Math.cosh, Math.sinh].map((f) => (z) => f(z) / (2 * Math.sinh(1) ** 2));
    const exact = (z) => integral(z) - z * drift(z) - drift(z) ** 2 / 2;
    expect(p.at(-1) - p[0]).toBeCloseTo(exact(2) - exact(0), 9);
  });

  test('carries scalars, and with rotation is balanced by an opposite current', () => {
    const still = [
      'fluid.viscosity=1e-12',
      'scalars.T.diffusivity=1e-12',
      'grid.z.basis="compact6"',
      'time.step=0.002',
    ];
    const carried = `sin(x - t*${DRIFT})`;
    const walls = ['z_min', 'z_max'].map((wall) => `boundaries.${wall}.T.value="${carried}"`);
    expect(
      trial(LAYER, WAVES, ...still, ...walls, 'initial.T="sin(x)"')
        .run()
        .error({ T: carried }),
    ).toBeLessThan(1e-6);
    const moving = ['z_min', 'z_max'].map((wall) => `boundaries.${wall}.velocity={ u = "-${DRIFT}" }`);
    const turning = trial(
      LAYER,
      WAVES,
      ...still,
      ...moving,
      'fluid.coriolis_parameter=1',
      `initial.u="-${DRIFT}"`,
    ).run();
    expect(turning.error({ u: `-${DRIFT}`, v: '0' })).toBeLessThan(1e-8);
  });

  test('of very short waves is finite', () => {
    const flow = trial(LAYER, 'stokes_drift={ speed = 1, wavelength = 1e-4 }').run(0.01);
    expect(flow.value('kinetic_energy')).toBeLessThan(1e-12);
  });

  test('closes the budget of steady Langmuir cells', () => {
    const shrunk = [
      'grid.y.points=32',
      'grid.z={ basis = "chebyshev", points = 33, range = [0, 2] }',
      'constants.Re=5',
    ];
    const statistics = trial(readPreset('langmuir-cells').text, ...shrunk, 'start.mode.amplitude=0.5')
      .run()
      .statistics();
    const largest = (name) => Math.max(...valuesOf(statistics, name).map(Math.abs));
    expect(largest('k_body_forces')).toBeGreaterThan(0.01);
    expect(largest('k_residual') / largest('k_body_forces')).toBeLessThan(0.01);
  });
});

describe('linear modes', () => {
  test('grow as in a simulation, with a slope, an oblique drift and a sponge', () => {
    const flow = trial(
      LAYER,
      ...[
        'grid.y.points=4',
        'grid.x.points=4',
        'grid.z.points=41',
        'fluid.viscosity=0.02',
        'fluid.slope=25',
        ...STRATIFIED,
      ],
      ...[
        'stokes_drift={ speed = 0.6, wavelength = 9, angle = 90 }',
        'sponges.a={ side = "z_max", thickness = 1.5, rate = 0.8 }',
      ],
      ...['boundaries.z_min.T.value=0', 'start.mode={ kx = 1, ky = 1, amplitude = 1e-7 }', 'time.step=0.005'],
    );
    expect(flow.growthRate('w', 0, 1)).toBeCloseTo(temporalModes(flow.settings, 1, 1)[0].omega.im, 6);
  });

  test.for([
    ['scalars.T.source="-T"', 'scalars.T.source'],
    ['buoyancy_function.formula="T^2"', 'buoyancy_function'],
    ['sponges.a={ side = "x_min", thickness = 1, rate = 1 }', 'sponges.a'],
  ])('refuse %s', ([override, key]) => {
    const { settings } = requireCase(overrideCase(LAYER, [override]));
    expect(() => temporalModes(settings, 1, 0)).toThrow(`Linear modes leave out ${key}`);
  });
});

describe('perturbed starts', () => {
  const SPECTRUM = 'spectrum = "k^4*exp(-2*(k/2)^2)"';
  const grid = (basis) =>
    `grid={ x.points = 18, y.points = 16, z = { basis = "${basis}", points = 49, range = [-4, 4] } }`;

  test.for(['fourier', 'sine-cosine', 'chebyshev', 'compact6'])(
    'a broadband field on %s has its peak energy, and keeps to its shape',
    (basis) => {
      const flow = trial(LAYER, grid(basis), `start.broadband={ ${SPECTRUM}, shape = "exp(-z^2)", peak_energy = 0.3 }`);
      const [u, v, w] = ['u', 'v', 'w'].map((name) => flow.field(name));
      const energy = planes(
        flow,
        u.map((_, i) => (u[i] ** 2 + v[i] ** 2 + w[i] ** 2) / 2),
      ).map(mean);
      expect(Math.max(...energy)).toBeCloseTo(0.3, 3);
      expect(energy[2]).toBeLessThan(1e-7);
      expect(Math.max(...planes(flow, u).map(mean).map(Math.abs))).toBeLessThan(1e-13);
    },
  );

  test('a broadband field has the spectrum asked for', () => {
    const flow = trial(
      BOX,
      'grid={ x.points = 32, y.points = 32, z.points = 32 }',
      'start.broadband={ spectrum = "k^2*(k < 14)", peak_energy = 1 }',
    );
    const energy = valuesOf(flow.simulation.solver.curves(0).spectra, 'energy_spectrum');
    expect((energy[11] + energy[12] + energy[13]) / (energy[5] + energy[6] + energy[7]) / (434 / 110)).toBeCloseTo(
      1,
      0.7,
    );
  });

  test('a broadband field of any shape leaves the walls at rest, and stays in its plane', () => {
    const flow = trial(LAYER, 'grid.z.points=49', `start.broadband={ ${SPECTRUM}, peak_energy = 1 }`);
    expect(flow.value('kinetic_energy')).toBeGreaterThan(0.1);
    expect(flow.wallSlip()).toBeLessThan(1e-6);
    expect(flow.error({ v: '0' })).toBe(0);
  });

  test('discrete modes are solenoidal as they are given', () => {
    const modes = 'modes = [{ amplitude = 2, waves_x = 1, waves_y = 2, phase_y = 90 }, { amplitude = 1, waves_x = 3 }]';
    const flow = trial(LAYER, 'grid.y.points=6', `start.discrete={ shape = "(z*(2 - z))^2", ${modes} }`);
    expect(flow.error({ w: '(z*(2 - z))^2*(cos(3*x) - 2*cos(x)*sin(2*y))' })).toBeLessThan(1e-12);
  });

  test.for([
    ['value', (T) => T - 4],
    ['position', (T) => T - 4],
    ['thickness', (T) => Math.log((T - 1) / 3)],
  ])("a scalar's %s varies by the amplitude", ([of, change]) => {
    const shape = of === 'value' ? 'shape = "(z > 3.99)"' : 'centre = 1';
    const flow = trial(
      LAYER,
      grid('compact6'),
      'initial.T=z',
      `scalars.T.perturbation={ of = "${of}", amplitude = 0.01, ${SPECTRUM}, ${shape} }`,
    );
    const top = planes(flow, flow.field('T')).at(-1).map(change);
    expect(mean(top)).toBeCloseTo(0, 8);
    expect(Math.sqrt(mean(top.map((value) => value ** 2)))).toBeCloseTo(0.01, 7);
  });

  test.for([BOX, LAYER])('a dye appears at its release time, and is carried from then on', (text) => {
    const flow = trial(text, 'scalars.T.release_time=0.33', 'initial.T="sin(x)"', 'time.step=0.02').run(0.3);
    expect(flow.error({ T: '0' })).toBe(0);
    expect(flow.run(0.33).time).toBe(0.33);
    expect(flow.run().error({ T: `sin(x)*exp(-${text === BOX ? 0 : 0.1}*0.67)` })).toBeLessThan(1e-7);
  });

  test.for([
    ['spectrum = "-k", peak_energy = 1', /not negative/],
    ['spectrum = "k > 1000", peak_energy = 1', /zero at every wavenumber/],
    ['spectrum = "1", shape = "0", peak_energy = 1', /shape is zero/],
  ])('{ %s } is refused', ([keys, message]) =>
    expect(() => trial(LAYER, `start.broadband={ ${keys} }`)).toThrow(message),
  );
});

test.for([
  [['sponges.a={ side = "y_min", thickness = 1, rate = 1 }'], 'sponges.a.side', /no y axis/],
  [['sponges.a={ side = "z_min", thickness = 3, rate = 1 }'], 'sponges.a.thickness', /2 at most/],
  [
    ['sponges.a={ side = "z_min", thickness = 1, rate = 1 }', 'start.field.path="a.nc"'],
    'sponges.a.toward',
    /own formulas/,
  ],
  [[`wave_maker={ ${WAVE} }`], 'wave_maker', /Nothing restores/],
  [
    [...STRATIFIED, `wave_maker={ ${WAVE} }`, 'wave_maker.horizontal_wavenumber=1.5'],
    'wave_maker.horizontal_wavenumber',
    /holds 1.5/,
  ],
  [
    [...STRATIFIED, `wave_maker={ ${WAVE}, thickness = 1 }`, 'wave_maker.vertical_wavenumber=0'],
    'wave_maker.vertical_wavenumber',
    /cannot leave/,
  ],
  [
    [...STRATIFIED, `start.wave_packet={ ${WAVE} }`, 'start.wave_packet.height=5'],
    'start.wave_packet.height',
    /outside/,
  ],
  [['grid.z.basis="fourier"', 'stokes_drift={ speed = 1, wavelength = 1 }'], 'stokes_drift', /needs walls/],
  [['fluid.geostrophic_velocity=[1, 0]'], 'fluid.geostrophic_velocity', /rotation/],
  [['scalars.T.source="-Q"'], 'scalars.T.source', /Unknown name/],
  [['scalars.T.source="1/T"'], 'scalars.T.source', /not finite/],
  [['scalars.T.source="-T"', 'constants.T=1'], 'scalars.T.source', /Rename the scalar/],
  [
    ['start.discrete={ shape = 1, modes = [{ amplitude = 1, waves_x = 4 }] }'],
    'start.discrete.modes[0].waves_x',
    /at most 3/,
  ],
])('%j is refused', ([overrides, key, message]) => {
  const [problem] = checkCase(overrideCase(LAYER, overrides)).problems;
  expect([formatPath(problem.path), problem.message]).toEqual([key, expect.stringMatching(message)]);
});
