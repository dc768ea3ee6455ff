// The complex Fourier transform of any length, X_q = sum_j x_j exp(-2 pi i j q / n), unscaled, by decimation in time.
// Swapping the real and imaginary parts of both sides gives the inverse.
//
// The first sweep gathers from the source and the last scatters to the target, each through a table of offsets, so
// padding, truncation and any layout in memory cost no sweep of their own. Source and target may overlap.
#pragma once
#include "butterflies.h"
#include "cursor.h"

namespace whorl {
namespace {

// One side of a transform. A negative offset reads as zero, or is not written.
struct Lines {
  Pair data;
  const int* offsets;
  // If not 0, the distance to the data of the next transform, which are fetched into the cache meanwhile.
  Index ahead;

  WHORL_INLINE Complex get(int j) const {
    static constexpr double kZeros[kLanes] = {};
    const int offset = offsets[j];
    return {load(offset < 0 ? kZeros : data.re + offset), load(offset < 0 ? kZeros : data.im + offset)};
  }
  WHORL_INLINE void set(int j, Complex value) const {
    if (offsets[j] >= 0) data.set(offsets[j], value);
  }
  WHORL_INLINE void prefetch(int first, int count) const {
    if (!ahead) return;
    WHORL_UNROLL
    for (int j = 0; j < count; j++) {
      __builtin_prefetch(data.re + offsets[first + j] + ahead, 0, 2);
      if (kLanes > 4) __builtin_prefetch(data.im + offsets[first + j] + ahead, 0, 2);
    }
  }
};

struct FourierPlan {
  int length;
  // At least two, ended by 0. The first and the last have a butterfly; any between may be any odd number.
  const int* radices;
  // For each sweep after the first: exp(-2 pi i j k / (span radix)) for 0 < j < radix within k < span; and then, if
  // the radix has no butterfly, exp(-2 pi i j / radix) for j < radix.
  const double* twiddles;
  // 2 length rows.
  double* work;
};

WHORL_INLINE Lines read_lines(Cursor& cursor) { return {cursor.pair(), cursor.table(), cursor.integer()}; }
WHORL_INLINE FourierPlan read_plan(Cursor& cursor) {
  return {cursor.integer(), cursor.table(), cursor.address(), cursor.address()};
}

// The source's table is in digit-reversed order.
template <int Radix>
WHORL_APART void first_sweep(const Lines source, const Pair work, int length) {
  for (int j = 0; j < length; j += Radix) {
    Complex x[Radix];
    source.prefetch(j, Radix);
    WHORL_UNROLL
    for (int r = 0; r < Radix; r++) x[r] = source.get(j + r);
    butterfly<Radix>(x);
    WHORL_UNROLL
    for (int r = 0; r < Radix; r++) work.set((j + r) * kRow, x[r]);
  }
}

template <int Radix>
WHORL_INLINE void twiddled_butterfly(Complex* x, double* rows, Index stride, const double* twiddles) {
  x[0] = interleaved(rows).get(0);
  WHORL_UNROLL
  for (int r = 1; r < Radix; r++)
    x[r] = times(interleaved(rows).get(r * stride), twiddles[2 * r - 2], twiddles[2 * r - 1]);
  butterfly<Radix>(x);
}

// Joins transforms of length `span` into ones of length span Radix.
template <int Radix>
WHORL_APART void middle_sweep(double* work, int length, int span, const double* twiddles) {
  for (int group = 0; group < length; group += span * Radix) {
    Complex x[Radix];
    const Pair first = interleaved(work + group * kRow);
    // The twiddles of k = 0 are 1.
    WHORL_UNROLL
    for (int r = 0; r < Radix; r++) x[r] = first.get(r * span * kRow);
    butterfly<Radix>(x);
    WHORL_UNROLL
    for (int r = 0; r < Radix; r++) first.set(r * span * kRow, x[r]);
    for (int k = 1; k < span; k++) {
      double* rows = work + (group + k) * kRow;
      twiddled_butterfly<Radix>(x, rows, span * kRow, twiddles + 2 * (Radix - 1) * k);
      WHORL_UNROLL
      for (int r = 0; r < Radix; r++) interleaved(rows).set(r * span * kRow, x[r]);
    }
  }
}

// The target's table is in the order of writing: entry k Radix + r is for X_(k + r span).
template <int Radix>
WHORL_APART void last_sweep(double* work, const Lines target, int span, const double* twiddles) {
  for (int k = 0; k < span; k++) {
    Complex x[Radix];
    target.prefetch(k * Radix, Radix);
    twiddled_butterfly<Radix>(x, work + k * kRow, span * kRow, twiddles + 2 * (Radix - 1) * k);
    WHORL_UNROLL
    for (int r = 0; r < Radix; r++) target.set(k * Radix + r, x[r]);
  }
}

// A middle sweep of any odd radix, by direct sums over the even and odd parts.
WHORL_APART void odd_sweep(double* work, int length, int span, int radix, const double* twiddles) {
  const double* roots = twiddles + 2 * (radix - 1) * span;
  const Pair folded = interleaved(work + length * kRow);
  const Index stride = span * kRow;
  for (int group = 0; group < length; group += span * radix) {
    for (int k = 0; k < span; k++) {
      const Pair rows = interleaved(work + (group + k) * kRow);
      const double* w = twiddles + 2 * (radix - 1) * k;
      const auto input = [&](int j) { return times(rows.get(j * stride), w[2 * j - 2], w[2 * j - 1]); };
      const Complex first = rows.get(0);
      Complex total = first;
      for (int j = 1; 2 * j < radix; j++) {
        const Complex a = input(j), b = input(radix - j);
        folded.set(j * kRow, a + b);
        folded.set((radix - j) * kRow, a - b);
        total = total + (a + b);
      }
      rows.set(0, total);
      for (int q = 1; 2 * q < radix; q++) {
        Complex even = first, odd{};
        for (int j = 1, angle = q; 2 * j < radix; j++, angle += angle + q < radix ? q : q - radix) {
          even = even + roots[2 * angle] * folded.get(j * kRow);
          odd = odd + roots[2 * angle + 1] * folded.get((radix - j) * kRow);
        }
        rows.set(q * stride, plus_i(even, odd));
        rows.set((radix - q) * stride, minus_i(even, odd));
      }
    }
  }
}

template <int Value>
struct Constant {
  static constexpr int value = Value;
};

// Calls `sweep` with the radix as a type, if it is one of `Radix`.
template <int... Radix, class Sweep>
WHORL_INLINE bool with_one_of(int radix, Sweep sweep) {
  return ((radix == Radix && (sweep(Constant<Radix>{}), true)) || ...);
}

template <class Sweep>
WHORL_INLINE bool with_butterfly(int radix, Sweep sweep) {
  return with_one_of<4, 8, 3, 2, 5, 1>(radix, sweep);
}

void fourier(const FourierPlan& plan, const Lines& source, const Lines& target) {
  const int* radix = plan.radices;
  const double* twiddles = plan.twiddles;
  int span = *radix++;
  with_butterfly(span, [&](auto r) { first_sweep<r.value>(source, interleaved(plan.work), plan.length); });
  for (; radix[1]; span *= *radix++) {
    const bool is_short =
        with_butterfly(*radix, [&](auto r) { middle_sweep<r.value>(plan.work, plan.length, span, twiddles); });
    if (!is_short) odd_sweep(plan.work, plan.length, span, *radix, twiddles);
    twiddles += 2 * (*radix - 1) * span + (is_short ? 0 : 2 * *radix);
  }
  with_butterfly(*radix, [&](auto r) { last_sweep<r.value>(plan.work, target, span, twiddles); });
}

void run_fourier(Cursor cursor) {
  const FourierPlan plan = read_plan(cursor);
  const Lines source = read_lines(cursor), target = read_lines(cursor);
  fourier(plan, source, target);
}

// The gathering and scattering with no transform between them.
WHORL_APART void run_copy_lines(Cursor cursor) {
  const int length = cursor.integer();
  const Lines source = read_lines(cursor), target = read_lines(cursor);
  for (int j = 0; j < length; j++) {
    source.prefetch(j, 1);
    target.prefetch(j, 1);
    target.set(j, source.get(j));
  }
}

}  // namespace
}  // namespace whorl
