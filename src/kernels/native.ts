import { createRequire } from 'node:module';
import { HEADER } from './header';
import { installedPath } from './installation';
import type { Kernels } from './kernels';

export interface Addon {
  /** Those that this processor runs, widest first. */
  readonly instructionSets: readonly { name: string; lanes: number }[];
  /** Returns the index of the first element that lies on a page boundary. */
  prepareMemory(array: Float64Array): number;
  Team: new (
    instructionSet: number,
    threads: number,
  ) => {
    /** Blocks until every task is done. `arrays[0]` is scratch. Throws if an array has the wrong type or is too short. */
    run(code: Int32Array, arrays: readonly Float64Array[], inParallel: boolean): void;
    close(): void;
  };
}

const PAGE = 512;
/** Arrays start this many doubles apart within a page, so that their like elements do not fight for one cache set. */
const STAGGER = 136;

export const loadAddon = (): Addon =>
  createRequire(import.meta.url)(installedPath('native', 'build', 'Release', 'kernels.node'));

/** WHORL_SIMD names a narrower instruction set than the best, for comparison. */
export function loadNative(threads: number, wanted = process.env.WHORL_SIMD): Kernels {
  const addon = loadAddon();
  const index = wanted ? addon.instructionSets.findIndex(({ name }) => name === wanted) : 0;
  if (index < 0) throw new Error(`this processor has no instruction set ${wanted}`);
  const team = new addon.Team(index, threads);
  let allocations = 0;
  const allocate = (length: number): Float64Array => {
    const isSmall = length < PAGE;
    const whole = new Float64Array(length + (isSmall ? 8 : 2 * PAGE));
    const aligned = addon.prepareMemory(whole);
    const start = isSmall ? aligned % 8 : aligned + ((STAGGER * allocations++) % PAGE);
    return whole.subarray(start, start + length);
  };
  let scratch = allocate(0);
  return {
    kind: 'native',
    instructionSet: addon.instructionSets[index].name,
    lanes: addon.instructionSets[index].lanes,
    threads,
    limits: process.versions.electron
      ? {
          totalBytes: Infinity,
          arrayBytes: 2e9,
          advice: 'The desktop app cannot hold an array over 2 GB: run this case with the command line, on Node.',
        }
      : {
          totalBytes: Infinity,
          arrayBytes: 8 * (2 ** 31 - 1),
          advice: 'One process cannot hold an array over 17 GB: use more MPI ranks.',
        },
    allocate,
    link(code, arrays, inParallel) {
      if (scratch.length < threads * code[HEADER.scratch]) scratch = allocate(threads * code[HEADER.scratch]);
      const list = [scratch, ...arrays];
      return () => {
        list[0] = scratch;
        team.run(code, list, inParallel);
      };
    },
    close: () => team.close(),
  };
}
