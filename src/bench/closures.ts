import { overrideCase } from '../case/check';
import { type Benchmark, milliseconds } from './benchmark';
import { boxCase, channelCase } from './cases';
import { timeStage } from './speed';

const TARGETS = { smagorinsky: 2, dynamic: 3.5, 'dynamic-mixed': 3.5, 'stretched-vortex': 3.5, 'spiral-vortex': 3.5 };

export const closureBenchmark: Benchmark = {
  name: 'les',
  async *run() {
    const cases = { 'box 96^3, 2/3 rule': boxCase(96), 'channel 64 x 64 x 65, 3/2 rule': channelCase(64) };
    for (const [place, text] of Object.entries(cases)) {
      const plain = await timeStage(text, { threads: 1 });
      for (const [model, target] of Object.entries(TARGETS)) {
        const stage = await timeStage(overrideCase(text, [`les.model=${model}`]), { threads: 1 });
        const detail = `${milliseconds(stage)} a stage against ${milliseconds(plain)}`;
        yield { name: `LES over DNS, ${model}, ${place}`, measured: stage / plain, unit: '', target, detail };
      }
    }
  },
};
