import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { endPoint, type Grid, hasWalls, presentAxes, productPoints } from '../case/axes';
import { installedPath } from '../kernels/installation';
import { Unavailable } from './benchmark';

/** F: the seconds for nine real FFTW transforms on the grid where products are formed, less one Chebyshev point; or on the cells of a grid with ends along x. */
export function yardstick(folder: string, grid: Grid, threads: number): number {
  const program = join(folder, 'yardstick');
  if (!existsSync(program)) {
    const source = installedPath('native', 'yardstick.c');
    const { status } = spawnSync(process.env.CC ?? 'cc', [
      '-O2',
      source,
      '-o',
      program,
      '-lfftw3_threads',
      '-lfftw3',
      '-lm',
    ]);
    if (status !== 0) throw new Unavailable('it needs a C compiler and FFTW (Debian: libfftw3-dev)');
  }
  const sizes = presentAxes(grid).map(
    ({ axis }) =>
      productPoints(axis, grid) -
      (hasWalls(grid.x) ? endPoint(axis) : Number(axis.basis === 'chebyshev' || axis.basis === 'sine-cosine')),
  );
  const { status, stdout } = spawnSync(program, [...sizes.reverse(), threads].map(String), { encoding: 'utf8' });
  if (status !== 0) throw new Unavailable('FFTW failed on this grid');
  return Number(stdout);
}
