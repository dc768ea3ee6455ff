import { overrideCase } from '../case/check';
import { type Benchmark, milliseconds } from './benchmark';
import { boxCase } from './cases';
import { timeStage } from './speed';

const PLATE = `
  grid.x = { points = 192, range = [0, 200] }
  grid.y = { points = 64, range = [0, 20] }
  grid.z = { basis = "chebyshev", points = 65, range = [0, 15] }
  fluid.viscosity = "1/450"
  start.noise.amplitude = 0.01
  time = { end = 1000, step = 0.01 }`;

/** Each plain flow, and what gives it an inflow. The layer also gains its free stream. */
const FLOWS = {
  'box 128^3': [
    boxCase(128),
    'fringe={ start = 5, strength = 10, toward.u = 1 }',
    'window={ flat = [2.5, 3.8], toward.u = 1 }',
  ],
  'layer 192 x 64 x 65': [PLATE, 'fringe={ start = 150, strength = 1 }', 'window.flat=[90, 110]', 'boundary_layer={}'],
};

export const inflowBenchmark: Benchmark = {
  name: 'fringe',
  async *run() {
    for (const [flow, [text, fringe, window, ...common]] of Object.entries(FLOWS)) {
      const plain = await timeStage(text, { threads: 1 });
      for (const [name, keys] of Object.entries({ fringe, window })) {
        const stage = await timeStage(overrideCase(text, [keys, ...common]), { threads: 1 });
        yield {
          name: `Added by a ${name} to the ${flow}, 1 thread`,
          measured: 100 * (stage / plain - 1),
          unit: '%',
          target: 15,
          detail: `${milliseconds(stage)} a stage against ${milliseconds(plain)}`,
        };
      }
    }
  },
};
