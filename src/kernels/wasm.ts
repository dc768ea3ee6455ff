import { readFileSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { HEADER } from './header';
import { installedPath } from './installation';
import type { Kernels } from './kernels';

/** The part of the WebAssembly API used here; Node's typings lack it. */
declare const WebAssembly: {
  compile(bytes: Uint8Array): Promise<object>;
  Memory: new (limits: { initial: number; maximum: number; shared: true }) => {
    buffer: SharedArrayBuffer;
    grow(pages: number): void;
  };
  Instance: new (
    module: object,
    imports: object,
  ) => { exports: { run(code: number, arrays: number, threads: number): void; __heap_base: { value: number } } };
};

const PAGE_BYTES = 65_536;
const MAX_PAGES = 65_536;
const STACK_BYTES = 65_536;

let compiled: Promise<object> | undefined;

export async function loadWasm(threads: number): Promise<Kernels> {
  const module = await (compiled ??= WebAssembly.compile(readFileSync(installedPath('resources', 'kernels.wasm'))));
  // Views of a shared memory stay valid when it grows.
  const memory = new WebAssembly.Memory({ initial: 4, maximum: MAX_PAGES, shared: true });
  const { exports } = new WebAssembly.Instance(module, { env: Object.assign(Object.create(Math), { memory }) });

  let top = exports.__heap_base.value;
  const reserve = (bytes: number): number => {
    const start = Math.ceil(top / 64) * 64;
    const pages = Math.ceil((start + bytes) / PAGE_BYTES);
    if (pages > MAX_PAGES)
      throw new Error('WebAssembly is out of memory: it holds at most 4 GB. Use the native kernels, or fewer points.');
    memory.grow(Math.max(0, pages - memory.buffer.byteLength / PAGE_BYTES));
    top = start + bytes;
    return start;
  };
  const integers = (values: ArrayLike<number>): Uint32Array => {
    const start = reserve(4 * values.length);
    const copy = new Uint32Array(memory.buffer, start, values.length);
    copy.set(values);
    return copy;
  };
  const buffers = new WeakSet<ArrayBufferLike>();

  const workers = Array.from({ length: threads - 1 }, (_, i) => {
    const workerData = { module, memory, thread: i + 1, stackTop: reserve(STACK_BYTES) + STACK_BYTES };
    const worker = new Worker(installedPath('resources', 'kernelWorker.js'), { workerData, execArgv: [] });
    // The calling thread takes every task that no worker does, so one that fails to start costs only time.
    worker.on('error', () => undefined).unref();
    return worker;
  });

  let scratch = { start: 0, length: 0 };
  return {
    kind: 'wasm',
    instructionSet: 'simd128',
    lanes: 2,
    threads,
    limits: {
      totalBytes: 4e9,
      arrayBytes: 4e9,
      advice: 'WebAssembly holds at most 4 GB: use the native kernels, or fewer points.',
    },
    allocate(length) {
      const start = reserve(8 * length);
      buffers.add(memory.buffer);
      return new Float64Array(memory.buffer, start, length);
    },
    link(code, arrays, inParallel) {
      if (!arrays.every(({ buffer }) => buffers.has(buffer)))
        throw new TypeError('A pass can use only arrays from its own kernels');
      const length = threads * code[HEADER.scratch];
      if (scratch.length < length) scratch = { start: reserve(8 * length), length };
      const [program, addresses] = [integers(code), integers([0, ...arrays.map(({ byteOffset }) => byteOffset)])];
      return () => {
        addresses[0] = scratch.start;
        exports.run(program.byteOffset, addresses.byteOffset, inParallel ? threads : 1);
      };
    },
    close() {
      for (const worker of workers) void worker.terminate();
    },
  };
}
