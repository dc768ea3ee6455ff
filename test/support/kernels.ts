import { loadAddon, loadNative } from '../../src/kernels/native';
import { loadWasm } from '../../src/kernels/wasm';

function instructionSets() {
  try {
    return loadAddon().instructionSets;
  } catch (error) {
    if (process.env.CI) throw error;
    return [];
  }
}

/** On every instruction set that this machine runs, and on WebAssembly. */
export const everyKernels = async () => [
  ...instructionSets().map(({ name }) => loadNative(2, name)),
  await loadWasm(2),
];
