import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { loadHdf5 } from '../../src/store/hdf5';
import { withNetcdf } from '../../src/store/netcdfReader';
import { largestDifference } from './numbers';

const hdf5 = await loadHdf5();

/** These go through kills, damage and every split of the ranks, which takes a minute each. */
export const DEEPLY_TESTED = ['box', 'layer'];

/** Small flows that use every feature of their family, on sizes that divide nothing. More are in test/fixtures/flows. */
export const FLOWS = {
  box: `
    grid = { x = { points = 18 }, y = { points = 21, range = [0, 5] }, z = { points = 11 } }
    fluid = { viscosity = 0.02, rotation = [0.1, 0, 0.3] }
    scalars.T = { diffusivity = 0.03, buoyancy = [0, 0, 0.5], background_gradient = [0, 0.2, 1] }
    initial.T = "1 + sin(x + z)"
    start.random = { spectrum = "k^2*exp(-k)", kinetic_energy = 0.5, seed = 7 }
    forcing.v = "0.1*sin(x + z - t)*cos(2*pi*y/5)"
    low_wavenumber_forcing.power = 0.05
    probes.a = [0.3, 1.1, 2]
    planes.side = { axis = "y", position = 1, fields = ["p", "T"], every_steps = 7 }
    time.end = 2
    output = { fields_every = 0.7 }
    statistics.every_steps = 3`,
  mixture: `# ranks: 4 --pencils 2
    grid = { x = { points = 18 }, y = { points = 21, range = [0, 5] }, z = { points = 15 }, dealias = "2/3" }
    fluid = { viscosity = 0.1, rotation = [0.1, 0, 0.3] }
    variable_density = { light_density = 1, heavy_density = 3, diffusivity = 0.1, gravity = [0, 0, -1], blobs.spectrum = "exp(-k^2)", fringe.rate = 2 }
    les.model = "spiral-vortex"
    scalars.T.diffusivity = 0.03
    initial.T = "1 + sin(x + z)"
    probes.a = [0.3, 1.1, 2]
    time.end = 2
    output = { fields_every = 0.7 }
    statistics.every_steps = 3`,
  layer: `
    grid = { x = { points = 18 }, y = { points = 21, range = [0, 3] }, z = { basis = "chebyshev", points = 20, range = [0, 2] } }
    fluid = { viscosity = 0.02, rotation = [0, 0.2, 0.1] }
    scalars.T = { diffusivity = 0.03, buoyancy = [0, 0, 0.5] }
    boundaries.z_min = { velocity = { w = "0.05*sin(x - t)" }, T = { value = "1 + 0.1*cos(2*pi*y/3)" } }
    boundaries.z_max.velocity = { stress_x = 0.01 }
    initial = { u = "z*(4 - z)/4", T = "1 - z/2" }
    start.noise.amplitude = 0.1
    driving.bulk_velocity = 0.7
    probes.a = [0.3, 1.1, 0.4]
    towers.mast = { x = 1, y = 2, every_steps = 7 }
    time.end = 2
    output = { fields_every = 0.7 }
    statistics = { every_steps = 3, spectra_heights = [0.2, 1] }`,
};

/** A flow with every term and start of docs/layers.md. */
export const SLOPING_FLOW = `
  grid = { x = { points = 18 }, y = { points = 21, range = [0, 3] }, z = { basis = "compact4", points = 21, range = [0, 2] } }
  fluid = { viscosity = 0.02, slope = 10, coriolis_parameter = 0.3, geostrophic_velocity = [0.2, 0] }
  scalars.b = { diffusivity = 0.03, buoyancy = [0, 0, 1], background_gradient = [0, 0, 1], perturbation = { amplitude = 0.1, spectrum = "exp(-k)" } }
  scalars.A = { diffusivity = 0.03, source = "-A*b^2", release_time = 0.25, perturbation = { of = "position", amplitude = 0.1, spectrum = "exp(-k)" } }
  boundaries.z_min.b = { flux = 0 }
  initial = { u = "0.2*tanh(3*z)", A = "erfc(2*z)" }
  start.broadband = { spectrum = "k^2*exp(-k)", peak_energy = 0.01 }
  buoyancy_function.formula = "A^2"
  stokes_drift = { speed = 0.2, wavelength = 8, angle = 30 }
  wave_maker = { amplitude = 0.05, horizontal_wavenumber = 1, vertical_wavenumber = 3, height = 1 }
  sponges.top = { side = "z_max", thickness = 0.5, rate = 1 }
  time.end = 0.4
  output.history_every = 0.1`;

export function writeCase(folder, text, name = 'case.toml') {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

export const sets = (...assignments) => assignments.flatMap((assignment) => ['--set', assignment]);
export const recordOf = (run) => JSON.parse(readFileSync(join(run, 'run.json'), 'utf8'));
export const readDataset = (...path) => withNetcdf(hdf5, join(...path), (file) => file.readAll());

export function historyOf(run) {
  const [header, ...rows] = readFileSync(join(run, 'history.csv'), 'utf8')
    .trimEnd()
    .split('\n')
    .map((line) => line.split(','));
  return Object.fromEntries(header.map((name, i) => [name, Float64Array.from(rows, (row) => Number(row[i]))]));
}

/** Every number that a run has produced, by file and name. */
export function resultsOf(run) {
  const series = ['fields', 'spectra', 'profiles', 'tracks', 'planes/side', 'towers/mast'].filter((folder) =>
    existsSync(join(run, folder)),
  );
  const files = [
    'statistics.nc',
    ...series.flatMap((folder) => readdirSync(join(run, folder)).map((name) => join(folder, name))),
  ];
  const arrays = files.flatMap((file) => {
    const { attributes, variables } = readDataset(run, file);
    const numbers = Object.entries(attributes).filter(([, value]) => typeof value === 'number');
    return [
      // Curves along a plate have gaps outside its useful length.
      ...variables.map(({ name, values, dimensions }) => [
        `${file} ${name}`,
        `${dimensions}` === 'x' ? values.filter((value) => !Number.isNaN(value)) : values,
      ]),
      ...numbers.map(([name, value]) => [`${file} :${name}`, Float64Array.of(value)]),
    ];
  });
  return Object.fromEntries([...arrays, ...Object.entries(historyOf(run))]);
}

export function expectSameBits(run, reference) {
  const hashes = (path) =>
    Object.entries(resultsOf(path)).map(
      ([name, values]) => `${name} ${createHash('sha1').update(values).digest('hex')}`,
    );
  expect(hashes(run)).toEqual(hashes(reference));
}

export function expectAgreement(run, reference, tolerance = 1e-11) {
  const [found, expected] = [run, reference].map(resultsOf);
  expect(Object.keys(found)).toEqual(Object.keys(expected));
  // Skewness and flatness divide by a variance that may be small, and wall units by a small stress.
  for (const name of Object.keys(expected).filter((key) => !/skewness|flatness|_plus/.test(key))) {
    const scale = expected[name].reduce((most, value) => Math.max(most, Math.abs(value)), 1);
    expect(largestDifference(found[name], expected[name]) / scale, name).toBeLessThan(tolerance);
  }
}
