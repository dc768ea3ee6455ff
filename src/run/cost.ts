/** How long a run will take on this machine: a guide, good to a factor of two or three. */
import { availableParallelism } from 'node:os';
import { requireCase } from '../case/check';
import { estimateSize } from '../case/estimate';
import { rulesOf } from '../case/families';
import { particleLoad } from '../case/particles';
import type { Case } from '../case/schema';
import { expectedSteps } from '../case/steps';
import { type Kernels, loadKernels } from '../kernels/kernels';
import { type Communicator, share, singleProcess } from '../numerics/communicator';
import { TIME_SCHEMES } from '../numerics/timeSchemes';
import { createSolver } from '../solvers';
import { Simulation } from './simulation';
import { now } from './supervisor';

const SAMPLE_CASE = `
  grid = { x = { points = 32 }, y = { points = 32 }, z = { points = 32 } }
  fluid.viscosity = 0.01
  initial.u = "sin(y)*cos(z)"
  time = { end = 1000, step = 0.001 }`;
const SAMPLE_SECONDS = 0.1;
/** The sample sits in the cache, and large grids do not. */
const SLOWER_WHEN_LARGE = 1.5;
const STEP_OVERHEAD_SECONDS = 1e-4;
const START_UP_SECONDS = 0.5;
const DISK_BYTES_PER_SECOND = 3e8;

/** The best time for a stage, over whole steps of the real time loop. */
export function stageSeconds(
  settings: Case,
  { kernels, communicator = singleProcess }: { kernels: Kernels; communicator?: Communicator },
  duration: number,
): number {
  const simulation = new Simulation(settings, createSolver(settings, { kernels, communicator }));
  simulation.solver.start();
  simulation.step();
  let best = Infinity;
  for (let [steps, began] = [0, now()]; share(communicator, steps < 4 || now() - began < duration); steps++) {
    const before = now();
    simulation.step();
    best = Math.min(best, now() - before);
  }
  return best / simulation.solver.stagesPerStep;
}

let secondsPerPoint: Promise<number> | undefined;

async function timeSample(): Promise<number> {
  const [kernels, { settings }] = [await loadKernels({ threads: 1 }), requireCase(SAMPLE_CASE)];
  try {
    return stageSeconds(settings, { kernels }, SAMPLE_SECONDS) / estimateSize(settings).productPoints;
  } finally {
    kernels.close();
  }
}

export async function estimateCost(
  settings: Case,
  threads = availableParallelism(),
): Promise<{ seconds: number; steps: number }> {
  const { time } = settings;
  const { productPoints, diskBytes } = estimateSize(settings);
  const { stages, stabilityLimit } = TIME_SCHEMES[time.scheme];
  const { relativeCost, scheme = { stages: stages.length, stabilityLimit } } = rulesOf(settings).load(settings);
  const capped = { ...time, max_step: Math.min(time.max_step ?? Infinity, scheme.longestStep ?? Infinity) };
  const steps = expectedSteps({ ...settings, time: capped }, scheme.stabilityLimit);
  const slower = (productPoints > 1e6 ? SLOWER_WHEN_LARGE : 1) * relativeCost;
  const usedThreads = Math.max(1, Math.min(0.9 * threads, productPoints / 1e4));
  const points = (productPoints * slower) / usedThreads + particleLoad(settings).equivalentPoints;
  const stage = (await (secondsPerPoint ??= timeSample())) * points;
  return {
    steps,
    seconds:
      START_UP_SECONDS + steps * (scheme.stages * stage + STEP_OVERHEAD_SECONDS) + diskBytes / DISK_BYTES_PER_SECOND,
  };
}
