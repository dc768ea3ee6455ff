// Reads the arguments of one instruction. src/kernels/pass.ts writes them, having checked every operand's reach.
#pragma once
#include "vector.h"

namespace whorl {
namespace {

constexpr int kLevels = 3;

struct Frame {
  const int* code;
  double* const* arrays;
  double* scratch;
  // The task, and the counters of the enclosing loops.
  Index counters[kLevels];
};

struct Cursor {
  const Frame& frame;
  const int* next;

  WHORL_INLINE int integer() { return *next++; }
  WHORL_INLINE const int* table() { return frame.code + integer(); }

  // An array (0 is scratch), an offset, and a stride for each counter.
  WHORL_INLINE double* address() {
    const int array = integer();
    double* place = (array ? frame.arrays[array] : frame.scratch) + integer();
    for (int level = 0; level < kLevels; level++) place += frame.counters[level] * integer();
    return place;
  }

  WHORL_INLINE Pair pair() { return {address(), address()}; }
};

}  // namespace
}  // namespace whorl
