import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { coordinates } from '../../src/case/axes';
import { loadHdf5 } from '../../src/store/hdf5';
import { writeNetcdf } from '../../src/store/netcdfWriter';
import { RunDirectory, seriesFile } from '../../src/store/runDirectory';

const { sin, cos, PI } = Math;

export const fourier = (points, range = [0, 2 * PI]) => ({ basis: 'fourier', points, range });
export const chebyshev = (points, range = [-1, 1]) => ({ basis: 'chebyshev', points, range });

export const taylorGreen = {
  u: (x, y, z, t) => sin(x) * cos(y) * cos(z) * Math.exp(-t / 4),
  v: (x, y, z, t) => -cos(x) * sin(y) * cos(z) * Math.exp(-t / 4),
};

/** Saves fields given as functions of (x, y, z, t). An axis with `at` has those points. */
export async function writeSnapshot(path, index, { grid, fields, time }) {
  const dimensions = ['z', 'y', 'x'].filter((name) => grid[name]);
  const pointsOf = (name) => Float64Array.from(grid[name]?.at ?? coordinates(grid[name]));
  const [x, y, z] = ['x', 'y', 'z'].map(pointsOf);
  const zero = () => 0;
  const variables = Object.entries({ u: zero, v: zero, w: zero, p: zero, ...fields }).map(([name, valueAt]) => ({
    name,
    dimensions,
    values: Float64Array.from({ length: x.length * y.length * z.length }, (_, n) =>
      valueAt(x[n % x.length], y[Math.floor(n / x.length) % y.length], z[Math.floor(n / x.length / y.length)], time),
    ),
  }));
  const axes = dimensions.map((name) => ({
    name,
    dimensions: [name],
    values: pointsOf(name),
    attributes: { basis: grid[name].basis },
  }));
  writeNetcdf(await loadHdf5(), join(path, seriesFile('fields', index)), {
    attributes: { time, step: 10 * index },
    variables: [...axes, ...variables],
  });
}

/** A finished run that holds only a case and snapshots. Its viscosity is 1/Re, with Re = 50. */
export async function writeFieldsRun(path, { grid, fields = taylorGreen, times = [0] }) {
  mkdirSync(join(path, 'fields'), { recursive: true });
  const axes = Object.entries(grid)
    .filter(([, axis]) => axis.range)
    .map(
      ([name, { basis, points, range }]) => `${name} = { basis = "${basis}", points = ${points}, range = [${range}] }`,
    );
  const lines = ['[constants]', 'Re = 50', '[grid]', ...axes, '[fluid]', 'viscosity = "1/Re"', '[time]', 'end = 9'];
  writeFileSync(join(path, 'case.toml'), lines.join('\n'));
  const record = { format: 1, version: '0.1.0', status: 'finished', step: 10 * (times.length - 1), time: times.at(-1) };
  const setup = { stages_per_step: 3, kernels: 'wasm', threads: 1, ranks: 1 };
  writeFileSync(join(path, 'run.json'), JSON.stringify({ ...record, ...setup }));
  for (const [index, time] of times.entries()) await writeSnapshot(path, index, { grid, fields, time });
  return new RunDirectory(path);
}
