// Banded systems of three, five or seven diagonals, one in each lane, by elimination without pivoting. The matrix is
// 2 Half + 1 columns of `rows` vectors, from the lowest diagonal up, with zeros where a diagonal leaves the matrix.
#pragma once
#include "cursor.h"

namespace whorl {
namespace {

// In place. Every row ends divided by its pivot, and the main diagonal holds the pivot's reciprocal.
template <int Half>
void banded_factor(int rows, double* matrix) {
  const Index band = Index(rows) * kLanes;
  // The upper diagonals of the last Half rows, oldest first.
  Vector upper[Half][Half] = {};
  for (double* row = matrix; row < matrix + band; row += kLanes) {
    Vector entries[2 * Half + 1];
    WHORL_UNROLL
    for (int d = 0; d <= 2 * Half; d++) entries[d] = load(row + d * band);
    WHORL_UNROLL
    for (int j = 0; j < Half; j++) {
      WHORL_UNROLL
      for (int m = 0; m < Half; m++) {
        entries[j + 1 + m] -= entries[j] * upper[j][m];
        if (j > 0) upper[j - 1][m] = upper[j][m];
      }
    }
    const Vector inverse = 1.0 / entries[Half];
    store(row + Half * band, inverse);
    WHORL_UNROLL
    for (int m = 0; m < Half; m++) {
      store(row + m * band, entries[m] * inverse);
      store(row + (Half + 1 + m) * band, upper[Half - 1][m] = entries[Half + 1 + m] * inverse);
    }
  }
}

// For two right sides at once. x may be b.
template <int Half>
void banded_solve(int rows, const double* matrix, Pair b, Pair x) {
  const Index band = Index(rows) * kLanes;
  const double* main = matrix + Half * band;
  // The last results, newest first.
  Complex recent[Half] = {};
  const auto eliminate = [&](Index at, Complex value, Index toward) __attribute__((always_inline)) {
    WHORL_UNROLL
    for (int m = Half - 1; m >= 0; m--) {
      value = value - load(main + at + (m + 1) * toward) * recent[m];
      recent[m] = m ? recent[m - 1] : value;
    }
    x.set(at, value);
  };
  for (Index at = 0; at < band; at += kLanes) eliminate(at, load(main + at) * b.get(at), -band);
  for (Complex& value : recent) value = Complex{};
  for (Index at = band - kLanes; at >= 0; at -= kLanes) eliminate(at, x.get(at), band);
}

WHORL_APART void run_banded_factor(Cursor cursor) {
  const int rows = cursor.integer(), half = cursor.integer();
  double* matrix = cursor.address();
  (half == 1 ? banded_factor<1> : half == 2 ? banded_factor<2> : banded_factor<3>)(rows, matrix);
}

WHORL_APART void run_banded_solve(Cursor cursor) {
  const int rows = cursor.integer(), half = cursor.integer();
  const double* matrix = cursor.address();
  const Pair b = cursor.pair(), x = cursor.pair();
  (half == 1 ? banded_solve<1> : half == 2 ? banded_solve<2> : banded_solve<3>)(rows, matrix, b, x);
}

}  // namespace
}  // namespace whorl
