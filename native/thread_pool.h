// Threads that live as long as the pool. Between passes they spin briefly, and then sleep.
#pragma once
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <vector>

#include "job.h"

namespace whorl {

class ThreadPool {
 public:
  ThreadPool(RunTasks run_tasks, int threads) : run_tasks_(run_tasks) {
    for (int thread = 1; thread < threads; thread++) workers_.emplace_back([this, thread] { serve(thread); });
  }

  ~ThreadPool() {
    closing_ = true;
    wake();
    for (std::thread& worker : workers_) worker.join();
  }

  int threads() const { return int(workers_.size()) + 1; }

  // The calling thread takes part.
  void run(const Job& job, bool in_parallel) {
    if (!in_parallel || workers_.empty()) return run_tasks_(job, 0, 0, job.tasks);
    dispatcher_.publish(job, threads());
    if (sleepers_ > 0) wake();
    dispatcher_.work(run_tasks_, 0);
    while (!dispatcher_.is_finished()) std::this_thread::yield();
  }

 private:
  static constexpr std::chrono::microseconds kSpin{200};

  void wake() {
    const std::lock_guard<std::mutex> lock(mutex_);
    wanted_.notify_all();
  }

  void serve(int thread) {
    const auto is_wanted = [this] { return dispatcher_.has_work() || closing_; };
    while (!closing_) {
      dispatcher_.work(run_tasks_, thread);
      const auto deadline = std::chrono::steady_clock::now() + kSpin;
      while (!is_wanted() && std::chrono::steady_clock::now() < deadline) std::this_thread::yield();
      if (is_wanted()) continue;
      std::unique_lock<std::mutex> lock(mutex_);
      sleepers_++;
      wanted_.wait(lock, is_wanted);
      sleepers_--;
    }
  }

  const RunTasks run_tasks_;
  Dispatcher dispatcher_{};
  std::atomic<bool> closing_{false};
  std::atomic<int> sleepers_{0};
  std::mutex mutex_;
  std::condition_variable wanted_;
  std::vector<std::thread> workers_;
};

}  // namespace whorl
