import { loadWasm } from '../../kernels/wasm';
import { loadHdf5 } from '../hdf5';
import type { Libraries } from './format';
import { LineTransforms } from './lineTransforms';

let libraries: Promise<Libraries> | undefined;

/** The kernels are WebAssembly's: they load everywhere, and share no threads with a solver in the same process. */
export const loadLibraries = (): Promise<Libraries> =>
  (libraries ??= Promise.all([loadHdf5(), loadWasm(1)]).then(([hdf5, kernels]) => ({
    hdf5,
    transforms: new LineTransforms(kernels),
  })));
