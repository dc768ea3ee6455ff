// Runs the instructions of a pass. Each is its kind, its length in integers, and its arguments. A pass is composed in
// TypeScript so that a tile goes through transforms, products and solves while it is in the cache.
#pragma once
#include "../job.h"
#include "banded.h"
#include "cosine.h"
#include "dense.h"
#include "gather.h"
#include "linear.h"
#include "pointwise.h"
#include "rows.h"

namespace whorl {
namespace {

// Numbered as INSTRUCTIONS in src/kernels/pass.ts.
enum Instruction {
  kLoop,
  kFourier,
  kCosine,
  kSine,
  kCopyLines,
  kBandedFactor,
  kBandedSolve,
  kPack,
  kUnpack,
  kCopyRows,
  kGather,
  kPointwise,
  kRecurrence,
  kContinuedFraction,
  kMatrix,
  kDenseProduct
};

void run_block(Frame& frame, const int* next, const int* end, int level) {
  for (; next < end; next += next[1]) {
    const Cursor cursor{frame, next + 2};
    switch (next[0]) {
      case kLoop:
        for (frame.counters[level] = 0; frame.counters[level] < next[2]; frame.counters[level]++) {
          run_block(frame, next + 3, next + next[1], level + 1);
        }
        frame.counters[level] = 0;
        break;
      case kFourier:
        run_fourier(cursor);
        break;
      case kCosine:
        run_cosine(cursor);
        break;
      case kSine:
        run_sine(cursor);
        break;
      case kCopyLines:
        run_copy_lines(cursor);
        break;
      case kBandedFactor:
        run_banded_factor(cursor);
        break;
      case kBandedSolve:
        run_banded_solve(cursor);
        break;
      case kPack:
        run_pack(cursor);
        break;
      case kUnpack:
        run_unpack(cursor);
        break;
      case kCopyRows:
        run_copy_rows(cursor);
        break;
      case kGather:
        run_gather(cursor);
        break;
      case kPointwise:
        run_pointwise(cursor);
        break;
      case kRecurrence:
        run_recurrence(cursor);
        break;
      case kContinuedFraction:
        run_continued_fraction(cursor);
        break;
      case kMatrix:
        run_matrix(cursor);
        break;
      case kDenseProduct:
        run_dense_product(cursor);
        break;
    }
  }
}

// code[0] is where the instructions start; the tables that they name come before them. code[1] is where they end.
void run_tasks(const Job& job, int thread, int first, int end) {
  Frame frame{job.code, job.arrays, job.arrays[0] + Index(thread) * job.scratch_stride, {}};
  for (frame.counters[0] = first; frame.counters[0] < end; frame.counters[0]++) {
    run_block(frame, job.code + job.code[0], job.code + job.code[1], 1);
  }
}

}  // namespace
}  // namespace whorl
