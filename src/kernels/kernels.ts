/** The compiled kernels: the native addon where it loads, and otherwise the same source as WebAssembly. */
import { availableParallelism } from 'node:os';
import { InputError, messageOf } from '../schema/problem';
import { loadNative } from './native';
import { loadWasm } from './wasm';

export interface KernelOptions {
  readonly threads?: number;
  readonly kernels?: 'native' | 'wasm';
}

export interface Kernels {
  readonly kind: 'native' | 'wasm';
  readonly instructionSet: string;
  /** Doubles in a vector. Layouts in memory are built on it; layouts on disk are not. */
  readonly lanes: number;
  readonly threads: number;
  /** Why these are not the kernels that would have been best. */
  readonly notice?: string;
  readonly limits: { readonly totalBytes: number; readonly arrayBytes: number; readonly advice: string };
  /** Zeros, aligned for vectors. A pass can use only arrays from here. */
  allocate(length: number): Float64Array;
  /** Makes a runnable pass of code from `Pass`, whose array i + 1 is `arrays[i]`. */
  link(code: Int32Array, arrays: readonly Float64Array[], inParallel: boolean): () => void;
  /** Ends the threads. */
  close(): void;
}

export async function loadKernels({ threads = availableParallelism(), kernels }: KernelOptions = {}): Promise<Kernels> {
  if (kernels === 'wasm') return loadWasm(threads);
  try {
    return loadNative(threads);
  } catch (error) {
    const cause = `The native kernels could not be loaded (${messageOf(error).split('\n')[0]}).`;
    const cure = 'install a C++ compiler, make and Python, and run `npm install` again';
    if (kernels === 'native') throw new InputError(`${cause} Use --kernels wasm, or ${cure}.`);
    return {
      ...(await loadWasm(threads)),
      notice: `Notice: ${cause} Using WebAssembly, which is slower. For full speed, ${cure}.`,
    };
  }
}
