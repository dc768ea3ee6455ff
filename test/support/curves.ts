import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadHdf5 } from '../../src/store/hdf5';
import { writeNetcdf } from '../../src/store/netcdfWriter';
import { chebyshev, fourier, writeFieldsRun } from './snapshots';

export const sequence = (length, valueAt) => Float64Array.from({ length }, (_, i) => valueAt(i));

/** A run on a Chebyshev z axis with T = z, whose energy decays as exp(-rate t) up to t = 10. */
export async function writeCurvesRun(path, { rate = 0.2, rows = 101 } = {}) {
  const fields = { u: (x, _, z) => (1 - z * z) * Math.sin(x), T: (_x, _y, z) => z };
  await writeFieldsRun(path, { grid: { x: fourier(16), z: chebyshev(17) }, fields });
  const lines = Array.from({ length: rows }, (_, step) => {
    const time = (10 * step) / (rows - 1);
    return `${step},${time},${10 / (rows - 1)},${Math.exp(-rate * time)},${rate * Math.exp(-rate * time)}\n`;
  });
  writeFileSync(join(path, 'history.csv'), `step,time,dt,kinetic_energy,dissipation\n${lines.join('')}`);

  const hdf5 = await loadHdf5();
  const z = sequence(40, (i) => 180 * (1 - Math.cos((Math.PI * i) / 78)));
  const stress = (name, peak) => ({
    name,
    dimensions: ['z_plus'],
    values: z.map((at) => (peak * at) / (1 + (at / 15) ** 2)),
    attributes: { long_name: `${name} stress`, group: 'Reynolds stresses' },
  });
  const height = { name: 'z_plus', dimensions: ['z_plus'], values: z, attributes: { long_name: 'z+' } };
  writeNetcdf(hdf5, join(path, 'statistics.nc'), {
    attributes: {},
    variables: [height, stress('uu', 1), stress('uw', -rate)],
  });

  mkdirSync(join(path, 'spectra'));
  const log = { scale: 'log' };
  for (const index of [0, 1]) {
    const variables = [
      { name: 'height', dimensions: ['height'], values: Float64Array.of(15, 90) },
      { name: 'kx', dimensions: ['kx'], values: sequence(32, (k) => k), attributes: log },
      {
        name: 'E',
        dimensions: ['height', 'kx'],
        values: sequence(64, (n) => (1 + index) * (n < 32 ? 1 : 0.1) * (1 + (n % 32)) ** (-5 / 3)),
        attributes: { ...log, long_name: 'energy spectrum' },
      },
    ];
    writeNetcdf(hdf5, join(path, 'spectra', `00000${index}.nc`), { attributes: { time: 10 * index }, variables });
  }
  return path;
}
