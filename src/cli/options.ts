/** Options that several commands share. */
import { InvalidArgumentError, Option } from 'commander';

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (!/^\d+$/.test(text) || Number(text) < least || Number(text) > most) {
      throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
    }
    return Number(text);
  };
}

export const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export const setOption = (): Option =>
  new Option('--set <key=value>', 'change a key of the case, such as time.end=20; may be repeated').argParser(repeated);
export const threadsOption = (): Option =>
  new Option('--threads <n>', 'threads to compute on (default: all cores)').argParser(wholeNumber(1, 1024));
export const kernelsOption = (): Option =>
  new Option('--kernels <kind>', 'the compiled addon, or WebAssembly (default: native where it loads)').choices([
    'native',
    'wasm',
  ]);
