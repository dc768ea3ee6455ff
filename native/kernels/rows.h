// Real transforms along the fastest axis. There the lanes of a vector hold neighbouring modes of one row, so a group
// of 2 kLanes rows is transposed to put one row in each lane; and its halves A and B are transformed together as
// Z = A + i B, whose modes are Z_k = A_k + i B_k and Z_-k = conj(A_k) + i conj(B_k). This works for any length.
#pragma once
#include "cursor.h"

namespace whorl {
namespace {

constexpr int kGroup = 2 * kLanes;

// The last group may be short. It is filled with copies of its last row, and they are not written back.
struct Group {
  double* first;
  Index stride;
  int count;

  WHORL_INLINE double* row(int i) const { return first + (i < count ? i : count - 1) * stride; }
};

WHORL_INLINE Group read_group(Cursor& cursor) {
  double* first = cursor.address();
  const int stride = cursor.integer(), level = cursor.integer();
  const Index left = cursor.integer() - cursor.frame.counters[level] * kGroup;
  return {first, stride, int(left < kGroup ? left : kGroup)};
}

// `positive` and `negative` hold Z_k and Z_-k as interleaved rows, for all k of the blocks.
struct Modes {
  int count;
  // Where each block of kLanes modes starts within a row: its real parts, then its imaginary parts.
  const int* blocks;
  double* positive;
  double* negative;
};

WHORL_INLINE Modes read_modes(Cursor& cursor) {
  return {cursor.integer(), cursor.table(), cursor.address(), cursor.address()};
}

template <bool Whole>
WHORL_INLINE void pack(const Group group, const Modes modes) {
  const auto row = [&](int i) { return Whole ? group.first + i * group.stride : group.row(i); };
  for (int k = 0; k < modes.count; k += kLanes) {
    const Index block = modes.blocks[k / kLanes];
    WHORL_UNROLL
    for (int part = 0; part < 2; part++) {
      // The real parts come from Re A and Im B, the imaginary parts from Re B and Im A.
      Vector sum[kLanes], difference[kLanes];
      WHORL_UNROLL
      for (int i = 0; i < kLanes; i++) {
        const Vector re = load(row(part ? kLanes + i : i) + block),
                     im = load(row(part ? i : kLanes + i) + block + kLanes);
        sum[i] = re + im;
        difference[i] = re - im;
      }
      transpose(sum);
      transpose(difference);
      WHORL_UNROLL
      for (int i = 0; i < kLanes; i++) {
        store(modes.positive + (k + i) * kRow + part * kLanes, part ? sum[i] : difference[i]);
        store(modes.negative + (k + i) * kRow + part * kLanes, part ? difference[i] : sum[i]);
      }
    }
  }
  // The mean of a real row is real.
  const Pair positive = interleaved(modes.positive);
  positive.set(0, 0.5 * (positive.get(0) + interleaved(modes.negative).get(0)));
}

WHORL_APART void run_pack(Cursor cursor) {
  const Group group = read_group(cursor);
  const Modes modes = read_modes(cursor);
  group.count == kGroup ? pack<true>(group, modes) : pack<false>(group, modes);
}

// The inverse of pack, times a scale. Lanes past the last mode are set to zero.
WHORL_APART void run_unpack(Cursor cursor) {
  const Group group = read_group(cursor);
  const Modes modes = read_modes(cursor);
  const double half = 0.5 * *cursor.address();
  const Pair positive = interleaved(modes.positive), negative = interleaved(modes.negative);
  negative.set(0, positive.get(0));
  for (int k = modes.count; k % kLanes; k++) {
    positive.set(k * kRow, Complex{});
    negative.set(k * kRow, Complex{});
  }
  for (int k = 0; k < modes.count; k += kLanes) {
    double* block = group.first + modes.blocks[k / kLanes];
    WHORL_UNROLL
    for (int part = 0; part < 2; part++) {
      Vector re[kLanes], im[kLanes];
      WHORL_UNROLL
      for (int i = 0; i < kLanes; i++) {
        const Index at = (k + i) * kRow + part * kLanes;
        const Vector plus = half * load(modes.positive + at), minus = half * load(modes.negative + at);
        re[i] = plus + minus;
        im[i] = part ? plus - minus : minus - plus;
      }
      transpose(re);
      transpose(im);
      WHORL_UNROLL
      for (int i = 0; i < kLanes; i++) {
        const int real_row = part ? kLanes + i : i, imaginary_row = part ? i : kLanes + i;
        if (real_row < group.count) store(block + real_row * group.stride, re[i]);
        if (imaginary_row < group.count) store(block + imaginary_row * group.stride + kLanes, im[i]);
      }
    }
  }
}

// Copies between rows of real values and a tile, in which the rows of the group lie side by side.
WHORL_APART void run_copy_rows(Cursor cursor) {
  const Group group = read_group(cursor);
  const int length = cursor.integer(), into_tile = cursor.integer();
  double* tile = cursor.address();
  for (int i = 0; i < (into_tile ? kGroup : group.count); i++) {
    double* row = group.row(i);
    if (into_tile) {
      for (int j = 0; j < length; j++) tile[j * kGroup + i] = row[j];
    } else {
      for (int j = 0; j < length; j++) row[j] = tile[j * kGroup + i];
    }
  }
}

}  // namespace
}  // namespace whorl
