// One more thread of the WebAssembly kernels. It is loaded by path, from the sources and from the bundles alike.
import { workerData } from 'node:worker_threads';

const { module, memory, thread, stackTop } = workerData;
const { exports } = new WebAssembly.Instance(module, { env: Object.assign(Object.create(Math), { memory }) });
exports.__stack_pointer.value = stackTop;
exports.serve(thread);
