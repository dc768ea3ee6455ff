/** A step of the Chebyshev cavity, against its matrix products alone and against a grid of half the degree. */
import { type Kernels, loadKernels } from '../kernels/kernels';
import { now } from '../run/supervisor';
import type { EnclosureSolver } from '../solvers/enclosure/enclosureSolver';
import { readPreset } from '../store/caseFiles';
import { Trial } from '../validation/trial';
import { type Benchmark, milliseconds } from './benchmark';

const DEGREES = [32, 64, 128, 256];
const TIMING_SECONDS = 1.5;

/** Of processor time, which other work on the machine does not lengthen. */
function bestSeconds(work: () => void): number {
  let best = Infinity;
  for (let [rounds, began] = [0, now()]; rounds < 5 || now() - began < TIMING_SECONDS; rounds++) {
    const before = process.cpuUsage();
    work();
    const { user, system } = process.cpuUsage(before);
    best = Math.min(best, (user + system) / 1e6 || Infinity);
  }
  return best;
}

function timeCavity(kernels: Kernels, degree: number): { step: number; products: number } {
  const sizes = ['x', 'z'].map((axis) => `grid.${axis}.points=${degree + 1}`);
  const { simulation } = new Trial(kernels, readPreset('lid-driven-cavity').text, sizes);
  const products = (simulation.solver as EnclosureSolver).programs.flatMap((program) => program.products);
  // The products alone spoil the flow, so they come last.
  return {
    step: bestSeconds(() => simulation.step()),
    products: bestSeconds(() => products.forEach((product) => product())),
  };
}

export const enclosureBenchmark: Benchmark = {
  name: 'cavity',
  async *run() {
    const kernels = await loadKernels({ threads: 1 });
    try {
      let coarser: number | undefined;
      for (const degree of DEGREES) {
        const { step, products } = timeCavity(kernels, degree);
        const [name, unit] = [`Step of the Chebyshev cavity, N = ${degree}`, ''];
        const against = (other: number): string => `${milliseconds(step)} against ${milliseconds(other)}`;
        yield {
          name: `${name}, over its matrix products`,
          measured: step / products,
          unit,
          target: 2,
          detail: against(products),
        };
        if (coarser)
          yield {
            name: `${name}, over N = ${degree / 2}`,
            measured: step / coarser,
            unit,
            target: 9,
            detail: against(coarser),
          };
        coarser = step;
      }
    } finally {
      kernels.close();
    }
  },
};
