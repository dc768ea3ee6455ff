import { requireCase } from '../case/check';
import { type KernelOptions, loadKernels } from '../kernels/kernels';
import type { Communicator } from '../numerics/communicator';
import { stageSeconds } from '../run/cost';
import { type Benchmark, type Figure, milliseconds } from './benchmark';
import { boxCase, channelCase, differencedCase, staggeredCase, twoPhaseCase } from './cases';
import { yardstick } from './yardstick';

const TIMING_SECONDS = 3;
const ROUNDS = 2;

export async function timeStage(text: string, options: KernelOptions, communicator?: Communicator): Promise<number> {
  const kernels = await loadKernels(options);
  try {
    return stageSeconds(requireCase(text).settings, { kernels, communicator }, TIMING_SECONDS);
  } finally {
    kernels.close();
  }
}

async function* againstYardstick(
  folder: string,
  name: string,
  text: string,
  targets: Partial<Record<'native' | 'wasm', number>>,
): AsyncIterable<Figure> {
  for (const threads of [1, 2]) {
    const reference = yardstick(folder, requireCase(text).settings.grid, threads);
    for (const [kernels, target] of Object.entries(targets) as ['native' | 'wasm', number][]) {
      const stage = await timeStage(text, { kernels, threads });
      const detail = `${milliseconds(stage)} a stage, F = ${milliseconds(reference)}`;
      yield {
        name: `${name}, ${kernels}, ${threads} thread${threads > 1 ? 's' : ''}`,
        measured: stage / reference,
        unit: 'F',
        target,
        detail,
      };
    }
  }
}

export const speedBenchmarks: Benchmark[] = [
  {
    name: 'box',
    run: (folder) => againstYardstick(folder, 'Box 128^3, 2/3 rule', boxCase(128), { native: 1, wasm: 2.5 }),
  },
  {
    name: 'channel',
    run: (folder) => againstYardstick(folder, 'Channel 128 x 128 x 129, 3/2 rule', channelCase(128), { native: 1 }),
  },
  {
    name: 'differences',
    async *run(folder) {
      for (const [basis, native] of Object.entries({ 'second-order': 1.5, compact6: 2.5 })) {
        yield* againstYardstick(folder, `Channel 128^3, 2/3 rule, ${basis}`, differencedCase(basis), { native });
      }
    },
  },
  {
    name: 'drops',
    async *run(folder) {
      const name = 'Drops in a channel 128 x 128 x 129, 2/3 rule';
      yield* againstYardstick(folder, name, twoPhaseCase(), { native: 5 });
      const everything = twoPhaseCase(
        ...[
          'phase_field.density_ratio=0.9',
          'phase_field.viscosity_ratio=0.5',
          'phase_field.model="profile-corrected"',
        ],
        ...['surfactant.mobility=0.01', 'start.surfactant.bulk=0.01'],
      );
      yield* againstYardstick(folder, `${name}, with both contrasts and surfactant`, everything, { native: 5 });
    },
  },
  {
    name: 'staggered',
    run: (folder) =>
      againstYardstick(folder, 'Inflow and outflow, 128^3 cells, second order', staggeredCase(128), { native: 2 }),
  },
  {
    name: 'particles',
    async *run() {
      const tracers = `${boxCase(128)}\nparticles.tracers = { random.count = 100000, interpolation = "linear" }`;
      const plain = await timeStage(boxCase(128), { threads: 1 });
      for (const interpolation of ['linear', 'cubic']) {
        const laden = await timeStage(tracers.replace('linear', interpolation), { threads: 1 });
        yield {
          name: `Added by 100,000 ${interpolation} tracers to the box 128^3, 2/3 rule, 1 thread`,
          measured: 100 * (laden / plain - 1),
          unit: '%',
          target: 20,
          detail: `${milliseconds(laden)} a stage against ${milliseconds(plain)}`,
        };
      }
    },
  },
  {
    name: 'size',
    async *run() {
      for (const threads of [1, 2]) {
        const perPoint = async (points: number): Promise<number> =>
          (await timeStage(boxCase(points), { threads })) / points ** 3;
        let [base, large] = [Infinity, Infinity];
        // In turns, so that a machine whose speed drifts treats both alike.
        for (let round = 0; round < ROUNDS; round++)
          [base, large] = [Math.min(base, await perPoint(128)), Math.min(large, await perPoint(256))];
        const detail = `${(1e9 * large).toPrecision(3)} ns against ${(1e9 * base).toPrecision(3)} ns`;
        yield {
          name: `Cost per point, 256^3 over 128^3, ${threads} thread${threads > 1 ? 's' : ''}`,
          measured: large / base,
          unit: '',
          target: 1.4,
          detail,
        };
      }
    },
  },
];
