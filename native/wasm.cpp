// The WebAssembly face of the kernels. Each thread is an instance of this module on one shared memory.
#define WHORL_LANES 2
#include "kernels/interpreter.h"

namespace {
whorl::Dispatcher dispatcher;
constexpr int kSpins = 100000;
}  // namespace

extern "C" {

void run(const int* code, double* const* arrays, int threads) {
  const whorl::Job job{code, arrays, code[3], code[2]};
  if (threads == 1) return whorl::run_tasks(job, 0, 0, job.tasks);
  dispatcher.publish(job, threads);
  __builtin_wasm_memory_atomic_notify(&dispatcher.unclaimed, threads);
  dispatcher.work(whorl::run_tasks, 0);
  for (int spin = 0, idle = 0; !dispatcher.is_finished(); spin++) {
    if (spin > kSpins) __builtin_wasm_memory_atomic_wait32(&idle, 0, 20000);
  }
}

// Never returns: the worker is terminated.
void serve(int thread) {
  for (;;) {
    dispatcher.work(whorl::run_tasks, thread);
    for (int spin = 0; spin < kSpins && !dispatcher.has_work(); spin++) continue;
    __builtin_wasm_memory_atomic_wait32(&dispatcher.unclaimed, 0, -1);
  }
}
}
