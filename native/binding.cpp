// The Node-API face of the kernels; src/kernels/native.ts states its contract.
#include <napi.h>

#include <cstdint>
#include <memory>
#if defined(__linux__)
#include <sys/mman.h>
#endif

#include "arguments.h"
#include "thread_pool.h"

namespace whorl {

void run_baseline(const Job&, int, int, int);
void run_avx2(const Job&, int, int, int);
void run_avx512(const Job&, int, int, int);

namespace {

struct InstructionSet {
  const char* name;
  int lanes;
  RunTasks run_tasks;
};

// Those that this processor runs, widest first.
std::vector<InstructionSet> instruction_sets() {
  std::vector<InstructionSet> sets;
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq"))
    sets.push_back({"avx512", 8, run_avx512});
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) sets.push_back({"avx2", 4, run_avx2});
  sets.push_back({"sse2", 2, run_baseline});
#elif defined(__aarch64__)
  sets.push_back({"neon", 2, run_baseline});
#else
  sets.push_back({"generic", 2, run_baseline});
#endif
  return sets;
}

class Team : public Napi::ObjectWrap<Team> {
 public:
  explicit Team(const Napi::CallbackInfo& info) : ObjectWrap(info) {
    const auto sets = instruction_sets();
    const int set = integer(info[0], 0, int(sets.size()) - 1, "No such instruction set");
    pool_ = std::make_unique<ThreadPool>(sets[set].run_tasks, integer(info[1], 1, 1024, "Threads must be 1 to 1024"));
  }

  void run(const Napi::CallbackInfo& info) {
    const Napi::Env env = info.Env();
    require(env, pool_ != nullptr, "The kernels are closed");
    const auto code = typed_array<int>(info[0], napi_int32_array, "The code must be an Int32Array");
    require(env, info[1].IsArray(), "The arrays must come in a list");
    const auto list = info[1].As<Napi::Array>();
    // The header: start and end of the instructions, tasks, scratch for each thread, arrays, and the length of each.
    const size_t count = list.Length(), length = code.ElementLength();
    require(env, count > 0 && length >= 5 + count && size_t(code[4]) == count && size_t(code[1]) == length,
            "The code is cut off");
    arrays_.clear();
    for (uint32_t i = 0; i < count; i++) {
      auto array = doubles(list.Get(i));
      const size_t needed = i ? size_t(code[5 + i]) : size_t(code[3]) * pool_->threads();
      require(env, array.ElementLength() >= needed, "An array is shorter than the pass needs");
      arrays_.push_back(array.Data());
    }
    pool_->run({code.Data(), arrays_.data(), code[3], code[2]}, info[2].ToBoolean());
  }

  void close(const Napi::CallbackInfo&) { pool_.reset(); }

 private:
  std::unique_ptr<ThreadPool> pool_;
  std::vector<double*> arrays_;
};

// The index of the first element on a page boundary. Also asks for huge pages: a column touches one page per plane.
Napi::Value prepare_memory(const Napi::CallbackInfo& info) {
  constexpr uintptr_t kPage = 4096;
  auto array = doubles(info[0]);
  const uintptr_t start = reinterpret_cast<uintptr_t>(array.Data()), skip = -start % kPage;
#if defined(MADV_HUGEPAGE)
  if (array.ByteLength() > (2 << 20))
    madvise(reinterpret_cast<void*>(start + skip), (array.ByteLength() - skip) / kPage * kPage, MADV_HUGEPAGE);
#endif
  return Napi::Number::New(info.Env(), double(skip / sizeof(double)));
}

Napi::Object initialise(Napi::Env env, Napi::Object exports) {
  Napi::Array sets = Napi::Array::New(env);
  for (const InstructionSet& set : instruction_sets()) {
    Napi::Object entry = Napi::Object::New(env);
    entry["name"] = set.name;
    entry["lanes"] = set.lanes;
    sets[sets.Length()] = entry;
  }
  exports["instructionSets"] = sets;
  exports["prepareMemory"] = Napi::Function::New(env, prepare_memory);
  exports["Team"] = Team::DefineClass(
      env, "Team", {Team::InstanceMethod("run", &Team::run), Team::InstanceMethod("close", &Team::close)});
  return exports;
}

}  // namespace

NODE_API_MODULE(kernels, initialise)

}  // namespace whorl
