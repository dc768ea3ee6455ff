// The cosine transform of n + 1 points, on one Fourier transform of length n (Cooley, Lewis and Welch 1970):
//   X_k = e_k sum_j d_j x_j cos(pi j k / n),
// where d and e take one value at the two ends and another between them.
#pragma once
#include "fourier.h"

namespace whorl {
namespace {

WHORL_APART void run_cosine(Cursor cursor) {
  const FourierPlan plan = read_plan(cursor);
  const Lines source = read_lines(cursor), target = read_lines(cursor);
  // Both are the same n + 1 rows of scratch, with the tables that the plan wants.
  const Lines gather = read_lines(cursor), scatter = read_lines(cursor);
  // 2 d_end/d, e_end d, e d; then the cosine and sine of pi j/n.
  const double* weights = cursor.address();
  const double* angles = weights + 3;
  const int n = plan.length;
  const Pair rows = gather.data;

  // y_j = (x_j + x_(n-j))/2 - sin(pi j/n) (x_j - x_(n-j)). The first odd result is summed directly.
  const Complex first = source.get(0), last = source.get(n);
  source.prefetch(0, 1);
  source.prefetch(n, 1);
  rows.set(0, 0.5 * weights[0] * (first + last));
  Complex odd = 0.5 * weights[0] * (first - last);
  for (int j = 1; 2 * j <= n; j++) {
    source.prefetch(j, 1);
    source.prefetch(n - j, 1);
    const Complex a = source.get(j), b = source.get(n - j), mean = 0.5 * (a + b), difference = a - b;
    rows.set(j * kRow, mean - angles[2 * j + 1] * difference);
    rows.set((n - j) * kRow, mean + angles[2 * j + 1] * difference);
    odd = odd + angles[2 * j] * difference;
  }
  fourier(plan, gather, scatter);

  // X_2k = (Y_k + Y_(n-k))/2 and X_(2k+1) - X_(2k-1) = i (Y_k - Y_(n-k))/2.
  const auto put = [&](int k, Complex value) __attribute__((always_inline)) {
    target.prefetch(k, 1);
    target.set(k, weights[k == 0 || k == n ? 1 : 2] * value);
  };
  put(0, rows.get(0));
  put(1, odd);
  for (int k = 1; 2 * k <= n; k++) {
    const Complex a = rows.get(k * kRow), b = rows.get((n - k) * kRow);
    odd = plus_i(odd, 0.5 * (a - b));
    put(2 * k, 0.5 * (a + b));
    if (2 * k < n) put(2 * k + 1, odd);
  }
}

}  // namespace
}  // namespace whorl
