import { writeFileSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { derivativeStencils } from '../../src/analysis/gridDerivative';
import { spatialModes, temporalModes } from '../../src/analysis/stability';
import { coordinates } from '../../src/case/axes';
import { overrideCase, requireCase } from '../../src/case/check';
import {
  complex,
  difference,
  modulus,
  product,
  quotient,
  stretched,
  sum,
} from '../../src/numerics/dense/complexNumber';
import { entry, peakOf } from '../../src/numerics/dense/matrix';
import { whorl } from '../support/program';

const POISEUILLE = `[constants]
Re = 7500
[grid]
z = { basis = "chebyshev", points = 65, range = [-1, 1] }
[fluid]
viscosity = "1/Re"
[initial]
u = "1 - z^2"
[time]
end = 1
`;

/** Unit height, temperature difference and diffusivities, so the buoyancy is the Rayleigh number. */
const CONVECTION = `[grid]
z = { basis = "chebyshev", points = 33, range = [0, 1] }
[fluid]
viscosity = 1
[scalars.T]
diffusivity = 1
[boundaries]
z_min = { T = { value = 1 } }
z_max = { T = { value = 0 } }
[initial]
T = "1 - z"
[time]
end = 1
`;
const FREE_SLIP = ['boundaries.z_min.velocity="free-slip"', 'boundaries.z_max.velocity="free-slip"'];
const TOLLMIEN_SCHLICHTING = complex(0.24989154, 0.00223498);

const caseOf = (text, ...changes) => requireCase(overrideCase(text, changes)).settings;
const distance = (a, b) => modulus(difference(a, b));

/** The parameter at which the leading mode is neutral, by the secant method. */
function onset(settingsAt, kx, ky, guess) {
  const growth = (value) => temporalModes(settingsAt(value), kx, ky)[0].growthRate;
  let [a, b] = [0.99 * guess, 1.01 * guess].map((value) => [value, growth(value)]);
  while (Math.abs(b[0] - a[0]) > 1e-8 * guess) {
    const value = b[0] - (b[1] * (b[0] - a[0])) / (b[1] - a[1]);
    [a, b] = [b, [value, growth(value)]];
  }
  return b[0];
}
const convection =
  (...changes) =>
  (rayleigh) =>
    caseOf(CONVECTION, `scalars.T.buoyancy=[0, 0, ${rayleigh}]`, ...changes);

describe('shear flows', () => {
  test.each([65, 97, 129, 257])('Poiseuille flow at Re 7500 has one growing mode on %i points', (points) => {
    const modes = temporalModes(caseOf(POISEUILLE, `grid.z.points=${points}`), 1, 0);
    expect(distance(modes[0].phaseSpeed, TOLLMIEN_SCHLICHTING)).toBeLessThan(1e-8);
    expect(modes[0].kind).toBe('orr-sommerfeld');
    expect(modes[0].isResolved()).toBe(true);
    expect(modes.filter((mode) => mode.growthRate > 0)).toHaveLength(1);
    expect(modes).toHaveLength(2 * points - 6);
  });

  test("Re 10000 gives Orszag's (1971) mode", () => {
    const [mode] = temporalModes(caseOf(POISEUILLE, 'constants.Re=10000'), 1, 0);
    expect(distance(mode.phaseSpeed, complex(0.23752649, 0.00373967))).toBeLessThan(1e-8);
  });

  test("an oblique wave follows Squire's transformation", () => {
    const [mode] = temporalModes(caseOf(POISEUILLE, 'constants.Re=12500'), 0.6, -0.8);
    expect(distance(mode.phaseSpeed, TOLLMIEN_SCHLICHTING)).toBeLessThan(1e-8);
  });

  test('the same flow along y, between 0 and 4, with a ripple that has no mean, has the same mode', () => {
    const changes = ['grid.z.range=[0, 4]', 'grid.x={ points = 8 }', 'constants.Re=3750', 'initial.u="sin(x)"'];
    const [mode] = temporalModes(caseOf(POISEUILLE, ...changes, 'initial.v="z*(4 - z)/4 + z*cos(x)"'), 0, 0.5);
    expect(distance(mode.phaseSpeed, TOLLMIEN_SCHLICHTING)).toBeLessThan(1e-8);
  });

  test('fluid at rest has the Stokes modes', () => {
    const modes = temporalModes(caseOf(POISEUILLE, 'initial.u=0'), 1, 0);
    expect(7500 * modes.find((mode) => mode.kind === 'orr-sommerfeld').growthRate).toBeCloseTo(-9.31374, 6);
    expect(7500 * modes[0].growthRate).toBeCloseTo(-1 - Math.PI ** 2 / 4, 10);
  });

  test('of two Couette modes that decay alike, the forward one is first', () => {
    const modes = temporalModes(caseOf(POISEUILLE, 'initial.u="z"', 'constants.Re=500'), 1, 0);
    expect(modes.slice(0, 6).map((mode) => Math.sign(mode.omega.re))).toEqual([1, -1, 1, -1, 1, -1]);
  });

  test('rotating Couette flow forms rolls where 16 Re^2 Ro (1 - Ro) = 1707.76', () => {
    const settingsAt = (Re) =>
      caseOf(POISEUILLE, 'grid.z.points=25', 'initial.u="z"', 'fluid.rotation=[0, -0.25, 0]', `constants.Re=${Re}`);
    expect(4 * onset(settingsAt, 0, 3.1163 / 2, 20) ** 2).toBeCloseTo(1707.76, 2);
  });

  test('a coarse grid is noticed', () => {
    expect(temporalModes(caseOf(POISEUILLE, 'grid.z.points=21'), 1, 0)[0].isResolved()).toBe(false);
  });
});

describe('convection', () => {
  test('sets in at Ra 1707.76 between no-slip walls', () => {
    expect(onset(convection(), 3.1163, 0, 1700)).toBeCloseTo(1707.76, 2);
  });

  test('sets in at Ra 657.511 between free-slip walls, with the gradient given as a background', () => {
    const settingsAt = convection(...FREE_SLIP, 'initial.T=0', 'scalars.T.background_gradient=[0, 0, -1]');
    expect(onset(settingsAt, Math.PI / 2, Math.PI / 2, 650)).toBeCloseTo(657.511, 3);
  });

  test('sets in at Ra 720 in long waves between walls of fixed flux', () => {
    const settingsAt = convection('boundaries.z_min.T={ gradient = -1 }', 'boundaries.z_max.T={ gradient = -1 }');
    expect(onset(settingsAt, 0.01, 0, 700)).toBeCloseTo(720, 1);
  });

  test('is delayed by rotation as Chandrasekhar (1961) found', () => {
    const [k, taylor] = [5, 100 ** 2];
    const exact = ((Math.PI ** 2 + k * k) ** 3 + Math.PI ** 2 * taylor) / k ** 2;
    expect(onset(convection(...FREE_SLIP, 'fluid.rotation=[0, 0, 50]'), 3, 4, 5000) / exact).toBeCloseTo(1, 9);
  });

  test('grows at 0.106862 at Ra 2500', () => {
    const diffusion = ['fluid.viscosity=0.08', 'scalars.T.diffusivity=0.08'];
    const [mode] = temporalModes(convection('grid.z.range=[-1, 1]', 'initial.T="-z"', ...diffusion)(1), 1.5, 0);
    expect(mode.growthRate).toBeCloseTo(0.106862, 6);
    expect(mode).toMatchObject({ kind: 'coupled', fields: ['w', 'T'] });
  });

  test('a passive scalar has modes of its own, with no velocity', () => {
    // cos(z) meets T' + tan(1) T = 0 at z = 1.
    const walls = [
      'boundaries.z_min.T={ gradient = 0 }',
      'boundaries.z_max.T={ value_weight = "tan(1)", gradient_weight = 1 }',
    ];
    const settings = caseOf(CONVECTION, ...walls);
    const [mode] = temporalModes(settings, 2, 0);
    expect(mode.kind).toBe('scalar');
    expect(mode.growthRate).toBeCloseTo(-5, 11);
    const shape = mode.shape();
    expect(['u', 'v', 'w'].map((name) => peakOf(shape.get(name)))).toEqual([0, 0, 0]);
    coordinates(settings.grid.z).forEach((z, j) =>
      expect(distance(entry(shape.get('T'), j), complex(Math.cos(z)))).toBeLessThan(1e-12),
    );
  });
});

describe('spatial modes', () => {
  test('the channel at Re 3000 damps a wave of frequency 0.3, and no upstream mode is listed', () => {
    const modes = spatialModes(caseOf(POISEUILLE, 'constants.Re=3000'), 0.3, 0, 5);
    expect(distance(modes.find((mode) => mode.kind === 'orr-sommerfeld').kx, complex(1.01924, 0.02201))).toBeLessThan(
      1e-5,
    );
    expect(modes.filter((mode) => mode.growthRate < 0)).toHaveLength(5);
  });

  test('the channel at Re 6000 amplifies a wave of frequency 0.26, but not against the flow', () => {
    const [mode] = spatialModes(caseOf(POISEUILLE, 'constants.Re=6000'), 0.26, 0, 1);
    expect(mode.growthRate).toBeGreaterThan(0);
    // Gaster's (1962) relation between the two growth rates.
    const [below, at, above] = [-1e-4, 0, 1e-4].map(
      (offset) => temporalModes(caseOf(POISEUILLE, 'constants.Re=6000'), mode.kx.re + offset, 0)[0].omega,
    );
    expect((mode.growthRate * (above.re - below.re)) / 2e-4 / at.im).toBeCloseTo(1, 1);
    const [against] = spatialModes(caseOf(POISEUILLE, 'constants.Re=6000', 'initial.u="z^2 - 1"'), 0.26, 0, 1);
    // Every wave is then carried to -x, which leaves only modes that die out within a few heights.
    expect(against.growthRate).toBeLessThan(-0.5);
  });
});

describe('the shape of a mode', () => {
  const GENERAL = `[grid]
z = { basis = "chebyshev", points = 41, range = [0, 4] }
[fluid]
viscosity = 0.1
rotation = [0.1, -0.2, 0.3]
[scalars]
T = { diffusivity = 0.15, buoyancy = [0.2, -0.3, 0.7], background_gradient = [0.1, 0.25, -0.4] }
dye = { diffusivity = 0.2 }
[boundaries.z_min]
velocity = { u = 0, v = 0, w = 0.1 }
T = { value_weight = 2, gradient_weight = -1 }
[boundaries.z_max]
velocity = { stress_x = 1, stress_y = 0, w = 0.1 }
T = { value = 1 }
[initial]
u = "sin(z/2)"
v = "z^2/20"
T = "cos(z)"
dye = "z"
[time]
end = 1
`;
  const unforced = ['fluid.rotation=[0, 0, 0]', 'scalars.T.buoyancy=[0, 0, 0]'];

  test.each([
    ['coupled, in time', [], (settings) => temporalModes(settings, 0.7, -0.4).slice(0, 4)],
    ['driving other fields, in time', unforced, (settings) => temporalModes(settings, 0.7, -0.4).slice(0, 6)],
    ['coupled, along x', [], (settings) => spatialModes(settings, 0.4, 0.3, 3)],
  ])('solves the primitive equations and the wall conditions: %s', (_, changes, modesOf) => {
    const settings = caseOf(GENERAL, ...changes);
    const z = [...coordinates(settings.grid.z)];
    const stencils = derivativeStencils({ points: Float64Array.from(z), basis: 'chebyshev' }, [...z.keys()]);
    const D = (f) => stencils.map(({ weights }) => f.map((value, j) => stretched(weights[j], value)).reduce(sum));
    /** A sum of terms, each a field and a factor: a number, a complex number or a function of z. */
    const total = (...terms) =>
      z.map((at, j) =>
        terms
          .map(([factor, f]) =>
            typeof factor === 'object' ? product(factor, f[j]) : stretched(factor.call?.(null, at) ?? factor, f[j]),
          )
          .reduce(sum),
      );
    const largest = (f) => Math.max(...f.map(modulus));

    for (const mode of modesOf(settings)) {
      const shape = mode.shape();
      const [u, v, w, T, dye] = [...shape.values()].map((field) => z.map((_, j) => entry(field, j)));
      const velocity = [u, v, w];
      const derivatives = [mode.kx, complex(mode.ky)]
        .map((k) => (f) => total([product(complex(0, 1), k), f]))
        .concat(D);
      const [Dx, Dy] = derivatives;
      const transport = (f, diffusivity) => [
        [product(complex(0, -1), mode.omega), f],
        [(z) => Math.sin(z / 2), Dx(f)],
        [(z) => (z * z) / 20, Dy(f)],
        [0.1, D(f)],
        ...derivatives.map((along) => [-diffusivity, along(along(f))]),
      ];
      const [{ rotation }, { buoyancy, background_gradient }] = [settings.fluid, settings.scalars.get('T')];
      const shear = [(z) => Math.cos(z / 2) / 2, (z) => z / 10, 0];
      const cyclic = (term) => [0, 1, 2].map((i) => term(i, (i + 1) % 3, (i + 2) % 3));
      const pressureForce = cyclic((i, j, k) =>
        total(
          ...transport(velocity[i], 0.1),
          [shear[i], w],
          [2 * rotation[j], velocity[k]],
          [-2 * rotation[k], velocity[j]],
          [-buoyancy[i], T],
        ),
      );
      const residuals = [
        ...cyclic((_, j, k) => total([1, derivatives[j](pressureForce[k])], [-1, derivatives[k](pressureForce[j])])),
        total(...transport(T, 0.15), [(z) => -Math.sin(z), w], ...cyclic((i) => [background_gradient[i], velocity[i]])),
        total(...transport(dye, 0.2), [1, w]),
      ];
      for (const residual of residuals) expect(largest(residual)).toBeLessThan(1e-7);

      const divergence = total([1, Dx(u)], [1, Dy(v)], [1, D(w)]);
      const bottom = [u, v, w, total([2, T], [-1, D(T)]), D(dye)].map((f) => f[0]);
      const top = [D(u), D(v), w, T, D(dye)].map((f) => f.at(-1));
      expect(largest([...divergence, ...bottom, ...top])).toBeLessThan(1e-11);

      const leading = mode.kind === 'scalar' ? [...T, ...dye] : velocity.flat();
      expect(largest(leading)).toBeCloseTo(1, 12);
      expect(leading.some((value) => distance(value, complex(1)) < 1e-14)).toBe(true);
    }
  });

  test('is the same on every grid that resolves it', () => {
    const [coarse, fine] = [97, 193].map((points) =>
      temporalModes(caseOf(POISEUILLE, `grid.z.points=${points}`), 1, 0)[0]
        .shape()
        .get('u'),
    );
    // The peak that sets the scale lies on a different point of each grid.
    const relative = (u, j) => quotient(entry(u, j), entry(u, (u.re.length - 1) / 4));
    coarse.re.forEach((_, j) => expect(distance(relative(coarse, j), relative(fine, 2 * j))).toBeLessThan(1e-9));
  });
});

describe('whorl stability', () => {
  let folder, file;
  beforeAll(async () => {
    folder = await mkdtemp(join(tmpdir(), 'whorl-stability-'));
    writeFileSync((file = join(folder, 'channel.toml')), POISEUILLE);
  });
  afterAll(() => rm(folder, { recursive: true }));

  test('prints modes as JSON, whatever the size of the box', async () => {
    const box = ['--set', 'grid.x={ points = 65536 }', '--set', 'grid.y={ points = 65536 }'];
    const { status, stdout } = await whorl(
      'stability',
      file,
      '--kx',
      '7500/Re',
      '--ky',
      '0',
      '--count',
      '3',
      '--json',
      ...box,
    );
    expect(status).toBe(0);
    const modes = JSON.parse(stdout);
    expect(modes.map(({ kind }) => kind)).toEqual(['orr-sommerfeld', 'squire', 'squire']);
    expect(distance(complex(modes[0].c_real, modes[0].c_imag), TOLLMIEN_SCHLICHTING)).toBeLessThan(1e-8);
    expect(modes[0]).toMatchObject({ number: 1, growth_rate: modes[0].omega_imag, resolved: true, points: 65 });
  });

  test('prints spatial modes as a table, and warns of a coarse grid', async () => {
    const { stdout } = await whorl('stability', file, '--omega', '0.3', '--set', 'constants.Re=3000');
    expect(stdout).toMatch(/orr-sommerfeld .* 1\.01924\d+ \+ 0\.02201\d+i/);
    const coarse = await whorl('stability', file, '--kx', '-1', '--set', 'grid.z.points=17');
    expect(coarse.stdout).toContain('unresolved');
    expect(coarse.stderr).toContain('Raise grid.z.points');
  });

  test.each([
    [[], 'Give the wave'],
    [['--kx', '0', '--ky', '0'], 'there is no wave'],
    [['--kx', 'one'], '--kx:'],
    [['--kx', '1e30'], 'out of range'],
    [['--kx', '1', '--omega', '1'], 'cannot be used with'],
    [
      ['--kx', '1', '--set', 'grid.z.basis="fourier"'],
      'channel.toml:4: grid.z.basis: Linear modes are found between two walls',
    ],
    [['--kx', '1', '--set', 'initial.u="1/z"'], 'channel.toml:8: initial.u: The formula is not finite at z = 0'],
    [['--kx', '1', '--set', 'boundaries.z_min.velocity={ u = 0, w = 1 }'], 'Make them equal'],
  ])('refuses %j', async (options, reason) => {
    expect(await whorl('stability', file, ...options)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(reason),
    });
  });
});
