/** Figures that need the real program in a process of its own, saving included. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { requireCase } from '../case/check';
import { estimateSize, formatBytes } from '../case/estimate';
import { installedPath } from '../kernels/installation';
import { requestFrames } from '../store/live';
import { RECORD_FILE, RunDirectory } from '../store/runDirectory';
import type { RunRecord } from '../store/runRecord';
import type { Benchmark, Figure } from './benchmark';
import { boxCase, channelCase } from './cases';

export interface WholeRun {
  readonly steps: number;
  readonly threads?: number;
  /** Words before the program, such as those of mpirun. */
  readonly launcher?: readonly string[];
  /** Called twice a second while the run lives. */
  watch?(directory: RunDirectory): void;
}

export async function runWhole(
  folder: string,
  text: string,
  { steps, threads = 2, launcher = [], watch }: WholeRun,
): Promise<RunRecord> {
  const place = mkdtempSync(join(folder, 'run-'));
  const directory = new RunDirectory(join(place, 'out'));
  writeFileSync(join(place, 'case.toml'), text);
  const end = steps * (requireCase(text).settings.time.step as number);
  const [command, ...words] = [
    ...launcher,
    process.execPath,
    installedPath('build', 'whorl.js'),
    'run',
    join(place, 'case.toml'),
  ];
  const child = spawn(
    command,
    [...words, '--out', directory.path, '--set', `time.end=${end}`, '--threads', `${threads}`],
    { stdio: 'ignore' },
  );
  const timer = setInterval(() => directory.has(RECORD_FILE) && watch?.(directory), 500);
  await once(child, 'close').finally(() => clearInterval(timer));
  const record = directory.record();
  if (record?.status !== 'finished') throw new Error(`A run of the benchmark failed. ${record?.message ?? ''}`);
  return record;
}

/** The slope of peak memory against points, between two sizes. Enough steps are taken to sample the statistics. */
async function bytesPerPoint(folder: string, name: string, texts: string[], target: number): Promise<Figure> {
  const peaks: number[] = [];
  for (const text of texts)
    peaks.push((await runWhole(folder, `${text}\nstatistics.every_steps = 2`, { steps: 4 })).peak_memory_bytes ?? NaN);
  const [few, many] = texts.map((text) => estimateSize(requireCase(text).settings).productPoints);
  return {
    name,
    measured: (peaks[1] - peaks[0]) / (many - few),
    unit: 'B',
    target,
    detail: `peaks of ${peaks.map(formatBytes).join(' and ')}`,
  };
}

export const wholeRunBenchmarks: Benchmark[] = [
  {
    name: 'memory',
    async *run(folder) {
      yield bytesPerPoint(folder, 'Memory for each added point, box 128^3 to 256^3', [128, 256].map(boxCase), 80);
      yield bytesPerPoint(
        folder,
        'Memory for each added padded point, channel 128 to 192',
        [128, 192].map(channelCase),
        45,
      );
    },
  },
  {
    name: 'live',
    async *run(folder) {
      const watch = (directory: RunDirectory): void =>
        requestFrames(directory, { field: 'vorticity', axis: 'z', position: 1, maxPoints: 512 });
      const best = [Infinity, Infinity];
      for (let repeat = 0; repeat < 10; repeat++) {
        const { wall_seconds = NaN } = await runWhole(folder, boxCase(128), {
          steps: 80,
          watch: repeat % 2 ? watch : undefined,
        });
        best[repeat % 2] = Math.min(best[repeat % 2], wall_seconds);
      }
      const detail = `${best[1]} s watched, ${best[0]} s unwatched`;
      yield {
        name: 'Slowing of a 128^3 run by the live view',
        measured: 100 * (best[1] / best[0] - 1),
        unit: '%',
        target: 5,
        detail,
      };
    },
  },
];
