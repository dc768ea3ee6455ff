/** Two MPI ranks against two threads. */
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { formatBytes } from '../case/estimate';
import { installedPath } from '../kernels/installation';
import { type Benchmark, milliseconds, Unavailable } from './benchmark';
import { boxCase, channelCase } from './cases';
import { timeStage } from './speed';
import { runWhole } from './wholeRuns';

const CASES = { 'box 128^3': boxCase(128), 'channel 128 x 128 x 129': channelCase(128) };

/** Open MPI wants to be told of root and of more ranks than cores; other launchers ignore these variables. */
const launcher = (ranks: number): string[] => [
  ...['env', 'OMPI_ALLOW_RUN_AS_ROOT=1', 'OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1', 'OMPI_MCA_rmaps_base_oversubscribe=1'],
  ...['mpirun', '-n', `${ranks}`],
];

export const rankBenchmark: Benchmark = {
  name: 'mpi',
  async *run(folder) {
    if (!existsSync(installedPath('native', 'build', 'Release', 'mpi.node')))
      throw new Unavailable('the MPI addon is not built');
    for (const [name, text] of Object.entries(CASES)) {
      const [command, ...words] = [
        ...launcher(2),
        process.execPath,
        installedPath('build', 'whorl.js'),
        'time-stage',
        text,
      ];
      const { status, stdout, stderr } = spawnSync(command, words, { encoding: 'utf8' });
      if (status !== 0) throw new Unavailable(`mpirun failed: ${stderr.trim().split('\n')[0]}`);
      const [ranks, threads] = [Number(stdout), await timeStage(text, { threads: 2 })];
      const detail = `${milliseconds(ranks)} against ${milliseconds(threads)} a stage`;
      yield { name: `Two ranks over two threads, ${name}`, measured: ranks / threads, unit: '', target: 1.25, detail };
    }
    const peaks: number[] = [];
    for (const ranks of [1, 2, 4]) {
      peaks.push(
        (await runWhole(folder, boxCase(256), { steps: 1, threads: 1, launcher: launcher(ranks) })).peak_memory_bytes ??
          NaN,
      );
    }
    const detail = `${peaks.map(formatBytes).join(', ')} on 1, 2 and 4 ranks`;
    yield {
      name: 'Memory of rank 0 on four ranks over one, box 256^3',
      measured: peaks[2] / peaks[0],
      unit: '',
      target: 0.5,
      detail,
    };
  },
};
