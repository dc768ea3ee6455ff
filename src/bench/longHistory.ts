/** How the plots keep up with a history of a million rows. */
import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createService } from '../service/service';
import { CASE_FILE, HISTORY_FILE } from '../store/runDirectory';
import { type Benchmark, milliseconds } from './benchmark';

const BLOCKS = 100;
const ROWS_PER_BLOCK = 10_000;

function appendBlock(run: string, block: number): void {
  const rows = Array.from({ length: ROWS_PER_BLOCK }, (_, row) => {
    const step = block * ROWS_PER_BLOCK + row;
    return `${[step, step / 3001, ...[1, 2, 3, 4, 5].map((rate) => Math.sin(rate * step))].join()}\n`;
  });
  appendFileSync(join(run, HISTORY_FILE), rows.join(''));
}

export const longHistory: Benchmark = {
  name: 'history',
  async *run(run) {
    writeFileSync(join(run, CASE_FILE), '');
    writeFileSync(join(run, HISTORY_FILE), 'step,time,dt,cfl,kinetic_energy,dissipation,divergence\n');
    for (let block = 0; block < BLOCKS; block++) appendBlock(run, block);
    const service = createService();

    async function secondsToPlot(): Promise<number> {
      const body = JSON.stringify({ curves: [{ run, x: 'time', y: 'kinetic_energy' }], strips: 1200 });
      const began = performance.now();
      const response = await service(new Request('http://localhost/api/curves/points', { method: 'POST', body }));
      if (!response.ok) throw new Error(await response.text());
      await response.arrayBuffer();
      return (performance.now() - began) / 1000;
    }

    const first = await secondsToPlot();
    appendBlock(run, BLOCKS);
    const next = await secondsToPlot();
    const detail = `${milliseconds(next)} against ${first.toPrecision(3)} s`;
    yield {
      name: 'Update of a history of a million rows over its first reading',
      measured: next / first,
      unit: '',
      detail,
    };
  },
};
