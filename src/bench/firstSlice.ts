/** How long the Fields screen waits for its first picture of a large run, against reading one variable. */
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { AXES, coordinates } from '../case/axes';
import { DETAIL, type FieldIndex, firstSight } from '../service/api/fields';
import { createService } from '../service/service';
import { type Hdf5, loadHdf5 } from '../store/hdf5';
import { withNetcdf } from '../store/netcdfReader';
import { type StreamedVariable, writeNetcdf } from '../store/netcdfWriter';
import { CASE_FILE, seriesFile } from '../store/runDirectory';

const REPEATS = 3;

export function writeSnapshot(hdf5: Hdf5, path: string, points: number): void {
  const at = coordinates({ basis: 'fourier', points, range: [0, 2 * Math.PI] });
  const pattern = Float64Array.from({ length: points ** 2 }, (_, n) =>
    Math.sin(at[n % points] + at[Math.floor(n / points)]),
  );
  const fields = ['u', 'v', 'w', 'p'].map((name, phase): StreamedVariable => ({
    name,
    dimensions: AXES.toReversed(),
    gather: (take) => at.forEach((z) => take(pattern.map((value) => value * Math.cos(z + phase)))),
  }));
  const axes = AXES.map((name) => ({ name, dimensions: [name], values: at, attributes: { basis: 'fourier' } }));
  writeNetcdf(hdf5, path, { attributes: { time: 0 }, variables: [...axes, ...fields] });
}

async function secondsFor(work: () => unknown): Promise<number> {
  const began = performance.now();
  await work();
  return (performance.now() - began) / 1000;
}

/** The requests of the screen: the index of the run, then every slice of its first view. */
async function loadFirstSight(run: string): Promise<void> {
  const service = createService();
  const call = async (route: string, init?: RequestInit): Promise<Response> => {
    const response = await service(
      new Request(`http://localhost/api/fields/${route}?${new URLSearchParams({ run })}`, init),
    );
    if (!response.ok) throw new Error(await response.text());
    return response;
  };
  const { field, cuts } = firstSight((await (await call('index')).json()) as FieldIndex);
  for (const cut of cuts) {
    const body = JSON.stringify({ snapshot: 0, field, cut, maxPoints: DETAIL.medium.slice });
    await (await call('block', { method: 'POST', body })).arrayBuffer();
  }
}

/** Each time is the best of a few, with the file in the system's cache. */
export async function measureFirstSlice(points = 256): Promise<{ sliceSeconds: number; variableSeconds: number }> {
  const hdf5 = await loadHdf5();
  const run = mkdtempSync(join(tmpdir(), 'whorl-bench-'));
  try {
    const path = join(run, seriesFile('fields', 0));
    mkdirSync(join(run, 'fields'));
    writeFileSync(join(run, CASE_FILE), '');
    writeSnapshot(hdf5, path, points);
    let [sliceSeconds, variableSeconds] = [Infinity, Infinity];
    for (let repeat = 0; repeat < REPEATS; repeat++) {
      sliceSeconds = Math.min(sliceSeconds, await secondsFor(() => loadFirstSight(run)));
      variableSeconds = Math.min(
        variableSeconds,
        await secondsFor(() => withNetcdf(hdf5, path, (file) => file.read('u'))),
      );
    }
    return { sliceSeconds, variableSeconds };
  } finally {
    rmSync(run, { recursive: true, force: true });
  }
}
