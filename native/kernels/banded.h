// Banded systems of three or five diagonals, one in each lane, by elimination without pivoting. The matrix is
// 2 Half + 1 columns of `rows` vectors, from the lowest diagonal up, with zeros where a diagonal leaves the matrix.
#pragma once
#include "cursor.h"

namespace whorl {
namespace {

// In place. Every row ends divided by its pivot, and the main diagonal holds the pivot's reciprocal.
template <int Half>
WHORL_INLINE void banded_factor(int rows, double* matrix) {
  const Index band = Index(rows) * kLanes;
  // The first and second upper diagonals of the last two rows.
  Vector first[2] = {}, second[2] = {};
  for (double *main = matrix + Half * band, *end = main + band; main < end; main += kLanes) {
    Vector below = load(main - band), pivot = load(main), above = load(main + band);
    if (Half == 2) {
      below -= load(main - 2 * band) * first[1];
      pivot -= load(main - 2 * band) * second[1];
      above -= below * second[0];
    }
    const Vector inverse = 1.0 / (pivot - below * first[0]);
    first[1] = first[0];
    store(main - band, below * inverse);
    store(main, inverse);
    store(main + band, first[0] = above * inverse);
    if (Half == 2) {
      second[1] = second[0];
      store(main - 2 * band, load(main - 2 * band) * inverse);
      store(main + 2 * band, second[0] = load(main + 2 * band) * inverse);
    }
  }
}

// For two right sides at once. x may be b.
template <int Half>
WHORL_INLINE void banded_solve(int rows, const double* matrix, Pair b, Pair x) {
  const Index band = Index(rows) * kLanes;
  const double* main = matrix + Half * band;
  Complex last{}, before_last{};
  const auto eliminate = [&](Index at, Complex value, Index toward) __attribute__((always_inline)) {
    if (Half == 2) value = value - load(main + at + 2 * toward) * before_last;
    before_last = last;
    x.set(at, last = value - load(main + at + toward) * last);
  };
  for (Index at = 0; at < band; at += kLanes) eliminate(at, load(main + at) * b.get(at), -band);
  last = before_last = Complex{};
  for (Index at = band - kLanes; at >= 0; at -= kLanes) eliminate(at, x.get(at), band);
}

WHORL_APART void run_banded_factor(Cursor cursor) {
  const int rows = cursor.integer(), half = cursor.integer();
  double* matrix = cursor.address();
  half == 1 ? banded_factor<1>(rows, matrix) : banded_factor<2>(rows, matrix);
}

WHORL_APART void run_banded_solve(Cursor cursor) {
  const int rows = cursor.integer(), half = cursor.integer();
  const double* matrix = cursor.address();
  const Pair b = cursor.pair(), x = cursor.pair();
  half == 1 ? banded_solve<1>(rows, matrix, b, x) : banded_solve<2>(rows, matrix, b, x);
}

}  // namespace
}  // namespace whorl
