import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { suggest } from '../formula/suggest';
import { InputError } from '../schema/problem';
import { analysisBenchmark } from './analysis';
import { type Benchmark, type Figure, milliseconds, Unavailable } from './benchmark';
import { closureBenchmark } from './closures';
import { enclosureBenchmark } from './enclosure';
import { measureFirstSlice } from './firstSlice';
import { inflowBenchmark } from './inflow';
import { longHistory } from './longHistory';
import { rankBenchmark } from './ranks';
import { speedBenchmarks } from './speed';
import { wholeRunBenchmarks } from './wholeRuns';

const firstSlice: Benchmark = {
  name: 'slice',
  async *run() {
    const { sliceSeconds, variableSeconds } = await measureFirstSlice();
    const detail = `${milliseconds(sliceSeconds)} against ${milliseconds(variableSeconds)}`;
    yield {
      name: 'First slice of a 256^3 run over reading one variable',
      measured: sliceSeconds / variableSeconds,
      unit: '',
      target: 2,
      detail,
    };
  },
};

const BENCHMARKS = [
  ...speedBenchmarks,
  closureBenchmark,
  enclosureBenchmark,
  ...wholeRunBenchmarks,
  firstSlice,
  inflowBenchmark,
  longHistory,
  analysisBenchmark,
  rankBenchmark,
];

/** Runs the named benchmarks, or all. */
export async function* measure(names: readonly string[], say: (message: string) => void): AsyncIterable<Figure> {
  const known = BENCHMARKS.map(({ name }) => name);
  for (const name of names)
    if (!known.includes(name)) throw new InputError(`There is no benchmark ${name}. ${suggest(name, known)}`);
  for (const benchmark of BENCHMARKS.filter(({ name }) => names.length === 0 || names.includes(name))) {
    const folder = mkdtempSync(join(tmpdir(), 'whorl-bench-'));
    try {
      yield* benchmark.run(folder);
    } catch (error) {
      if (!(error instanceof Unavailable)) throw error;
      say(`Skipped ${benchmark.name}: ${error.message}.`);
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }
}
