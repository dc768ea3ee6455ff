/** An analysis must hold a few fields however many snapshots there are, and take time in proportion to them. */
import { linkSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { AnalysisName } from '../analysis/tools/catalogue';
import { formatBytes } from '../case/estimate';
import { AnalysisProcess } from '../service/analysisProcess';
import { loadHdf5 } from '../store/hdf5';
import { CASE_FILE, seriesFile } from '../store/runDirectory';
import type { Benchmark } from './benchmark';
import { writeSnapshot } from './firstSlice';

const POINTS = 80;
const FEW = 3;
const ANALYSED: readonly AnalysisName[] = ['averages', 'spectra'];

export const analysisBenchmark: Benchmark = {
  name: 'analysis',
  async *run(folder) {
    const snapshot = join(folder, 'snapshot.nc');
    writeSnapshot(await loadHdf5(), snapshot, POINTS);
    const runs = [FEW, 10 * FEW].map((count) => {
      const run = join(folder, `run-${count}`);
      mkdirSync(join(run, 'fields'), { recursive: true });
      writeFileSync(join(run, CASE_FILE), '');
      for (let index = 0; index < count; index++) linkSync(snapshot, join(run, seriesFile('fields', index)));
      return run;
    });
    for (const name of ANALYSED) {
      const costs = [];
      for (const run of runs) {
        const [began, analysis] = [performance.now(), new AnalysisProcess(name, run, {}, join(folder, 'result.nc'))];
        await analysis.ended;
        if (analysis.news.failure) throw new Error(analysis.news.failure);
        costs.push({ seconds: (performance.now() - began) / 1000, bytes: analysis.news.peakBytes ?? NaN });
      }
      const [few, many] = costs;
      const what = `${name} of ${10 * FEW} snapshots of ${POINTS}^3 over ${FEW}`;
      const times = `${many.seconds.toPrecision(3)} s against ${few.seconds.toPrecision(3)} s`;
      yield { name: `Time of ${what}`, measured: many.seconds / few.seconds, unit: '', target: 11, detail: times };
      const sizes = `${formatBytes(many.bytes)} against ${formatBytes(few.bytes)}`;
      yield { name: `Memory of ${what}`, measured: many.bytes / few.bytes, unit: '', target: 1.25, detail: sizes };
    }
  },
};
