// Linear algebra down columns of vectors: each lane is a system of its own.
#pragma once
#include "cursor.h"

namespace whorl {
namespace {

// y_n = s_n b_n + a_n y_(n-gap), for two columns b at once, with y = 0 before the first row. A negative gap runs from
// the last row. These are the two sweeps of a tridiagonal solve; gap 2 keeps even and odd rows apart. y may be b.
template <int Gap>
WHORL_INLINE void recurrence(int rows, bool backward, const double* s, const double* a, Pair b, Pair y) {
  Complex previous[2] = {};
  const Index step = backward ? -kLanes : kLanes;
  for (Index n = 0, at = backward ? (rows - 1) * kLanes : 0; n < rows; n++, at += step) {
    const Complex source = load(s + at) * b.get(at);
    const Vector factor = load(a + at);
    const Complex next = source + factor * previous[Gap - 1];
    y.set(at, next);
    previous[1] = previous[0];
    previous[0] = next;
  }
}

WHORL_APART void run_recurrence(Cursor cursor) {
  const int rows = cursor.integer(), gap = cursor.integer();
  const double *s = cursor.address(), *a = cursor.address();
  const Pair b = cursor.pair(), y = cursor.pair();
  gap* gap == 1 ? recurrence<1>(rows, gap < 0, s, a, b, y) : recurrence<2>(rows, gap < 0, s, a, b, y);
}

// y_n = 1/(b_n - a_n y_(n-gap)), likewise: the reciprocal pivots of a tridiagonal matrix.
WHORL_APART void run_continued_fraction(Cursor cursor) {
  const int rows = cursor.integer(), gap = cursor.integer();
  const double *a = cursor.address(), *b = cursor.address();
  double* y = cursor.address();
  Vector previous[2] = {};
  for (Index n = 0, at = gap < 0 ? (rows - 1) * kLanes : 0; n < rows; n++, at += gap < 0 ? -kLanes : kLanes) {
    const Vector next = 1.0 / (load(b + at) - load(a + at) * previous[1]);
    store(y + at, next);
    previous[1] = gap * gap == 1 ? next : previous[0];
    previous[0] = next;
  }
}

// y = M x for two columns, with one sparse matrix for all lanes: a stencil, a quadrature or a dense operator.
// y may not overlap x.
WHORL_APART void run_matrix(Cursor cursor) {
  const int rows = cursor.integer();
  const int *ends = cursor.table(), *offsets = cursor.table();
  const double* entries = cursor.address();
  const Pair x = cursor.pair(), y = cursor.pair();
  for (int row = 0, i = 0; row < rows; row++) {
    // Two sums, so that each waits less for the other.
    Complex even{}, odd{};
    for (; i + 1 < ends[row]; i += 2) {
      even = even + entries[i] * x.get(offsets[i]);
      odd = odd + entries[i + 1] * x.get(offsets[i + 1]);
    }
    if (i < ends[row]) even = even + entries[i] * x.get(offsets[i]), i++;
    y.set(row * kLanes, even + odd);
  }
}

}  // namespace
}  // namespace whorl
