// Cosine and sine transforms of n + 1 points, each on one Fourier transform of length n (Cooley, Lewis and Welch
// 1970): the even results are sums and differences of its results, and the odd ones follow by a recurrence.
#pragma once
#include "fourier.h"

namespace whorl {
namespace {

struct Folded {
  FourierPlan plan;
  Lines source, target;
  // Both are the same n + 1 rows of scratch, with the tables that the plan wants.
  Lines gather, scatter;
  // Three weights, and then the cosine and sine of pi j/n.
  const double* weights;

  WHORL_INLINE Complex take(int j) const { return source.prefetch(j, 1), source.get(j); }
  WHORL_INLINE void put(int k, Complex value) const { target.prefetch(k, 1), target.set(k, value); }
  WHORL_INLINE double cosine(int j) const { return weights[3 + 2 * j]; }
  WHORL_INLINE double sine(int j) const { return weights[4 + 2 * j]; }
};

WHORL_INLINE Folded read_folded(Cursor& cursor) {
  return {read_plan(cursor),  read_lines(cursor), read_lines(cursor),
          read_lines(cursor), read_lines(cursor), cursor.address()};
}

// X_k = e_k sum_j d_j x_j cos(pi j k/n), where d and e take one value at the two ends and another between them.
// The weights are 2 d_end/d, e_end d and e d.
WHORL_APART void run_cosine(Cursor cursor) {
  const Folded line = read_folded(cursor);
  const double* weights = line.weights;
  const int n = line.plan.length;
  const Pair rows = line.gather.data;

  // y_j = (x_j + x_(n-j))/2 - sin(pi j/n) (x_j - x_(n-j)). The first odd result is summed directly.
  const Complex first = line.take(0), last = line.take(n);
  rows.set(0, 0.5 * weights[0] * (first + last));
  Complex odd = 0.5 * weights[0] * (first - last);
  for (int j = 1; 2 * j <= n; j++) {
    const Complex a = line.take(j), b = line.take(n - j), mean = 0.5 * (a + b), difference = a - b;
    rows.set(j * kRow, mean - line.sine(j) * difference);
    rows.set((n - j) * kRow, mean + line.sine(j) * difference);
    odd = odd + line.cosine(j) * difference;
  }
  fourier(line.plan, line.gather, line.scatter);

  // X_2k = (Y_k + Y_(n-k))/2 and X_(2k+1) - X_(2k-1) = i (Y_k - Y_(n-k))/2.
  const auto weight = [&](int k) { return weights[k == n ? 1 : 2]; };
  line.put(0, weights[1] * rows.get(0));
  line.put(1, weight(1) * odd);
  for (int k = 1; 2 * k <= n; k++) {
    const Complex a = rows.get(k * kRow), b = rows.get((n - k) * kRow);
    odd = plus_i(odd, 0.5 * (a - b));
    line.put(2 * k, 0.5 * weight(2 * k) * (a + b));
    if (2 * k < n) line.put(2 * k + 1, weight(2 * k + 1) * odd);
  }
}

// X_k = i e sum_j x_j sin(pi j k/n), where e is the last weight.
WHORL_APART void run_sine(Cursor cursor) {
  const Folded line = read_folded(cursor);
  const double half = 0.5 * line.weights[2];
  const int n = line.plan.length;
  const Pair rows = line.gather.data;

  // y_j = sin(pi j/n) (x_j + x_(n-j)) + (x_j - x_(n-j))/2.
  rows.set(0, Complex{});
  for (int j = 1; 2 * j <= n; j++) {
    const Complex a = line.take(j), b = line.take(n - j), even = line.sine(j) * (a + b), odd = 0.5 * (a - b);
    rows.set(j * kRow, even + odd);
    rows.set((n - j) * kRow, even - odd);
  }
  fourier(line.plan, line.gather, line.scatter);

  // The sums are S_2k = i (Y_k - Y_(n-k))/2 and S_(2k+1) - S_(2k-1) = (Y_k + Y_(n-k))/2, from S_1 = Y_0/2.
  Complex odd = plus_i(Complex{}, half * rows.get(0));
  line.put(1, odd);
  for (int k = 1; 2 * k < n; k++) {
    const Complex a = rows.get(k * kRow), b = rows.get((n - k) * kRow);
    odd = plus_i(odd, half * (a + b));
    line.put(2 * k, half * (b - a));
    line.put(2 * k + 1, odd);
  }
  line.put(0, Complex{});
  line.put(n, Complex{});
}

}  // namespace
}  // namespace whorl
