// The kernels for one instruction set. binding.gyp compiles this once for each, with WHORL_LANES and WHORL_ENTRY.
#include "kernels/interpreter.h"

namespace whorl {

void WHORL_ENTRY(const Job& job, int thread, int first, int end) {
#if defined(__x86_64__)
  // Viscosity drives unused modes through the subnormal range, where some processors are a hundred times slower.
  constexpr unsigned kFlushSubnormals = 0x8040;
  const unsigned control = __builtin_ia32_stmxcsr();
  __builtin_ia32_ldmxcsr(control | kFlushSubnormals);
  run_tasks(job, thread, first, end);
  __builtin_ia32_ldmxcsr(control);
#else
  run_tasks(job, thread, first, end);
#endif
}

}  // namespace whorl
