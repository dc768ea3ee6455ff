// What the kernels and their hosts (the Node binding and the WebAssembly entry) have in common.
#pragma once

namespace whorl {

// A pass: a list of instructions (see kernels/interpreter.h) that runs once for each task. Tasks write to disjoint
// places, so the result does not depend on which thread takes which.
struct Job {
  const int* code;
  // arrays[0] is scratch space, of which each thread has `scratch_stride` doubles.
  double* const* arrays;
  int scratch_stride;
  int tasks;
};

using RunTasks = void (*)(const Job& job, int thread, int first, int end);

// Hands out a job's tasks in batches. A thread that arrives late finds none left, and nobody waits for it.
struct Dispatcher {
  static constexpr int kBatchesPerThread = 16;

  Job job;
  int batches;
  // Counts down. A thread reads `job` only after it has claimed a batch, and then the job cannot change under it.
  int unclaimed;
  int unfinished;

  void publish(const Job& next, int threads) {
    job = next;
    batches = job.tasks < threads * kBatchesPerThread ? job.tasks : threads * kBatchesPerThread;
    __atomic_store_n(&unfinished, batches, __ATOMIC_RELAXED);
    __atomic_store_n(&unclaimed, batches, __ATOMIC_SEQ_CST);
  }

  bool has_work() const { return __atomic_load_n(&unclaimed, __ATOMIC_SEQ_CST) > 0; }
  bool is_finished() const { return __atomic_load_n(&unfinished, __ATOMIC_ACQUIRE) == 0; }

  void work(RunTasks run, int thread) {
    for (int left; (left = __atomic_load_n(&unclaimed, __ATOMIC_RELAXED)) > 0;) {
      if (!__atomic_compare_exchange_n(&unclaimed, &left, left - 1, true, __ATOMIC_ACQUIRE, __ATOMIC_RELAXED)) continue;
      const long long batch = batches - left;
      run(job, thread, int(batch * job.tasks / batches), int((batch + 1) * job.tasks / batches));
      __atomic_fetch_sub(&unfinished, 1, __ATOMIC_RELEASE);
    }
  }
};

}  // namespace whorl
