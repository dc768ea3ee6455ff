import { overrideCase } from '../case/check';
import { type Benchmark, milliseconds } from './benchmark';
import { boxCase, channelCase } from './cases';
import { timeStage } from './speed';

const TARGETS = { smagorinsky: 2, dynamic: 3.5, 'dynamic-mixed': 3.5, 'stretched-vortex': 3.5, 'spiral-vortex': 3.5 };

const ROUNDS = 2;

export const closureBenchmark: Benchmark = {
  name: 'les',
  async *run() {
    const cases = { 'box 96^3, 2/3 rule': boxCase(96), 'channel 64 x 64 x 65, 3/2 rule': channelCase(64) };
    for (const [place, text] of Object.entries(cases)) {
      const best = new Map<string, number>();
      // In turns, so that a machine whose speed drifts treats all alike.
      for (let round = 0; round < ROUNDS; round++) {
        for (const model of ['none', ...Object.keys(TARGETS)]) {
          // A sample of the statistics would find the next step's coefficients, and that step would be the best.
          const seconds = await timeStage(overrideCase(text, [`les.model=${model}`, 'statistics.enabled=false']), {
            threads: 1,
          });
          best.set(model, Math.min(seconds, best.get(model) ?? Infinity));
        }
      }
      for (const [model, target] of Object.entries(TARGETS)) {
        const [plain, stage] = ['none', model].map((name) => best.get(name) as number);
        const detail = `${milliseconds(stage)} a stage against ${milliseconds(plain)}`;
        yield { name: `LES over DNS, ${model}, ${place}`, measured: stage / plain, unit: '', target, detail };
      }
    }
  },
};
